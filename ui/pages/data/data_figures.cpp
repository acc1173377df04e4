#include "ui/pages/data/data_figures.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/roles.h"
#include "core/data/sample_words.h"
#include "core/data/variable_names.h"
#include "core/data/visits.h"
#include "core/pilot/components.h"
#include "core/prepare/normality.h"
#include "ui/figures/groups.h"
#include "ui/figures/plot.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace flingbn {
namespace {

constexpr std::size_t mostCurves = 30;
constexpr std::size_t mostPoints = 1200;

/// A panel that asks for a row to itself, so that the same times line up one above the other.
class FullWidth : public Figure {
public:
    explicit FullWidth(FigurePointer inner) : inner_(std::move(inner)) {}

    void paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const override {
        inner_->paint(painter, area, style);
    }
    double heightFor(double width, const FigureStyle& style) const override { return inner_->heightFor(width, style); }
    Pointed at(const QPointF& point, const QRectF& area, const FigureStyle& style) const override {
        return inner_->at(point, area, style);
    }
    double leastWidth(const FigureStyle& /*style*/) const override { return HUGE_VAL; }
    NumberTable numbers() const override { return inner_->numbers(); }

private:
    FigurePointer inner_;
};

PlotAxis timeAxisOf(const CurveSet& curves) {
    return {labelWithUnit(curves.timeAxis().name, curves.timeAxis().unit)};
}

// A long curve is reduced to the lowest and highest value of each short stretch, which looks the same.
PlotSeries lineOf(std::span<const double> times, std::span<const double> values, int colour) {
    PlotSeries line{{}, times.size() == 1 ? Mark::Points : Mark::Line};
    line.colour = colour;
    const std::size_t stride = times.size() <= mostPoints ? 1 : 2 * times.size() / mostPoints + 1;
    for (std::size_t start = 0; start < times.size(); start += stride) {
        const std::span<const double> part = values.subspan(start, std::min(stride, times.size() - start));
        const auto [lowest, highest] = std::ranges::minmax_element(part);
        for (const auto extreme : {std::min(lowest, highest), std::max(lowest, highest)}) {
            if (const double time = times[start + (extreme - part.begin())]; line.x.empty() || time > line.x.back()) {
                line.x.push_back(time);
                line.y.push_back(*extreme);
            }
        }
    }
    return line;
}

// With uneven times, the mean of each of a few stretches that are neither too short nor too sparse.
PlotSeries meanOf(const CurveSet& curves, const std::vector<int>& subjects, int variable, int colour) {
    std::vector<double> times;
    std::vector<double> means;
    if (isCurve(curves.variables()[variable]) && curvesShareOneGrid(curves)) {
        means.resize(curves.times(0, 0).size());
        for (const int s : subjects) {
            std::ranges::transform(means, curves.values(s, variable), means.begin(),
                                   [&](double sum, double value) { return sum + value / subjects.size(); });
        }
        return lineOf(curves.times(0, 0), means, colour);
    }
    std::vector<std::pair<double, double>> points;
    for (const int s : subjects) {
        std::ranges::transform(curves.times(s, variable), curves.values(s, variable), std::back_inserter(points),
                               [](double t, double v) { return std::pair(t, v); });
    }
    std::ranges::sort(points);
    const std::size_t least = std::max<std::size_t>(5, points.size() / 12);
    const double narrowest = points.empty() ? 0 : (points.back().first - points.front().first) / 30;
    for (std::size_t first = 0, last = 0; first < points.size(); first = last) {
        std::pair<double, double> sum;
        for (; last < points.size() &&
               (last < first + least || points[last].first <= points[first].first + narrowest ||
                points[last].first == points[last - 1].first || first + 2 * least > points.size());
             ++last) {
            sum = {sum.first + points[last].first, sum.second + points[last].second};
        }
        times.push_back(sum.first / (last - first));
        means.push_back(sum.second / (last - first));
    }
    return lineOf(times, means, colour);
}

std::vector<std::string> groupsOrAll(const CurveSet& curves) {
    const std::vector<std::string> groups = orderedGroups(curves);
    return groups.empty() ? std::vector<std::string>{""} : groups;
}

// Evenly spread over the group, and with the widest swing of all, which is the likeliest to be bad.
std::set<std::string> examplesOf(const CurveSet& curves, int variable, std::size_t most) {
    const std::vector<std::string> groups = groupsOrAll(curves);
    std::set<std::string> names;
    for (const std::string& group : groups) {
        std::vector<int> subjects = curves.subjectsOf(group);
        std::erase_if(subjects, [&](int s) { return curves.times(s, variable).empty(); });
        const std::size_t count = std::min(subjects.size(), std::max<std::size_t>(1, most / groups.size()));
        for (std::size_t i = 0; i < count; ++i) {
            names.insert(curves.subjects()[subjects[i * subjects.size() / count]].name);
        }
        const auto swing = [&](int s) {
            return std::ranges::max(curves.values(s, variable)) - std::ranges::min(curves.values(s, variable));
        };
        if (count > 0) {
            names.insert(curves.subjects()[std::ranges::max(subjects, {}, swing)].name);
        }
    }
    return names;
}

// `prepared` are the curves as they will be fitted, or the same ones.
FigurePointer curvesPanel(const CurveSet& curves, const CurveSet& prepared, int variable,
                          const std::set<std::string>& examples, const std::string& title, double aspect) {
    // Filtering takes times without a unit for seconds, which they then were all along.
    const CurveSet& timed = curves.timeAxis().unit.empty() ? prepared : curves;
    Plot plot{title,
              timeAxisOf(timed),
              {labelWithUnit(shownNames(curves.variables())[variable], curves.variables()[variable].unit)}};
    plot.aspect = aspect;
    const std::vector<std::string> groups = groupsOrAll(curves);
    const std::string noun = sampleNoun(curves);
    std::vector<PlotSeries> means;
    std::ptrdiff_t measured = 0;
    for (int g = 0; g < std::ssize(groups); ++g) {
        std::vector<int> subjects = curves.subjectsOf(groups[g]);
        std::erase_if(subjects, [&](int s) { return curves.times(s, variable).empty(); });
        measured += std::ssize(subjects);
        const int colour = groupColour(prepared, groups[g]);
        for (const int s : subjects) {
            if (const std::string& name = curves.subjects()[s].name; examples.contains(name)) {
                plot.series.push_back(lineOf(curves.times(s, variable), curves.values(s, variable), colour));
                plot.series.back().faint = true;
                plot.series.back().owner = {Pointed::Kind::Subject, name};
            }
        }
        means.push_back(meanOf(curves, subjects, variable, colour));
        means.back().label =
            (groups[g].empty() ? "Mean of " : groups[g] + ": mean of ") + countText(std::ssize(subjects), noun);
    }
    const auto singles = std::ssize(plot.series);
    plot.series.insert(plot.series.end(), means.begin(), means.end());
    plot.series.push_back({.label = singles < measured ? countText(singles, noun) + " as examples" : "Each " + noun,
                           .colour = groups.size() > 1 ? -1 : 0,
                           .faint = true});
    return plotFigure(std::move(plot));
}

int indexOf(const CurveSet& curves, const std::string& variable) {
    return findName(namesOf(curves.variables()), variable);
}

} // namespace

