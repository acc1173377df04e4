#pragma once

#include <QColor>

namespace flingbn {

/// The colours and sizes that all figures share. The default is the one for print.
struct FigureStyle {
    double fontSize = 8;     ///< In points. Margins, lines and symbols grow with it.
    double smallestFont = 5; ///< Crowded labels may shrink to this.
    bool dark = false;
    bool onScreen = false; ///< Speed may then come before the last detail.
    QColor paper = QColor(255, 255, 255);

    QColor ink() const;
    /// The ink thinned with the paper: 0 is paper and 1 is ink. It is opaque, as journals prefer.
    QColor tone(double strength) const;
    /// Colours that colour-blind readers can tell apart, repeating after the eighth. A negative index gives grey.
    QColor colour(int index) const;
    /// From 0 to 1, steadily further from the paper in lightness.
    QColor sequential(double share) const;
    /// From -1 (blue) through 0 (near the paper) to 1 (red).
    QColor diverging(double share) const;
    /// The width of axes and outlines.
    double hairline() const;
};

/// `from` at share 0, `to` at share 1.
QColor blend(const QColor& from, const QColor& to, double share);

} // namespace flingbn
