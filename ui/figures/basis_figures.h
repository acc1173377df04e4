#pragma once

#include "core/posterior/basis.h"
#include "ui/figures/figure.h"

namespace flingbn {

struct NamedBasis {
    std::string name;
    BasisSummary basis;
    int colour = 0;
    double held = 1; ///< The share of the curves' variance that the functions hold together.
};

/// A fit's basis, at enough times for its curves to look smooth.
NamedBasis namedBasis(std::string name, const Fit& fit, int colour = 0);

/// A panel for each basis function, with its credible band and share of variance. Bases after the first are aligned
/// to it and overlaid, in the order of their colours.
FigurePointer basisFigure(std::vector<NamedBasis> bases, const TimeAxis& time);

/// One subject's data against the curve that the fit makes of them. `curves` are those that were fitted.
FigurePointer fittedCurveFigure(const Fit& fit, const CurveSet& curves, int subject, int variable, int colour = 0);

} // namespace flingbn
