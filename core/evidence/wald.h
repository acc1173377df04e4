#pragma once

#include "core/model/subject_term.h"

// Wald statistics over subjects, as probabilities.
namespace flingbn {

/// How many coordinates the errors effectively have: the squared trace of their covariance over the trace of its
/// square.
double dimensionsOf(const Matrix& errors);

/// For a term that is there, whose statistic then has a clear or a twice as clear z, against one that is not.
double bayesFactor(double ratio, double dimensions, double freedom);

double chanceOf(double odds);

/// The share of a term that goes to this way of its edge.
double shareOf(const SubjectTerm& term, Edge way, const Grid<float>& probability);

} // namespace flingbn
