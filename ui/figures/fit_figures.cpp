#include "ui/figures/fit_figures.h"

#include "core/posterior/edges.h"
#include "ui/figures/network/network_figure.h"
#include "ui/figures/series_painter.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

Plot tracePlot(const Fit& fit, const std::string& label, float TracePoint::* quantity) {
    const int warmup = fit.settings.warmup();
    Plot plot{.x = {.label = "Iteration", .wholeNumbers = true},
              .y = {.label = label, .wholeNumbers = quantity == &TracePoint::edgeCount},
              .shades = {{0, 1.0 * warmup}},
              .legend = false};
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    for (const Chain& chain : fit.chains) {
        PlotSeries series{.label = "Chain " + std::to_string(chain.number + 1), .colour = chain.number, .faint = true};
        for (const TracePoint& point : chain.trace) {
            series.y.push_back(point.*quantity);
            series.x.push_back(static_cast<double>(series.y.size()));
            if (series.x.back() > warmup && std::isfinite(series.y.back())) {
                least = std::min(least, series.y.back());
                most = std::max(most, series.y.back());
            }
        }
        plot.series.push_back(std::move(series));
    }
    if (least <= most) {
        plot.y.range = {least - 0.1 * (most - least), most + 0.1 * (most - least)};
    }
    plot.x.range = {0, fit.settings.iterations};
    return plot;
}

} // namespace

FigurePointer quickNetworkFigure(const Fit& fit) {
    const bool scalp = resolveLayout(NetworkLayout::Automatic, fit.variables) == NetworkLayout::Scalp;
    return networkFigure(std::make_shared<NetworkResult>(summariseNetwork(fit)),
                         {.layout = scalp ? NetworkLayout::Scalp : NetworkLayout::Circle});
}

FigurePointer quickNetworkFigure(const std::vector<Variable>& variables, const Grid<double>& probability,
                                 double threshold) {
    auto drawing = std::make_shared<NetworkDrawing>();
    const bool scalp = resolveLayout(NetworkLayout::Automatic, variables) == NetworkLayout::Scalp;
    drawing->placement = placeNodes(variables, scalp ? NetworkLayout::Scalp : NetworkLayout::Circle);
    // The directions are checked only when the chains have ended.
    for (int a = 0; a < probability.rows(); ++a) {
        for (int b = a + 1; b < probability.rows(); ++b) {
            if (probability(a, b) + probability(b, a) >= threshold) {
                drawing->edges.push_back({{a, b}, EdgeKind::Undirected});
            }
        }
    }
    return withLegend(drawing, [threshold](const FigureStyle& style) {
        return Legend{arrowEntry("Links so far. " + thresholdLabel(EdgeMeasure::Probability, threshold),
                                 edgeLook(EdgeKind::Undirected, false, false, 0.7 * style.fontSize, style), style)};
    });
}

FigurePointer tracesFigure(const Fit& fit) {
    std::vector<FigurePointer> plots;
    plots.reserve(tracedQuantities.size());
    for (const TracedQuantity& quantity : tracedQuantities) {
        plots.push_back(plotFigure(tracePlot(fit, quantity.label, quantity.member)));
    }
    const FigurePointer panels = panelsFigure(std::move(plots), true);
    const QString chains =
        fit.chains.size() == 1 ? "One chain" : QString("A line for each of %1 chains").arg(fit.chains.size());
    return withLegend(panels, [chains](const FigureStyle& style) {
        return Legend{patchEntry("Warm-up, not used", shadeColour(style)), {chains}};
    });
}

} // namespace flingbn
