#pragma once

#include "core/analysis/analysis.h"
#include "core/io/json.h"

// summary.json, which docs/file-formats.md describes. It holds no dates or timings, so equal runs give equal files.
namespace flingbn {

struct DifferenceTest;

Json summaryOf(const Analysis& analysis, const NamedFit& named);
/// `test` is null if no shuffles were run.
Json summaryOf(const Analysis& analysis, const Comparison& compared, const DifferenceTest* test);

} // namespace flingbn