FigurePointer curvesFigure(const CurveSet& curves, const CurveSet* before, const std::string& variable) {
    const int index = std::max(0, indexOf(curves, variable));
    // Many long curves would merge into a blot.
    const std::set<std::string> examples =
        examplesOf(curves, index, curves.times(0, index).size() > 200 ? mostCurves / 3 : mostCurves);
    if (before == nullptr || indexOf(*before, variable) < 0) {
        return curvesPanel(curves, curves, index, examples, {}, 0.62);
    }
    return panelsFigure(
        {std::make_shared<FullWidth>(
             curvesPanel(*before, curves, indexOf(*before, variable), examples, "Before preparation", 0.36)),
         std::make_shared<FullWidth>(curvesPanel(curves, curves, index, examples, "After preparation", 0.36))});
}

FigurePointer personFigure(const CurveSet& curves, const std::string& variable, const std::string& person,
                           const std::string& group) {
    const int index = std::max(0, indexOf(curves, variable));
    const std::set<std::string> examples = examplesOf(curves, index, mostCurves / 2);
    Plot plot{
        {}, timeAxisOf(curves), {labelWithUnit(shownNames(curves.variables())[index], curves.variables()[index].unit)}};
    std::vector<PlotSeries> own;
    for (int s = 0; s < curves.subjectCount(); ++s) {
        const Subject& subject = curves.subjects()[s];
        if (const bool meant = personOf(subject) == person && subject.group == group;
            meant ? own.size() < mostCurves : examples.contains(subject.name)) {
            PlotSeries& line =
                (meant ? own : plot.series)
                    .emplace_back(lineOf(curves.times(s, index), curves.values(s, index), meant ? 1 : -1));
            line.label = !meant ? "Others, as examples" : group.empty() ? person : pairedName(person, group);
            line.faint = !meant;
        }
    }
    plot.series.insert(plot.series.end(), own.begin(), own.end());
    return own.empty() ? nullptr : plotFigure(std::move(plot));
}

