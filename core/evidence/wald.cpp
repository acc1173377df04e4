#include "core/evidence/wald.h"

#include "core/dynamics/constants.h"
#include "core/numeric/distributions.h"

#include <algorithm>
#include <cmath>

namespace flingbn {

double dimensionsOf(const Matrix& errors) {
    const Matrix products = crossProduct(errors, errors);
    double trace = 0;
    double own = 0;
    for (int i = 0; i < errors.rows(); ++i) {
        trace += dot(errors.row(i), errors.row(i));
        own += std::pow(dot(errors.row(i), errors.row(i)), 2);
    }
    const double between = dot(products.values(), products.values()) - own;
    return std::clamp((trace * trace - own) / std::max(between, 1e-300), 1.0, 1.0 * errors.columns());
}

double bayesFactor(double ratio, double dimensions, double freedom) {
    const double squares = chiSquareOfFisher(ratio, dimensions, dimensions * freedom);
    double mean = 0;
    for (const double size : {dynamics::clearZ, 2 * dynamics::clearZ}) {
        const double g = size * size / std::sqrt(dimensions);
        mean += 0.5 * std::exp(std::min(300.0, 0.5 * (squares * g / (1 + g) - dimensions * std::log1p(g))));
    }
    return mean;
}

double chanceOf(double odds) {
    return odds / (1 + odds);
}

double shareOf(const SubjectTerm& term, Edge way, const Grid<float>& probability) {
    if (term.directed) {
        return way == term.edge ? 1 : 0;
    }
    constexpr double doubt = 0.01;
    return (probability(way.from, way.to) + doubt) /
           (probability(way.from, way.to) + probability(way.to, way.from) + 2 * doubt);
}

} // namespace flingbn
