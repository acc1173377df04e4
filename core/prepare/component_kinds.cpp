#include "core/prepare/component_kinds.h"

#include "core/numeric/dense.h"
#include "core/prepare/artefacts.h"
#include "core/prepare/fir_filter.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numeric>

namespace flingbn {
namespace {

using Field = std::function<std::array<double, 3>(const Position&)>;

// Each eye is a dipole, which a blink or a glance changes in both alike. They lie at the head's front edge.
std::array<double, 3> fieldOfEyes(const Position& at) {
    std::array<double, 3> field = {};
    for (const double side : {-0.33, 0.33}) {
        const std::array away = {at.x - side, at.y - 0.88, at.z + 0.2};
        const double distance = std::max(0.2, std::hypot(away[0], away[1], away[2]));
        addScaled(field, std::pow(distance, -3), away);
    }
    return field;
}

// The heart is so far away that its field is a plane.
std::array<double, 3> distantField(const Position& at) {
    return {at.x, at.y, at.z};
}

/// A component's map at the channels that have a place, less its median, so that the reference does not matter.
struct PlacedMap {
    std::vector<Position> places;
    Vector weights;

    PlacedMap(std::span<const double> map, const std::vector<Variable>& channels) {
        for (std::size_t c = 0; c < map.size(); ++c) {
            if (channels[c].position) {
                places.push_back(*channels[c].position);
                weights.push_back(map[c]);
            }
        }
        const double centre = medianOf(weights);
        std::ranges::for_each(weights, [=](double& weight) { weight -= centre; });
    }

    bool usable() const { return places.size() >= 8; }

    /// The share of its variance that a source of any direction explains.
    double explainedBy(const Field& field) const {
        if (!usable()) {
            return 0;
        }
        Matrix design(static_cast<int>(places.size()), 4, 1.0);
        for (int c = 0; c < design.rows(); ++c) {
            std::ranges::copy(field(places[c]), design.row(c).begin());
        }
        const auto squaresLeftBy = [this](const Matrix& columns) {
            const Matrix left = LeastSquares(columns).residuals(columnOf(weights));
            return dot(left.values(), left.values());
        };
        return 1 - squaresLeftBy(design) / squaresLeftBy(Matrix(design.rows(), 1, 1.0));
    }

    /// Whether most of it lies in a sixth of the channels, and is strongest at the cap's edge.
    bool isFocalAtEdge() const {
        Vector squares(weights.size());
        std::ranges::transform(weights, squares.begin(), [](double weight) { return weight * weight; });
        if (!usable() || places[std::ranges::max_element(squares) - squares.begin()].z > 0.55) {
            return false;
        }
        std::ranges::sort(squares, std::greater());
        return std::accumulate(squares.begin(), squares.begin() + (std::ssize(squares) + 5) / 6, 0.0) >
               0.6 * dot(weights, weights);
    }
};

struct CourseSpectrum {
    Matrix power;
    double step = 1;

    CourseSpectrum(std::span<const double> course, double rate) {
        Matrix piece(1, static_cast<int>(course.size()));
        std::ranges::copy(course, piece.values().begin());
        const auto length = static_cast<int>(std::bit_ceil(static_cast<unsigned>(rate)));
        power = powerSpectra({&piece, 1}, length, rate);
        step = rate / length;
    }

    Vector within(double from, double to) const {
        const auto at = [this](double hertz) {
            return power.values().begin() + std::lround(std::min<double>(std::ceil(hertz / step), power.columns()));
        };
        return {at(from), at(to)};
    }
    double sum(double from, double to) const {
        const Vector some = within(from, to);
        return std::accumulate(some.begin(), some.end(), 0.0);
    }
};

double excessKurtosis(std::span<const double> course) {
    double fourth = 0;
    std::ranges::for_each(course, [&](double value) { fourth += value * value * value * value; });
    return fourth / course.size() - 3;
}

// Sharp peaks, 40 to 150 of them a minute, at steady intervals.
bool beatsLikeHeart(std::span<const double> course, double rate) {
    const double threshold = 4 * robustSpread(course);
    Vector intervals;
    double last = -HUGE_VAL;
    for (std::size_t i = 0; i < course.size(); ++i) {
        if (const double time = i / rate; std::abs(course[i]) > threshold && time - last > 0.35) {
            intervals.insert(intervals.end(), std::isinf(last) ? 0 : 1, time - last);
            last = time;
        }
    }
    const double usual = medianOf(intervals);
    const auto steady =
        std::ranges::count_if(intervals, [=](double own) { return std::abs(own - usual) < 0.15 * usual; });
    return usual >= 0.4 && usual <= 1.5 && steady * usual > 0.6 * course.size() / rate;
}

} // namespace

ComponentKind kindOfComponent(std::span<const double> map, const std::vector<Variable>& channels,
                              std::span<const double> course, double rate, double withEyes) {
    const PlacedMap placed(map, channels);
    const CourseSpectrum spectrum(course, rate);
    const auto largest = [](std::span<const double> values) {
        return std::abs(std::ranges::max(values, {}, [](double value) { return std::abs(value); }));
    };
    const double total = spectrum.sum(0.1, rate);
    const bool slow = spectrum.sum(0.1, 6) > 0.5 * total;
    // Frontal delta and theta have the eyes' map and spectrum too, but neither their size nor their rare, steep peaks.
    const bool standsOut =
        largest(placed.usable() ? placed.weights : map) * largest(course) > leastBlink || excessKurtosis(course) > 10;
    if (slow && standsOut && (withEyes > 0.7 || placed.explainedBy(fieldOfEyes) > 0.7)) {
        return ComponentKind::Eye;
    }
    if (!slow && beatsLikeHeart(course, rate) && (!placed.usable() || placed.explainedBy(distantField) > 0.7)) {
        return ComponentKind::Heart;
    }
    // The brain's power falls with frequency, and a muscle's does not.
    const double fast = medianOf(spectrum.within(20, std::min(40.0, 0.35 * rate)));
    const bool flat = fast > 0.7 * medianOf(spectrum.within(7, 15)) && fast * 20 / spectrum.step > 0.25 * total;
    return flat && placed.isFocalAtEdge() ? ComponentKind::Muscle : ComponentKind::Brain;
}

} // namespace flingbn
