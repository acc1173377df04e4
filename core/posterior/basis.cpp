#include "core/posterior/basis.h"

#include "core/data/powers.h"
#include "core/model/splines.h"
#include "core/numeric/dense.h"
#include "core/posterior/draws.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

struct Match {
    int index = 0;
    double overlap = 0; ///< Signed.
};

/// For each row, a column of its own, taking the largest overlaps first. Rows left over get the index -1.
std::vector<Match> greedyMatches(const Matrix& overlaps) {
    std::vector<Match> matches(overlaps.rows(), {-1, 0});
    std::vector<int> cells(overlaps.values().size());
    std::iota(cells.begin(), cells.end(), 0);
    std::ranges::stable_sort(cells, std::greater(), [&](int cell) { return std::abs(overlaps.values()[cell]); });
    for (const int cell : cells) {
        const int column = cell % overlaps.columns();
        Match& match = matches[cell / overlaps.columns()];
        if (match.index < 0 && std::ranges::count(matches, column, &Match::index) == 0) {
            match = {column, overlaps.values()[cell]};
        }
    }
    return matches;
}

/// Aligns draws by their inner products over the observed times.
class Alignment {
public:
    explicit Alignment(const Fit& fit)
        : gram_(Splines(fit.frame.splines).gram(weightsOf(fit.frame))), eachAlone_(fit.frame.law == LawKind::Free) {
        for (const Chain& chain : fit.basisChains()) {
            if (!chain.draws.empty()) {
                chains_.push_back(&chain);
                middles_.push_back(coefficientsOf(chain.draws[chain.draws.size() / 2]));
            }
        }
        const std::size_t tried = std::min<std::size_t>(middles_.size(), 32);
        for (std::size_t candidate = 0; candidate < tried; ++candidate) {
            if (const double agreement = agreementWith(middles_[candidate]); agreement > agreement_) {
                agreement_ = agreement;
                reference_ = middles_[candidate];
            }
        }
        // A sign is arbitrary, so each function is shown with its largest excursion upwards.
        for (int k = 0; k < reference_.rows(); ++k) {
            const auto [lowest, highest] = std::ranges::minmax(reference_.row(k));
            std::ranges::for_each(reference_.row(k), [flip = -lowest > highest](double& c) { c = flip ? -c : c; });
        }
    }

    double agreement() const { return agreement_; }

    /// Calls visit(draw, turn) for each draw, where turn * the draw's functions resemble the reference's.
    template <typename Visit>
    void forEachDraw(Visit visit) const {
        for (const Chain* chain : chains_) {
            Matrix sum(reference_.rows(), reference_.rows());
            for (const Draw& draw : chain->draws) {
                sum += overlaps(reference_, coefficientsOf(draw));
            }
            const Matrix turn = nearestOrthogonal(sum);
            for (const Draw& draw : chain->draws) {
                visit(draw, eachAlone_ ? nearestOrthogonal(overlaps(reference_, coefficientsOf(draw))) : turn);
            }
        }
    }

private:
    Matrix overlaps(const Matrix& a, const Matrix& b) const { return a * gram_ * transposed(b); }

    double agreementWith(const Matrix& candidate) const {
        double sum = 0;
        for (const Matrix& other : middles_) {
            for (const Match& match : greedyMatches(overlaps(candidate, other))) {
                sum += &other == &candidate ? 0 : std::abs(match.overlap);
            }
        }
        return middles_.size() == 1 ? 1 : sum / candidate.rows() / (middles_.size() - 1.0);
    }

    Matrix gram_;
    bool eachAlone_; ///< The law leaves the basis free to turn from one draw to the next.
    std::vector<const Chain*> chains_;
    std::vector<Matrix> middles_;
    Matrix reference_;
    double agreement_ = -1;
};

void flip(Band& band) {
    std::swap(band.lower, band.upper);
    for (std::vector<double>* values : {&band.mean, &band.lower, &band.upper}) {
        std::ranges::transform(*values, values->begin(), std::negate());
    }
}

} // namespace

Matrix coefficientsOf(const Draw& draw) {
    Matrix coefficients(draw.basis.rows(), draw.basis.columns());
    std::ranges::copy(draw.basis.values(), coefficients.values().begin());
    return coefficients;
}

Matrix meanBasis(const Fit& fit) {
    const double count = static_cast<double>(allDraws(fit).size());
    Matrix mean(fit.frame.basisFunctions, fit.frame.splines);
    Alignment(fit).forEachDraw(
        [&](const Draw& draw, const Matrix& turn) { mean += 1 / count * (turn * coefficientsOf(draw)); });
    return mean;
}

