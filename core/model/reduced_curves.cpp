#include "core/model/reduced_curves.h"

#include "core/model/splines.h"
#include "core/numeric/kernels.h"

namespace flingbn {
namespace {

/// The linear map from a curve's bands to its packed F'F.
Matrix bandsToGram(const Matrix& coefficients) {
    const int splines = coefficients.columns();
    Matrix map(packedSize(coefficients.rows()), bandIndex(splines, 0));
    for (int k = 0; k < coefficients.rows(); ++k) {
        for (int l = 0; l <= k; ++l) {
            for (int a = 0; a < splines; ++a) {
                for (int b = a; b < std::min(a + Splines::order, splines); ++b) {
                    map(packedIndex(k, l), bandIndex(a, b - a)) =
                        coefficients(k, a) * coefficients(l, b) +
                        (a == b ? 0 : coefficients(k, b) * coefficients(l, a));
                }
            }
        }
    }
    return map;
}

/// out += (the symmetric matrix with these bands) * x
void addBandProduct(std::span<double> out, double factor, std::span<const double> bands, std::span<const double> x) {
    const int splines = static_cast<int>(x.size());
    for (int a = 0; a < splines; ++a) {
        for (int b = a; b < std::min(a + Splines::order, splines); ++b) {
            const double entry = factor * bands[bandIndex(a, b - a)];
            out[a] += entry * x[b];
            out[b] += a == b ? 0 : entry * x[a];
        }
    }
}

} // namespace

double ReducedCurves::roughnessOf(std::span<const double> function) const {
    double sum = 0;
    for (int mode = 0; mode < splineCount(); ++mode) {
        sum += roughness[mode] * function[mode] * function[mode];
    }
    return sum;
}

Matrix ReducedCurves::gramOfBands(std::span<const double> bands) const {
    Matrix half(splineCount(), splineCount());
    for (int mode = 0; mode < splineCount(); ++mode) {
        addBandProduct(half.row(mode), 1, bands, modes.row(mode));
    }
    return half * transposed(modes);
}

void ProjectedCurves::project(const ReducedCurves& curves, const Matrix& basis) {
    const int functions = basis.rows();
    const Matrix coefficients = basis * curves.modes;
    values_.resize(curves.variableCount());
    for (int j = 0; j < curves.variableCount(); ++j) {
        values_[j].reshape(functions, curves.subjectCount);
        kernels().combine(values_[j], Store::Replace, {&coefficients(0, 0), coefficients.columns(), 1},
                          curves.variables[j].projections);
    }
    grams_.resize(curves.sharesGrid() ? 1 : curves.variableCount());
    for (Rows& gram : grams_) {
        gram.reshape(packedSize(functions), curves.subjectCount);
    }
    if (curves.sharesGrid()) {
        sharedGram_ = sandwich(basis, curves.sharedGram);
        for (int k = 0; k < functions; ++k) {
            for (int l = 0; l <= k; ++l) {
                std::fill_n(grams_[0][packedIndex(k, l)], grams_[0].length(), sharedGram_(k, l));
            }
        }
        return;
    }
    const Matrix map = bandsToGram(coefficients);
    for (int j = 0; j < curves.variableCount(); ++j) {
        kernels().combine(grams_[j], Store::Replace, {&map(0, 0), map.columns(), 1}, curves.variables[j].bands);
    }
}

void ProjectedCurves::residual(int variable, ConstRowSpan scores, RowSpan out) const {
    kernels().scale(out, Store::Replace, 1, values(variable));
    if (sharedGram_.empty()) {
        kernels().applySymmetric(out, Store::Subtract, gram(variable), scores);
    } else {
        kernels().combine(out, Store::Subtract, {&sharedGram_(0, 0), sharedGram_.columns(), 1}, scores);
    }
}

BasisEquations::BasisEquations(const ReducedCurves& curves, int functionCount)
    : curves_(curves), linear_(functionCount, curves.splineCount()),
      pairs_(packedSize(functionCount), curves.sharesGrid() ? 1 : bandIndex(curves.splineCount(), 0)),
      moments_(packedSize(functionCount), curves.subjectCount),
      scratch_(std::max(linear_.values().size(), pairs_.values().size())) {}

void BasisEquations::add(int variable, double weight, const Rows& scores, const Rows* spread) {
    const ReducedVariable& data = curves_.variables[variable];
    const int functions = linear_.rows();
    kernels().cross(scores, data.projections, scratch_.data());
    addScaled(linear_.values(), weight, std::span(scratch_).first(linear_.values().size()));
    if (!curves_.sharesGrid()) {
        kernels().outer(moments_, Store::Replace, scores, functions);
        if (spread != nullptr) {
            kernels().scale(moments_, Store::Add, 1, *spread);
        }
        kernels().cross(moments_, data.bands, scratch_.data());
        addScaled(pairs_.values(), weight, std::span(scratch_).first(pairs_.values().size()));
        return;
    }
    kernels().cross(scores, scores, scratch_.data());
    for (int k = 0; k < functions; ++k) {
        for (int l = 0; l <= k; ++l) {
            const int pair = packedIndex(k, l);
            const double extra = spread == nullptr ? 0 : curves_.subjectCount * (*spread)[pair][0];
            pairs_(pair, 0) += weight * (scratch_[k * functions + l] + extra);
        }
    }
}

BasisEquations::Quadratic BasisEquations::of(int function, const Matrix& basis) const {
    const int splines = curves_.splineCount();
    const auto pairWith = [&](int other) {
        return pairs_.row(packedIndex(std::max(function, other), std::min(function, other)));
    };
    Vector linear(linear_.row(function).begin(), linear_.row(function).end());
    if (!curves_.sharesGrid()) {
        const Matrix coefficients = basis * curves_.modes;
        for (int other = 0; other < basis.rows(); ++other) {
            addBandProduct(linear, other == function ? 0 : -1, pairWith(other), coefficients.row(other));
        }
        return {curves_.gramOfBands(pairWith(function)), curves_.modes * linear};
    }
    Quadratic result{Matrix(splines, splines), curves_.modes * linear};
    result.precision += pairWith(function)[0] * curves_.sharedGram;
    Vector others(splines);
    for (int other = 0; other < basis.rows(); ++other) {
        addScaled(others, other == function ? 0 : pairWith(other)[0], basis.row(other));
    }
    addScaled(result.linear, -1, curves_.sharedGram * others);
    return result;
}

} // namespace flingbn
