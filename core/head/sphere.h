#pragma once

#include "core/data/curve_set.h"
#include "core/numeric/dense.h"

// The head as three concentric shells: brain, skull and scalp.
namespace flingbn::head {

/// In MNI millimetres.
using Point = std::array<double, 3>;

constexpr double scalpRadius = 96;
constexpr Point sphereCentre = {0, -16, -8};

/// Where an electrode lies on that sphere, whose equator runs through Fpz, T7 and Oz and so 18 degrees above that of
/// the 10-05 system.
Position onSphere(const Position& standard);

/// [electrode, axis]: the volts for a dipole of one ampere-metre along each axis, by the series of Rush and Driscoll.
/// The electrodes are directions from the centre. A dipole outside the brain's shell is moved just inside.
Matrix leadField(std::span<const Position> electrodes, const Point& dipole);

double distance(const Point& a, const Point& b);

} // namespace flingbn::head
