#include "core/opinions/lingam.h"

#include "core/numeric/assignment.h"
#include "core/numeric/independent_components.h"
#include "core/opinions/regression.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

/// Each row is given the component that leaves no small number on the diagonal, and that component's other weights are
/// then the effects on it. Returns their sizes [effect, cause].
Matrix effectSizes(const Matrix& weights) {
    Matrix costs = weights;
    std::ranges::for_each(costs.values(), [](double& value) { value = 1 / (std::abs(value) + 1e-12); });
    const std::vector<int> componentOf = cheapestAssignment(costs);
    Matrix sizes(weights.rows(), weights.rows());
    for (int effect = 0; effect < sizes.rows(); ++effect) {
        const double own = costs(componentOf[effect], effect);
        std::ranges::transform(weights.row(componentOf[effect]), sizes.row(effect).begin(),
                               [=](double weight) { return own * std::abs(weight); });
        sizes(effect, effect) = 0;
    }
    return sizes;
}

} // namespace

std::vector<Edge> lingamEdges(const Matrix& data, const Task& task) {
    const Matrix sizes = effectSizes(unmixing(data, task));
    const Matrix correlations = data * transposed(data) / data.columns();
    Vector received(data.rows());
    for (int row = 0; row < data.rows(); ++row) {
        received[row] = std::reduce(sizes.row(row).begin(), sizes.row(row).end());
    }
    std::vector<int> order;
    std::vector<Edge> edges;
    while (std::ssize(order) < data.rows()) {
        task.check();
        // Next is the row on which those still waiting have the least effect.
        const auto next = static_cast<int>(std::ranges::min_element(received) - received.begin());
        for (const int cause : stepwiseCauses(correlations, data.columns(), next, order)) {
            edges.push_back({cause, next});
        }
        order.push_back(next);
        for (int row = 0; row < data.rows(); ++row) {
            received[row] -= sizes(row, next);
        }
        received[next] = HUGE_VAL;
    }
    std::ranges::sort(edges);
    return edges;
}

} // namespace flingbn
