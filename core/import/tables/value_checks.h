#pragma once

#include "core/base/message.h"
#include "core/data/input_settings.h"
#include "core/import/tables/series.h"

namespace flingbn {

/// Values such as -99 and -98 that stand far apart from the variable's others, as codes for "unknown" would.
std::vector<double> likelyMissingCodes(const CurveSet& curves, int variable);

/// Empties the cells whose label in a statistics package says that there was no answer. Other labelled values that
/// stand apart from the unlabelled ones get a notice, unless the user named them as missing.
void dropLabelledCodes(Column& column, int rows, const InputSettings& settings, std::vector<Message>& notices);

struct SeriesUnit {
    std::string unit;
    std::string conflict; ///< If it has more than one: a sentence that names two, and a line.
};

/// From the cells themselves, or from a column of units, which may be null.
SeriesUnit unitOf(const Series& series, const Column* units, const Table& table);

} // namespace flingbn
