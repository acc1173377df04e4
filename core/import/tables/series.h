#pragma once

#include "core/data/curve_set.h"
#include "core/import/tables/cell_values.h"
#include "core/prepare/dataset.h"

#include <memory>

namespace flingbn {

/// The subject and the time of each row of a table.
struct RowKeys {
    const Table& table;
    std::span<const int> subjects;
    std::span<const double> times;
    int subjectCount = 0;
};

/// The cells that may make one variable: a whole column, or the values on the rows that bear one name.
struct Series {
    std::string name;
    std::shared_ptr<const Measurements> cells;
    std::shared_ptr<const std::vector<int>> rows; ///< By subject, then by time.
    std::vector<std::string> levels;              ///< Of a rating.
    Message note;                                 ///< How its cells were read, to be said if it is used.
};

enum class SeriesKind {
    Empty,
    PerSubject, ///< Never changes within a subject.
    Text,
    OfTime,  ///< The same for every subject at each time.
    Counter, ///< Counts the visits, or rises in step with the time, as an age does.
    Curve,
};

SeriesKind kindOf(const Series& series, const RowKeys& keys);

/// Whether the series is a code for the kind of each row: one of a few numbers that says which of the others is filled.
bool saysWhichIsFilled(const Series& code, std::span<const Series* const> others);

/// Each subject's first value.
Attribute attributeOf(const Series& series, const RowKeys& keys, Journal& journal);

/// What making curves of a series had to do.
struct SeriesTally {
    long long repeats = 0;
    long long limits = 0;
    std::string firstLimit;
};

/// Sets one variable's curves, combining values at the same time. Throws an Error for text among the numbers.
SeriesTally fillCurves(const Series& series, const RowKeys& keys, const InputSettings& settings, CurveSet& curves,
                       int variable);

} // namespace flingbn
