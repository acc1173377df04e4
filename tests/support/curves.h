#pragma once

#include "core/data/curve_set.h"

#include <algorithm>
#include <functional>
#include <vector>

namespace flingbn::test {

inline CurveSet onlyVariable(const CurveSet& curves, int variable) {
    CurveSet single(curves.subjects(), {curves.variables()[variable]}, curves.timeAxis());
    for (int i = 0; i < curves.subjectCount(); ++i) {
        const auto values = curves.values(i, variable);
        single.setCurve(i, 0, curves.times(i, variable), std::vector(values.begin(), values.end()));
    }
    return single;
}

/// Replaces each value by change(variable, time, value), in order of time within a curve.
inline CurveSet changed(CurveSet curves, const std::function<double(int, double, double)>& change) {
    for (int i = 0; i < curves.subjectCount(); ++i) {
        for (int j = 0; j < curves.variableCount(); ++j) {
            std::ranges::transform(curves.times(i, j), curves.values(i, j), curves.values(i, j).begin(),
                                   [&](double time, double value) { return change(j, time, value); });
        }
    }
    return curves;
}

} // namespace flingbn::test
