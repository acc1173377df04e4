#include "core/pilot/spikes.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace flingbn {
namespace {

constexpr int leastPoints = 32;
constexpr int window = 5;
constexpr double stepsInASpike = 6;

int screenOnce(std::span<double> values) {
    const int count = static_cast<int>(values.size());
    double steps = 0;
    double largest = 0;
    int flat = 0;
    for (int t = 1; t < count; ++t) {
        const double step = std::abs(values[t] - values[t - 1]);
        steps += step;
        largest = std::max(largest, step);
        flat += step == 0 ? 1 : 0;
    }
    const double limit = stepsInASpike * steps / (count - 1);
    // In a curve that mostly stands still, such as a dose, the blips are the data.
    if (largest <= limit || 2 * flat > count) {
        return 0;
    }
    int replaced = 0;
    for (int t = 0; t < count; ++t) {
        const double jump = std::max(std::abs(values[t] - values[std::max(t - 1, 0)]),
                                     std::abs(values[t] - values[std::min(t + 1, count - 1)]));
        if (jump <= limit) {
            continue;
        }
        std::array<double, window> near = {};
        std::copy_n(values.begin() + std::clamp(t - window / 2, 0, count - window), window, near.begin());
        std::ranges::sort(near);
        // At the ends the window cannot be centred, and a steep stretch departs from its median too.
        const bool atEnd = t < window / 2 || t >= count - window / 2;
        if (std::abs(values[t] - near[window / 2]) > (atEnd ? 3 : 1) * limit) {
            values[t] = near[window / 2];
            ++replaced;
        }
    }
    return replaced;
}

} // namespace

long long screenSpikes(CurveSet& curves, const Task& task) {
    long long total = 0;
    for (int i = 0; i < curves.subjectCount(); ++i) {
        task.check();
        for (int j = 0; j < curves.variableCount(); ++j) {
            // Large spikes inflate the mean step and hide smaller ones, hence the further passes.
            int replaced = curves.values(i, j).size() >= leastPoints ? 1 : 0;
            for (int pass = 0; pass < 3 && replaced > 0; ++pass) {
                replaced = screenOnce(curves.values(i, j));
                total += replaced;
            }
        }
    }
    return total;
}

} // namespace flingbn
