#pragma once

#include "core/data/curve_set.h"
#include "core/numeric/dense.h"
#include "core/simulation/dynamics.h"

#include <numeric>

namespace flingbn::test {

/// Curves of variables v1, v2... that each remember their past, at times 0, 1, 2... and with a little noise. The
/// effects must lead from earlier variables to later ones.
inline CurveSet delayedCurves(int variables, const std::vector<DelayedEffect>& effects, int subjects = 60,
                              int steps = 40, std::array<double, 2> memory = {0.8, 0}) {
    Dynamics dynamics{std::vector<int>(variables), std::vector(variables, memory), effects};
    std::iota(dynamics.order.begin(), dynamics.order.end(), 0);
    std::vector<Variable> named(variables);
    for (int j = 0; j < variables; ++j) {
        named[j].name = 'v' + std::to_string(j + 1);
    }
    CurveSet curves(std::vector<Subject>(subjects), named, {"day"});
    Random random(11);
    const std::vector<Matrix> values = runDynamics(dynamics, subjects, steps, random);
    Vector times(steps);
    std::iota(times.begin(), times.end(), 0);
    for (int i = 0; i < subjects; ++i) {
        for (int j = 0; j < variables; ++j) {
            Vector seen(values[j].row(i).begin(), values[j].row(i).end());
            for (double& value : seen) {
                value += 0.1 * random.normal();
            }
            curves.setCurve(i, j, times, seen);
        }
    }
    return curves;
}

} // namespace flingbn::test
