#include "ui/figures/lettering.h"

#include "core/results/graph_files.h"

#include <QFont>
#include <QFontMetricsF>
#include <QPainter>
#include <algorithm>

namespace flingbn {
namespace {

// Qt rounds a font to whole pixels, so all text is set at this size and scaled by the painter.
constexpr int masterSize = 48;
constexpr double capitalHeight = 0.71;

QFont masterFont(bool bold) {
    QFont font;
    // Liberation Sans has Arial's metrics. Without it a missing Arial would become the much wider DejaVu Sans.
    font.setFamilies({"Arial", "Liberation Sans", "Helvetica"});
    font.setStyleHint(QFont::SansSerif, QFont::NoSubpixelAntialias);
    font.setPixelSize(masterSize);
    font.setHintingPreference(QFont::PreferNoHinting);
    font.setBold(bold);
    return font;
}

} // namespace

double Lettering::width(const QString& text) const {
    return QFontMetricsF(masterFont(bold_)).horizontalAdvance(text) * size_ / masterSize;
}

QString Lettering::elided(const QString& text, double width) const {
    if (this->width(text) <= width + 1e-6) {
        return text;
    }
    return QFontMetricsF(masterFont(bold_)).elidedText(text, Qt::ElideMiddle, width * masterSize / size_);
}

QStringList Lettering::wrapped(const QString& text, double width) const {
    QStringList lines;
    for (QString word : text.split(' ', Qt::SkipEmptyParts)) {
        if (!lines.isEmpty() && this->width(lines.back() + ' ' + word) <= width + 1e-6) {
            lines.back() += ' ' + word;
            continue;
        }
        while (word.size() > 1 && this->width(word) > width + 1e-6) {
            qsizetype fits = std::max<qsizetype>(1, static_cast<qsizetype>(word.size() * width / this->width(word)));
            while (fits > 1 && (this->width(word.left(fits)) > width || word[fits - 1].isHighSurrogate())) {
                --fits;
            }
            lines << word.left(fits);
            word.remove(0, fits);
        }
        lines << word;
    }
    return lines;
}

void Lettering::draw(QPainter& painter, QPointF anchor, Qt::Alignment align, const QString& text, const QColor& colour,
                     double degrees) const {
    if (text.isEmpty()) {
        return;
    }
    double left = 0;
    if (!align.testFlag(Qt::AlignLeft)) {
        left = -width(text) * masterSize / size_ / (align.testFlag(Qt::AlignRight) ? 1 : 2);
    }
    const QTransform before = painter.transform();
    QTransform placed = before;
    placed.translate(anchor.x(), anchor.y()).rotate(degrees).scale(size_ / masterSize, size_ / masterSize);
    painter.setTransform(placed);
    painter.setFont(masterFont(bold_));
    painter.setPen(colour);
    painter.drawText(QPointF(left, capitalHeight * masterSize / 2), text);
    painter.setTransform(before);
}

Lettering smallLettering(const FigureStyle& style) {
    return Lettering(std::clamp(style.smallestFont, 0.875 * style.fontSize, style.fontSize));
}

QString labelText(const std::string& text) {
    return QString::fromStdString(singleLine(text));
}

double titleHeight(const QString& title, double width, const FigureStyle& style) {
    const Lettering bold(style.fontSize, true);
    return title.isEmpty() ? 0 : (static_cast<double>(bold.wrapped(title, width).size()) + 0.2) * bold.lineHeight();
}

void paintTitle(QPainter& painter, const QRectF& area, double centre, const QString& title, const FigureStyle& style) {
    const Lettering bold(style.fontSize, true);
    double y = area.top() + bold.lineHeight() / 2;
    for (const QString& line : bold.wrapped(title, area.width())) {
        const double half = bold.width(line) / 2;
        const double x = std::max(area.left() + half, std::min(centre, area.right() - half));
        bold.draw(painter, {x, y}, Qt::AlignHCenter, line, style.ink());
        y += bold.lineHeight();
    }
}

} // namespace flingbn
