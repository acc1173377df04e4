#pragma once

#include "core/base/task.h"
#include "core/data/curve_set.h"
#include "core/numeric/dense.h"

#include <span>
#include <vector>

namespace flingbn {

/// A curve at another time: joined by straight lines, level beyond its ends, and 0 if it has no values.
double interpolated(std::span<const double> times, std::span<const double> values, double time);

/// A curve on the unit interval, given at some rising times.
struct SampledCurve {
    Vector times;
    Vector values;

    double at(double time) const { return interpolated(times, values, time); }
};

/// What centring took out of a variable.
struct Centre {
    SampledCurve mean;
    double spread = 1; ///< The root mean square of the centred values.
};

/// Maps the curves' time range onto 0 to 1.
class UnitTime {
public:
    explicit UnitTime(const CurveSet& curves);
    double operator()(double time) const { return (time - start_) / (end_ - start_); }
    Vector operator()(std::span<const double> times) const;

private:
    double start_ = 0;
    double end_ = 1;
};

/// Subtracts each variable's mean curve: the mean at each time where most subjects share the times, and otherwise a
/// penalised spline. Throws an Error for a variable with no values, or none that differ between subjects.
/// With `byGroup`, each group then loses what is left of its own mean curves.
std::vector<Centre> centre(CurveSet& curves, const Task& task, bool byGroup = false);

/// The B-spline coefficients that come nearest to a curve.
Vector splineCoefficients(const SampledCurve& curve, int splineCount);

} // namespace flingbn
