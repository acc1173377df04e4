#include "ui/figures/value_map.h"

#include "core/base/number_text.h"
#include "ui/figures/lettering.h"
#include "ui/figures/network/drawing.h"

#include <QPainter>
#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

class ValueMap : public Figure {
public:
    ValueMap(const std::vector<Variable>& channels, VariableValues values)
        : channels_(channels), values_(std::move(values)) {
        for (std::size_t i = 0; i < channels.size(); ++i) {
            most_ = std::max(most_, std::abs(values_.values[i]));
        }
        most_ = most_ > 0 ? most_ : 1;
        // Each electrode has its own colour. A smooth map would blur counts into values that no electrode has.
        drawing_.placement = placeNodes(channels, NetworkLayout::Scalp);
        for (const double value : values_.values) {
            drawing_.tints.push_back(value / most_);
        }
    }

    void paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const override {
        const double em = style.fontSize;
        const double least = values_.diverging ? -most_ : 0;
        drawing_.paint(painter, area.adjusted(0, 0, 0, -scaleRoom * em), style);
        const double length = std::min(area.width() - 4 * em, 14 * em);
        const QRectF bar(area.center().x() - length / 2, area.bottom() - 3.6 * em, length, 0.8 * em);
        constexpr int steps = 64;
        for (int i = 0; i < steps; ++i) {
            const QRectF step(bar.left() + length * i / steps, bar.top(), 3 * length / steps, bar.height());
            painter.fillRect(step & bar, nodeTint(std::lerp(least, most_, (i + 0.5) / steps) / most_, style));
        }
        const Lettering lettering(em);
        for (const double share : {0.0, 0.5, 1.0}) {
            lettering.draw(painter, {bar.left() + share * length, bar.bottom() + 0.8 * em}, Qt::AlignHCenter,
                           labelText(significantText(std::lerp(least, most_, share), 3)), style.ink());
        }
        lettering.draw(painter, {bar.center().x(), bar.bottom() + 2.1 * em}, Qt::AlignHCenter,
                       lettering.elided(labelText(values_.title), area.width()), style.ink());
    }
    double heightFor(double width, const FigureStyle& style) const override {
        return drawing_.heightFor(width, style) + scaleRoom * style.fontSize;
    }
    std::string caption() const override {
        return values_.title + " at each electrode, seen from above with the nose up.";
    }
    NumberTable numbers() const override {
        NumberTable table{.columns = {"variable", values_.title}};
        for (std::size_t i = 0; i < channels_.size(); ++i) {
            table.rows.push_back({channels_[i].name, values_.values[i]});
        }
        return table;
    }

private:
    static constexpr double scaleRoom = 4.4; ///< In units of the font's size.

    std::vector<Variable> channels_;
    NetworkDrawing drawing_;
    VariableValues values_;
    double most_ = 0;
};

} // namespace

FigurePointer valueMapFigure(const std::vector<Variable>& channels, VariableValues values) {
    return std::make_shared<ValueMap>(channels, std::move(values));
}

} // namespace flingbn
