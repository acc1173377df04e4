#pragma once

#include "core/data/curve_set.h"

namespace flingbn::dynamics {

/// Evenly spaced times, to which each value is moved.
struct Lattice {
    double start = 0;
    double step = 1;
    int count = 0;
    int thinning = 1; ///< Only the values nearest to every so many of the curves' own times are used.

    double time(int index) const { return start + index * step; }
    int indexOf(double time) const;
};

/// The curves' own grid if they have one, and otherwise a lattice that is fine beside the gaps between visits. Smooth
/// curves are thinned. Its count is 0 if no subject has two times.
Lattice latticeFor(const CurveSet& centred);

/// At most one value of a curve for each of the lattice's times: the mean of those nearest to it, at their mean time.
CurveSet onLattice(const CurveSet& curves, const Lattice& lattice);

/// The mean gap in the median subject's fullest curve.
double usualGap(const CurveSet& curves);

double squaresAboutMean(std::span<const double> values);

} // namespace flingbn::dynamics
