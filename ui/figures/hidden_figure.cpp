#include "ui/figures/hidden_figure.h"

#include "core/base/number_text.h"
#include "core/data/variable_names.h"
#include "ui/figures/legend.h"
#include "ui/figures/lettering.h"
#include "ui/figures/network/drawing.h"
#include "ui/figures/plot.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

std::string titleOf(const HiddenCauses& hidden, int cause) {
    return hidden.count() == 1 ? "Hidden cause" : "Hidden cause " + std::to_string(cause + 1);
}

NumberTable loadingTable(const NetworkResult& result) {
    NumberTable table{.columns = {"hidden_cause", "variable", "loading"}};
    for (int cause = 0; cause < result.hidden.count(); ++cause) {
        for (int j = 0; j < result.variableCount(); ++j) {
            table.rows.push_back({cause + 1.0, result.variables[j].name, result.hidden.loadings(cause, j)});
        }
    }
    return table;
}

FigurePointer onScalp(const NetworkResult& result) {
    const HiddenCauses& hidden = result.hidden;
    const auto [least, most] = std::ranges::minmax(hidden.loadings.values());
    const double limit = std::max(0.1, std::ceil(10 * std::max(-least, most)) / 10);
    std::vector<FigurePointer> panels;
    for (int cause = 0; cause < hidden.count(); ++cause) {
        auto map = std::make_shared<NetworkDrawing>();
        map->title = titleOf(hidden, cause);
        map->placement = placeNodes(result.variables, NetworkLayout::Scalp);
        for (const double loading : hidden.loadings.row(cause)) {
            map->tints.push_back(loading / limit);
        }
        panels.push_back(std::move(map));
    }
    const auto legend = [limit](const FigureStyle& style) {
        Legend entries = {{"Loading (SD):"}};
        for (const double share : {-1.0, -0.5, 0.0, 0.5, 1.0}) {
            const QString number = labelText(fixedText(share * limit, 2)).replace('-', "−");
            entries.push_back(discEntry(number, nodeTint(share, style), nodeOutline(-1, style)));
        }
        return entries;
    };
    return withLegend(panelsFigure(std::move(panels), true), legend, [table = loadingTable(result)] { return table; });
}

FigurePointer byName(const NetworkResult& result) {
    const HiddenCauses& hidden = result.hidden;
    std::vector<FigurePointer> panels;
    for (int cause = 0; cause < hidden.count(); ++cause) {
        PlotSeries bars{.mark = Mark::Bars, .colour = 3};
        for (int j = 0; j < result.variableCount(); ++j) {
            bars.x.push_back(j);
            bars.y.push_back(hidden.loadings(cause, j));
        }
        panels.push_back(plotFigure({.title = titleOf(hidden, cause),
                                     .x = {.categories = shownNames(result.variables)},
                                     .y = {.label = "Loading (SD)"},
                                     .series = {bars},
                                     .guides = {{}}}));
    }
    return withLegend(
        panelsFigure(std::move(panels), true), [](const FigureStyle&) { return Legend(); },
        [table = loadingTable(result)] { return table; });
}

} // namespace

FigurePointer hiddenCausesFigure(const NetworkResult& result) {
    if (result.hidden.count() == 0) {
        return nullptr;
    }
    return resolveLayout(NetworkLayout::Automatic, result.variables) == NetworkLayout::Scalp ? onScalp(result)
                                                                                             : byName(result);
}

} // namespace flingbn
