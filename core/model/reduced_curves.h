#pragma once

#include "core/numeric/dense.h"
#include "core/numeric/rows.h"

#include <span>
#include <vector>

// Curves reduced to their cross-products with the splines. With C the splines at a curve's times and w its values, the
// likelihood needs only C'w, C'C and w'w, so nothing in an iteration depends on the number of time points.
namespace flingbn {

/// Where entry (spline, spline + offset) of C'C stands among a curve's bands. The offset is 0 to 3.
constexpr int bandIndex(int spline, int offset) {
    return 4 * spline + offset;
}

struct ReducedVariable {
    Rows projections;   ///< C'w: a row for each spline, a lane for each subject.
    Rows bands;         ///< C'C of each subject, by bandIndex. Empty if all curves share one grid.
    double squares = 0; ///< w'w, summed over subjects.
    double observations = 0;
};

/// Functions are written in "modes": combinations of the splines that are orthonormal over the observed times and
/// whose roughness penalty is diagonal.
struct ReducedCurves {
    int subjectCount = 0;
    std::vector<ReducedVariable> variables;
    Matrix modes;      ///< L x L: a row of B-spline coefficients for each mode, the smoothest first.
    Vector roughness;  ///< The integral of each mode's squared second derivative.
    Matrix sharedGram; ///< C'C in modes, if all curves share one grid.

    int splineCount() const { return modes.rows(); }
    int variableCount() const { return static_cast<int>(variables.size()); }
    bool sharesGrid() const { return !sharedGram.empty(); }
    double roughnessOf(std::span<const double> function) const;
    /// The L x L matrix, in modes, of one set of bands.
    Matrix gramOfBands(std::span<const double> bands) const;
};

/// The curves as K basis functions see them. With F the functions at a curve's times, it holds F'w and F'F.
class ProjectedCurves {
public:
    /// `basis` has a row of modes for each function.
    void project(const ReducedCurves& curves, const Matrix& basis);

    /// F'w: a row for each function.
    const Rows& values(int variable) const { return values_[variable]; }
    /// F'F, packed.
    const Rows& gram(int variable) const { return grams_[grams_.size() == 1 ? 0 : variable]; }
    /// F'(w - F scores), into K rows.
    void residual(int variable, ConstRowSpan scores, RowSpan out) const;

private:
    std::vector<Rows> values_;
    std::vector<Rows> grams_;
    Matrix sharedGram_; ///< Empty unless all curves share one grid.
};

/// The normal equations of the basis functions given the scores, summed over curves.
class BasisEquations {
public:
    BasisEquations(const ReducedCurves& curves, int functionCount);

    /// `spread`, if given, is the scores' packed covariance about the values in `scores`.
    void add(int variable, double weight, const Rows& scores, const Rows* spread = nullptr);

    /// One function's log likelihood given the others is -u' precision u / 2 + linear' u, in modes.
    struct Quadratic {
        Matrix precision;
        Vector linear;
    };
    Quadratic of(int function, const Matrix& basis) const;

private:
    const ReducedCurves& curves_;
    Matrix linear_; ///< K x L, in splines.
    Matrix pairs_;  ///< For each packed pair of functions: its weighted bands, or on a shared grid its one weight.
    Rows moments_;
    Vector scratch_;
};

} // namespace flingbn
