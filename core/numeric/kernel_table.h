#pragma once

#include "core/numeric/dense_kernels.h"
#include "core/numeric/factor_kernels.h"
#include "core/numeric/product_kernels.h"
#include "core/numeric/random_kernels.h"

namespace flingbn {
namespace {

constexpr Kernels kernelTable(const char* name) {
    return {.name = name,
            .cross = cross,
            .weightedCross = weightedCross,
            .combine = combine,
            .scale = scale,
            .multiply = multiply,
            .dot = dot,
            .absoluteSum = absoluteSum,
            .outer = outer,
            .applySymmetric = applySymmetric,
            .factor = factor,
            .solveLower = solveLower,
            .solveUpper = solveUpper,
            .invert = invert,
            .factorDense = factorDense,
            .solveDenseUpper = solveDenseUpper,
            .multiplyDense = multiplyDense,
            .normals = normals,
            .mixtureLogDensity = mixtureLogDensity,
            .drawLabels = drawLabels};
}

} // namespace
} // namespace flingbn
