#pragma once

#include "core/results/network_result.h"
#include "ui/figures/heat_map.h"
#include "ui/figures/legend.h"
#include "ui/figures/network/drawing.h"

namespace flingbn {

/// One fit's network as a view shows it, above a legend that states the threshold.
class NetworkFigure : public Figure {
public:
    /// The placement is used as it stands, so apply withHeldNodes() first. With `tooFewChains`, the legend
    /// says so, and states no false discovery rate.
    NetworkFigure(std::shared_ptr<const NetworkResult> result, const View& view, Placement placement,
                  bool tooFewChains = false);

    void paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const override;
    double heightFor(double width, const FigureStyle& style) const override;
    std::string caption() const override;
    NumberTable numbers() const override;

    const NetworkResult& result() const { return *result_; }
    const ShownGraph& graph() const { return graph_; }
    const NetworkDrawing& drawing() const { return drawing_; }
    /// Null unless the layout is the matrix, which then replaces the drawing.
    const HeatMapFigure* matrix() const { return matrix_ ? &*matrix_ : nullptr; }
    Legend legend(const FigureStyle& style) const;
    /// The same with one node elsewhere.
    std::shared_ptr<const NetworkFigure> withNodeAt(int node, QPointF point) const;

private:
    const Figure& body() const;
    void weighNodes();
    void addNodeEntries(Legend& legend, const FigureStyle& style) const;

    std::shared_ptr<const NetworkResult> result_;
    View view_;
    ShownGraph graph_;
    bool tooFewChains_;
    NetworkDrawing drawing_;
    std::optional<HeatMapFigure> matrix_;
    std::map<std::string, int> groupFills_;
    int largestDegree_ = 0;
};

/// The automatic places of a result's nodes, which do not depend on the threshold.
Placement placeNetwork(const NetworkResult& result, NetworkLayout layout, const Task& task = {});

/// Places the nodes, holds those that the view holds, and makes the figure.
std::shared_ptr<const NetworkFigure> networkFigure(std::shared_ptr<const NetworkResult> result, const View& view,
                                                   const Task& task = {}, bool tooFewChains = false);

/// Each variable's index for nodeFill(), by scalp region.
std::vector<int> regionFills(const std::vector<ScalpRegion>& regions);
/// An entry for each region that has an electrode.
Legend regionLegend(const std::vector<ScalpRegion>& regions, const FigureStyle& style);

/// "Probability ≥ 0.9". With `evenWidth` it always has three decimals, so a legend holds still as the threshold moves.
QString thresholdLabel(EdgeMeasure measure, double threshold, bool evenWidth = false);

} // namespace flingbn
