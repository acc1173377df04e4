#pragma once

#include "core/base/task.h"
#include "core/numeric/dense.h"

namespace flingbn {

/// Symmetric FastICA with the log cosh contrast (Hyvärinen 1999), from a fixed start. The rows of `data` are centred
/// signals. Returns W, for which the rows of W data have unit variance and are as independent as they can be.
Matrix unmixing(const Matrix& data, const Task& task = {});

} // namespace flingbn
