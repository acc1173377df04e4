#include "core/dynamics/contest.h"

#include "core/dynamics/constants.h"
#include "core/dynamics/own_shapes.h"
#include "core/model/chain_state.h"
#include "core/model/splines.h"
#include "core/numeric/subject_mean.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace flingbn::dynamics {
namespace {

/// A sample of the curves is enough to tell, and keeps the contest quick.
constexpr int mostTriedPairs = 4;
constexpr int pairsInARound = 2;
constexpr std::size_t mostTriedValuesInACurve = 64;
constexpr int mostTriedValues = 1500;
constexpr int leastTriedSubjects = 60;
constexpr int basisRounds = 20;
/// A level, a memory and noise cannot be told apart in fewer.
constexpr std::size_t leastValuesInACurve = 3;

std::vector<int> evenlyPicked(int count, int most) {
    std::vector<int> picked(std::min(count, most));
    for (int k = 0; k < std::ssize(picked); ++k) {
        picked[k] = static_cast<int>(1LL * k * count / std::ssize(picked));
    }
    return picked;
}

/// A curve's cross-products with the basis functions, which come first, after any colour is taken out of its noise.
struct Projected {
    Matrix products;
    int count = 0;
};

Projected projected(const CurveSet& placed, int subject, int variable, const Matrix& coefficients,
                    const FitFrame& frame) {
    const std::span<const double> times = placed.times(subject, variable);
    const int k = coefficients.rows();
    const Splines splines(coefficients.columns());
    Matrix rows(static_cast<int>(times.size()), k + 1);
    for (int t = 0; t < rows.rows(); ++t) {
        const Splines::Local local = splines.at((times[t] - frame.timeStart) / (frame.timeEnd - frame.timeStart));
        for (int c = 0; c < k; ++c) {
            rows(t, c) =
                std::inner_product(local.values.begin(), local.values.end(), &coefficients(c, local.first), 0.0);
        }
        rows(t, k) = placed.values(subject, variable)[t];
    }
    for (int t = rows.rows() - 1; t > 0; --t) {
        addScaled(rows.row(t), -frame.noiseCorrelation, rows.row(t - 1));
    }
    return {crossProduct(rows, rows), rows.rows()};
}

using PairOfCurves = std::array<Projected, 2>;

/// Gaussian scores of two variables with a free covariance, and each variable's noise.
class BasisPair {
public:
    BasisPair(int k, std::array<double, 2> noise) : k_(k), precision_(k * identity(2 * k)), noise_(noise) {}

