#pragma once

#include "core/base/journal.h"
#include "core/import/tables/layout.h"

namespace flingbn {

/// Takes the parts of a layout from the settings and proposes the rest by the columns' names and contents. A table with
/// a column for each time is reshaped first. Shows in `preview` what it found, even if it then throws an Error.
Layout proposeLayout(Table& table, const InputSettings& settings, InputPreview& preview, Journal& journal);

} // namespace flingbn
