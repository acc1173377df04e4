#include "ui/figures/summary_figure.h"

#include "core/evidence/quality.h"
#include "ui/figures/caption.h"
#include "ui/figures/effect_figures.h"
#include "ui/figures/network/network_figure.h"
#include "ui/figures/quality_figures.h"

#include <algorithm>

namespace flingbn {

FigurePointer summaryFigure(const NamedFit& named, const CurveSet& curves, const View& view, std::optional<Edge> chosen,
                            const Task& task) {
    const Fit& fit = *named.fit;
    const auto result = std::make_shared<const NetworkResult>(summariseNetwork(named, curves, view));
    const auto network = networkFigure(result, view, task);
    std::vector<Edge> edges = chosen ? std::vector{*chosen} : network->graph().arrows;
    std::ranges::stable_sort(edges, std::greater(), [&](Edge edge) {
        const EdgeSlope* const slope = result->slopes.of(edge);
        return std::pair(result->edges.probability(edge.from, edge.to) >= sureProbability,
                         slope != nullptr ? slope->explained : 0);
    });
    // An arrow from trials has panels of its own, and the averages' fit says nothing about it.
    edges.resize(std::min<std::size_t>(edges.size(), result->fromTrials ? 1 : 2));
    std::vector<FigurePointer> panels = {network};
    for (const Edge edge : edges) {
        panels.push_back(effectFigure(fit, edge, readingOf(view)));
    }
    std::erase(panels, nullptr);
    if (!result->fromTrials && !named.fit->pooled) {
        panels.push_back(qualityFigure(fit, assessFit(fit, summariseEdges(fit).probability, curves, task)));
    }
    std::string caption;
    for (std::size_t k = 0; k < panels.size(); ++k) {
        caption += std::string(k == 0 ? "(" : " (") + static_cast<char>('a' + k) + ") " + panels[k]->caption();
    }
    return withCaption(withLegend(
                           panelsFigure(std::move(panels), true), [](const FigureStyle&) { return Legend(); },
                           [network] { return network->numbers(); }),
                       caption);
}

} // namespace flingbn
