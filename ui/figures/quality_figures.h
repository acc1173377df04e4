#pragma once

#include "core/model/fit_quality.h"
#include "ui/figures/figure.h"

namespace flingbn {

/// For every variable, the shares that the basis holds and that its causes explain. Its numbers are the qualityTable().
FigurePointer qualityFigure(const Fit& fit, const FitQuality& quality);

/// One variable's observed and fitted curves, for a typical subject and the worst ones.
FigurePointer fittedCurvesFigure(const Fit& fit, const FitQuality& quality, int variable);

} // namespace flingbn
