#include "core/prepare/fir_filter.h"

#include "core/base/error.h"
#include "core/base/number_text.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>
#include <unsupported/Eigen/FFT>

namespace flingbn {
namespace {

constexpr double longestFilter = 4e6;

// A Hamming window of n taps gives a transition 3.3 / n of the sampling rate wide.
std::vector<double> lowPassTaps(double cutoff, double transition, double rate) {
    const double length = std::round(3.3 * rate / transition);
    if (!(length < longestFilter)) {
        throw Error(
            "The band's edge is too close to 0 Hz or to the Nyquist frequency for a filter. Move it further away.");
    }
    const int reach = std::max(1, static_cast<int>(length) / 2);
    std::vector<double> taps;
    for (int i = -reach; i <= reach; ++i) {
        const double phase = 2 * std::numbers::pi * cutoff / rate * i;
        taps.push_back((i == 0 ? 1 : std::sin(phase) / phase) * (0.54 + 0.46 * std::cos(std::numbers::pi * i / reach)));
    }
    const double sum = std::accumulate(taps.begin(), taps.end(), 0.0);
    for (double& tap : taps) {
        tap /= sum;
    }
    return taps;
}

} // namespace

double lowerTransition(double hertz) {
    return std::min(std::max(hertz / 4, 2.0), hertz);
}

double upperTransition(double hertz, double rate) {
    return std::min(std::max(hertz / 4, 2.0), rate / 2 - hertz);
}

std::vector<double> highPassTaps(double hertz, double rate) {
    if (hertz >= rate / 2) {
        throw Error("Data sampled at " + significantText(rate, 6) + " Hz hold nothing above " +
                    significantText(hertz, 6) + " Hz, so that high-pass filter would leave nothing.");
    }
    std::vector<double> taps = lowPassTaps(hertz - lowerTransition(hertz) / 2, lowerTransition(hertz), rate);
    std::ranges::transform(taps, taps.begin(), std::negate());
    taps[taps.size() / 2] += 1;
    return taps;
}

std::vector<double> bandPassTaps(Interval band, double rate) {
    if (band.from < 0 || band.from >= band.to) {
        throw Error("A band runs from a lower frequency, 0 Hz or more, to a higher one.");
    }
    if (band.to >= rate / 2) {
        throw Error("The band reaches " + significantText(band.to, 6) + " Hz, but data sampled at " +
                    significantText(rate, 6) + " Hz hold nothing from " + significantText(rate / 2, 6) +
                    " Hz up (the Nyquist frequency). Choose a band below that.");
    }
    const double upper = upperTransition(band.to, rate);
    std::vector<double> taps = lowPassTaps(band.to + upper / 2, upper, rate);
    if (band.from > 0) {
        const double lower = lowerTransition(band.from);
        const std::vector<double> removed = lowPassTaps(band.from - lower / 2, lower, rate);
        const std::size_t growth = (std::max(removed.size(), taps.size()) - taps.size()) / 2;
        taps.insert(taps.begin(), growth, 0.0);
        taps.insert(taps.end(), growth, 0.0);
        for (std::size_t i = 0; i < removed.size(); ++i) {
            taps[(taps.size() - removed.size()) / 2 + i] -= removed[i];
        }
    }
    return taps;
}

std::vector<double> notchTaps(std::span<const double> hertz, double rate) {
    constexpr double transition = 0.5;
    std::vector<double> taps;
    for (const double frequency : hertz) {
        const double half = frequency / 400 + transition / 2;
        const std::vector<double> below = lowPassTaps(frequency - half, transition, rate);
        const std::vector<double> through = lowPassTaps(frequency + half, transition, rate);
        taps.resize(below.size());
        for (std::size_t i = 0; i < taps.size(); ++i) {
            taps[i] += below[i] - through[i];
        }
    }
    taps[taps.size() / 2] += 1;
    return taps;
}

// The discrete Hilbert transform convolves with 2 / (pi n) at odd n.
std::vector<double> quadratureTaps(const std::vector<double>& taps) {
    const std::ptrdiff_t count = std::ssize(taps);
    std::vector<double> kernel(2 * count - 1);
    for (std::ptrdiff_t n = 1; n < count; n += 2) {
        kernel[count - 1 + n] = 2 / (std::numbers::pi * n);
        kernel[count - 1 - n] = -kernel[count - 1 + n];
    }
    std::vector<double> padded(count + 2);
    std::ranges::copy(taps, padded.begin() + 1);
    FirFilter(std::move(kernel)).apply(padded);
    return {padded.begin() + 1, padded.end() - 1};
}

Grid<double> powerSpectra(std::span<const Grid<double>> pieces, int length, double rate) {
    Eigen::FFT<double> fft(Eigen::FFT<double>::impl_type(), Eigen::FFT<double>::HalfSpectrum);
    std::vector<double> window(length);
    for (int i = 0; i < length; ++i) {
        window[i] = 0.5 - 0.5 * std::cos(2 * std::numbers::pi * i / length);
    }
    Grid<double> power(pieces.front().rows(), length / 2 + 1);
    std::vector<double> block(length);
    std::vector<std::complex<double>> spectrum(power.columns());
    double weight = 0;
    for (const Grid<double>& piece : pieces) {
        for (int start = 0; start + length <= piece.columns(); start += length / 2) {
            weight += rate * std::inner_product(window.begin(), window.end(), window.begin(), 0.0);
            for (int row = 0; row < piece.rows(); ++row) {
                const std::span<const double> values = piece.row(row).subspan(start, length);
                const double mean = std::accumulate(values.begin(), values.end(), 0.0) / length;
                std::ranges::transform(values, window, block.begin(),
                                       [=](double v, double w) { return (v - mean) * w; });
                fft.fwd(spectrum.data(), block.data(), length);
                for (int k = 0; k < power.columns(); ++k) {
                    power(row, k) += (k == 0 || 2 * k == length ? 1 : 2) * std::norm(spectrum[k]);
                }
            }
        }
    }
    std::ranges::for_each(power.values(), [=](double& value) { value /= weight; });
    return power;
}

struct FirFilter::Transform {
    Eigen::FFT<double> fft{Eigen::FFT<double>::impl_type(), Eigen::FFT<double>::HalfSpectrum};
    std::vector<std::complex<double>> response;
    std::vector<std::complex<double>> spectrum;
    std::vector<double> block;
};

FirFilter::FirFilter(std::vector<double> taps) : taps_(std::move(taps)), transform_(std::make_unique<Transform>()) {}

FirFilter::~FirFilter() = default;

// Overlap-save convolution.
void FirFilter::apply(std::span<double> signal) {
    if (signal.empty()) {
        return;
    }
    auto& [fft, response, spectrum, block] = *transform_;
    const std::size_t overlap = taps_.size() - 1;
    const std::size_t size = std::bit_ceil(std::min(signal.size() + overlap + 2, 4 * taps_.size()));
    const auto points = static_cast<Eigen::Index>(size);
    if (block.size() != size) {
        block = taps_;
        block.resize(size);
        response.resize(size / 2 + 1);
        spectrum.resize(size / 2 + 1);
        fft.fwd(response.data(), block.data(), points);
    }
    // With the first value taken out, a flat channel stays exactly flat.
    const double offset = signal.front();
    const double passedOffset = offset * std::round(response.front().real());
    const std::vector<double> input(signal.begin(), signal.end());
    for (std::size_t start = 0; start < input.size(); start += size - overlap) {
        for (std::size_t i = 0; i < size; ++i) {
            block[i] = input[std::clamp(start + i, overlap / 2, overlap / 2 + input.size() - 1) - overlap / 2] - offset;
        }
        fft.fwd(spectrum.data(), block.data(), points);
        std::ranges::transform(spectrum, response, spectrum.begin(), std::multiplies());
        fft.inv(block.data(), spectrum.data(), points);
        for (std::size_t i = 0; i < std::min(size - overlap, input.size() - start); ++i) {
            signal[start + i] = block[overlap + i] + passedOffset;
        }
    }
}

} // namespace flingbn
