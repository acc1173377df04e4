#pragma once

#include "core/prepare/dataset.h"

namespace flingbn {

/// Removes from each variable what the named attributes explain by least squares, and keeps its mean. Their effects
/// may change with time: freely if all curves share their times, and otherwise as a cubic. Text attributes are
/// categories. Subjects with an unknown covariate are dropped, with a notice.
void regressOutCovariates(Dataset& data, const std::vector<std::string>& names, Journal& journal);

} // namespace flingbn
