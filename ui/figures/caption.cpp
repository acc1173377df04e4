#include "ui/figures/caption.h"

#include "ui/figures/lettering.h"

#include <QRectF>
#include <QStringList>

namespace flingbn {
namespace {

class CaptionedFigure : public Figure {
public:
    CaptionedFigure(FigurePointer figure, std::string caption, bool printed)
        : figure_(std::move(figure)), caption_(std::move(caption)), printed_(printed && !caption_.empty()) {}

    void paint(QPainter& painter, const QRectF& area, const FigureStyle& style) const override {
        const double below = captionHeight(area.width(), style);
        figure_->paint(painter, area.adjusted(0, 0, 0, -below), style);
        const Lettering lettering(style.fontSize);
        double y = area.bottom() - below + 0.5 * lettering.lineHeight();
        for (const QString& line : lines(area.width(), style)) {
            y += lettering.lineHeight();
            lettering.draw(painter, {area.left(), y}, Qt::AlignLeft, line, style.ink());
        }
    }
    double heightFor(double width, const FigureStyle& style) const override {
        return figure_->heightFor(width, style) + captionHeight(width, style);
    }
    double leastWidth(const FigureStyle& style) const override { return figure_->leastWidth(style); }
    bool keepsShape() const override { return figure_->keepsShape(); }
    std::string caption() const override { return caption_; }
    NumberTable numbers() const override { return figure_->numbers(); }

private:
    QStringList lines(double width, const FigureStyle& style) const {
        return printed_ ? Lettering(style.fontSize).wrapped(labelText(caption_), width) : QStringList();
    }
    double captionHeight(double width, const FigureStyle& style) const {
        return printed_ ? static_cast<double>(lines(width, style).size() + 1) * Lettering(style.fontSize).lineHeight()
                        : 0;
    }

    FigurePointer figure_;
    std::string caption_;
    bool printed_;
};

} // namespace

FigurePointer withCaption(FigurePointer figure, std::string caption) {
    return std::make_shared<CaptionedFigure>(std::move(figure), std::move(caption), false);
}

FigurePointer withPrintedCaption(FigurePointer figure, std::string caption) {
    return std::make_shared<CaptionedFigure>(std::move(figure), std::move(caption), true);
}

} // namespace flingbn