    /// One round of expectation-maximisation. Returns each subject's log density before it.
    Vector improve(const std::vector<PairOfCurves>& subjects) {
        Matrix moments = 1e-6 * identity(2 * k_);
        std::array<double, 2> left = {1e-12, 1e-12};
        std::array<double, 2> counts = {};
        const double logPrecision = logDeterminant(precision_);
        Vector densities;
        for (const PairOfCurves& curves : subjects) {
            Matrix joint = precision_;
            Vector linear(2 * static_cast<std::size_t>(k_));
            double misfit = -logPrecision;
            for (const int end : {0, 1}) {
                const auto& [products, count] = curves[end];
                addBlock(joint, end * k_, end * k_, 1 / noise_[end], block(products, 0, 0, k_, k_));
                addScaled(std::span(linear).subspan(end * k_, k_), 1 / noise_[end], products.row(k_).first(k_));
                misfit += products(k_, k_) / noise_[end] + count * std::log(2 * std::numbers::pi * noise_[end]);
            }
            Matrix own = inverse(joint);
            const Vector scores = own * linear;
            densities.push_back(-0.5 * (misfit - dot(scores, linear) + logDeterminant(std::move(joint))));
            for (int c = 0; c < own.rows(); ++c) {
                addScaled(own.row(c), scores[c], scores);
            }
            moments += own;
            for (const int end : {0, 1}) {
                const auto& [products, count] = curves[end];
                left[end] +=
                    products(k_, k_) - 2 * dot(std::span(scores).subspan(end * k_, k_), products.row(k_).first(k_)) +
                    dot(block(products, 0, 0, k_, k_).values(), block(own, end * k_, end * k_, k_, k_).values());
                counts[end] += count;
            }
        }
        precision_ = static_cast<double>(subjects.size()) * inverse(moments);
        noise_ = {std::max(1e-10, left[0] / counts[0]), std::max(1e-10, left[1] / counts[1])};
        return densities;
    }

private:
    int k_;
    Matrix precision_;
    std::array<double, 2> noise_;
};

/// Each subject's log density of a pair of curves, less the price of the parameters.
Vector basisDensities(const ModelData& data, const CurveSet& placed, std::array<int, 2> pair,
                      const std::vector<int>& subjects) {
    const Matrix coefficients = data.basis * data.curves.modes;
    std::vector<PairOfCurves> curves(subjects.size());
    std::ranges::transform(subjects, curves.begin(), [&](int i) {
        return PairOfCurves{projected(placed, i, pair[0], coefficients, data.frame),
                            projected(placed, i, pair[1], coefficients, data.frame)};
    });
    const int k = coefficients.rows();
    BasisPair model(
        k, {std::max(1e-6, data.frame.noiseVariance[pair[0]]), std::max(1e-6, data.frame.noiseVariance[pair[1]])});
    Vector densities;
    for (int round = 0; round < basisRounds; ++round) {
        densities = model.improve(curves);
    }
    const double price =
        (k * (2.0 * k + 1) + 2) / std::max(1.0, subjects.size() - 2.0 * k - 1) +
        2.0 * k * (coefficients.columns() - k) / data.centred.subjectCount() / data.centred.variableCount();
    // Noise with a memory is dynamics by another name, so an account that needs it must be clearly the better one.
    const double borrowed = data.frame.noiseCorrelation != 0 ? 0.5 * clearZ * clearZ : 0;
    std::ranges::for_each(densities, [=](double& density) { density -= price + borrowed; });
    return densities;
}

Vector dynamicDensities(const ModelData& data, const CurveSet& placed, const Lattice& lattice, std::array<int, 2> pair,
                        const std::vector<int>& subjects, const Task& task) {
    Panel panel = panelOfSome(placed, lattice, pair, subjects, Vector(placed.subjectCount(), 1));
    addOwnShapes(panel, data, placed, lattice, pair, subjects, task);
    const Mode mode = fitQuickly(panel, task);
    const double price = (mode.parameters.effects.values().size() + 8.0 + 2.0 * panel.shapes.size()) / subjects.size();
    Vector densities;
    for (const int i : subjects) {
        densities.push_back(mode.likelihood.bySubject[i] - price);
        for (const int end : {0, 1}) {
            densities.back() -= placed.values(i, pair[end]).size() * std::log(panel.spreads[end]);
        }
    }
    return densities;
}

/// Pairs with no variable in common, by the size of their scores' cross-products.
std::vector<std::array<int, 2>> closestPairs(const ModelData& data) {
    const int p = data.centred.variableCount();
    Vector sizes;
    for (int j = 0; j < p; ++j) {
        sizes.push_back(kernels().dot(data.scores[j], data.scores[j]) + 1e-300);
    }
    std::vector<std::pair<double, std::array<int, 2>>> ranked;
    for (int a = 0; a < p; ++a) {
        for (int b = a + 1; b < p; ++b) {
            const Matrix cross = crossProducts(data.scores[a], data.scores[b]);
            ranked.push_back({dot(cross.values(), cross.values()) / sizes[a] / sizes[b], {a, b}});
        }
    }
    std::ranges::sort(ranked, std::greater());
    std::vector<std::array<int, 2>> pairs;
    std::vector<char> taken(p);
    for (const auto& [size, pair] : ranked) {
        if (std::ssize(pairs) < mostTriedPairs && taken[pair[0]] + taken[pair[1]] == 0) {
            taken[pair[0]] = taken[pair[1]] = 1;
            pairs.push_back(pair);
        }
    }
    return pairs;
}

CurveSet beginningsOf(CurveSet curves) {
    for (int i = 0; i < curves.subjectCount(); ++i) {
        for (int j = 0; j < curves.variableCount(); ++j) {
            const std::size_t count = std::min(curves.times(i, j).size(), mostTriedValuesInACurve);
            const Vector times(curves.times(i, j).begin(), curves.times(i, j).begin() + count);
            curves.setCurve(i, j, times, {curves.values(i, j).begin(), curves.values(i, j).begin() + count});
        }
    }
    return curves;
}

/// `wins` is [subject, pair], and not a number where a pair was not tried.
std::optional<EngineContest> tally(const Matrix& wins) {
    Vector shares;
    for (int i = 0; i < wins.rows(); ++i) {
        const SubjectMean own = meanOverSubjects(wins.row(i));
        shares.push_back(own.count > 0 ? own.mean : std::nan(""));
    }
    const SubjectMean share = meanOverSubjects(shares);
    if (share.count < 2) {
        return std::nullopt;
    }
    // Subjects that all agree have no spread, so one more is imagined who is undecided.
    const double lead = share.mean - (1 - basisMajority);
    const double error = std::hypot(share.error, lead / share.count);
    return EngineContest{share.mean, error > 0 ? lead / error : 0};
}

} // namespace

std::optional<EngineContest> holdContest(const ModelData& data, const Task& task) {
    const CurveSet& all = data.centred;
    const double values = 1.0 * all.observationCount() / all.subjectCount() / all.variableCount();
    const int most = std::max(leastTriedSubjects, static_cast<int>(mostTriedValues / std::max(1.0, values)));
    const CurveSet sample = all.withSubjects(evenlyPicked(all.subjectCount(), most));
    const Lattice lattice = latticeFor(sample);
    if (lattice.count < 2) {
        return std::nullopt;
    }
    const CurveSet placed = beginningsOf(onLattice(sample, lattice));
    const std::vector<std::array<int, 2>> pairs = closestPairs(data);
    Matrix wins(placed.subjectCount(), static_cast<int>(pairs.size()), std::nan(""));
    std::optional<EngineContest> contest;
    for (int first = 0; first < wins.columns() && (!contest || std::abs(contest->z) < 3 * clearZ);
         first += pairsInARound) {
        task.forEach(std::min(pairsInARound, wins.columns() - first), [&](int index) {
            const std::array<int, 2> pair = pairs[first + index];
            std::vector<int> subjects = placed.subjectsOf("");
            std::erase_if(subjects, [&](int i) {
                return std::min(placed.values(i, pair[0]).size(), placed.values(i, pair[1]).size()) <
                       leastValuesInACurve;
            });
            if (subjects.size() > 1) {
                const Vector basis = basisDensities(data, placed, pair, subjects);
                const Vector dynamic = dynamicDensities(data, placed, lattice, pair, subjects, {task.stop});
                for (std::size_t i = 0; i < subjects.size(); ++i) {
                    wins(subjects[i], first + index) = dynamic[i] > basis[i] ? 1 : 0;
                }
            }
        });
        contest = tally(wins);
    }
    return contest;
}

bool dynamicsWins(const EngineContest& contest) {
    return contest.z > -clearZ;
}

} // namespace flingbn::dynamics
