#include "core/evidence/time_order.h"

#include "core/model/chain_state.h"
#include "core/model/checked.h"
#include "core/numeric/distributions.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace flingbn {
namespace {

constexpr double leastPoints = 2.5;
/// Coarser curves would leave two lags or fewer.
constexpr double leastAveragedPoints = 10;
/// With fewer, their spread is no measure of error.
constexpr int leastSubjects = 8;
/// Added to each subject's sum of squares, as a share of the mean one, so that flat curves do not decide a ratio.
constexpr double cushion = 0.5;
/// Feedback: both gains are clear, and neither is twice the other.
constexpr double clearGain = 3.5;
constexpr double comparableGains = 0.5;
constexpr double onsetShare = 0.4;
constexpr int mostProfileLags = 8;

/// Each subject's log ratio of the effect's residual sums of squares, without and with the cause's past. Subjects are
/// weighted by how well they are predicted without it, so that one flood or blink does not set the slopes.
Vector gains(const CurveSet& curves, Edge edge, const HeldFixed& held, int lags, Interval times) {
    const Targets targets(curves, edge.to, lags, times);
    const int known = lags * static_cast<int>(1 + held.past.size() + held.present.size());
    if (targets.count() < 5 * (known + lags)) {
        return Vector(curves.subjectCount(), std::nan(""));
    }
    Rows rows(1 + known + lags, targets.count());
    targets.fill(rows, 0, edge.to, lags + 1, true);
    int row = 1 + lags;
    for (const std::vector<int>* variables : {&held.past, &held.present}) {
        for (const int variable : *variables) {
            targets.fill(rows, std::exchange(row, row + lags), variable, lags, variables == &held.present);
        }
    }
    targets.fill(rows, row, edge.from, lags, false);
    const auto squaresOf = [&](const Matrix& products, int count) {
        const Rows residual = residualOf(rows, products, count);
        return targets.sumsBySubject(residual[0], residual[0]);
    };
    Vector weights = squaresOf(crossProducts(rows.view(0, 1 + known), rows.view(0, 1 + known)), known);
    const double usual = cushion * meanOverSubjects(weights).mean + 1e-100;
    std::ranges::for_each(weights, [=](double& weight) { weight = 1 / (weight + usual); });
    Matrix products(rows.count(), rows.count());
    kernels().weightedCross(targets.spread(weights), rows, rows, &products(0, 0), 1);
    Vector result = squaresOf(products, known);
    const Vector with = squaresOf(products, known + lags);
    const double floor = cushion * meanOverSubjects(with).mean + 1e-100;
    std::ranges::transform(result, with, result.begin(),
                           [=](double before, double after) { return std::log((before + floor) / (after + floor)); });
    return result;
}

Vector difference(Vector a, const Vector& b) {
    addScaled(a, -1, b);
    return a;
}

double zOf(const Vector& bySubject) {
    const SubjectMean mean = meanOverSubjects(bySubject);
    return mean.count < leastSubjects ? 0 : mean.z();
}

} // namespace

TimeOrder::TimeOrder(CurveSet curves)
    : curves_(std::move(curves)), step_(typicalStep(curves_)), lags_(lagsFor(curves_)),
      longEnough_(pointsInACurve(curves_) >= leastPoints) {
    double sum = 0;
    for (int i = 0; i < curves_.subjectCount(); ++i) {
        for (int j = 0; j < curves_.variableCount(); ++j) {
            sum = std::accumulate(curves_.times(i, j).begin(), curves_.times(i, j).end(), sum);
        }
    }
    midway_ = sum / curves_.observationCount();
}

const std::vector<TimeOrder::Resolution>& TimeOrder::resolutions() const {
    const std::scoped_lock lock(making_);
    if (!longEnough_ || !resolutions_.empty()) {
        return resolutions_;
    }
    resolutions_.push_back({curves_, reversedInTime(curves_), lags_, step_});
    for (double width = 2 * step_; pointsInACurve(resolutions_.back().forwards) >= leastAveragedPoints; width *= 2) {
        const CurveSet coarser = averagedOver(curves_, width);
        if (pointsInACurve(coarser) < leastAveragedPoints) {
            break;
        }
        resolutions_.push_back({coarser, reversedInTime(coarser), lagsFor(coarser), width});
    }
    return resolutions_;
}

