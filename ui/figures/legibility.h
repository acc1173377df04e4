#pragma once

#include "core/data/view.h"
#include "ui/figures/figure.h"

#include <QStringList>

namespace flingbn {

/// What becomes of a figure's text at a size, found by painting it on a device that only measures.
struct Legibility {
    QStringList texts;       ///< Every run of text, in the order painted.
    QStringList overlapping; ///< Those that touch an earlier one.
    QStringList clipped;     ///< Those that leave the page.
    double smallestFont = 0; ///< In points.
    double largestFont = 0;
};

Legibility measureLegibility(const Figure& figure, const ExportChoices& choices);

/// Says what is wrong with the text and how to mend it, or is empty if nothing is.
std::string legibilityAdvice(const Figure& figure, const ExportChoices& choices);

} // namespace flingbn
