#pragma once

#include "core/model/edge.h"
#include "core/numeric/dense.h"

namespace flingbn::dynamics {

/// The antisymmetric parts of some lagged covariances or cross-spectra, from which connections are taken out one by
/// one.
class Asymmetry {
public:
    /// They are scaled by the variances on the diagonal of `power`.
    Asymmetry(std::span<const Matrix> covariances, const Matrix& power);

    double size(Edge pair) const;
    /// One connection between sources adds f (a b' - b a') to each part, which two rows of it determine.
    void explain(Edge pair);

private:
    std::vector<Matrix> parts_;
};

} // namespace flingbn::dynamics
