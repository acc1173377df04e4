#pragma once

#include "core/numeric/dense.h"
#include "core/numeric/random.h"
#include "core/numeric/rows.h"

#include <span>
#include <vector>

namespace flingbn {

/// The Gaussian fit of a graph and some hidden causes to fixed scores, by expectation-maximisation.
class FactorFit {
public:
    /// The hidden causes start as the leading curves that the variables share.
    FactorFit(std::span<const Rows> scores, int subjects, int hiddenCount);

    /// Goes on under a graph between the measured variables. Returns the log likelihood with the hidden scores
    /// integrated out, up to a constant.
    double improve(const std::vector<std::vector<int>>& parents);
    /// Each hidden cause's scores, drawn given that fit. Their means would explain too much of every variable.
    std::vector<Rows> draw(Random& random) const;

private:
    struct Family;

    double step(const std::vector<Family>& families);

    std::vector<Matrix> scores_; ///< K x n
    Matrix mean_;                ///< Of the hidden scores: K rows for each cause, and a column for each subject.
    Matrix covariance_;          ///< About that mean, for every subject.
};

} // namespace flingbn
