#pragma once

#include "core/import/tables/proposal.h"
#include "core/import/tables/row_times.h"

namespace flingbn {

/// Tries the proposed layout and others, in the parts that the settings leave open, and takes the one whose curves make
/// most sense. Throws an Error that asks if two are equally good, or if a column that tells repeats apart has no part.
/// Returns the rows' times under the final layout.
RowTimes judgeLayout(const Table& table, ProposedLayout& proposed, const InputSettings& settings, InputPreview& preview,
                     Journal& journal);

} // namespace flingbn
