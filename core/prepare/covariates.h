#pragma once

#include "core/prepare/dataset.h"

namespace flingbn {

/// Removes from each measurement what the covariates explain by least squares, and keeps its mean. Their effects may
/// change with time: freely if all curves share their times, and otherwise as a cubic. A strongly skewed variable is
/// adjusted on the scale that a fit would give it. Every subject's covariates must be known.
void regressOutCovariates(Dataset& data, const InputSettings& settings, Journal& journal);

} // namespace flingbn
