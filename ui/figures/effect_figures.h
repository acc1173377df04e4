#pragma once

#include "core/posterior/edges.h"
#include "core/posterior/effects.h"
#include "ui/figures/figure.h"

namespace flingbn {

/// An effect as the fit's engine has it: the response over time to a push on its cause, or the direct effect over the
/// cause's and the effect's time. Null if no stored draw has the edge.
FigurePointer effectFigure(const Fit& fit, Edge edge, Reading reading = Reading::Checked);

/// The probability of an edge and of its reverse in each chain.
FigurePointer chainAgreementFigure(const EdgeSummary& edges, const std::vector<Variable>& variables, Edge edge);

/// The raise and the expected change in `count` descendants, from the `first` most probable on. Its numbers hold every
/// descendant.
FigurePointer whatIfFigure(const Fit& fit, const Intervention& intervention, const WhatIf& outcome, int first,
                           int count);

/// "A → B".
std::string edgeName(const std::vector<Variable>& variables, Edge edge);

} // namespace flingbn
