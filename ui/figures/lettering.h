#pragma once

#include "ui/figures/figure_style.h"

#include <QStringList>
#include <string>

class QPainter;
class QPointF;
class QRectF;

namespace flingbn {

/// Measures and draws plain text at an exact size in points, alike on every device.
class Lettering {
public:
    explicit Lettering(double size, bool bold = false) : size_(size), bold_(bold) {}

    double size() const { return size_; }
    double lineHeight() const { return 1.25 * size_; }
    double width(const QString& text) const;
    /// Shortened in the middle, where names of related variables differ least.
    QString elided(const QString& text, double width) const;
    /// Broken at spaces, or within a word that is wider than a line.
    QStringList wrapped(const QString& text, double width) const;

    /// `anchor` is level with the middle of the capitals, at the text's left, centre or right as `align` says.
    /// The text is turned clockwise about it by `degrees`.
    void draw(QPainter& painter, QPointF anchor, Qt::Alignment align, const QString& text, const QColor& colour,
              double degrees = 0) const;

private:
    double size_;
    bool bold_;
};

/// For tick labels, legends and notes.
Lettering smallLettering(const FigureStyle& style);

/// A name as figures show it, on one line.
QString labelText(const std::string& text);

/// The height of a bold title wrapped to a width; 0 for none.
double titleHeight(const QString& title, double width, const FigureStyle& style);
/// Draws it at the top of `area`, centred on `centre` as far as the area allows.
void paintTitle(QPainter& painter, const QRectF& area, double centre, const QString& title, const FigureStyle& style);

} // namespace flingbn