Precedence TimeOrder::test(const Resolution& resolution, Edge pair, const HeldFixed& held, Interval times,
                           double needed) const {
    const Vector there = gains(resolution.forwards, pair, held, resolution.lags, times);
    const Vector back = gains(resolution.forwards, reversed(pair), held, resolution.lags, times);
    const Vector net = difference(there, back);
    const auto [smaller, larger] = std::minmax({meanOverSubjects(there).mean, meanOverSubjects(back).mean});
    Precedence result{.netGain = zOf(net),
                      .bothWays = std::min(zOf(there), zOf(back)) >= clearGain && smaller >= comparableGains * larger};
    if (std::abs(result.netGain) < needed) {
        return result;
    }
    const Interval mirrored = {-times.to, -times.from};
    const double control =
        zOf(difference(net, difference(gains(resolution.backwards, pair, held, resolution.lags, mirrored),
                                       gains(resolution.backwards, reversed(pair), held, resolution.lags, mirrored))));
    if (control * result.netGain > 0) {
        result.z = std::abs(control) < std::abs(result.netGain) ? control : result.netGain;
    }
    return result;
}

// Bonferroni's correction.
double TimeOrder::allowingForResolutions(double z) const {
    return std::copysign(normalCutOff(std::min(0.5, resolutions().size() * normalTail(std::abs(z)))), z);
}

Precedence TimeOrder::of(Edge pair, const HeldFixed& held, double needed) const {
    Precedence best;
    for (int r = 0; r < std::ssize(resolutions()); ++r) {
        const Precedence found = test(resolutions()[r], pair, held, allTimes, std::max(needed, std::abs(best.z)));
        if (r == 0) {
            best = found;
        } else if (std::abs(found.z) > std::abs(best.z)) {
            best.z = found.z;
            best.resolution = r;
        }
    }
    best.z = best.z == 0 ? 0 : allowingForResolutions(best.z);
    return best;
}

double TimeOrder::zAt(int resolution, Edge pair, const HeldFixed& held) const {
    return allowingForResolutions(test(resolutions()[resolution], pair, held, allTimes, 0).z);
}

SubjectMean TimeOrder::gain(int resolution, Edge edge, const HeldFixed& held) const {
    const Resolution& own = resolutions()[resolution];
    return meanOverSubjects(gains(own.forwards, edge, held, own.lags, allTimes));
}

std::pair<double, double> TimeOrder::halves(int resolution, Edge pair) const {
    return {test(resolutions()[resolution], pair, {}, {-HUGE_VAL, midway_}, 0).z,
            test(resolutions()[resolution], pair, {}, {midway_, HUGE_VAL}, 0).z};
}

LagProfile TimeOrder::profile(int resolution, Edge pair) const {
    if (!longEnough_) {
        return {};
    }
    const CurveSet& curves = resolution == 0 ? curves_ : resolutions()[resolution].forwards;
    const int lags = resolution == 0 ? lags_ : resolutions()[resolution].lags;
    const double step = resolution == 0 ? step_ : resolutions()[resolution].step;
    CurveSet surprises(curves.subjects(), std::vector<Variable>(2));
    double size = 1;
    for (const int end : {0, 1}) {
        const int variable = end == 0 ? pair.from : pair.to;
        const Targets targets(curves, variable, lags);
        if (targets.count() < 5 * lags) {
            return {};
        }
        Rows rows(1 + lags, targets.count());
        targets.fill(rows, 0, variable, lags + 1, true);
        const Rows residual = residualOf(rows, crossProducts(rows, rows), lags);
        targets.store(residual[0], surprises, end);
        size *= std::sqrt(kernels().dot(residual, residual) / curves.subjectCount()) + 1e-100;
    }
    LagProfile result{step};
    const int most = std::clamp(static_cast<int>(pointsInACurve(surprises) / 2), 1, mostProfileLags);
    for (const SubjectMean& products : laggedProducts(surprises, 0, 1, most)) {
        result.correlations.push_back(static_cast<float>(products.mean / size));
        result.errors.push_back(static_cast<float>(products.error / size));
    }
    return result;
}

double delayOf(const LagProfile& profile) {
    const int most = static_cast<int>(profile.correlations.size()) / 2;
    const auto excess = [&](int lag) {
        return std::pow(profile.correlations[most + lag], 2) - std::pow(profile.correlations[most - lag], 2);
    };
    int best = 1;
    for (int lag = 2; lag <= most; ++lag) {
        best = excess(lag) > excess(best) ? lag : best;
    }
    // The cause's own memory carries the correlation on, so the delay is where it sets in.
    const double least = onsetShare * excess(best);
    while (best > 1 && excess(best - 1) >= least) {
        --best;
    }
    return best * profile.step;
}

} // namespace flingbn
