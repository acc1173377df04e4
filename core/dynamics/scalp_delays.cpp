#include "core/dynamics/scalp_delays.h"

#include "core/dynamics/asymmetry.h"
#include "core/dynamics/constants.h"
#include "core/dynamics/lattice.h"
#include "core/numeric/subject_mean.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace flingbn::dynamics {
namespace {

/// For each lag from 0, [earlier variable, later variable].
using LaggedCovariances = std::vector<Matrix>;

/// Scaled to a total variance of 1, so that every subject counts alike.
LaggedCovariances covariancesOf(const CurveSet& placed, const Lattice& lattice, int subject, int lags) {
    const int p = placed.variableCount();
    Matrix values(lattice.count, p);
    for (int j = 0; j < p; ++j) {
        const std::span<const double> own = placed.values(subject, j);
        const double level = meanOverSubjects(own).mean;
        for (std::size_t t = 0; t < own.size(); ++t) {
            values(lattice.indexOf(placed.times(subject, j)[t]), j) = own[t] - level;
        }
    }
    // Abrupt ends would spread a rhythm over all frequencies.
    const int ramp = std::min(lags, lattice.count / 8);
    for (int t = 0; t < ramp; ++t) {
        const double factor = std::pow(std::sin(0.5 * std::numbers::pi * (t + 0.5) / ramp), 2);
        for (const int row : {t, lattice.count - 1 - t}) {
            std::ranges::for_each(values.row(row), [=](double& value) { value *= factor; });
        }
    }
    const double size = dot(values.values(), values.values()) + 1e-300;
    LaggedCovariances covariances;
    for (int lag = 0; lag <= lags; ++lag) {
        covariances.push_back(
            crossProduct(block(values, 0, 0, lattice.count - lag, p), block(values, lag, 0, lattice.count - lag, p)) /
            size);
    }
    return covariances;
}

/// Where a pair's history has each of its covariances. The history is the effect's value, its last values, and the
/// cause's, with time running either way.
struct Cell {
    int lag = 0;
    int earlier = 0; ///< 0 for the effect and 1 for the cause, as the next.
    int later = 0;

    Cell(int a, int b, int lags, bool backwards) : earlier(a > lags ? 1 : 0), later(b > lags ? 1 : 0) {
        const int older = (a - earlier * lags) - (b - later * lags);
        lag = std::abs(older);
        if ((older > 0) == backwards) {
            std::swap(earlier, later);
        }
    }
};

/// Each subject's share in the Granger gain of the pooled regressions, to first order.
Vector gainsOf(const std::vector<LaggedCovariances>& subjects, const LaggedCovariances& pooled, Edge edge, int lags,
               bool backwards) {
    const std::array ends = {edge.to, edge.from};
    Matrix history(2 * lags + 1, 2 * lags + 1);
    for (int a = 0; a < history.rows(); ++a) {
        for (int b = 0; b < history.rows(); ++b) {
            const Cell cell(a, b, lags, backwards);
            history(a, b) = pooled[cell.lag](ends[cell.earlier], ends[cell.later]);
        }
    }
    double gain = 0;
    Matrix slopes(lags + 1, 4); // Of the gain in each lag's four covariances.
    for (const auto& [size, sign] : {std::pair(lags + 1, 1.0), std::pair(history.rows(), -1.0)}) {
        const Matrix precision = inverse(block(history, 0, 0, size, size));
        gain -= sign * std::log(precision(0, 0));
        for (int a = 0; a < size; ++a) {
            for (int b = 0; b < size; ++b) {
                const Cell cell(a, b, lags, backwards);
                slopes(cell.lag, 2 * cell.earlier + cell.later) +=
                    sign * precision(0, a) * precision(0, b) / precision(0, 0);
            }
        }
    }
    Vector gains(subjects.size(), gain);
    for (std::size_t i = 0; i < subjects.size(); ++i) {
        for (int lag = 0; lag <= lags; ++lag) {
            for (int k = 0; k < 4; ++k) {
                gains[i] += slopes(lag, k) * subjects[i][lag](ends[k / 2], ends[k % 2]);
            }
        }
    }
    return gains;
}

/// The net gain must both favour a direction and shrink when time is reversed.
SubjectMean timeReversedGain(const std::vector<LaggedCovariances>& subjects, const LaggedCovariances& pooled, Edge pair,
                             int lags) {
    Vector net = gainsOf(subjects, pooled, pair, lags, false);
    addScaled(net, -1, gainsOf(subjects, pooled, reversed(pair), lags, false));
    const double forwards = meanOverSubjects(net).mean;
    addScaled(net, -1, gainsOf(subjects, pooled, pair, lags, true));
    addScaled(net, 1, gainsOf(subjects, pooled, reversed(pair), lags, true));
    const SubjectMean controlled = meanOverSubjects(net);
    return forwards * controlled.mean > 0 ? controlled : SubjectMean();
}

/// A pair's gains with each number of lags: a rhythm needs few, and a long delay many.
struct Tested {
    Edge pair;
    std::array<SubjectMean, lagChoices.size()> gains;

