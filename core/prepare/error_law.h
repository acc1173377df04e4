#pragma once

#include "core/numeric/dense.h"

// The measurement law of gross errors: Student's t with a variable's own tails, contaminated by a Cauchy distribution.
namespace flingbn {

/// The share of the values or curves that are errors.
constexpr double grossShare = 0.001;
/// Fewer departures say too little about their tails.
constexpr std::size_t leastDepartures = 10;

/// The size beyond which a departure is more likely an error, under the law that fits them best. Errors are typically
/// `width` large.
double errorLimit(const Vector& sizes, double width, double share = grossShare);

/// The median of a thousand or so of the values.
double roughMedian(const Vector& values);

} // namespace flingbn
