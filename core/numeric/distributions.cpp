#include "core/numeric/distributions.h"

#include <algorithm>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

namespace flingbn {
namespace {

using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

} // namespace

double logGamma(double x) {
    return boost::math::lgamma(x, InDoubles());
}

double logGamma(double x, int dimension) {
    double sum = 0;
    for (int k = 0; k < dimension; ++k) {
        sum += logGamma(x - 0.5 * k);
    }
    return sum;
}

double normalCutOff(double chance) {
    return -quantile(boost::math::normal_distribution<double, InDoubles>(), std::clamp(chance, 1e-300, 1 - 1e-15));
}

double studentCutOff(double chance, double freedom) {
    return -quantile(boost::math::students_t_distribution<double, InDoubles>(freedom), chance);
}

double normalOfStudent(double t, double freedom) {
    const boost::math::students_t_distribution<double, InDoubles> student(freedom);
    return std::copysign(normalCutOff(cdf(student, -std::abs(t))), t);
}

double normalTail(double z) {
    return cdf(boost::math::normal_distribution<double, InDoubles>(), -z);
}

double chiSquareTail(double value, double freedom) {
    return value > 0 && std::isfinite(value) ? boost::math::gamma_q(0.5 * freedom, 0.5 * value) : 1;
}

double chiSquareOfFisher(double f, double freedom, double errorFreedom) {
    const double beyond = errorFreedom / (errorFreedom + freedom * std::max(f, 0.0));
    const double tail = boost::math::ibeta(0.5 * errorFreedom, 0.5 * freedom, beyond, InDoubles());
    return 2 * boost::math::gamma_q_inv(0.5 * freedom, std::max(tail, 1e-300), InDoubles());
}

// Bartlett's decomposition.
Matrix drawWishart(double freedom, const Matrix& rate, Random& random) {
    Matrix upper(rate.rows(), rate.rows());
    for (int k = 0; k < rate.rows(); ++k) {
        upper(k, k) = std::sqrt(2 * random.gamma(0.5 * (freedom - k)));
        for (int l = 0; l < k; ++l) {
            upper(l, k) = random.normal();
        }
    }
    const Matrix root = upper * inverseRoot(rate);
    return crossProduct(root, root);
}

} // namespace flingbn
