#pragma once

#include "core/data/curve_set.h"
#include "core/model/fit.h"

namespace flingbn {

/// Evidence from the shape of the values themselves, which the scores average away. Each subject's two curves are
/// standardised, and all values are pooled into the pairwise likelihood ratio of Hyvärinen and Smith (2013). Returns a
/// z-value from the spread between subjects, positive for the edge as given. Only subjects with 12 or more values of
/// both variables at the same times take part.
double pooledShape(const CurveSet& curves, Edge edge);

} // namespace flingbn
