#pragma once

#include "core/results/network_result.h"
#include "ui/figures/figure.h"

namespace flingbn {

/// A panel for each hidden cause with its loadings: on the scalp for electrodes, and otherwise by name. Null if there
/// are none.
FigurePointer hiddenCausesFigure(const NetworkResult& result);

} // namespace flingbn
