#pragma once

#include "core/model/fit_quality.h"
#include "ui/figures/figure.h"

namespace flingbn {

/// For every variable, the shares that the basis holds and that its causes explain. Its numbers are the qualityTable().
FigurePointer qualityFigure(const Fit& fit, const FitQuality& quality);

/// One variable's observed and fitted curves, for a typical subject and the worst ones, who are not named. Or for one
/// `subject`, and then null if they lack the variable.
FigurePointer fittedCurvesFigure(const Fit& fit, const FitQuality& quality, int variable,
                                 std::optional<int> subject = {});

} // namespace flingbn
