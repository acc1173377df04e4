#pragma once

#include "core/base/task.h"
#include "core/data/curve_set.h"
#include "core/numeric/dense.h"

#include <optional>

// Principal components of densely sampled curves, from which K and L are chosen.
namespace flingbn {

/// Whether the curves have enough points, at much the same times, for their covariance to be taken point by point.
bool denselySampled(const CurveSet& curves);

class Spectrum {
public:
    /// Pools the centred curves of all variables, each multiplied by its weight.
    Spectrum(const CurveSet& curves, const Vector& weights, const Task& task);

    /// Entry k is the share of the variance that k + 1 components explain.
    Vector cumulativeShares() const;
    /// How many components stand clear of the rest, if there is such a number up to `most`.
    std::optional<int> distinctComponents(int most) const;
    /// How many stand above white noise.
    int componentsAboveNoise() const;
    /// The share of the variance beyond so many components that is white noise.
    double whiteShareBeyond(int components) const;
    /// The fewest splines that keep 99.9% of the variance of so many leading components.
    int splinesFor(int components) const;

private:
    double noiseLevel() const;
    double lostWith(int splineCount, int components) const;

    Vector times_;
    Eigensystem system_;
    double curveCount_ = 0;
    int rank_ = 0;
};

} // namespace flingbn
