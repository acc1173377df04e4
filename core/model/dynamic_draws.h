#pragma once

#include "core/model/fit.h"

// Reading the dynamics engine's draws.
namespace flingbn {

/// Those of every chain.
std::vector<const DynamicDraw*> dynamicDraws(const Fit& fit);

/// Null if the draw lacks it.
const DynamicArrow* arrowOf(const DynamicDraw& draw, Edge edge);

/// Those of the draws that have the arrow.
std::vector<const DynamicDraw*> drawsWith(std::vector<const DynamicDraw*> draws, Edge edge);

/// An edge's coefficient for each lag; empty if it was not in question.
std::span<const float> laggedEffects(const DynamicFrame& frame, const DynamicDraw& draw, Edge edge);

/// The first lag at which an edge's mean effect is half its largest, over the draws that have the arrow. Lags that
/// oppose a clear total are passed over.
int delayedOnset(const DynamicFrame& frame, std::span<const DynamicDraw* const> draws, Edge edge);
/// The same, but 0 if in most of those draws it acts within a step.
int onsetLag(const DynamicFrame& frame, std::span<const DynamicDraw* const> draws, Edge edge);

/// That lag in the data's time unit, or a coupling's own delay.
double delayOf(const DynamicFrame& frame, std::span<const DynamicDraw* const> draws, Edge edge);

/// Null if the frame has none for this edge.
const Coupling* couplingOf(const TrialFrame& frame, Edge edge);

/// Null for an effect that does not clearly bend.
const Bend* bendOf(const DynamicFrame& frame, Edge edge);

/// The chains with one part of their graphs in place of the whole, and no draws.
Fit partOf(const Fit& fit, GraphPart part);

/// The probability that a pair has both arrows at once, whichever way it is looked up. Only the dynamics engine's are
/// above zero.
Grid<double> loopProbabilities(const Fit& fit);

} // namespace flingbn
