#pragma once

#include "core/results/network_result.h"
#include "ui/figures/network/drawing.h"

namespace flingbn {

/// Describes just what is drawn, and ends with the result's warnings. `drawing` is null for the matrix.
std::string networkCaption(const NetworkResult& result, const ShownGraph& graph, const NetworkDrawing* drawing);

/// A sentence for each way in which these edges are drawn.
std::string edgeSentences(const std::vector<DrawnEdge>& edges, bool checked);

/// "a probability of at least 0.5".
std::string thresholdWords(EdgeMeasure measure, double threshold);

} // namespace flingbn
