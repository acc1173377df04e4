#pragma once

#include "core/dynamics/full_model.h"
#include "core/dynamics/sandwich.h"

// A same-time link is an effect that is quicker than one step, or a shared cause. Two things tell which way it runs.
// Each function has a value for each of the model's same-time terms, positive if `from` is the cause.
namespace flingbn::dynamics {

/// The net Granger gain between the two variables alone, over its jackknife error between subjects. It is the mean of
/// that among the latent states and that among the measured values. The less noisy value seems to lead, but the states
/// lose any real roughness that was taken for noise, and the data hardly tell the two apart.
Vector leadZ(const FullModel& model, const Estimate& delayed, const Task& task);

/// The likelihood ratio of Hyvärinen and Smith (2013) between the two innovations, as in VAR-LiNGAM, over its standard
/// error between subjects.
Vector shapeZ(const FullModel& model, const Task& task);

/// The odds that a z-value gives its own direction, from a source that misleads in this share of the links.
double oddsOfDirection(double z, double misleading);

} // namespace flingbn::dynamics
