#include "core/prepare/signal_steps.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/prepare/resample.h"

#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>

namespace flingbn {
namespace {

std::string rangeText(Interval range) {
    return significantText(range.from, 6) + " to " + significantText(range.to, 6);
}

// A notch's filter is seconds long, and cannot do its work near an end or in a short epoch. Steady hum is therefore
// fitted and taken out first.
void subtractSinusoid(std::span<double> values, double cyclesPerSample) {
    const std::complex<double> turn = std::polar(1.0, 2 * std::numbers::pi * cyclesPerSample);
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / values.size();
    // About the middle sample, the sine and the cosine are orthogonal.
    const std::complex<double> start = std::polar(1.0, -std::numbers::pi * cyclesPerSample * (values.size() - 1.0));
    std::complex<double> phase = start;
    std::complex<double> moment;
    double cosines = 0;
    for (const double value : values) {
        moment += (value - mean) * phase;
        cosines += phase.real() * phase.real();
        phase *= turn;
    }
    phase = start;
    for (double& value : values.first(cyclesPerSample * values.size() < 5 ? 0 : values.size())) {
        value -= moment.real() / cosines * phase.real() + moment.imag() / (values.size() - cosines) * phase.imag();
        phase *= turn;
    }
}

// A band without an end is a high-pass.
std::string filterText(Interval band, double rate) {
    std::string text = "a zero-phase Hamming-windowed FIR filter";
    if (rate == 0) {
        return text;
    }
    std::vector<std::string> cutoffs;
    std::vector<std::string> widths;
    const auto addEdge = [&](double edge, double width) {
        cutoffs.push_back(significantText(edge + width / 2, 4));
        widths.push_back(significantText(std::abs(width), 4));
    };
    if (band.from > 0) {
        addEdge(band.from, -lowerTransition(band.from));
    }
    if (std::isfinite(band.to)) {
        addEdge(band.to, upperTransition(band.to, rate));
    }
    const std::size_t taps = (std::isfinite(band.to) ? bandPassTaps(band, rate) : highPassTaps(band.from, rate)).size();
    return text + " (one pass, order " + std::to_string(taps - 1) + ", −6 dB at " + fullList(cutoffs) +
           " Hz, transition" + (widths.size() > 1 ? "s of " : " of ") + fullList(widths) + " Hz)";
}

} // namespace

void subtractMean(std::span<double> values, std::span<const double> times, Interval baseline) {
    const auto first = std::ranges::lower_bound(times, baseline.from - 1e-9) - times.begin();
    const auto last = std::ranges::upper_bound(times, baseline.to + 1e-9) - times.begin();
    if (first >= last) {
        throw Error("No time of a curve falls in the baseline, " + rangeText(baseline) + ". Its times run from " +
                    rangeText({times.front(), times.back()}) + ".");
    }
    const double mean = std::accumulate(values.begin() + first, values.begin() + last, 0.0) / (last - first);
    for (double& value : values) {
        value -= mean;
    }
}

SignalSteps::SignalSteps(const InputSettings& settings, double rate, double perSecond)
    : settings_(settings), rate_(rate), perSecond_(perSecond) {
    if (settings.notch && !(*settings.notch >= 2 && *settings.notch + 1 < rate / 2)) {
        throw Error("Data sampled at " + significantText(rate, 6) + " Hz cannot be notched at " +
                    significantText(*settings.notch, 6) + " Hz. The notch must lie between 2 Hz and half the rate.");
    }
    // What the band's filter removes anyway needs no notch.
    const double highest = std::min(rate / 2, settings.band ? 1.25 * settings.band->to + 4 : rate);
    for (int multiple = 1; settings.notch && multiple <= 20 && multiple * *settings.notch * 1.003 + 0.5 < highest;
         ++multiple) {
        hums_.push_back(multiple * *settings.notch);
    }
    if (!hums_.empty()) {
        notch_.emplace(notchTaps(hums_, rate));
    }
    if (settings.highPass) {
        highPass_.emplace(highPassTaps(*settings.highPass, rate));
    }
    if (settings.envelope && (!settings.band || settings.band->from <= 0)) {
        throw Error("An amplitude envelope needs a band that starts above 0 Hz" + flagHint("--band") + ".");
    }
    if (settings.envelope) {
        quadrature_.emplace(quadratureTaps(bandPassTaps(*settings.band, rate)));
    }
    if (settings.band) {
        filter_.emplace(bandPassTaps(*settings.band, rate));
        if (settings.resample && !settings.envelope && settings.band->to >= *settings.resample / 2) {
            throw Error("Resampling to " + significantText(*settings.resample, 6) +
                        " Hz would cut into the band, which reaches " + significantText(settings.band->to, 6) +
                        " Hz. Choose more than twice that rate.");
        }
    }
}

int SignalSteps::reach() const {
    return (notch_ ? notch_->reach() : 0) + (highPass_ ? highPass_->reach() : 0) + (filter_ ? filter_->reach() : 0) +
           (settings_.resample ? resamplingReach(rate_ / *settings_.resample) : 0);
}

void SignalSteps::filter(std::span<double> values) {
    if (notch_) {
        std::ranges::for_each(hums_, [&](double hertz) { subtractSinusoid(values, hertz / rate_); });
        notch_->apply(values);
    }
    if (highPass_) {
        highPass_->apply(values);
    }
    std::vector<double> shifted(values.begin(), quadrature_ ? values.end() : values.begin());
    if (filter_) {
        filter_->apply(values);
    }
    if (quadrature_) {
        quadrature_->apply(shifted);
        std::ranges::transform(values, shifted, values.begin(),
                               [](double a, double b) { return std::sqrt(a * a + b * b); });
    }
}

void SignalSteps::subtractBaseline(Signal& signal) const {
    for (int channel = 0; settings_.baseline && channel < signal.values.rows(); ++channel) {
        subtractMean(signal.values.row(channel), signal.times, *settings_.baseline);
    }
}

Signal SignalSteps::apply(Grid<double> block, int lead, std::vector<double> times) {
    for (int channel = 0; channel < block.rows(); ++channel) {
        filter(block.row(channel));
    }
    Signal signal{{}, std::move(times)};
    const int count = static_cast<int>(signal.times.size());
    if (settings_.resample && std::abs(*settings_.resample / rate_ - 1) > 1e-9) {
        signal.values = resampled(block, block.rows(), lead, count, rate_ / *settings_.resample);
        signal.times.resize(signal.values.columns());
        for (std::size_t i = 1; i < signal.times.size(); ++i) {
            signal.times[i] = signal.times.front() + i * perSecond_ / *settings_.resample;
        }
    } else if (count == block.columns()) {
        signal.values = std::move(block);
    } else {
        signal.values = Grid<double>(block.rows(), count);
        for (int channel = 0; channel < block.rows(); ++channel) {
            std::ranges::copy(block.row(channel).subspan(lead, count), signal.values.row(channel).begin());
        }
    }
    subtractBaseline(signal);
    return signal;
}

void describeSignalSteps(const InputSettings& settings, Journal& journal, double rate) {
    if (settings.notch) {
        journal.step("Mains hum was removed at " + significantText(*settings.notch, 6) +
                     " Hz and its multiples with a zero-phase FIR notch filter.");
    }
    if (settings.highPass) {
        journal.step("Curves were high-pass filtered at " + significantText(*settings.highPass, 6) + " Hz with " +
                     filterText({*settings.highPass, HUGE_VAL}, rate) + ".");
    }
    if (settings.band) {
        journal.step("Curves were filtered to " + rangeText(*settings.band) + " Hz with " +
                     filterText(*settings.band, rate) + ".");
    }
    if (settings.envelope) {
        journal.step(
            "The amplitude envelope of that band (the magnitude of its analytic signal) was taken in each epoch.");
    }
    if (settings.resample) {
        journal.step("Curves were resampled to " + significantText(*settings.resample, 6) + " Hz.");
    }
    if (settings.baseline) {
        journal.step("Each curve's mean over the times " + rangeText(*settings.baseline) + " was subtracted.");
    }
}

} // namespace flingbn
