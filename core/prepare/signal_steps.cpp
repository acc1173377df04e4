#include "core/prepare/signal_steps.h"

#include "core/data/limits.h"
#include "core/data/number_text.h"
#include "core/data/text.h"
#include "core/data/visits.h"
#include "core/prepare/resample.h"
#include "core/prepare/variable_choice.h"

#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

std::string rangeText(Interval range) {
    return significantText(range.from, 6) + " to " + significantText(range.to, 6);
}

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

// The step between times, if they are evenly spaced apart from rounding.
std::optional<double> evenStep(std::span<const double> times) {
    if (times.size() < 2) {
        return std::nullopt;
    }
    const double step = (times.back() - times.front()) / (times.size() - 1);
    for (std::size_t i = 0; i < times.size(); ++i) {
        if (std::abs(times[i] - times.front() - i * step) > 0.3 * step) {
            return std::nullopt;
        }
    }
    return step;
}

// The even grid that some times lie on, with any that were skipped put back; or nothing if there is none.
std::vector<double> filledGrid(std::span<const double> times) {
    if (times.size() < 2 || evenStep(times)) {
        return {times.begin(), times.size() < 2 ? times.begin() : times.end()};
    }
    std::vector<double> steps(times.size() - 1);
    std::ranges::transform(times.subspan(1), times, steps.begin(), std::minus());
    std::ranges::sort(steps);
    std::vector<double> grid = {times.front()};
    for (std::size_t i = 1; i < times.size(); ++i) {
        const double count = std::round((times[i] - times[i - 1]) / steps[steps.size() / 2]);
        if (!(grid.size() + count < 2.0 * times.size())) {
            return {};
        }
        for (int k = 1; k < count; ++k) {
            grid.push_back(std::lerp(times[i - 1], times[i], k / count));
        }
        grid.push_back(times[i]);
    }
    return evenStep(grid) ? grid : std::vector<double>();
}

// Missing values are bridged by straight lines. A variable that the subject lacks is a row of zeros.
Grid<double> blockOf(const CurveSet& curves, int subject, std::span<const double> grid, bool needsAll,
                     Journal& journal) {
    Grid<double> block(curves.variableCount(), static_cast<int>(grid.size()));
    for (int v = 0; v < curves.variableCount(); ++v) {
        const std::span<const double> times = curves.times(subject, v);
        const std::span<const double> values = curves.values(subject, v);
        if (times.empty() && !needsAll) {
            continue;
        }
        if (grid.empty() || 5 * times.size() < 4 * grid.size()) {
            throw Error("Filtering, resampling and re-referencing need evenly spaced times, and " +
                        inQuotes(curves.variables()[v].name) + " of subject " +
                        inQuotes(curves.subjects()[subject].name) +
                        (grid.empty() ? " has uneven times." : " lacks more than a fifth of its values."));
        }
        if (times.size() < grid.size()) {
            journal.notice(
                "Missing values were bridged by straight lines for filtering, resampling or re-referencing.");
        }
        for (std::size_t i = 0, next = 0; i < grid.size(); ++i) {
            next += times[next] < grid[i] && next + 1 < times.size() ? 1 : 0;
            const bool between = next > 0 && grid[i] < times[next];
            block.row(v)[i] = between ? std::lerp(values[next - 1], values[next],
                                                  (grid[i] - times[next - 1]) / (times[next] - times[next - 1]))
                                      : values[next];
        }
    }
    return block;
}

// What was missing stays missing, unless the times are new.
void storeSignal(const Signal& signal, const CurveSet& original, int subject, bool resampled, CurveSet& prepared) {
    for (int v = 0; v < prepared.variableCount(); ++v) {
        const std::span<const double> own = original.times(subject, v);
        const std::span<const double> times = resampled && !own.empty() ? signal.times : own;
        std::vector<double> values;
        values.reserve(times.size());
        for (std::size_t i = 0; values.size() < times.size(); ++i) {
            if (signal.times[i] == times[values.size()]) {
                values.push_back(signal.values.row(v)[i]);
            }
        }
        prepared.setCurve(subject, v, times, std::move(values));
    }
}

} // namespace

SignalSteps::SignalSteps(const InputSettings& settings, const std::vector<std::string>& channels, int kept, double rate,
                         double perSecond)
    : settings_(settings), kept_(kept), rate_(rate), perSecond_(perSecond) {
    for (const std::string& name : settings.reference) {
        if (name == "average") {
            reference_.resize(kept);
            std::iota(reference_.begin(), reference_.end(), 0);
            break;
        }
        reference_.push_back(requireVariable(channels, name, "channel"));
    }
    if (settings.band) {
        filter_.emplace(bandPassTaps(*settings.band, rate));
        if (settings.resample && settings.band->to >= *settings.resample / 2) {
            throw Error("Resampling to " + significantText(*settings.resample, 6) +
                        " Hz would cut into the band, which reaches " + significantText(settings.band->to, 6) +
                        " Hz. Choose more than twice that rate.");
        }
    }
}

int SignalSteps::reach() const {
    return (filter_ ? filter_->reach() : 0) + (settings_.resample ? resamplingReach(rate_ / *settings_.resample) : 0);
}

