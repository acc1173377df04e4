#include "core/prepare/resample.h"

#include "core/base/limits.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace flingbn {

// With 16 slower-rate samples on each side the transition is a fifth of the lower Nyquist frequency wide.
int resamplingReach(double stride) {
    if (!(stride < 1e5)) {
        throw Error("The new sampling rate is too far below the old one.");
    }
    return static_cast<int>(std::ceil(16 * std::max(stride, 1.0)));
}

Grid<double> resampled(const Grid<double>& block, int rows, int lead, int count, double stride) {
    const double points = std::floor((count - 1) / stride + 1e-9) + 1;
    limits::require(points, limits::points, "points in a curve");
    limits::require(points * rows, limits::values, "values");
    Grid<double> result(rows, static_cast<int>(points));
    const int reach = resamplingReach(stride);
    const double cutoff = stride > 1 ? 0.9 / stride : 1; // as a share of the old Nyquist frequency
    std::vector<double> weights(2 * reach + 1);
    double sum = 0;
    double lastFraction = -1;
    for (int i = 0; i < result.columns(); ++i) {
        const double position = lead + i * stride;
        const int centre = static_cast<int>(std::lround(position));
        if (const double fraction = position - centre; fraction != lastFraction) {
            lastFraction = fraction;
            sum = 0;
            for (int k = -reach; k <= reach; ++k) {
                const double angle = std::numbers::pi * (k - fraction);
                const double sinc = angle == 0 ? 1 : std::sin(cutoff * angle) / (cutoff * angle);
                sum += weights[k + reach] = sinc * (0.54 + 0.46 * std::cos(angle / (reach + 0.5)));
            }
        }
        for (int row = 0; row < rows; ++row) {
            const double offset = block(row, 0);
            double value = 0;
            for (int k = -reach; k <= reach; ++k) {
                value += weights[k + reach] * (block(row, std::clamp(centre + k, 0, block.columns() - 1)) - offset);
            }
            result(row, i) = offset + value / sum;
        }
    }
    return result;
}

} // namespace flingbn
