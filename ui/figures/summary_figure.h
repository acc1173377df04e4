#pragma once

#include "core/analysis/analysis.h"
#include "core/base/task.h"
#include "ui/figures/figure.h"

namespace flingbn {

/// One lettered figure for a paper: the network, the chosen effect or else the two largest sure ones, and the check of
/// fit. `curves` are those that were fitted.
FigurePointer summaryFigure(const NamedFit& named, const CurveSet& curves, const View& view, std::optional<Edge> chosen,
                            const Task& task);

} // namespace flingbn
