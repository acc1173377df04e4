#pragma once

#include "core/numeric/dense.h"
#include "core/numeric/random.h"

namespace flingbn {

/// Unlike std::lgamma, any thread may call it.
double logGamma(double x);
/// The logarithm of the multivariate gamma function, without its power of pi.
double logGamma(double x, int dimension);

/// The standard normal value that is exceeded with this chance.
double normalCutOff(double chance);
/// The same in Student's distribution.
double studentCutOff(double chance, double freedom);
/// The standard normal value that is as far out in its tail as `t` is in Student's distribution.
double normalOfStudent(double t, double freedom);
/// The chance that a standard normal value exceeds z.
double normalTail(double z);

/// The same for a chi-squared value.
double chiSquareTail(double value, double freedom);

/// The chi-squared value that is as far out in its tail as `f` is in Fisher's distribution.
double chiSquareOfFisher(double f, double freedom, double errorFreedom);

/// A draw with density proportional to |X|^((freedom - K - 1) / 2) exp(-trace(rate X) / 2).
Matrix drawWishart(double freedom, const Matrix& rate, Random& random);

} // namespace flingbn
