#include "core/data/visits.h"

#include <algorithm>
#include <iterator>

namespace flingbn {

std::vector<double> visitTimes(const CurveSet& curves, int subject) {
    std::vector<double> all;
    for (int v = 0; v < curves.variableCount(); ++v) {
        if (v == 0 || curves.gridNumber(subject, v) != curves.gridNumber(subject, v - 1)) {
            std::vector<double> merged;
            std::ranges::set_union(all, curves.times(subject, v), std::back_inserter(merged));
            all = std::move(merged);
        }
    }
    return all;
}

std::string pairedName(const std::string& person, const std::string& condition) {
    return person + " (" + condition + ")";
}

} // namespace flingbn