    /// If this share of the gains is the pair's own. One arrow among all the ordered pairs is expected beforehand, with
    /// a half-normal z of the size of a clear one.
    ScalpDelay delay(double own, int variables) const {
        const double share = clearZ * clearZ / (1 + clearZ * clearZ);
        const double prior = 1.0 / variables / (variables - 1) / gains.size();
        std::array<double, 2> odds = {};
        double clearest = 0;
        for (SubjectMean gain : gains) {
            gain.mean *= own;
            const double z = gain.z();
            odds[z > 0 ? 0 : 1] += prior * 2 * std::sqrt(1 - share) * std::exp(std::min(100.0, 0.5 * share * z * z));
            clearest = std::max(clearest, std::abs(z));
        }
        return {odds[0] > odds[1] ? pair : reversed(pair), std::max(odds[0], odds[1]) / (1 + odds[0] + odds[1]),
                clearest};
    }
};

} // namespace

std::vector<ScalpDelay> scalpDelays(const CurveSet& centred, const Task& task) {
    const Lattice lattice = latticeFor(centred);
    const int lags = std::min(2 * lagChoices.back(), lattice.count / 4);
    if (lags == 0) {
        return {};
    }
    const int p = centred.variableCount();
    const CurveSet placed = onLattice(centred, lattice);
    std::vector<LaggedCovariances> subjects(placed.subjectCount());
    task.forEach(placed.subjectCount(), [&](int i) { subjects[i] = covariancesOf(placed, lattice, i, lags); });
    LaggedCovariances pooled(lags + 1, Matrix(p, p));
    for (const LaggedCovariances& subject : subjects) {
        for (int lag = 0; lag <= lags; ++lag) {
            pooled[lag] += 1.0 / subjects.size() * subject[lag];
        }
    }
    std::vector<Tested> open;
    for (int a = 0; a < p; ++a) {
        for (int b = a + 1; b < p; ++b) {
            open.push_back({{a, b}});
        }
    }
    task.forEach(static_cast<int>(open.size()), [&](int k) {
        std::ranges::transform(lagChoices, open[k].gains.begin(), [&](int own) {
            return timeReversedGain(subjects, pooled, open[k].pair, std::min(2 * own, lags));
        });
    });
    const Asymmetry whole({pooled.begin() + 1, pooled.end()}, pooled[0]);
    Asymmetry left = whole;
    const auto delayOf = [&](const Tested& tested) {
        return tested.delay(std::min(1.0, left.size(tested.pair) / (whole.size(tested.pair) + 1e-300)), p);
    };
    std::vector<ScalpDelay> kept;
    while (std::erase_if(open, [&](const Tested& tested) { return delayOf(tested).probability < 0.5; }),
           !open.empty()) {
        const auto largest =
            std::ranges::max_element(open, {}, [&](const Tested& tested) { return left.size(tested.pair); });
        kept.push_back(delayOf(*largest));
        left.explain(largest->pair);
        open.erase(largest);
    }
    return kept;
}

std::vector<SubjectTerm> scalpDelayTerms(const CurveSet& centred, const Task& task) {
    std::vector<std::string> groups = centred.groups();
    groups.emplace_back();
    std::map<Edge, double> found;
    for (const std::string& group : groups) {
        for (const ScalpDelay& delay : scalpDelays(centred.withSubjects(centred.subjectsOf(group)), task)) {
            found[delay.edge] = std::max(found[delay.edge], delay.probability);
        }
    }
    if (found.empty()) {
        return {};
    }
    const Lattice lattice = latticeFor(centred);
    const int lags = std::min(2 * lagChoices.back(), lattice.count / 4);
    const CurveSet placed = onLattice(centred, lattice);
    std::vector<LaggedCovariances> subjects(placed.subjectCount());
    task.forEach(placed.subjectCount(), [&](int i) { subjects[i] = covariancesOf(placed, lattice, i, lags); });
    std::vector<SubjectTerm> terms;
    for (const auto& [edge, probability] : found) {
        SubjectTerm term{.edge = edge,
                         .presence = probability,
                         .values = Matrix(placed.subjectCount(), 1),
                         .measure = Difference::Measure::Correlation,
                         .own = Vector(subjects.size()),
                         .noise = 2.0 / lattice.count};
        for (int lag = 1; lag <= lags; ++lag) {
            Vector own(subjects.size());
            std::ranges::transform(subjects, own.begin(), [lag, a = edge.from, b = edge.to](const auto& subject) {
                return (subject[lag](a, b) - subject[lag](b, a)) /
                       std::sqrt(subject[0](a, a) * subject[0](b, b) + 1e-300);
            });
            if (std::abs(meanOverSubjects(own).mean) > std::abs(meanOverSubjects(term.own).mean)) {
                term.own = std::move(own);
            }
        }
        std::ranges::copy(term.own, term.values.values().begin());
        terms.push_back(std::move(term));
    }
    return terms;
}

} // namespace flingbn::dynamics
