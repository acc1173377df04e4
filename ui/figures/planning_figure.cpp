#include "ui/figures/planning_figure.h"

#include "core/base/number_text.h"
#include "ui/figures/caption.h"
#include "ui/figures/effect_figures.h"
#include "ui/figures/legend.h"
#include "ui/figures/plot.h"

#include <algorithm>

namespace flingbn {
namespace {

std::string designWords(const Planning& planning, const StudyDesign& design) {
    return countText(1LL * design.subjects * planning.subjects, "subject") +
           (design.visits == 1
                ? " at the present visits"
                : " seen " + (design.visits == 2 ? "twice" : std::to_string(design.visits) + " times") + " as often");
}

std::string planningSentences(const Planning& planning, const std::string& arrow) {
    std::vector<StudyDesign> least;
    std::string enough;
    for (const StudyDesign& design : planning.designs) {
        const auto within = [&](const StudyDesign& one) {
            return one.subjects <= design.subjects && one.visits <= design.visits;
        };
        if (design.power >= Planning::enoughPower && std::ranges::none_of(least, within)) {
            enough += (least.empty() ? "" : ", or ") + designWords(planning, design);
            least.push_back(design);
        }
    }
    const bool already = planning.designs.front().power >= Planning::enoughPower;
    return "If " + arrow + " were the whole of their link, " +
           (already ? "a study like this one would usually be sure of it. So the link is probably weaker, quicker or "
                      "not one way. "
            : enough.empty() ? "none of these designs would make it sure 8 times in 10. "
                             : enough + " would make it sure at least 8 times in 10. ") +
           "Each design was simulated " + std::to_string(Planning::studies) +
           " times from a fit of the two variables and their nearest neighbours, so take this as a rough guide.";
}

} // namespace

FigurePointer planningFigure(const Fit& fit, const Planning& planning) {
    PlotSeries bars{.mark = Mark::Bars};
    PlotAxis designs{.label = "Subjects, and how many times as often they are seen"};
    NumberTable table{.columns = {"subjects", "times_as_often", "power"}};
    for (const StudyDesign& design : planning.designs) {
        bars.x.push_back(static_cast<double>(bars.x.size()));
        bars.y.push_back(100 * design.power);
        designs.categories.push_back(std::to_string(design.subjects * planning.subjects) + ", ×" +
                                     std::to_string(design.visits));
        table.rows.push_back({1.0 * design.subjects * planning.subjects, 1.0 * design.visits, design.power});
    }
    const std::string arrow = edgeName(fit.variables, planning.edge);
    const FigurePointer plot = plotFigure({.title = arrow,
                                           .x = designs,
                                           .y = {.label = "Studies in which it is sure (%)", .range = {{0, 100}}},
                                           .series = {bars},
                                           .guides = {{PlotGuide::Horizontal, 100 * Planning::enoughPower}},
                                           .legend = false});
    return withCaption(withLegend(
                           plot, [](const FigureStyle&) { return Legend(); }, [table] { return table; }),
                       planningSentences(planning, arrow));
}

} // namespace flingbn
