#include "core/runs/engine.h"
#include "core/runs/refits.h"
#include "core/runs/run.h"
#include "core/runs/stopping_rule.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

/// Processors of different kinds round differently, so estimates from the same data need not be equal to the last bit.
bool nearlyEqual(const std::vector<double>& a, const std::vector<double>& b) {
    return std::ranges::equal(a, b, [](double x, double y) { return std::abs(x - y) <= 1e-6 * std::abs(x); });
}

bool sameData(const Fit& a, const Fit& b) {
    return a.variables == b.variables && a.subjectCount == b.subjectCount &&
           nearlyEqual(a.frame.scales, b.frame.scales) && haveSameDimensions(a, b) &&
           nearlyEqual(a.frame.noiseVariance, b.frame.noiseVariance);
}

/// Sorts chains or replicates, and refuses them unless they are numbered 0 to count - 1.
template <typename Item>
void requireEachOnce(std::vector<Item>& items, int count, const std::string& noun) {
    std::ranges::sort(items, {}, &Item::number);
    if (const auto twice = std::ranges::adjacent_find(items, {}, &Item::number); twice != items.end()) {
        throw Error(noun + " " + std::to_string(twice->number + 1) + " is repeated. Give each part once.");
    }
    for (int number = 0; number < count; ++number) {
        if (number >= std::ssize(items) || items[number].number != number) {
            throw Error(noun + " " + std::to_string(number + 1) + " is missing. Give every part, run to its end.");
        }
    }
}

} // namespace

Fit mergeFits(std::vector<Fit> parts, const CurveSet& curves, const Task& task) {
    if (parts.empty()) {
        throw Error("There are no parts to merge.");
    }
    Fit merged = std::move(parts.front());
    for (auto part = parts.begin() + 1; part != parts.end(); ++part) {
        if (part->settings != merged.settings) {
            throw Error("The parts were fitted with different settings, so they cannot be merged.");
        }
        if (!sameData(merged, *part)) {
            throw Error("The parts were fitted to different data, so they cannot be merged.");
        }
        std::ranges::move(part->chains, std::back_inserter(merged.chains));
    }
    std::erase_if(merged.chains,
                  [&](const Chain& chain) { return std::ssize(chain.trace) != merged.settings.iterations; });
    requireEachOnce(merged.chains, merged.settings.chains.value_or(merged.settings.maxChains), "Chain");
    StoppingRule rule(merged.settings);
    const std::optional<Termination> end = rule.review(merged);
    if (!end) {
        Run run(std::shared_ptr<const CurveSet>(std::shared_ptr<void>(), &curves), std::move(merged), {task.threads});
        const std::stop_callback passOn(task.stop, [&run] { run.abandon(); });
        Fit longer = run.result();
        task.check();
        return longer;
    }
    merged.termination = *end;
    merged.chains.resize(rule.planned());
    prepareEngine(curves, merged.settings, task)->conclude(merged, task).moveInto(merged);
    return merged;
}

Study mergeStudies(std::vector<Study> parts) {
    if (parts.empty()) {
        throw Error("There are no parts to merge.");
    }
    std::vector<Replicate> replicates;
    for (Study& part : parts) {
        std::ranges::move(part.replicates, std::back_inserter(replicates));
        part.replicates.clear();
        if (part != parts.front()) {
            throw Error("The parts were run with different plans or settings, so they cannot be merged.");
        }
    }
    requireEachOnce(replicates, parts.front().planned, "Refit");
    parts.front().replicates = std::move(replicates);
    return std::move(parts.front());
}

} // namespace flingbn
