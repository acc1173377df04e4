#pragma once

#include "core/base/journal.h"
#include "core/import/tables/layout.h"
#include "core/import/tables/row_times.h"

namespace flingbn {

/// Tries a layout. Where subject, variable and time do not identify a value, it gives the column that tells the repeats
/// apart a part that the settings leave open, or else throws an Error that asks. Returns the rows' times under the
/// final layout.
RowTimes judgeLayout(const Table& table, Layout& layout, const InputSettings& settings, InputPreview& preview,
                     Journal& journal);

} // namespace flingbn
