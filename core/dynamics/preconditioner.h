#pragma once

#include "core/dynamics/likelihood.h"

namespace flingbn::dynamics {

/// A rough inverse of the information at a point of a climb, whose variances are given by their square roots. It takes
/// A, Q, S and R one at a time, and L-BFGS learns how they trade off.
class Preconditioner {
public:
    Preconditioner(const Parameters& parameters, const Likelihood& likelihood, const Parameters& roots);

    Parameters operator()(Parameters gradient) const;

private:
    /// The same for one covariance's root L.
    struct OfRoot {
        OfRoot(const Matrix& informationRoot, const Matrix& memory, const Matrix& root);
        Matrix operator()(const Matrix& gradient) const;

        Eigensystem components;
        Matrix back; ///< L'^-1
    };

    OfRoot innovations_;
    OfRoot levels_;
    Vector roles_;
    Eigensystem states_;
    Vector noise_;
};

} // namespace flingbn::dynamics
