#include "ui/figures/validation_figure.h"

#include "core/results/validation_words.h"
#include "ui/figures/caption.h"
#include "ui/figures/effect_figures.h"
#include "ui/figures/legend.h"
#include "ui/figures/plot.h"

#include <algorithm>

namespace flingbn {

FigurePointer validationFigure(const Fit& fit) {
    constexpr std::size_t mostRows = 30;
    if (!fit.validation || fit.validation->arrows.empty()) {
        return nullptr;
    }
    std::vector<TestedArrow> arrows = fit.validation->arrows;
    std::ranges::stable_sort(arrows, std::greater(), &TestedArrow::probability);
    arrows.resize(std::min(arrows.size(), mostRows));
    const auto rows = static_cast<double>(arrows.size());
    Plot plot{.x = {.label = "Effect in the new subjects, as a share of the saved one"},
              .y = {.range = {{rows - 0.4, -0.6}}},
              .guides = {{PlotGuide::Vertical, 0}, {PlotGuide::Vertical, 1}},
              .aspect = 0.2 + 0.025 * rows};
    for (const TestedArrow& arrow : arrows) {
        const auto row = static_cast<double>(plot.y.categories.size());
        const int colour = arrow.borneOut() ? 0 : 1;
        plot.y.categories.push_back(edgeName(fit.variables, arrow.edge));
        plot.series.push_back({.x = {arrow.share.lower, arrow.share.upper}, .y = {row, row}, .colour = colour});
        plot.series.push_back({.label = arrow.borneOut() ? "Borne out" : "Not borne out",
                               .mark = Mark::Points,
                               .x = {arrow.share.mean},
                               .y = {row},
                               .colour = colour});
    }
    return withCaption(
        withLegend(
            plotFigure(std::move(plot)), [](const FigureStyle&) { return Legend(); },
            [table = validationTable(fit)] { return table; }),
        validationSentence(fit) +
            " Lines are 95% intervals over people. An arrow is borne out if its interval lies above 0 " +
            "and its saved effect improves the prediction." +
            (arrows.size() < fit.validation->arrows.size() ? " Only the most probable arrows are drawn." : ""));
}

} // namespace flingbn
