#include "core/runs/stopping_rule.h"

#include "core/model/edge_pool.h"

#include <algorithm>

namespace flingbn {
namespace {

double shortfallOfFirst(const Fit& fit, int count) {
    std::vector<Grid<float>> frequencies;
    frequencies.reserve(count);
    for (int c = 0; c < count; ++c) {
        frequencies.push_back(
            edgeFrequencies(fit.chains[c], fit.variableCount(), fit.settings.warmup(), fit.settings.iterations));
    }
    return shortfall(fit, {std::move(frequencies), std::vector<double>(count, 1)});
}

} // namespace

StoppingRule::StoppingRule(const FitSettings& settings)
    : planned_(settings.chains.value_or(std::min(chainsPerRound, settings.maxChains))) {}

std::optional<Termination> StoppingRule::review(const Fit& fit) {
    int unbroken = 0;
    while (unbroken < std::ssize(fit.chains) && fit.chains[unbroken].number == unbroken) {
        ++unbroken;
    }
    if (fit.settings.chains) {
        return unbroken >= planned_ ? std::optional(Termination::Completed) : std::nullopt;
    }
    const int budget = fit.settings.maxChains;
    while (unbroken >= std::min(reviewed_ + chainsPerRound, budget)) {
        reviewed_ = std::min(reviewed_ + chainsPerRound, budget);
        const double missing = shortfallOfFirst(fit, reviewed_);
        const bool steady = reviewed_ >= chainsPerRound && missing <= 1;
        if (steady || reviewed_ == budget) {
            planned_ = reviewed_;
            return steady ? Termination::Agreed : Termination::BudgetSpent;
        }

        const int needed = static_cast<int>(reviewed_ * missing);
        planned_ = std::min((needed / chainsPerRound + 1) * chainsPerRound, budget);
    }
    return std::nullopt;
}

} // namespace flingbn
