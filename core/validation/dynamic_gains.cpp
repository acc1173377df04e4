#include "core/data/roles.h"
#include "core/data/trial_moments.h"
#include "core/dynamics/approximation.h"
#include "core/head/couplings.h"
#include "core/model/couplings.h"
#include "core/model/dynamic_draws.h"
#include "core/posterior/dynamic_effects.h"
#include "core/validation/gains.h"

#include <algorithm>
#include <numeric>

namespace flingbn::validation {
namespace {

using dynamics::Estimate;

/// `estimate` is the new subjects', of the coefficients that `saved` holds.
ArrowGains gainsOf(Edge edge, const Estimate& estimate, const Vector& saved) {
    const int subjects = estimate.influence.rows();
    const Vector weights = inverse(estimate.covariance) * saved;
    ArrowGains gains{edge, estimate.influence * weights, Vector(subjects, dot(weights, saved) / subjects)};
    addScaled(gains.linear, dot(weights, estimate.mean) / subjects, Vector(subjects, 1));
    return gains;
}

void addArrow(Gains& all, const ArrowGains& arrow, const ArrowGains& turned) {
    addScaled(all.overNone, 1, arrow.gains());
    addScaled(all.overReversed, 1, arrow.gains());
    addScaled(all.overReversed, -1, turned.gains());
    all.arrows.push_back(arrow);
}

void addCouplings(Gains& all, const Fit& fit, const std::vector<Edge>& arrows, const CurveSet& fresh,
                  const Task& task) {
    if (!hasTrials(fresh)) {
        throw Error("The network is from single trials, and the new recordings have none.");
    }
    const TrialFrame frame = head::findCouplings(fresh, task, arrows);
    const Slopes slopes = dynamicSlopes(fit);
    for (const Edge edge : arrows) {
        const bool alike = couplingOf(frame, edge) != nullptr;
        const Vector own = ownCorrelations(frame, *couplingOf(frame, alike ? edge : reversed(edge)));
        const SubjectMean mean = meanOverSubjects(own);
        Estimate estimate{{mean.mean}, Matrix(1, 1, mean.error * mean.error + 1e-12), Matrix(mean.count, 1)};
        std::ranges::transform(own, estimate.influence.values().begin(),
                               [&](double value) { return (value - mean.mean) / mean.count; });
        const double saved = (alike ? 1 : -1) * slopes.of(edge)->effect;
        addArrow(all, gainsOf(edge, estimate, {saved}), gainsOf(edge, estimate, {-saved}));
    }
}

/// The full model of the new subjects, beside the saved fit.
class Refit {
public:
    Refit(const Fit& fit, const CurveSet& fresh, const FitSettings& settings, const Task& task)
        : fit_(fit), data_(prepareModelData(fresh, settings, task)),
          own_(dynamics::approximate(data_, fresh, settings, task, &*fit.dynamics)) {}

    void add(Gains& all, Edge edge) const {
        const Draws draws = drawsWith(dynamicDraws(fit_), edge);
        if (draws.empty()) {
            return;
        }
        if (!isCurve(fit_.variables[edge.from]) || !isCurve(fit_.variables[edge.to])) {
            addRole(all, edge, draws);
        } else if (onsetLag(*fit_.dynamics, draws, edge) > 0) {
            addDelayed(all, edge, draws);
        } else {
            addSameTime(all, edge, draws);
        }
    }

private:
    using Draws = std::vector<const DynamicDraw*>;

    /// The new state's unit, in the saved state's.
    double unitOf(int node) const {
        return isCurve(fit_.variables[node]) ? own_.frame.spreads[node] * data_.frame.scales[node] /
                                                   (fit_.dynamics->spreads[node] * fit_.frame.scales[node])
                                             : 1;
    }

