#include "core/prepare/artefacts.h"

#include "core/data/recording.h"
#include "core/numeric/dense.h"
#include "core/numeric/median.h"
#include "core/prepare/fir_filter.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace flingbn {
namespace {

// Each channel's strongest correlation with another.
std::vector<double> bestCorrelations(const SlowSignal& signal, const std::vector<int>& rows) {
    const Matrix products = clippedProducts(signal, rows);
    std::vector<double> best(rows.size());
    for (int a = 0; a < products.rows(); ++a) {
        for (int b = 0; b < products.rows(); ++b) {
            const double scale = std::sqrt(products(a, a) * products(b, b));
            best[a] = std::max(best[a], a != b && scale > 0 ? std::abs(products(a, b)) / scale : 0);
        }
    }
    return best;
}

} // namespace

SlowSignal::SlowSignal(const Excerpts& excerpts) {
    const int stride = std::max(1, static_cast<int>(excerpts.rate / 100));
    rate = excerpts.rate / stride;
    int columns = 0;
    std::ranges::for_each(excerpts.pieces, [&](const Grid<double>& piece) { columns += piece.columns() / stride; });
    values = Grid<double>(excerpts.pieces.front().rows(), columns);
    FirFilter filter(bandPassTaps({1, std::min(40.0, 0.35 * rate)}, rate));
    int start = 0;
    for (const Grid<double>& piece : excerpts.pieces) {
        for (int row = 0; row < values.rows(); ++row) {
            const std::span<double> part = values.row(row).subspan(start, piece.columns() / stride);
            for (std::size_t i = 0; i < part.size() * stride; ++i) {
                part[i / stride] += piece.row(row)[i] / stride;
            }
            filter.apply(part);
        }
        start += piece.columns() / stride;
    }
    for (int row = 0; row < values.rows(); ++row) {
        spreads.push_back(robustSpread(values.row(row)));
    }
}

double medianOf(std::vector<double> values) {
    return median(std::move(values), NAN);
}

Matrix clippedProducts(const SlowSignal& signal, const std::vector<int>& rows) {
    const int stride = 1 + signal.values.columns() / 2000;
    Matrix clipped(static_cast<int>(rows.size()), signal.values.columns() / stride);
    for (int c = 0; c < clipped.rows(); ++c) {
        const double limit = 4 * signal.spreads[rows[c]];
        for (int i = 0; i < clipped.columns(); ++i) {
            clipped(c, i) = std::clamp(signal.values(rows[c], i * stride), -limit, limit);
        }
    }
    return clipped * transposed(clipped);
}

double robustSpread(std::span<const double> values) {
    std::vector<double> some;
    for (std::size_t i = 0; i < values.size(); i += 1 + values.size() / 2000) {
        some.push_back(values[i]);
    }
    const double centre = medianOf(some);
    std::ranges::for_each(some, [=](double& value) { value = std::abs(value - centre); });
    return 1.4826 * medianOf(std::move(some));
}

double typicalSpread(const SlowSignal& signal, const Montage& montage) {
    std::vector<double> spreads;
    spreads.reserve(montage.scalp.size());
    for (const int row : montage.scalp) {
        spreads.push_back(montage.channels[row].unit == microvolts ? signal.spreads[row] : 0);
    }
    std::erase(spreads, 0);
    return medianOf(spreads);
}

std::vector<int> suspectChannels(const SlowSignal& signal, const Montage& montage) {
    const std::vector<int>& rows = montage.scalp;
    if (rows.size() < 4 || rows.size() > 1024) {
        return {};
    }
    std::vector<double> spreads(rows.size());
    std::ranges::transform(rows, spreads.begin(), [&](int row) { return signal.spreads[row]; });
    const double usual = medianOf(spreads);
    const std::vector<double> best = bestCorrelations(signal, rows);
    const bool dense = rows.size() >= 16 && medianOf(best) > 0.75;
    std::vector<int> suspects;
    for (std::size_t c = 0; c < rows.size() && usual > 0; ++c) {
        if (spreads[c] < 0.02 * usual || spreads[c] > 6 * usual || (dense && best[c] < 0.4)) {
            suspects.push_back(rows[c]);
        }
    }
    return suspects;
}

std::vector<double> foreheadSignal(const SlowSignal& signal, const Montage& montage, const std::vector<int>& rows) {
    std::vector<int> front;
    std::vector<int> back;
    for (const int row : montage.placed(rows)) {
        if (const double y = montage.channels[row].position->y; y > 0.74 || y < 0.05) {
            (y > 0.74 ? front : back).push_back(row);
        }
    }
    std::vector<double> difference(front.empty() ? 0 : signal.values.columns());
    for (const std::vector<int>* side : {&front, &back}) {
        for (const int row : front.empty() ? front : *side) {
            addScaled(difference, (side == &front ? 1.0 : -1.0) / side->size(), signal.values.row(row));
        }
    }
    return difference;
}

double blinkSize(const SlowSignal& signal, const Montage& montage, const std::vector<int>& rows) {
    const std::vector<double> forehead = foreheadSignal(signal, montage, rows);
    const double threshold = std::max(leastBlink, 4 * robustSpread(forehead));
    const std::ptrdiff_t length = std::lround(0.5 * signal.rate);
    std::vector<double> sizes;
    for (auto at = forehead.begin(); at != forehead.end(); ++at) {
        if (std::abs(*at) > threshold) {
            const auto last = at + std::min(length, forehead.end() - at - 1);
            const auto [lowest, highest] = std::minmax_element(at - std::min(length, at - forehead.begin()), last + 1);
            sizes.push_back(*highest - *lowest);
            at = last;
        }
    }
    return sizes.size() >= 2 && 20 * sizes.size() * signal.rate >= forehead.size() ? medianOf(sizes) : 0;
}

int windowLength(const Excerpts& excerpts, double seconds) {
    int longest = 0;
    std::ranges::for_each(excerpts.pieces,
                          [&](const Grid<double>& piece) { longest = std::max(longest, piece.columns()); });
    return static_cast<int>(
        std::bit_floor(static_cast<unsigned>(std::clamp(seconds * excerpts.rate, 2.0, std::max(2.0, 1.0 * longest)))));
}

double humFrequency(const Excerpts& excerpts, const Montage& montage) {
    const int length = windowLength(excerpts, 2);
    const double step = excerpts.rate / length;
    if (excerpts.rate < 110 || step > 2) {
        return 0;
    }
    const Grid<double> power = powerSpectra(
        std::span(excerpts.pieces).first(std::min<std::size_t>(excerpts.pieces.size(), 8)), length, excerpts.rate);
    double found = 0;
    double strongest = 10;
    for (const double hertz : {50.0, 60.0}) {
        const int bin = static_cast<int>(std::lround(hertz / step));
        const int apart = static_cast<int>(std::ceil(std::max(3.0, 3 / step)));
        std::vector<double> ratios;
        for (const int row : bin + apart < power.columns() ? montage.scalp : std::vector<int>()) {
            const double beside = std::max(power(row, bin - apart), power(row, bin + apart));
            ratios.push_back(beside > 0 ? power(row, bin) / beside : 0);
        }
        if (const double ratio = medianOf(ratios); ratio > strongest) {
            strongest = ratio;
            found = hertz;
        }
    }
    return found;
}

} // namespace flingbn
