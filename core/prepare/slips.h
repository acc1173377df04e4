#pragma once

#include "core/base/task.h"
#include "core/data/curve_set.h"

#include <vector>

// Gross errors: a slipped decimal point, a zero for "not measured", a subject in other units. A variable's departures
// follow Student's t with tails as heavy as its own, except that one in a thousand is an error of any size. So rain and
// heartbeats, which are heavy-tailed throughout, are kept.
namespace flingbn {

/// A value that is more likely an error than not, by how far it lies from its neighbours or from all other values.
struct DoubtedValue {
    int subject = 0;
    int variable = 0;
    double time = 0;
    double value = 0;
};

/// A curve that fluctuates far more than the other subjects' do, or lies at a multiple of their level.
struct DoubtedScale {
    int subject = 0;
    int variable = 0;
    double ratio = 1; ///< To the median subject's.
};

struct Slips {
    std::vector<DoubtedScale> scales;
    std::vector<DoubtedValue> values;
    std::vector<int> manyZeros; ///< Variables whose zeros stand apart, but are too many to be slips. They are kept.
};

/// Brings each doubted curve to the usual scale and level, and then replaces each doubted value by what its neighbours
/// suggest. Ratings and nodes that are no curves are left alone. Returns what it found, by variable and then by
/// subject. The `kept` curves, each named by its subject and its variable, stay as they are. With a time after those,
/// just that value does.
Slips mendSlips(CurveSet& curves, const Task& task = {}, const std::vector<std::vector<std::string>>& kept = {});

/// Makes the doubted values missing.
void leaveOut(CurveSet& curves, const std::vector<DoubtedValue>& doubts);

} // namespace flingbn
