#pragma once

#include "core/import/tables/time_choice.h"

namespace flingbn {

struct ProposedLayout {
    Layout layout;
    std::vector<TimeSource> times; ///< If its times are a guess among columns: that one, and the others.
};

/// Takes the parts of a layout from the settings and proposes the rest by the columns' names and contents. A table with
/// a column for each time is reshaped first. Shows in `preview` what it found, even if it then throws an Error.
ProposedLayout proposeLayout(Table& table, const InputSettings& settings, InputPreview& preview, Journal& journal);

} // namespace flingbn
