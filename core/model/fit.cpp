#include "core/model/fit.h"

#include <algorithm>

namespace flingbn {

int Fit::keptIterations(const Chain& chain) const {
    return std::max(0, static_cast<int>(chain.trace.size()) - settings.warmup());
}

bool Fit::hasDraws() const {
    return std::ranges::any_of(chains, [this](const Chain& chain) { return keptIterations(chain) > 0; });
}

bool haveSameVariables(const Fit& a, const Fit& b) {
    return std::ranges::equal(a.variables, b.variables, {}, &Variable::name, &Variable::name);
}

} // namespace flingbn
