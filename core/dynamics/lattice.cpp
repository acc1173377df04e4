#include "core/dynamics/lattice.h"

#include "core/dynamics/constants.h"
#include "core/numeric/dense.h"
#include "core/numeric/median.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

namespace flingbn::dynamics {
namespace {

/// Thinning leaves a curve this many values, or too little would be left to fit.
constexpr int leastThinnedValues = 24;

/// The gaps between a subject's times, whichever variables they belong to.
Vector gapsOf(const CurveSet& curves, int subject) {
    Vector times;
    std::set<int> grids;
    for (int j = 0; j < curves.variableCount(); ++j) {
        if (grids.insert(curves.gridNumber(subject, j)).second) {
            times.insert(times.end(), curves.times(subject, j).begin(), curves.times(subject, j).end());
        }
    }
    std::ranges::sort(times);
    Vector gaps;
    for (std::size_t t = 1; t < times.size(); ++t) {
        if (times[t] > times[t - 1]) {
            gaps.push_back(times[t] - times[t - 1]);
        }
    }
    return gaps;
}

/// The longest step, from `longest` down by whole divisions, of which nearly all gaps are whole multiples; else 0.
double commonStep(const Vector& gaps, double longest, double shortest) {
    for (int division = 1; longest / division >= shortest; ++division) {
        const double step = longest / division;
        const auto whole = [=](double gap) {
            return gap > 0.5 * step && std::abs(std::remainder(gap / step, 1)) < 0.1;
        };
        if (std::ranges::count_if(gaps, whole) >= 0.95 * gaps.size()) {
            // Times in files are rounded, so the step is measured over all the gaps.
            double span = 0;
            double steps = 0;
            for (const double gap : gaps) {
                span += whole(gap) ? gap : 0;
                steps += whole(gap) ? std::round(gap / step) : 0;
            }
            return span / steps;
        }
    }
    return 0;
}

/// The share of a variable's variance within subjects that a regression on its last values leaves, taking every
/// `stride`th value.
double surpriseOf(const CurveSet& curves, int variable, double step, int stride) {
    constexpr int lags = lagChoices.back();
    constexpr int enoughWindows = 4000;
    Matrix products(lags + 1, lags + 1);
    int windows = 0;
    for (int i = 0; i < curves.subjectCount() && windows < enoughWindows; ++i) {
        const std::span<const double> times = curves.times(i, variable);
        const std::span<const double> values = curves.values(i, variable);
        const double level = std::accumulate(values.begin(), values.end(), 0.0) / values.size();
        for (int t = lags * stride; t < std::ssize(times); t += stride) {
            if (std::lround((times[t] - times[t - lags * stride]) / step) != static_cast<long>(lags) * stride) {
                continue;
            }
            ++windows;
            for (int a = 0; a <= lags; ++a) {
                for (int b = 0; b <= lags; ++b) {
                    products(a, b) += (values[t - a * stride] - level) * (values[t - b * stride] - level);
                }
            }
        }
    }
    return windows < leastThinnedValues || products(0, 0) == 0 ? 1 : 1 / (inverse(products)(0, 0) * products(0, 0));
}

int thinningFor(const CurveSet& curves, double step) {
    const double values = 1.0 * curves.observationCount() / curves.subjectCount() / curves.variableCount();
    int stride = 1;
    for (; values / (stride + 1) >= leastThinnedValues; stride += 1 + stride / 4) {
        double largest = 0;
        for (int j = 0; j < curves.variableCount() && largest < leastSurprise; ++j) {
            largest = std::max(largest, surpriseOf(curves, j, step, stride));
        }
        if (largest >= leastSurprise) {
            break;
        }
    }
    return stride;
}

} // namespace

double usualGap(const CurveSet& curves) {
    Vector gaps;
    for (int i = 0; i < curves.subjectCount(); ++i) {
        std::span<const double> fullest;
        for (int j = 0; j < curves.variableCount(); ++j) {
            fullest = curves.times(i, j).size() > fullest.size() ? curves.times(i, j) : fullest;
        }
        if (fullest.size() > 1) {
            gaps.push_back((fullest.back() - fullest.front()) / (fullest.size() - 1.0));
        }
    }
    return median(gaps);
}

double squaresAboutMean(std::span<const double> values) {
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / std::max<std::size_t>(values.size(), 1);
    return std::accumulate(values.begin(), values.end(), 0.0,
                           [=](double sum, double value) { return sum + (value - mean) * (value - mean); });
}

int Lattice::indexOf(double time) const {
    return std::clamp(static_cast<int>(std::lround((time - start) / step)), 0, count - 1);
}

Lattice latticeFor(const CurveSet& centred) {
    Vector gaps;
    for (int i = 0; i < centred.subjectCount(); ++i) {
        const Vector own = gapsOf(centred, i);
        gaps.insert(gaps.end(), own.begin(), own.end());
    }
    const double usual = usualGap(centred);
    if (usual == 0) {
        return {};
    }
    const auto [start, end] = centred.timeRange();
    Lattice lattice{.start = start, .step = commonStep(gaps, median(gaps), 0.5 * usual / stepsInAGap)};
    if (lattice.step == 0) {
        lattice.step = usual / stepsInAGap;
    }
    lattice.thinning = thinningFor(centred, lattice.step);
    lattice.step *= lattice.thinning;
    lattice.count = static_cast<int>(std::min(1e9, std::round((end - start) / lattice.step))) + 1;
    return lattice;
}

CurveSet onLattice(const CurveSet& curves, const Lattice& lattice) {
    CurveSet placed(curves.subjects(), curves.variables(), curves.timeAxis());
    const double reach = 0.5 * lattice.step / lattice.thinning;
    for (int i = 0; i < curves.subjectCount(); ++i) {
        for (int j = 0; j < curves.variableCount(); ++j) {
            Vector times;
            Vector values;
            int last = -1;
            int merged = 0;
            for (std::size_t t = 0; t < curves.times(i, j).size(); ++t) {
                const double time = curves.times(i, j)[t];
                const int index = lattice.indexOf(time);
                if (lattice.thinning > 1 && std::abs(time - lattice.time(index)) > reach) {
                    continue;
                }
                if (std::exchange(last, index) != index) {
                    times.push_back(0);
                    values.push_back(0);
                    merged = 0;
                }
                ++merged;
                times.back() += (time - times.back()) / merged;
                values.back() += (curves.values(i, j)[t] - values.back()) / merged;
            }
            placed.setCurve(i, j, times, std::move(values));
        }
    }
    return placed;
}

} // namespace flingbn::dynamics
