#include "core/pilot/pilot.h"

#include "core/model/splines.h"
#include "core/numeric/kernels.h"
#include "core/numeric/log_product.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

constexpr int mostIterations = 40;
constexpr double leastShare = 1e-6;

Matrix unpacked(const Rows& packed, int dimension, int width) {
    Matrix sums(dimension, dimension);
    for (int k = 0; k < dimension; ++k) {
        for (int l = 0; l <= k; ++l) {
            const double* row = packed[packedIndex(k, l)];
            sums(k, l) = sums(l, k) = std::accumulate(row, row + width, 0.0);
        }
    }
    return sums;
}

} // namespace

Rows splineResiduals(const ReducedCurves& curves, int variable, const Matrix& coefficients, const Rows& scores) {
    const ReducedVariable& data = curves.variables[variable];
    const int splines = curves.splineCount();
    Rows residuals = data.projections;
    if (coefficients.rows() == 0) {
        return residuals;
    }
    Rows fitted(splines, curves.subjectCount);
    kernels().combine(fitted, Store::Replace, {&coefficients(0, 0), 1, splines}, scores);
    for (int a = 0; a < splines; ++a) {
        for (int b = std::max(0, a - Splines::order + 1); b < std::min(a + Splines::order, splines); ++b) {
            kernels().multiply(residuals.span(a), Store::Subtract,
                               data.bands.view(bandIndex(std::min(a, b), std::abs(a - b))), fitted.view(b));
        }
    }
    return residuals;
}

Pilot::Pilot(const ReducedCurves& curves)
    : curves_(&curves), basis_(0, curves.splineCount()), scores_(curves.variableCount()) {
    for (const ReducedVariable& variable : curves.variables) {
        meanSquares_.push_back(variable.squares / variable.observations);
    }
    noiseVariances_ = meanSquares_;
}

Matrix Pilot::unexplained() const {
    const int splines = curves_->splineCount();
    Matrix sum(splines, splines);
    Matrix part(splines, splines);
    const Matrix coefficients = basis_ * curves_->modes;
    for (int j = 0; j < curves_->variableCount(); ++j) {
        // On a shared grid it is enough to look only at what is orthogonal to the basis, as grow() does.
        const Rows residuals = curves_->sharesGrid() ? curves_->variables[j].projections
                                                     : splineResiduals(*curves_, j, coefficients, scores_[j]);
        kernels().cross(residuals, residuals, &part(0, 0));
        sum += 1 / meanSquares_[j] * part;
    }
    return sandwich(curves_->modes, sum);
}

void Pilot::grow(int added, const Task& task) {
    const Matrix free = orthogonalComplement(basis_);
    const Matrix leading = eigensystem(sandwich(free, unexplained())).vectors * free;
    Matrix grown(basis_.rows() + added, basis_.columns());
    addBlock(grown, 0, 0, 1, basis_);
    addBlock(grown, basis_.rows(), 0, 1, topRows(leading, added));
    basis_ = std::move(grown);
    const double left = std::max(0.02, 1 - std::accumulate(shares_.begin(), shares_.end(), 0.0));
    shares_.resize(basis_.rows(), 0.5 * left / added);
    refit(task);
}

void Pilot::refit(const Task& task) {
    const double tolerance = 2e-4 * curves_->subjectCount * curves_->variableCount();
    for (int iteration = 0; iteration < mostIterations; ++iteration) {
        task.check();
        const double before = logLikelihood_;
        iterate();
        if (iteration >= 2 && logLikelihood_ - before < tolerance) {
            break;
        }
    }
    rescore();
}

void Pilot::rescore() {
    ProjectedCurves projected;
    projected.project(*curves_, basis_);
    Rows spread(packedSize(componentCount()), curves_->subjectCount);
    logLikelihood_ = 0;
    for (int j = 0; j < curves_->variableCount(); ++j) {
        inferScores(j, projected, spread);
    }
}

// The scores are N(P^-1 F'w / sigma, P^-1) with P = F'F / sigma + their prior precision.
void Pilot::inferScores(int variable, const ProjectedCurves& projected, Rows& spread) {
    const Kernels& kernel = kernels();
    const int components = componentCount();
    const int subjects = curves_->subjectCount;
    const ReducedVariable& data = curves_->variables[variable];
    const double noise = noiseVariances_[variable];
    Rows precision(packedSize(components), subjects);
    kernel.scale(precision, Store::Replace, 1 / noise, projected.gram(variable));
    for (int k = 0; k < components; ++k) {
        const double variance = shares_[k] * meanSquares_[variable];
        double* diagonal = precision[packedIndex(k, k)];
        std::for_each(diagonal, diagonal + precision.length(), [=](double& entry) { entry += 1 / variance; });
        logLikelihood_ -= 0.5 * subjects * std::log(variance);
    }
    kernel.factor(precision, components);
    Rows& scores = scores_[variable];
    scores.reshape(components, subjects);
    kernel.scale(scores, Store::Replace, 1 / noise, projected.values(variable));
    kernel.solveLower(precision, scores);
    LogProduct reciprocals;
    for (int k = 0; k < components; ++k) {
        std::for_each_n(precision[packedIndex(k, k)], subjects, [&](double entry) { reciprocals.multiply(entry); });
    }
    logLikelihood_ += reciprocals.value() +
                      0.5 * (kernel.dot(scores, scores) - data.squares / noise - data.observations * std::log(noise));
    kernel.solveUpper(precision, scores);
    kernel.invert(spread, precision, components);
}

void Pilot::iterate() {
    const int components = componentCount();
    const int subjects = curves_->subjectCount;
    ProjectedCurves projected;
    projected.project(*curves_, basis_);
    BasisEquations equations(*curves_, components);
    Matrix covariance(components, components);
    Rows spread(packedSize(components), subjects);
    Rows weighted = spread;
    logLikelihood_ = 0;
    for (int j = 0; j < curves_->variableCount(); ++j) {
        inferScores(j, projected, spread);
        equations.add(j, 1 / noiseVariances_[j], scores_[j], &spread);
        kernels().outer(spread, Store::Add, scores_[j], components);
        covariance +=
            1 / (meanSquares_[j] * subjects * curves_->variableCount()) * unpacked(spread, components, subjects);
        kernels().multiply(weighted, Store::Replace, spread, projected.gram(j));
        const Matrix fitted = unpacked(weighted, components, subjects);
        const ReducedVariable& data = curves_->variables[j];
        const double residual = data.squares - 2 * kernels().dot(scores_[j], projected.values(j)) +
                                std::accumulate(fitted.values().begin(), fitted.values().end(), 0.0);
        noiseVariances_[j] = std::max(residual / data.observations, leastShare * meanSquares_[j]);
    }
    for (int step = 0; step < 2 * components; ++step) {
        auto [precision, linear] = equations.of(step % components, basis_);
        // A slight penalty keeps the functions tame where there are no observations.
        const double penalty = 1e-3 * precision(0, 0) / curves_->roughness[curves_->splineCount() - 1];
        for (int mode = 0; mode < precision.rows(); ++mode) {
            precision(mode, mode) += penalty * curves_->roughness[mode];
        }
        std::ranges::copy(solveSemidefinite(std::move(precision), linear), basis_.row(step % components).begin());
    }
    const Eigensystem system = eigensystem(sandwich(transposed(basis_), covariance));
    basis_ = topRows(system.vectors, components);
    for (int k = 0; k < components; ++k) {
        shares_[k] = std::max(system.values[k], leastShare);
    }
}

} // namespace flingbn
