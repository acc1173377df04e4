#include "core/prepare/sampled_curves.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/visits.h"
#include "core/prepare/signal_steps.h"
#include "core/prepare/spatial_steps.h"

#include <algorithm>
#include <cmath>
#include <ranges>

namespace flingbn {
namespace {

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
Grid<double> blockOf(const CurveSet& curves, int subject, std::span<const double> grid, const Matrix& mixing,
                     Journal& journal) {
    Grid<double> block(curves.variableCount(), static_cast<int>(grid.size()));
    for (int v = 0; v < curves.variableCount(); ++v) {
        const std::span<const double> times = curves.times(subject, v);
        const std::span<const double> values = curves.values(subject, v);
        const auto drawsOn = [&](int row) { return mixing(row, v) != 0; };
        if (mixing.empty() ? times.empty() : std::ranges::none_of(std::views::iota(0, mixing.rows()), drawsOn)) {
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

// What was missing stays missing, unless the times or the variables are new.
void storeSignal(const Signal& signal, const CurveSet& original, int subject, bool resampled, bool rebuilt,
                 CurveSet& prepared) {
    for (int v = 0; v < prepared.variableCount(); ++v) {
        const std::span<const double> own = original.times(subject, std::min(v, original.variableCount() - 1));
        const std::span<const double> times = rebuilt || (resampled && !own.empty()) ? signal.times : own;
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

bool looksSampled(const CurveSet& curves) {
    return filledGrid(visitTimes(curves, 0)).size() >= 16 && curves.timeAxis().name == "Time" &&
           isOneOf(curves.timeAxis().unit, {"", "s", "ms"});
}

void applySignalSteps(CurveSet& curves, const Montage& montage, const InputSettings& settings, Journal& journal,
                      const Task& task) {
    const SpatialSteps spatial(settings, montage);
    const std::vector<int> rebuilt = spatial.rebuilt({});
    const Matrix mixing = spatial.matrix(rebuilt);
    if (!rebuilt.empty()) {
        journal.step("Spherical splines were used to interpolate " + fullList(settings.interpolate) + ".");
    }
    spatial.describe(journal);
    describeSignalSteps(settings, journal);
    const bool inHertz = settings.band || settings.resample || settings.notch || settings.highPass || settings.envelope;
    if (mixing.empty() && !inHertz) {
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
    if (inHertz && !isOneOf(unit, {"", "s", "ms"})) {
        throw Error("Bands and sampling rates are in Hz, so they need times in seconds or milliseconds, not in " +
                    unit + ".");
    }
    const double perSecond = unit == "ms" ? 1000 : 1;
    TimeAxis axis = curves.timeAxis();
    if (unit.empty() && inHertz) {
        if (axis.name != "Time") {
            journal.notice("The times in " + inQuotes(axis.name) + " were taken for seconds.");
        }
        axis.unit = axis.name == "Time" ? "s" : "";
    }
    CurveSet prepared(curves.subjects(), spatial.outputs(), axis);
    std::optional<SignalSteps> steps;
    double rate = 0;
    for (int s = 0; s < curves.subjectCount(); ++s) {
        task.report(1.0 * s / curves.subjectCount(), "Filtering");
        const std::vector<double> visits = visitTimes(curves, s);
        if (visits.empty()) {
            continue;
        }
        const std::vector<double> times = filledGrid(visits);
        Grid<double> block = blockOf(curves, s, times, mixing, journal);
        block = mixing.empty() ? std::move(block) : mixing * block;
        if (const double own = perSecond / *evenStep(times); own != rate) {
            rate = own;
            if (unit.empty() && rate <= 1.001 && settings.band && settings.band->to >= rate / 2) {
                throw Error("The band lies above the Nyquist frequency, because the times step by " +
                            significantText(1 / rate, 4) +
                            " and are taken for seconds. If they are milliseconds, head their column \"time (ms)\".");
            }
            steps.emplace(settings, rate, perSecond);
        }
        const Signal signal = steps->apply(std::move(block), 0, times);
        limits::require(1.0 * signal.values.values().size() * curves.subjectCount(), limits::values, "values");
        storeSignal(signal, curves, s, settings.resample.has_value(),
                    !rebuilt.empty() || settings.standardRegions || !settings.regions.empty(), prepared);
    }
    curves = std::move(prepared);
}

} // namespace flingbn
