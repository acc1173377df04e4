#pragma once

#include "ui/figures/arrow.h"
#include "ui/figures/figure.h"

#include <QString>
#include <functional>
#include <vector>

namespace flingbn {

struct LegendEntry {
    QString text;
    /// Draws the symbol within a box. If empty, the entry is a note.
    std::function<void(QPainter&, const QRectF&)> symbol;
    double symbolWidth = 0; ///< In units of the font's size.
    bool startsRow = false;
    bool spare = false; ///< The caption says it too, so it gives way if the legend would take more than two rows.
};

/// Entries flow in centred rows.
using Legend = std::vector<LegendEntry>;

LegendEntry arrowEntry(const QString& text, const ArrowLook& look, const FigureStyle& style);
LegendEntry patchEntry(const QString& text, const QColor& fill);
/// `size` is a share of the row's height.
LegendEntry discEntry(const QString& text, const QColor& fill, const QColor& outline, double size = 0.7);

double legendHeight(const Legend& legend, double width, const FigureStyle& style);
/// Paints at the bottom of `area`, and returns what is left above.
QRectF paintLegend(QPainter& painter, const QRectF& area, const Legend& legend, const FigureStyle& style);

/// A figure above one legend for all its panels. `numbers`, if given, replace the figure's own.
FigurePointer withLegend(FigurePointer figure, std::function<Legend(const FigureStyle&)> legend,
                         std::function<NumberTable()> numbers = {});

} // namespace flingbn