    static std::optional<Estimate> termOf(const Estimate& estimate, const std::vector<Edge>& terms, Edge edge,
                                          int width) {
        const auto found = std::ranges::find(terms, edge);
        std::vector<int> kept(width);
        std::iota(kept.begin(), kept.end(), width * static_cast<int>(found - terms.begin()));
        return found == terms.end() ? std::nullopt : std::optional(marginalOf(estimate, kept));
    }

    void addDelayed(Gains& all, Edge edge, const Draws& draws) const {
        const int lags = own_.frame.lags;
        const auto gains = [&](Edge way) {
            Vector saved(lags);
            for (const DynamicDraw* draw : draws) {
                const std::span<const float> effects = laggedEffects(*fit_.dynamics, *draw, edge);
                addScaled(saved, unitOf(way.from) / unitOf(way.to) / std::ssize(draws),
                          Vector(effects.begin(), effects.end()));
            }
            const std::optional<Estimate> estimate =
                termOf(own_.estimates.delayed, own_.frame.terms.delayed, way, lags);
            return estimate ? gainsOf(way, *estimate, saved)
                            : ArrowGains{way, Vector(all.overNone.size()), Vector(all.overNone.size())};
        };
        ArrowGains forward = gains(edge);
        if (const Bend* const bend = bendOf(*fit_.dynamics, edge)) {
            std::vector<Edge> bent(own_.frame.bends.size());
            std::ranges::transform(own_.frame.bends, bent.begin(), &Bend::edge);
            if (const std::optional<Estimate> estimate = termOf(own_.bends, bent, edge, lags)) {
                const ArrowGains more = gainsOf(edge, *estimate, bend->coefficients);
                addScaled(forward.linear, 1, more.linear);
                addScaled(forward.square, 1, more.square);
            }
        }
        addArrow(all, forward, gains(reversed(edge)));
    }

    // A partial correlation is the same either way.
    void addSameTime(Gains& all, Edge edge, const Draws& draws) const {
        double saved = 0;
        for (const DynamicDraw* draw : draws) {
            saved += 1.0 * arrowOf(*draw, edge)->sameTime / std::ssize(draws);
        }
        if (const auto estimate = termOf(own_.estimates.sameTime, own_.frame.terms.sameTime, unordered(edge), 1)) {
            const ArrowGains gains = gainsOf(edge, *estimate, {saved});
            addArrow(all, gains, gains);
        }
    }

    void addRole(Gains& all, Edge edge, const Draws& draws) const {
        const std::vector<RoleTerm>& terms = fit_.dynamics->terms.roles;
        auto term = own_.frame.terms.roles.begin();
        for (const Estimate& estimate : own_.roleEstimates) {
            std::vector<int> kept;
            Vector saved;
            for (int k = 0; k < std::ssize(estimate.mean); ++k, ++term) {
                if (const auto found = std::ranges::find(terms, *term); term->edge == edge && found != terms.end()) {
                    kept.push_back(k);
                    saved.push_back(0);
                    for (const DynamicDraw* draw : draws) {
                        saved.back() += draw->roles[found - terms.begin()] * unitOf(edge.from) / unitOf(edge.to) /
                                        std::ssize(draws);
                    }
                }
            }
            if (!kept.empty()) {
                const ArrowGains gains = gainsOf(edge, marginalOf(estimate, kept), saved);
                addArrow(all, gains, gains);
            }
        }
    }

    const Fit& fit_;
    ModelData data_;
    dynamics::Approximation own_;
};

} // namespace

Gains dynamicGains(const Fit& fit, const std::vector<Edge>& arrows, const CurveSet& fresh, const Task& task) {
    Gains all{.overNone = Vector(fresh.subjectCount()), .overReversed = Vector(fresh.subjectCount())};
    if (fit.trials() != nullptr) {
        addCouplings(all, fit, arrows, fresh, task);
        return all;
    }
    const Refit refit(fit, fresh, resolvedSettings(fit), task);
    for (const Edge edge : arrows) {
        refit.add(all, edge);
    }
    return all;
}

} // namespace flingbn::validation
