#pragma once

#include "core/dynamics/mode.h"
#include "core/model/dynamic_fit.h"

namespace flingbn::dynamics {

/// The Gaussian approximation to the posterior of one network's coefficients, in the order of its terms.
struct Estimate {
    Vector mean;
    Matrix covariance; ///< As the model has it.
    Matrix influence;  ///< A row for each subject: how far it moves the mean.
};

/// Delayed effects are entries of A, followed by R. The others are partial correlations of innovations and of levels.
struct Estimates {
    Estimate delayed;
    Estimate sameTime;
    Estimate between;
    Estimate roles; ///< Every entry of Parameters::roles, row by row.
};

/// Takes the Fisher information from the scores of series that are simulated at the mode and measured as the real ones
/// were. They come from a fixed stream, so the result depends on the data alone.
Estimates estimatesAt(const Mode& mode, const Panel& panel, const DynamicTerms& terms, const Task& task);

/// Some of an estimate's coefficients, with the others integrated out.
Estimate marginalOf(const Estimate& estimate, const std::vector<int>& kept);

/// With 1 on the diagonal.
Matrix partialCorrelations(const Matrix& covariance);

} // namespace flingbn::dynamics
