#pragma once

#include "core/numeric/kernels.h"

#include <vector>

namespace flingbn {

/// Every set of kernels that this processor runs, from the portable one to the fastest. The AVX2 and AVX-512 sets do
/// the same arithmetic in the same order, so a seed gives the same draws with either.
std::vector<const Kernels*> usableKernels();

} // namespace flingbn
