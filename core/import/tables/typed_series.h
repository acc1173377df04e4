#pragma once

#include "core/import/tables/series.h"

namespace flingbn {

/// What a series of typed texts holds: two for pairs such as 120/80, hours for durations, or a rating for words whose
/// order is known or given. Any other is left as it is. Columns of a few words are listed in `preview`.
std::vector<Series> seriesOfTexts(Series series, const InputSettings& settings, InputPreview& preview,
                                  Journal& journal);

} // namespace flingbn
