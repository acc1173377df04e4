#include "core/numeric/leading_factors.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {

// Whichever of a a' and a'a is smaller is decomposed.
Matrix leadingFactors(const Matrix& a, int count) {
    const bool wide = a.rows() <= a.columns();
    const Eigensystem system = eigensystem(wide ? a * transposed(a) : crossProduct(a, a));
    Matrix factors(count, a.rows());
    for (int f = 0; f < std::min(count, system.vectors.rows()); ++f) {
        const std::span<const double> vector = system.vectors.row(f);
        const Vector factor = wide ? Vector(vector.begin(), vector.end()) : a * vector;
        const double length = wide ? std::sqrt(std::max(system.values[f], 0.0)) : 1;
        addScaled(factors.row(f), std::reduce(factor.begin(), factor.end()) < 0 ? -length : length, factor);
    }
    return factors;
}

} // namespace flingbn
