#include "core/model/splines.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

void addOuter(Grid<double>& sum, const Splines::Local& local, double weight) {
    for (int i = 0; i < Splines::order; ++i) {
        for (int j = 0; j < Splines::order; ++j) {
            sum(local.first + i, local.first + j) += weight * local.values[i] * local.values[j];
        }
    }
}

} // namespace

double Splines::knot(int index) const {
    return std::clamp(index - 3, 0, count_ - 3) / static_cast<double>(count_ - 3);
}

// The recurrence of Cox and de Boor; its last steps differentiate instead of interpolating.
Splines::Local Splines::derivativeAt(double time, int derivative) const {
    time = std::clamp(time, 0.0, 1.0);
    Local local{std::min(static_cast<int>(time * (count_ - 3)), count_ - order), {1, 0, 0, 0}};
    for (int degree = 1; degree < order; ++degree) {
        const bool differentiate = degree >= order - derivative;
        double carried = 0;
        for (int i = 0; i < degree; ++i) {
            const double left = knot(local.first + order + i - degree);
            const double right = knot(local.first + order + i);
            const double share = local.values[i] / (right - left);
            local.values[i] = carried + share * (differentiate ? -degree : right - time);
            carried = share * (differentiate ? degree : time - left);
        }
        local.values[degree] = carried;
    }
    return local;
}

Grid<double> Splines::gram(std::span<const double> weights) const {
    Grid<double> sum(count_, count_);
    for (std::size_t i = 0; i < weights.size(); ++i) {
        addOuter(sum, at(static_cast<double>(i) / (weights.size() - 1)), weights[i]);
    }
    return sum;
}

// Second derivatives are linear between knots, so two Gauss points in each interval are exact.
Grid<double> Splines::roughness() const {
    Grid<double> sum(count_, count_);
    const double width = 1.0 / (count_ - 3);
    for (int interval = 0; interval < count_ - 3; ++interval) {
        for (const double side : {-1, 1}) {
            addOuter(sum, derivativeAt((interval + 0.5 + side / std::sqrt(12.0)) * width, 2), width / 2);
        }
    }
    return sum;
}

} // namespace flingbn
