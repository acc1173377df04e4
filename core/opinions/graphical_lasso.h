#pragma once

#include "core/base/task.h"
#include "core/model/fit.h"
#include "core/numeric/dense.h"

namespace flingbn {

/// The functional graphical lasso (Qiao, Guo and James 2019). It minimises trace(S P) - log |P| plus a penalty times
/// the Frobenius norms of the K x K blocks of P that are off the diagonal.
class GraphicalLasso {
public:
    /// S must have the identity in its diagonal blocks.
    GraphicalLasso(Matrix correlations, int components);

    /// The least penalty that leaves no link.
    double emptyingPenalty() const;
    /// Starts from the last solution, and ends when a step gains less than `tolerance` for each row.
    void solve(double penalty, const Task& task = {}, double tolerance = 1e-6);

    const Matrix& precision() const { return precision_; }
    /// The pairs of variables whose block is not zero, both ways and sorted.
    std::vector<Edge> edges() const;

private:
    double blockNorm(const Matrix& matrix, int a, int b) const;
    /// Shrinks each block off the diagonal by so much, and returns the sum of the norms that are left.
    double shrink(Matrix& matrix, double amount) const;
    double lossOf(const Matrix& precision) const;

    Matrix correlations_;
    int components_;
    int count_;
    Matrix precision_;
};

} // namespace flingbn
