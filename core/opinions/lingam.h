#pragma once

#include "core/base/task.h"
#include "core/model/fit.h"
#include "core/numeric/dense.h"

namespace flingbn {

/// ICA-LiNGAM (Shimizu et al. 2006) on standardised rows, of which there must be fewer than columns. The independent
/// components give an order, and stepwise regression picks each row's causes among those before it.
std::vector<Edge> lingamEdges(const Matrix& data, const Task& task = {});

} // namespace flingbn
