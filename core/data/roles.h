#pragma once

#include "core/data/curve_set.h"

// Inputs, traits and outcomes are nodes of the network, but no curves. They stand after all that are.
namespace flingbn {

bool isCurve(const Variable& variable);
/// Whether its values are coarse readings of a latent quantity: a rating, a count, or a value with a limit of
/// detection.
bool isCoarse(const Variable& variable);
/// Whether it takes one of a few levels: a rating, or a yes or no.
bool hasLevels(const Variable& variable);
bool isOutcome(const Variable& variable);

/// The unit of its state in the dynamics engine, which for a rating or a count is not that of its values.
std::string latentUnit(const Variable& variable);

/// How many variables, from the first, are curves.
int curveCount(const std::vector<Variable>& variables);
bool hasRoles(const std::vector<Variable>& variables);
/// Whether the curves have the same times, whatever those of the other nodes.
bool curvesShareOneGrid(const CurveSet& curves);

CurveSet withVariables(const CurveSet& curves, std::span<const int> variables);
/// The variables that are curves.
CurveSet measuredPart(const CurveSet& curves);

/// A number for each subject, from 0, which the subjects of one person share.
std::vector<int> personNumbers(const std::vector<Subject>& subjects);

/// Whether the subjects' values were taken out, as they are for sharing.
bool isWithheld(const CurveSet& curves);
/// Throws an Error that says so if they were.
void requireValues(const CurveSet& curves);

} // namespace flingbn
