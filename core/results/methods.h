#pragma once

#include "core/analysis/analysis.h"
#include "core/results/comparison_result.h"

#include <string>

namespace flingbn {

/// A paragraph for a paper's methods section, filled in from what was actually run. The fit must have draws.
std::string methodsParagraph(const DataSet& data, const NamedFit& named, const ShownGraph& graph,
                             Reading reading = Reading::Checked);

/// The law of the disturbances, to follow "modelled as".
std::string lawText(const Fit& fit);

/// The sentences to add for a comparison.
std::string methodsParagraph(const Comparison& compared, const ComparisonResult& result);

} // namespace flingbn
