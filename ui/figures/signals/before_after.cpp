#include "ui/figures/lettering.h"
#include "ui/figures/signals/signal_figures.h"

#include <QRectF>

namespace flingbn {
namespace {

class BeforeAndAfter : public Figure {
public:
    BeforeAndAfter(FigurePointer before, FigurePointer after) : parts_{std::move(before), std::move(after)} {}

    void paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const override {
        const double title = titleHeight("As recorded", area.width(), style);
        const double upper = (title + parts_[0]->heightFor(area.width(), style)) / heightFor(area.width(), style);
        const double middle = area.top() + upper * area.height();
        for (const bool after : {false, true}) {
            const QRectF own = after ? QRectF(QPointF(area.left(), middle), area.bottomRight())
                                     : QRectF(area.topLeft(), QPointF(area.right(), middle));
            paintTitle(painter, own, own.center().x(), after ? "After cleaning" : "As recorded", style);
            parts_[after ? 1 : 0]->paint(painter, own.adjusted(0, title, 0, 0), style);
        }
    }

    double heightFor(double width, const FigureStyle& style) const override {
        return 2 * titleHeight("As recorded", width, style) + parts_[0]->heightFor(width, style) +
               parts_[1]->heightFor(width, style);
    }

    NumberTable numbers() const override { return parts_[1]->numbers(); }

private:
    std::array<FigurePointer, 2> parts_;
};

} // namespace

FigurePointer beforeAndAfter(FigurePointer before, FigurePointer after) {
    return std::make_shared<BeforeAndAfter>(std::move(before), std::move(after));
}

} // namespace flingbn
