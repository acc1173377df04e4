#include "core/simulation/dynamics.h"

#include "core/numeric/dense.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace flingbn {
namespace {

constexpr int runIn = 60; // Steps that are dropped, so that the start is forgotten.
constexpr double livelinessSpread = 0.3;

} // namespace

std::array<double, 2> rhythm(double cyclesPerStep, double persistence) {
    return {2 * persistence * std::cos(2 * std::numbers::pi * cyclesPerStep), -persistence * persistence};
}

std::vector<Grid<double>> runDynamics(const Dynamics& dynamics, int subjects, int steps, Random& random) {
    std::vector<Matrix> whole(dynamics.order.size(), Matrix(subjects, runIn + steps));
    std::vector<Matrix> kept(whole.size(), Matrix(subjects, steps));
    for (const int node : dynamics.order) {
        const auto [last, beforeLast] = dynamics.memory[node];
        for (int i = 0; i < subjects; ++i) {
            const std::span<double> curve = whole[node].row(i);
            const double liveliness = std::exp(livelinessSpread * random.normal());
            std::ranges::generate(curve, [&] { return liveliness * random.normal(); });
            for (const auto& [edge, lag, strength] : dynamics.effects) {
                if (edge.to == node) {
                    addScaled(curve.subspan(lag), strength, whole[edge.from].row(i).first(curve.size() - lag));
                }
            }
            for (std::size_t t = 2; t < curve.size(); ++t) {
                curve[t] += last * curve[t - 1] + beforeLast * curve[t - 2];
            }
            std::ranges::copy(curve.last(steps), kept[node].row(i).begin());
        }
        const double factor = std::sqrt(1.0 * subjects * steps / dot(kept[node].values(), kept[node].values()));
        whole[node] = factor * std::move(whole[node]);
        kept[node] = factor * std::move(kept[node]);
    }
    return kept;
}

} // namespace flingbn
