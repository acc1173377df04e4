#pragma once

#include "core/data/curve_set.h"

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

} // namespace flingbn::test