BasisSummary summariseBasis(const Fit& fit, int points) {
    const int count = static_cast<int>(allDraws(fit).size());
    const int components = fit.frame.basisFunctions;
    const Alignment alignment(fit);
    BasisSummary summary{fittedTimes(fit, points), {}, Vector(components), alignment.agreement()};
    std::vector<Matrix> samples(components, Matrix(count, points));
    int row = 0;
    alignment.forEachDraw([&](const Draw& draw, const Matrix& turn) {
        const Matrix values = turn * basisValues(draw, points);
        const double total = std::accumulate(draw.componentVariance.begin(), draw.componentVariance.end(), 0.0);
        for (int k = 0; k < components; ++k) {
            std::ranges::copy(values.row(k), samples[k].row(row).begin());
            for (int l = 0; l < components; ++l) {
                summary.varianceShare[k] += turn(k, l) * turn(k, l) * draw.componentVariance[l] / total / count;
            }
        }
        ++row;
    });
    std::ranges::transform(samples, std::back_inserter(summary.functions), bandOf);
    return summary;
}

BasisSummary alignBasis(BasisSummary other, const BasisSummary& reference) {
    Matrix overlaps(static_cast<int>(reference.functions.size()), static_cast<int>(other.functions.size()));
    for (int k = 0; k < overlaps.rows(); ++k) {
        for (int l = 0; l < overlaps.columns(); ++l) {
            const Vector& ours = reference.functions[k].mean;
            const Vector& theirs = other.functions[l].mean;
            for (std::size_t t = 0; t < ours.size(); ++t) {
                overlaps(k, l) += ours[t] * theirs[t * theirs.size() / ours.size()];
            }
        }
    }
    std::vector<Match> matches = greedyMatches(overlaps);
    std::erase_if(matches, [](const Match& match) { return match.index < 0; });
    for (int l = 0; l < overlaps.columns(); ++l) {
        if (std::ranges::count(matches, l, &Match::index) == 0) {
            matches.push_back({l, 1});
        }
    }
    const BasisSummary original = other;
    for (std::size_t k = 0; k < matches.size(); ++k) {
        other.functions[k] = original.functions[matches[k].index];
        other.varianceShare[k] = original.varianceShare[matches[k].index];
        if (matches[k].overlap < 0) {
            flip(other.functions[k]);
        }
    }
    return other;
}

// The scores' posterior mean given this curve alone, averaged over a few draws of the basis.
FittedCurve fittedCurve(const Fit& fit, const CurveSet& curves, int subject, int variable, int points) {
    const FitFrame& frame = fit.frame;
    const Splines splines(frame.splines);
    const std::vector<const Draw*> draws = allDraws(fit);
    const std::span<const double> times = curves.times(subject, variable);
    const double power = fit.powerOf(variable);
    const std::size_t used = std::min<std::size_t>(draws.size(), 8);
    Vector coefficients(frame.means.row(variable).begin(), frame.means.row(variable).end());
    for (std::size_t d = 0; d < used; ++d) {
        const Draw& draw = *draws[d * draws.size() / used];
        Matrix design(frame.basisFunctions, static_cast<int>(times.size()));
        Vector centred(times.size());
        for (int t = 0; t < design.columns(); ++t) {
            const double time = (times[t] - frame.timeStart) / (frame.timeEnd - frame.timeStart);
            centred[t] =
                atPower(curves.values(subject, variable)[t], power) - splines.evaluate(frame.means.row(variable), time);
            for (int k = 0; k < design.rows(); ++k) {
                design(k, t) = splines.evaluate(draw.basis.row(k), time);
            }
        }
        Matrix precision = design * transposed(design);
        for (int k = 0; k < design.rows(); ++k) {
            precision(k, k) += frame.noiseVariance[variable] / draw.componentVariance[k];
        }
        const Vector scores = solveSemidefinite(precision, design * centred);
        addScaled(coefficients, 1.0 / used, transposed(coefficientsOf(draw)) * scores);
    }
    FittedCurve fitted{fittedTimes(fit, points), Vector(points)};
    for (int t = 0; t < points; ++t) {
        fitted.values[t] = beforePower(splines.evaluate(std::span(coefficients), t / (points - 1.0)), power);
    }
    return fitted;
}

} // namespace flingbn
