#include "core/base/number_text.h"
#include "ui/figures/legend.h"
#include "ui/figures/lettering.h"
#include "ui/figures/scalp_map.h"
#include "ui/figures/signals/signal_figures.h"

#include <QPainter>
#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

constexpr int columns = 3;

double largestSize(std::span<const double> values) {
    return std::abs(std::ranges::max(values, {}, [](double value) { return std::abs(value); }));
}

class ComponentsFigure : public Figure {
public:
    explicit ComponentsFigure(IndependentComponents components) : found_(std::move(components)), map_(found_.channels) {
        for (int k = 0; k < found_.maps.rows(); ++k) {
            if (k < 15 || found_.kinds[k] != ComponentKind::Brain || std::ranges::count(found_.removed, k) > 0) {
                shown_.push_back(k);
            }
        }
    }

    void paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const override {
        paintLegend(painter, area, legend(), style);
        for (const int k : shown_) {
            paintComponent(painter, cell(k, area, style), k, style);
        }
    }

    Pointed at(const QPointF& point, const QRectF& area, const FigureStyle& style) const override {
        for (const int k : shown_) {
            if (cell(k, area, style).contains(point)) {
                return {Pointed::Kind::Component, "Component " + std::to_string(k + 1), k};
            }
        }
        return {};
    }

    double heightFor(double width, const FigureStyle& style) const override {
        return rows() * width / 8 + legendHeight(legend(), width, style);
    }

    NumberTable numbers() const override {
        NumberTable table{.columns = {"component", "share", "eye", "removed", "channel", "weight", "kind"}};
        for (int k = 0; k < found_.maps.rows(); ++k) {
            for (int c = 0; c < found_.maps.columns(); ++c) {
                table.rows.push_back({k + 1.0, found_.shares[k], kindOf(k) == "eye" ? 1.0 : 0.0,
                                      1.0 * std::ranges::count(found_.removed, k), found_.channels[c].name,
                                      found_.maps(k, c), kindOf(k)});
            }
        }
        return table;
    }

private:
    int rows() const { return (static_cast<int>(shown_.size()) + columns - 1) / columns; }
    std::string kindOf(int k) const { return std::string(componentKindNames[static_cast<int>(found_.kinds[k])]); }

    Legend legend() const {
        return {
            {labelText(std::string(map_.empty() ? "" : "Maps: red is positive and blue negative, with the nose up. ") +
                       "Traces: " + significantText(found_.courses.columns() / found_.rate, 2) +
                       " s. Each has its own scale. Percentages are of the variance.")}};
    }

    QRectF cell(int k, const QRectF& area, const FigureStyle& style) const {
        const QSizeF size(area.width() / columns,
                          (area.height() - legendHeight(legend(), area.width(), style)) / rows());
        const auto [row, column] = std::div(static_cast<int>(std::ranges::find(shown_, k) - shown_.begin()), columns);
        return QRectF(area.topLeft() + QPointF(column * size.width(), row * size.height()), size)
            .adjusted(2, 2, -2, -2);
    }

    void paintComponent(QPainter& painter, const QRectF& box, int k, const FigureStyle& style) const {
        const bool removed = std::ranges::count(found_.removed, k) > 0;
        const double side = map_.empty() ? 0 : std::min(box.height(), 0.4 * box.width());
        if (!map_.empty()) {
            const double limit = largestSize(found_.maps.row(k));
            map_.paint(
                painter, QRectF(box.left(), box.top(), side, box.height()).adjusted(1, 1, -1, -1), found_.maps.row(k),
                [&](double value) { return style.diverging(std::clamp(value / limit, -1.0, 1.0)); }, style);
        }
        const Lettering lettering(smallLettering(style).size(), removed);
        const QColor colour = removed ? style.colour(1) : style.ink();
        const std::string title = std::to_string(k + 1) + " · " +
                                  fixedText(100 * found_.shares[k], found_.shares[k] < 0.1 ? 1 : 0) + "%" + " · " +
                                  kindOf(k) + (removed ? " · removed" : "");
        const QRectF trace = box.adjusted(side + 3, 1.3 * lettering.lineHeight(), -4, -3);
        lettering.draw(painter, {trace.left(), box.top() + 0.7 * lettering.lineHeight()}, Qt::AlignLeft,
                       lettering.elided(labelText(title), trace.width()), colour);
        const auto [lowest, highest] = std::ranges::minmax(found_.courses.row(k));
        const Interval range = {lowest, highest};
        paintTrace(
            painter, trace, found_.courses.row(k),
            [&](double value) {
                return trace.bottom() - trace.height() * (value - range.from) / (range.to - range.from + 1e-30);
            },
            removed ? colour : style.tone(0.7), style);
        painter.setPen(QPen(removed ? colour : style.tone(0.15), (removed ? 2 : 1) * style.hairline()));
        painter.setBrush(Qt::NoBrush);
        painter.drawRoundedRect(box, 3, 3);
    }

    IndependentComponents found_;
    ScalpMap map_;
    std::vector<int> shown_;
};

} // namespace

FigurePointer independentComponentsFigure(IndependentComponents components) {
    return std::make_shared<ComponentsFigure>(std::move(components));
}

} // namespace flingbn
