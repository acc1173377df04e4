#include "core/prepare/eye_components.h"

#include "core/base/number_text.h"
#include "core/data/channel_names.h"
#include "core/numeric/independent_components.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

constexpr int mostComponents = 15;
constexpr int leastChannels = 8;
constexpr double leastSeconds = 8;
constexpr double shownSeconds = 10;

double correlationSize(std::span<const double> a, std::span<const double> b) {
    const double scale = b.empty() ? 0 : std::sqrt(dot(a, a) * dot(b, b));
    return scale > 0 ? std::abs(dot(a, b)) / scale : 0;
}

// The eyes move slowly: 40 ms later their signal is much the same, while alpha has turned over.
bool isSlow(std::span<const double> course, double rate) {
    const std::size_t lag = std::max(1L, std::lround(0.04 * rate));
    return dot(course.subspan(lag), course.first(course.size() - lag)) > 0.5 * dot(course, course);
}

// Measured from its median, so that the reference does not matter.
bool isFrontal(std::span<const double> map, const std::vector<Variable>& channels) {
    std::vector<double> sorted(map.begin(), map.end());
    std::ranges::sort(sorted);
    double front = 0;
    double elsewhere = 0;
    for (std::size_t c = 0; c < map.size(); ++c) {
        if (const std::optional<Position>& place = channels[c].position) {
            double& largest = place->y > 0.5 && place->z < 0.55 ? front : elsewhere;
            const bool between = &largest == &elsewhere && place->y > 0.2;
            largest = std::max(largest, (between ? 0.5 : 1) * std::abs(map[c] - sorted[sorted.size() / 2]));
        }
    }
    return front > 2 * elsewhere;
}

std::vector<double> templeDifference(const SlowSignal& signal, const Montage& montage, const std::vector<int>& rows) {
    const std::vector<int> placed = montage.placed(rows);
    std::vector<double> difference(placed.empty() ? 0 : signal.values.columns());
    for (const double side : {-1.0, 1.0}) {
        const auto nearness = [&](int row) {
            return side * montage.channels[row].position->x + 0.9 * montage.channels[row].position->y;
        };
        if (!placed.empty()) {
            addScaled(difference, side, signal.values.row(std::ranges::max(placed, {}, nearness)));
        }
    }
    return difference;
}

std::vector<int> eyesAmong(const IndependentComponents& found, const Matrix& courses, const SlowSignal& signal,
                           const Montage& montage, const std::vector<int>& rows) {
    const std::vector<double> forehead = foreheadSignal(signal, montage, rows);
    const std::vector<double> temples = templeDifference(signal, montage, rows);
    std::vector<int> eyeRows(montage.channels.size());
    std::iota(eyeRows.begin(), eyeRows.end(), 0);
    std::erase_if(eyeRows, [&](int row) { return !namesEyeChannel(montage.channels[row].name); });
    if (forehead.empty() && eyeRows.empty()) {
        throw Error("Finding blinks needs an eye channel, or channels on the forehead with known positions" +
                    flagHint("--positions") + ".");
    }
    std::vector<int> eyes;
    for (int k = 0; k < courses.rows(); ++k) {
        const std::span<const double> course = courses.row(k);
        double withEye = 0;
        std::ranges::for_each(
            eyeRows, [&](int row) { withEye = std::max(withEye, correlationSize(course, signal.values.row(row))); });
        const double withFront =
            std::max({withEye, correlationSize(course, forehead), correlationSize(course, temples)});
        if (isSlow(course, signal.rate) &&
            (withEye > 0.7 || (withFront > 0.4 && isFrontal(found.maps.row(k), found.channels)))) {
            eyes.push_back(k);
        }
    }
    return eyes;
}

Matrix shownCourses(const Matrix& courses, int leading, double rate) {
    const int length = std::min(courses.columns(), static_cast<int>(shownSeconds * rate));
    const std::span<const double> course = courses.row(leading);
    const auto peak =
        static_cast<int>(std::ranges::max_element(course, {}, [](double v) { return std::abs(v); }) - course.begin());
    const int start = std::min(peak / length * length, courses.columns() - length);
    Matrix shown(courses.rows(), length);
    for (int k = 0; k < shown.rows(); ++k) {
        std::ranges::copy(courses.row(k).subspan(start, length), shown.row(k).begin());
    }
    return shown;
}

} // namespace

IndependentComponents findEyeComponents(const SlowSignal& signal, const Montage& montage, const std::vector<int>& rows,
                                        const Task& task) {
    if (std::ssize(rows) < leastChannels || signal.values.columns() < leastSeconds * signal.rate) {
        throw Error("Removing blinks needs at least " + std::to_string(leastChannels) + " channels and " +
                    numberText(leastSeconds) + " seconds. Reject the epochs that hold them instead" +
                    flagHint("--reject-above") + ".");
    }
    IndependentComponents found{.rate = signal.rate};
    Matrix data(static_cast<int>(rows.size()), signal.values.columns());
    for (int c = 0; c < data.rows(); ++c) {
        const std::span<const double> own = signal.values.row(rows[c]);
        const double mean = std::accumulate(own.begin(), own.end(), 0.0) / own.size();
        std::ranges::transform(own, data.row(c).begin(), [=](double value) { return value - mean; });
        found.channels.push_back(montage.channels[rows[c]]);
    }
    const Matrix covariance = scaled(product(data, transposed(data)), 1.0 / data.columns());
    const Eigensystem system = eigensystem(covariance);
    // ICA wants about twenty samples for each weight.
    const auto rank =
        std::ranges::count_if(system.values, [&](double value) { return value > 1e-7 * system.values[0]; });
    const int count =
        std::min({mostComponents, static_cast<int>(rank), static_cast<int>(std::sqrt(data.columns() / 20.0))});
    if (count < 2) {
        throw Error("Its channels are flat or all alike, so blinks cannot be told from the rest.");
    }
    const Matrix leading = topRows(system.vectors, count);
    const Matrix weights = product(unmixing(product(leading, data), task), leading);
    const Matrix maps = product(weights, covariance);

    std::vector<int> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, std::greater(), [&](int k) { return dot(maps.row(k), maps.row(k)); });
    found.maps = found.unmixing = Matrix(count, data.rows());
    const double total = std::accumulate(system.values.begin(), system.values.end(), 0.0);
    for (int k = 0; k < count; ++k) {
        const std::span<const double> map = maps.row(order[k]);
        const double sign = std::copysign(1, std::ranges::max(map, {}, [](double v) { return std::abs(v); }));
        addScaled(found.maps.row(k), sign, map);
        addScaled(found.unmixing.row(k), sign, weights.row(order[k]));
        found.shares.push_back(dot(map, map) / total);
    }
    const Matrix courses = product(found.unmixing, data);
    found.removed = found.eyes = eyesAmong(found, courses, signal, montage, rows);
    found.courses = shownCourses(courses, found.eyes.empty() ? 0 : found.eyes.front(), signal.rate);
    return found;
}

} // namespace flingbn
