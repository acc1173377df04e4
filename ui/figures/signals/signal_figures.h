#pragma once

#include "core/data/signal_views.h"
#include "ui/figures/figure.h"

#include <functional>

namespace flingbn {

/// A row for each channel, less its mean, under the events and over the epochs. Rows are `spacing` microvolts apart;
/// channels in other units fill their row.
FigurePointer signalsFigure(SignalPage page, double spacing);

/// A round spacing that suits the page's usual channel.
double usualSpacing(const SignalPage& page);

FigurePointer spectraFigure(const Spectra& spectra);

/// One above the other. The numbers are those after cleaning.
FigurePointer beforeAndAfter(FigurePointer before, FigurePointer after);

/// Each group's spectrum, grand average and maps of band power.
FigurePointer overviewFigure(GroupSignals found);

/// Each component's map and time course, with those that are removed marked. Of more than 15, only artefacts and
/// removed ones follow the first.
FigurePointer independentComponentsFigure(IndependentComponents components);

/// Draws evenly spaced values across `box`, reduced to the extremes of each pixel's worth. `toY` places a value.
void paintTrace(QPainter& painter, const QRectF& box, std::span<const double> values,
                const std::function<double(double)>& toY, const QColor& colour, const FigureStyle& style);

} // namespace flingbn
