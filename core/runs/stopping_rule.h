#pragma once

#include "core/model/fit.h"

#include <optional>

namespace flingbn {

/// Decides how many chains a fit has. The answer depends on the chains alone, not on the order in which they finish.
class StoppingRule {
public:
    explicit StoppingRule(const FitSettings& settings);

    /// Looks at the rounds that the fit's finished chains complete. Returns the reason to end, if there is one.
    std::optional<Termination> review(const Fit& fit);
    /// How many chains look to be needed; after an end, how many the fit has.
    int planned() const { return planned_; }
    /// Whether the last review found the chains drifting, with room in the budget for longer ones.
    bool wantsLonger() const { return wantsLonger_; }

private:
    int planned_;
    int reviewed_ = 0;
    bool mayGrow_;
    bool wantsLonger_ = false;
};

} // namespace flingbn
