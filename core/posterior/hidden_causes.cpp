#include "core/posterior/hidden_causes.h"

#include "core/numeric/leading_factors.h"
#include "core/posterior/draws.h"

#include <algorithm>
#include <cmath>

namespace flingbn {

double HiddenCauses::shareOf(int variable) const {
    double sum = 0;
    for (int cause = 0; cause < count(); ++cause) {
        sum += loadings(cause, variable) * loadings(cause, variable);
    }
    return sum;
}

std::vector<int> HiddenCauses::driven() const {
    std::vector<int> found;
    for (int variable = 0; variable < loadings.columns(); ++variable) {
        if (shareOf(variable) >= notableHiddenShare) {
            found.push_back(variable);
        }
    }
    std::ranges::stable_sort(found, std::greater(), [this](int variable) { return shareOf(variable); });
    return found;
}

// Each draw's rows have a sign and a turn of their own, so it is their products that are averaged.
HiddenCauses summariseHidden(const Fit& fit) {
    const int count = fit.frame.hiddenCauses;
    if (count == 0) {
        return {};
    }
    const std::vector<const Draw*> draws = allDraws(fit);
    Matrix all(fit.variableCount(), count * static_cast<int>(draws.size()));
    for (int column = 0; column < all.columns(); ++column) {
        for (int j = 0; j < all.rows(); ++j) {
            all(j, column) = draws[column / count]->loadings(column % count, j) / std::sqrt(draws.size());
        }
    }
    return {leadingFactors(all, count)};
}

} // namespace flingbn
