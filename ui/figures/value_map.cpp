#include "ui/figures/value_map.h"

#include "core/data/number_text.h"
#include "ui/figures/lettering.h"
#include "ui/figures/scalp_map.h"

#include <QPainter>
#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

class ValueMap : public Figure {
public:
    ValueMap(const std::vector<Variable>& channels, VariableValues values)
        : channels_(channels), scalp_(channels), values_(std::move(values)) {
        for (std::size_t i = 0; i < channels.size(); ++i) {
            most_ = std::max(most_, channels[i].position ? std::abs(values_.values[i]) : 0);
        }
        most_ = most_ > 0 ? most_ : 1;
    }

    void paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const override {
        const double em = style.fontSize;
        const double least = values_.diverging ? -most_ : 0;
        const auto colourOf = [&](double value) {
            const double share = std::clamp(value, least, most_) / most_;
            return values_.diverging ? style.diverging(share) : style.sequential(share);
        };
        scalp_.paint(painter, area.adjusted(0, 0, 0, -scaleRoom * em), values_.values, colourOf, style);
        const double length = std::min(area.width() - 4 * em, 14 * em);
        const QRectF bar(area.center().x() - length / 2, area.bottom() - 3.6 * em, length, 0.8 * em);
        constexpr int steps = 64;
        for (int i = 0; i < steps; ++i) {
            const QRectF step(bar.left() + length * i / steps, bar.top(), 3 * length / steps, bar.height());
            painter.fillRect(step & bar, colourOf(std::lerp(least, most_, (i + 0.5) / steps)));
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
        return std::min(width, 32 * style.fontSize) + scaleRoom * style.fontSize;
    }
    std::string caption() const override {
        return values_.title +
               " at each electrode, seen from above with the nose up. Colours between electrodes are interpolated.";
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
    ScalpMap scalp_;
    VariableValues values_;
    double most_ = 0;
};

} // namespace

FigurePointer valueMapFigure(const std::vector<Variable>& channels, VariableValues values) {
    return std::make_shared<ValueMap>(channels, std::move(values));
}

} // namespace flingbn
