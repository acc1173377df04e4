#pragma once

#include <array>

// The numbers that stand between the data and an arrow. docs/method.md has the reason for each.
namespace flingbn::dynamics {

/// A test counts as clear at this many standard errors between subjects.
constexpr double clearZ = 3;
/// The least share of a variable's variance within subjects that the past leaves unpredicted. Smoother curves are
/// thinned, and innovations are never taken to be smaller.
constexpr double leastSurprise = 0.01;
/// The basis engine must predict clearly more than this share of the curves better.
constexpr double basisMajority = 0.75;
/// Uneven visits are placed on a lattice with about this many steps in the usual gap between them.
constexpr double stepsInAGap = 4;
/// The numbers of lags that are tried.
inline constexpr std::array<int, 3> lagChoices = {1, 2, 4};
/// No subject counts for more values than this many times the median subject's.
constexpr double mostValuesRatio = 4;
/// With this many values to spare for each parameter, the full model is shrunk by one step for each other variable.
constexpr double fewValues = 5;
/// The sizes that a real effect may have, as its gain: twice the log likelihood that it adds to a visit.
inline constexpr std::array<double, 3> slabGains = {0.01, 0.1, 1.0};
/// The gain that mere misfit gives an absent effect, at least: the next size down.
constexpr double spikeGain = slabGains[0] * slabGains[0] / slabGains[1];
/// The weaker arm of a loop needs this share of the gain of the link's strongest part.
constexpr double weakerArmShare = 0.25;
/// A hidden cause that two variables share leaks this share of their squared correlation into an absent same-time link,
/// and twice as much into a delayed effect.
constexpr double leakShare = 0.005;
/// The share of measured links in which a clear lead points the wrong way.
constexpr double leadMisleads = 1.0 / 32;

} // namespace flingbn::dynamics