void SignalSteps::subtractReference(Grid<double>& block) const {
    std::vector<double> mean(reference_.empty() ? 0 : block.columns());
    for (const int channel : reference_) {
        std::ranges::transform(mean, block.row(channel), mean.begin(),
                               [&](double sum, double value) { return sum + value / reference_.size(); });
    }
    for (int channel = 0; channel < kept_; ++channel) {
        std::ranges::transform(block.row(channel), mean, block.row(channel).begin(), std::minus());
    }
}

void SignalSteps::subtractBaseline(Signal& signal) const {
    for (int channel = 0; settings_.baseline && channel < kept_; ++channel) {
        subtractMean(signal.values.row(channel), signal.times, *settings_.baseline);
    }
}

Signal SignalSteps::apply(Grid<double> block, int lead, std::vector<double> times) {
    subtractReference(block);
    for (int channel = 0; filter_ && channel < kept_; ++channel) {
        filter_->apply(block.row(channel));
    }
    Signal signal{{}, std::move(times)};
    const int count = static_cast<int>(signal.times.size());
    if (settings_.resample && std::abs(*settings_.resample / rate_ - 1) > 1e-9) {
        signal.values = resampled(block, kept_, lead, count, rate_ / *settings_.resample);
        signal.times.resize(signal.values.columns());
        for (std::size_t i = 1; i < signal.times.size(); ++i) {
            signal.times[i] = signal.times.front() + i * perSecond_ / *settings_.resample;
        }
    } else if (kept_ == block.rows() && count == block.columns()) {
        signal.values = std::move(block);
    } else {
        signal.values = Grid<double>(kept_, count);
        for (int channel = 0; channel < kept_; ++channel) {
            std::ranges::copy(block.row(channel).subspan(lead, count), signal.values.row(channel).begin());
        }
    }
    subtractBaseline(signal);
    return signal;
}

void describeSignalSteps(const InputSettings& settings, Journal& journal) {
    if (!settings.reference.empty()) {
        journal.step("Channels were re-referenced to " +
                     (findName(settings.reference, "average") >= 0 ? "their average" : listText(settings.reference)) +
                     ".");
    }
    if (settings.band) {
        journal.step("Curves were filtered to " + rangeText(*settings.band) +
                     " Hz with a zero-phase Hamming-windowed FIR filter.");
    }
    if (settings.resample) {
        journal.step("Curves were resampled to " + significantText(*settings.resample, 6) + " Hz.");
    }
    if (settings.baseline) {
        journal.step("Each curve's mean over the times " + rangeText(*settings.baseline) + " was subtracted.");
    }
}

bool looksSampled(const CurveSet& curves) {
    return filledGrid(visitTimes(curves, 0)).size() >= 16 && curves.timeAxis().name == "Time" &&
           isOneOf(curves.timeAxis().unit, {"", "s", "ms"});
}

void applySignalSteps(CurveSet& curves, int kept, const InputSettings& settings, Journal& journal, const Task& task) {
    describeSignalSteps(settings, journal);
    if (settings.reference.empty() && !settings.band && !settings.resample) {
        for (int s = 0; settings.baseline && s < curves.subjectCount(); ++s) {
            for (int v = 0; v < curves.variableCount(); ++v) {
                if (!curves.times(s, v).empty()) {
                    subtractMean(curves.values(s, v), curves.times(s, v), *settings.baseline);
                }
            }
        }
        return;
    }
    const std::string& unit = curves.timeAxis().unit;
    if ((settings.band || settings.resample) && !isOneOf(unit, {"", "s", "ms"})) {
        throw Error("Bands and sampling rates are in Hz, so they need times in seconds or milliseconds, not in " +
                    unit + ".");
    }
    const double perSecond = unit == "ms" ? 1000 : 1;
    const auto keptVariables = std::span(curves.variables()).first(kept);
    TimeAxis axis = curves.timeAxis();
    if (unit.empty() && (settings.band || settings.resample)) {
        if (axis.name != "Time") {
            journal.notice("The times in " + inQuotes(axis.name) + " were taken for seconds.");
        }
        axis.unit = axis.name == "Time" ? "s" : "";
    }
    CurveSet prepared(curves.subjects(), {keptVariables.begin(), keptVariables.end()}, axis);
    std::optional<SignalSteps> steps;
    double rate = 0;
    for (int s = 0; s < curves.subjectCount(); ++s) {
        task.report(1.0 * s / curves.subjectCount(), "Filtering");
        const std::vector<double> visits = visitTimes(curves, s);
        if (visits.empty()) {
            continue;
        }
        const std::vector<double> times = filledGrid(visits);
        Grid<double> block = blockOf(curves, s, times, !settings.reference.empty(), journal);
        if (const double own = perSecond / *evenStep(times); own != rate) {
            rate = own;
            if (unit.empty() && rate <= 1.001 && settings.band && settings.band->to >= rate / 2) {
                throw Error("The band lies above the Nyquist frequency, because the times step by " +
                            significantText(1 / rate, 4) +
                            " and are taken for seconds. If they are milliseconds, head their column \"time (ms)\".");
            }
            steps.emplace(settings, namesOf(curves.variables()), kept, rate, perSecond);
        }
        const Signal signal = steps->apply(std::move(block), 0, times);
        limits::require(1.0 * signal.values.values().size() * curves.subjectCount(), limits::values, "values");
        storeSignal(signal, curves, s, settings.resample.has_value(), prepared);
    }
    curves = std::move(prepared);
}

} // namespace flingbn
