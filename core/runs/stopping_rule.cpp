#include "core/runs/stopping_rule.h"

#include "core/model/drift.h"
#include "core/model/edge_pool.h"

#include <algorithm>

namespace flingbn {

StoppingRule::StoppingRule(const FitSettings& settings)
    : planned_(settings.chains.value_or(std::min(chainsPerRound, settings.maxChains))),
      mayGrow_(settings.iterations < settings.maxIterations) {}

std::optional<Termination> StoppingRule::review(const Fit& fit) {
    int unbroken = 0;
    while (unbroken < std::ssize(fit.chains) && fit.chains[unbroken].number == unbroken) {
        ++unbroken;
    }
    if (fit.settings.chains) {
        wantsLonger_ = mayGrow_ && unbroken >= planned_ && areDrifting(fit, planned_);
        return unbroken >= planned_ && !wantsLonger_ ? std::optional(Termination::Completed) : std::nullopt;
    }
    const int budget = fit.settings.maxChains;
    constexpr int step = chainsPerRound / 2;
    const auto nextReview = [&] { return std::min(std::max(reviewed_ + step, chainsPerRound), budget); };
    while (unbroken >= nextReview()) {
        reviewed_ = nextReview();
        wantsLonger_ = mayGrow_ && areDrifting(fit, reviewed_);
        if (wantsLonger_) {
            return std::nullopt;
        }
        const double missing = shortfall(fit, chainFrequencies(fit, std::span(fit.chains).first(reviewed_)));
        const bool steady = reviewed_ >= chainsPerRound && missing <= 1;
        if (steady || reviewed_ == budget) {
            planned_ = reviewed_;
            return steady ? Termination::Agreed : Termination::BudgetSpent;
        }

        const int needed = static_cast<int>(reviewed_ * missing);
        planned_ = std::min((needed / step + 1) * step, budget);
    }
    return std::nullopt;
}

} // namespace flingbn
