#include "core/posterior/later_effects.h"

#include "core/data/roles.h"
#include "core/model/dynamic_draws.h"
#include "core/numeric/subject_mean.h"
#include "core/posterior/course.h"
#include "core/posterior/draws.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace flingbn {
namespace {

constexpr double mostLaterSteps = 1000;
constexpr int laterDraws = 100;

/// In units of the state, by a straight line between the two nearest steps. A `lasting` cause is there at every step.
double responseAfter(double steps, Course course, int effect, bool lasting) {
    course.advance(1);
    course.push(1);
    double before = 0;
    double after = course.valueOf(effect);
    for (int t = 0; t <= static_cast<int>(steps); ++t) {
        course.advance(lasting ? 1 : 0);
        before = std::exchange(after, course.valueOf(effect));
    }
    return std::lerp(before, after, steps - std::floor(steps));
}

} // namespace

void moveEffectsTo(double interval, const Fit& fit, Slopes& slopes) {
    const DynamicFrame& frame = *fit.dynamics;
    interval = std::min({interval, fit.frame.timeEnd - fit.frame.timeStart, mostLaterSteps * frame.step});
    const Matrix precision = inverse(frame.innovations);
    const std::vector<const DynamicDraw*> all = dynamicDraws(fit);
    const Vector deviations = stateDeviations(fit);
    for (auto& [edge, slope] : slopes.edges) {
        const bool trait = slope.kind == EdgeSlope::Kind::Trait;
        if (slope.kind != EdgeSlope::Kind::InTime && !trait) {
            continue;
        }
        Vector sizes;
        for (const DynamicDraw* draw : thinned(drawsWith(all, edge), laterDraws)) {
            sizes.push_back(responseAfter(interval / frame.step,
                                          Course(frame, precision, *draw, edge.from, slope.level), edge.to, trait));
        }
        const SubjectMean mean = meanOverSubjects(sizes);
        const double half = mean.halfWidth() * std::sqrt(mean.count);
        const double units =
            ownScale(fit, edge.to) * frame.spreads[edge.to] /
            (isCurve(fit.variables[edge.from]) ? ownScale(fit, edge.from) * frame.spreads[edge.from] : 1);
        slope.standardised = mean.mean * deviations[edge.from] / deviations[edge.to];
        slope.effect = units * mean.mean;
        slope.lower = units * (mean.mean - half);
        slope.upper = units * (mean.mean + half);
        slope.delay = interval;
    }
}

} // namespace flingbn