FigurePointer visitsFigure(const CurveSet& curves, const std::string& variable) {
    const int index = std::max(0, indexOf(curves, variable));
    Plot plot{"When " + shownNames(curves.variables())[index] + " was measured",
              timeAxisOf(curves),
              {sampleHeading(curves) + "s, by their last measurement"}};
    plot.y.wholeNumbers = true;
    const std::vector<std::string> groups = orderedGroups(curves);
    for (int g = 0; g <= std::ssize(groups); ++g) {
        plot.series.push_back({g < std::ssize(groups) ? groups[g] : "", Mark::Points});
        plot.series.back().colour = g;
    }
    std::vector<int> order = curves.subjectsOf({});
    std::ranges::stable_sort(
        order, {}, [&](int s) { return curves.times(s, index).empty() ? -HUGE_VAL : curves.times(s, index).back(); });
    const std::size_t stride = 1 + curves.observationCount() / curves.variableCount() / 30'000;
    for (std::size_t rank = 0; rank < order.size(); rank += stride) {
        PlotSeries& series =
            plot.series[std::ranges::find(groups, curves.subjects()[order[rank]].group) - groups.begin()];
        std::ranges::copy(curves.times(order[rank], index), std::back_inserter(series.x));
        series.y.resize(series.x.size(), rank + 1.0);
    }
    return plotFigure(std::move(plot));
}

FigurePointer componentsFigure(const CurveSet& curves, const FitSettings& settings, const Task& task) {
    const ComponentChoice choice = chooseComponents(curves, settings, task);
    Plot plot{{}, {"Number of basis functions"}, {"Variance explained (%)", std::pair(0.0, 100.0)}};
    plot.x.wholeNumbers = true;
    PlotSeries bars{{}, Mark::Bars};
    for (int k = 0; k < std::min<int>(std::ssize(choice.cumulativeVariance), std::max(12, choice.basisFunctions + 4));
         ++k) {
        bars.x.push_back(k + 1);
        bars.y.push_back(100 * choice.cumulativeVariance[k]);
    }
    plot.series = {std::move(bars)};
    plot.title = "A fit would use " + countText(choice.basisFunctions, "basis function") + ", built from " +
                 countText(choice.splines, "spline");
    plot.shades = {{choice.basisFunctions - 0.5, choice.basisFunctions + 0.5, {}}};
    return plotFigure(std::move(plot));
}

FigurePointer normalityFigure(const CurveSet& curves, const Task& task) {
    constexpr double strongest = 6;
    const NormalityMap tests = normalityMap(curves, 64, task);
    HeatMap map{{}, timeAxisOf(curves), {}, tests.pValues, "Shapiro-Wilk test, −log₁₀ p"};
    map.y.categories = markedNames(curves.variables());
    if (curves.sharesOneGrid() && tests.times.size() > 1) {
        map.x.range = {tests.times.front(), tests.times.back()};
    } else {
        std::ranges::transform(tests.times, std::back_inserter(map.x.categories),
                               [](double time) { return significantText(time, std::abs(time) < 1000 ? 3 : 6); });
        map.x.label += " at the start of each interval";
    }
    int tested = 0;
    int rejected = 0;
    for (double& value : map.values.values()) {
        if (!std::isnan(value)) {
            ++tested;
            rejected += value < 0.05 ? 1 : 0;
            value = std::min(strongest, -std::log10(value));
        }
    }
    if (tested == 0) {
        throw Error("There are too few " + sampleNoun(curves) + "s to test.");
    }
    map.valueRange = {0, strongest};
    map.title =
        fixedText(100.0 * rejected / tested, 0) + "% of tests find non-Gaussian data (p < 0.05; 5% would by chance)";
    return heatMapFigure(std::move(map));
}

} // namespace flingbn
