#include "core/posterior/slopes.h"

#include "core/model/splines.h"
#include "core/numeric/distributions.h"
#include "core/posterior/basis.h"
#include "core/posterior/draws.h"
#include "core/posterior/dynamic_effects.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

/// Works out each variable's scores when they are first needed.
class LazyScores {
public:
    LazyScores(const Fit& fit, const CurveSet& curves, const Matrix& basis)
        : fit_(fit), curves_(curves), basis_(basis) {}

    const VariableScores& of(int variable) {
        if (!known_.contains(variable)) {
            known_[variable] = fit_.pooled ? pooledScores(variable) : scoresOf(fit_, curves_, basis_, variable);
        }
        return known_[variable];
    }

private:
    VariableScores pooledScores(int variable) const {
        Matrix moments(basis_.rows(), basis_.rows());
        std::ranges::copy(fit_.pooled.value().scoreMoments.row(variable), moments.values().begin());
        const Matrix onto = basis_ * Splines(fit_.frame.splines).gram(weightsOf(fit_.frame));
        const Matrix saved = coefficientsOf(*effectDraws(fit_, Reading::Checked).front());
        return {.moments = sandwich(nearestOrthogonal(onto * transposed(saved)), moments)};
    }

    const Fit& fit_;
    const CurveSet& curves_;
    const Matrix& basis_;
    std::map<int, VariableScores> known_;
};

struct Sums {
    int draws = 0;
    double slope = 0;
    double squares = 0;
    Matrix block;
};

} // namespace

const EdgeSlope* Slopes::of(Edge edge) const {
    const auto found = edges.find(edge);
    return found == edges.end() ? nullptr : &found->second;
}

// With C the covariance of the cause's scores, the number b that minimises E|Bx - bx|^2 is tr(BC) / tr(C).
Slopes summariseSlopes(const Fit& fit, const CurveSet& curves, Reading reading) {
    if (fit.dynamics) {
        return dynamicSlopes(fit);
    }
    const std::vector<const Draw*> draws = effectDraws(fit, reading);
    const int size = fit.frame.basisFunctions;
    Slopes slopes{.basis = coefficientsOf(*draws.front())};
    const Matrix onto = slopes.basis * Splines(fit.frame.splines).gram(weightsOf(fit.frame));
    LazyScores scores(fit, curves, slopes.basis);

    std::map<Edge, Sums> sums;
    for (const Draw* const kept : thinned(draws)) {
        const Draw& draw = *kept;
        const Matrix turn = nearestOrthogonal(onto * transposed(coefficientsOf(draw)));
        for (int e = 0; e < std::ssize(draw.edges); ++e) {
            const Matrix block = sandwich(turn, blockOf(draw, e));
            const Matrix& cause = scores.of(draw.edges[e].from).moments;
            const double slope = dot(block.values(), cause.values()) / trace(cause);
            Sums& sum = sums[draw.edges[e]];
            if (sum.draws++ == 0) {
                sum.block = Matrix(size, size);
            }
            sum.slope += slope;
            sum.squares += slope * slope;
            sum.block += block;
        }
    }

    for (const auto& [edge, sum] : sums) {
        if (sum.draws < leastDraws) {
            continue;
        }
        const double mean = sum.slope / sum.draws;
        const double spread = std::sqrt(std::max(0.0, sum.squares - sum.slope * mean) / (sum.draws - 1));
        const double half = studentCutOff(0.025, sum.draws - 1) * spread;
        const double units = ownScale(fit, edge.to) / ownScale(fit, edge.from);
        const Matrix block = sum.block / sum.draws;
        const Matrix& cause = scores.of(edge.from).moments;
        const double passed = std::max(trace(sandwich(block, cause)), 1e-300);
        const double whole = trace(scores.of(edge.to).moments) + fit.frame.noiseVariance[edge.to];
        slopes.edges[edge] = {.effect = units * mean,
                              .lower = units * (mean - half),
                              .upper = units * (mean + half),
                              .explained = std::min(1.0, passed / whole),
                              .slopeShare = std::min(1.0, mean * mean * trace(cause) / passed),
                              .local = fit.powerOf(edge.from) != 1 || fit.powerOf(edge.to) != 1,
                              .block = block,
                              .standardised = mean};
    }
    return slopes;
}

Matrix subjectSlopes(const Fit& fit, const CurveSet& curves, const Slopes& slopes, const std::vector<Edge>& edges) {
    if (fit.dynamics) {
        return dynamicSubjectSlopes(fit, curves, slopes, edges);
    }
    LazyScores scores(fit, curves, slopes.basis);
    Matrix table(curves.subjectCount(), static_cast<int>(edges.size()));
    for (int column = 0; column < table.columns(); ++column) {
        const Edge edge = edges[column];
        const double units = ownScale(fit, edge.to) / ownScale(fit, edge.from);
        for (int i = 0; i < table.rows(); ++i) {
            const std::span<const double> cause = scores.of(edge.from).bySubject.row(i);
            const std::span<const double> effect = scores.of(edge.to).bySubject.row(i);
            Vector rest(effect.begin(), effect.end());
            for (const Edge other : edges) {
                if (other.to == edge.to && other != edge && slopes.of(other) != nullptr) {
                    addScaled(rest, -1, slopes.of(other)->block * scores.of(other.from).bySubject.row(i));
                }
            }
            const bool known = slopes.of(edge) != nullptr && !curves.values(i, edge.from).empty() &&
                               !curves.values(i, edge.to).empty();
            table(i, column) = known ? units * dot(rest, cause) / dot(cause, cause) : std::nan("");
        }
    }
    return table;
}

} // namespace flingbn
