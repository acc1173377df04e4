#include "core/data/visits.h"

#include "core/data/roles.h"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace flingbn {

std::vector<double> visitTimes(const CurveSet& curves, int subject) {
    std::vector<double> all;
    int last = -1;
    for (int v = 0; v < curves.variableCount(); ++v) {
        const Variable& variable = curves.variables()[v];
        const int grid = curves.gridNumber(subject, v);
        if (variable.kind != VariableKind::Fixed && !isOutcome(variable) && std::exchange(last, grid) != grid) {
            std::vector<double> merged;
            std::ranges::set_union(all, curves.times(subject, v), std::back_inserter(merged));
            all = std::move(merged);
        }
    }
    return all;
}

int visitCount(const CurveSet& curves, int subject, std::span<const int> variables) {
    std::vector<std::span<const double>> pending;
    for (const int v : variables) {
        if (pending.empty() || pending.back().data() != curves.times(subject, v).data()) {
            pending.push_back(curves.times(subject, v));
        }
    }
    for (int count = 0;; ++count) {
        std::erase_if(pending, [](std::span<const double> times) { return times.empty(); });
        if (pending.empty()) {
            return count;
        }
        double next = HUGE_VAL;
        for (const std::span<const double> times : pending) {
            next = times.size() > 1 ? std::min(next, times[1]) : next;
        }
        for (std::span<const double>& times : pending) {
            times = times.subspan(times.front() < next ? 1 : 0);
        }
    }
}

std::string pairedName(const std::string& person, const std::string& condition) {
    return person + " (" + condition + ")";
}

} // namespace flingbn
