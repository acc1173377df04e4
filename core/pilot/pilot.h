#pragma once

#include "core/base/task.h"
#include "core/model/reduced_curves.h"

#include <vector>

namespace flingbn {

/// A quick fit of the curves alone, with Gaussian scores and no graph, by expectation-maximisation. It works on any
/// grid. It tells how many components sparse curves hold, and gives the chains their first basis and scores.
class Pilot {
public:
    /// With no components yet. Keeps a reference to the curves.
    explicit Pilot(const ReducedCurves& curves);

    /// Adds components, taken from what the present ones leave unexplained, and refits.
    void grow(int added, const Task& task = {});
    /// Iterates until the likelihood stops rising.
    void refit(const Task& task = {});
    /// Updates the scores and the likelihood alone.
    void rescore();

    int componentCount() const { return basis_.rows(); }
    /// Orthonormal rows of modes, by falling variance.
    const Matrix& basis() const { return basis_; }
    /// Each component's share of a variable's mean square.
    const Vector& shares() const { return shares_; }
    const Vector& noiseVariances() const { return noiseVariances_; }
    double logLikelihood() const { return logLikelihood_; }
    /// The expected scores of a variable's curves.
    const Rows& scores(int variable) const { return scores_[variable]; }

private:
    void iterate();
    Matrix unexplained() const;
    void inferScores(int variable, const ProjectedCurves& projected, Rows& spread);

    const ReducedCurves* curves_;
    Matrix basis_;
    Vector shares_;
    Vector meanSquares_;
    Vector noiseVariances_;
    std::vector<Rows> scores_;
    double logLikelihood_ = 0;
};

/// C'(w - fit) for each subject, where each fit is the subject's scores times rows of B-spline coefficients.
Rows splineResiduals(const ReducedCurves& curves, int variable, const Matrix& coefficients, const Rows& scores);

} // namespace flingbn
