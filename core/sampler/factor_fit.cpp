#include "core/sampler/factor_fit.h"

#include "core/numeric/leading_factors.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace flingbn {
namespace {

constexpr int mostSteps = 40;
constexpr double leastGain = 0.2;

/// With a diagonal that keeps variables which copy each other from making it singular.
Matrix ridged(Matrix products, const Matrix& scale) {
    for (int k = 0; k < products.rows(); ++k) {
        products(k, k) += 1e-7 * scale(k, k) + 1e-100;
    }
    return products;
}

} // namespace

struct FactorFit::Family {
    Matrix causes; ///< Orthonormal rows that span the measured parents' scores.
    Matrix left;   ///< What they leave of the variable's.
    Matrix total;  ///< The variable's own cross-products.

    Matrix explainedPartOf(const Matrix& rows) const { return rows * transposed(causes) * causes; }
};

FactorFit::FactorFit(std::span<const Rows> scores, int subjects, int hiddenCount) {
    const int components = scores.front().count();
    Matrix all(static_cast<int>(scores.size()), components * subjects);
    for (int j = 0; j < all.rows(); ++j) {
        Matrix& own = scores_.emplace_back(components, subjects);
        for (int k = 0; k < components; ++k) {
            std::copy_n(scores[j][k], subjects, &own(k, 0));
        }
        addScaled(all.row(j), 1 / std::sqrt(dot(own.values(), own.values()) + 1e-300), own.values());
    }
    mean_ = Matrix(hiddenCount * components, subjects);
    covariance_ = Matrix(mean_.rows(), mean_.rows());
    if (hiddenCount > 0) {
        std::ranges::copy((leadingFactors(all, hiddenCount) * all).values(), mean_.values().begin());
    }
}

double FactorFit::improve(const std::vector<std::vector<int>>& parents) {
    std::vector<Family> families;
    for (std::size_t j = 0; j < scores_.size(); ++j) {
        Matrix causes(scores_[j].rows() * static_cast<int>(parents[j].size()), scores_[j].columns());
        auto next = causes.values().begin();
        for (const int parent : parents[j]) {
            next = std::ranges::copy(scores_[parent].values(), next).out;
        }
        if (!causes.empty()) {
            const Matrix products = causes * transposed(causes);
            causes = inverseRoot(ridged(products)) * causes;
        }
        Family& family = families.emplace_back(Family{.causes = causes, .total = scores_[j] * transposed(scores_[j])});
        family.left = scores_[j] - family.explainedPartOf(scores_[j]);
    }
    if (mean_.empty()) {
        double sum = 0;
        for (const Family& family : families) {
            const double subjects = family.left.columns();
            const Matrix spread = ridged(family.left * transposed(family.left), family.total) / subjects;
            sum -= 0.5 * subjects * (logDeterminant(spread) + spread.rows());
        }
        return sum;
    }
    double reached = step(families);
    for (int count = 1; count < mostSteps; ++count) {
        if (const double before = std::exchange(reached, step(families)); reached - before < leastGain) {
            break;
        }
    }
    return reached;
}

// Each variable is regressed on its parents and the hidden scores h, which gives loadings A and a precision W. With r
// what the parents' effects leave, h then has precision P = I + the sum of A' W A and mean P^-1 times the sum of A' W
// r.
double FactorFit::step(const std::vector<Family>& families) {
    const double subjects = mean_.columns();
    // Giving h the covariance that its prior has saves many steps.
    const Matrix moments = covariance_ + 1 / subjects * (mean_ * transposed(mean_));
    const Matrix whitening = inverseRoot(ridged(moments));
    mean_ = whitening * mean_;
    covariance_ = sandwich(whitening, covariance_);

    Matrix precision = identity(mean_.rows());
    Matrix pull(mean_.rows(), mean_.columns());
    double logLikelihood = 0;
    for (const Family& family : families) {
        const Matrix explained = family.explainedPartOf(mean_);
        const Matrix rest = mean_ - explained;
        const Matrix shared = family.left * transposed(rest);
        const Matrix products = rest * transposed(rest) + subjects * covariance_;
        const Matrix loadings = shared * inverse(products + 1e-7 * subjects * identity(rest.rows()));
        const Matrix left = family.left * transposed(family.left) - loadings * transposed(shared);
        const Matrix spread = ridged(left, family.total) / subjects;
        const Matrix weight = inverse(spread);
        const Matrix residuals = family.left + loadings * explained;
        const Matrix weighted = crossProduct(loadings, weight);
        precision += weighted * loadings;
        pull += weighted * residuals;
        logLikelihood -= 0.5 * (subjects * logDeterminant(spread) +
                                dot(weight.values(), (residuals * transposed(residuals)).values()));
    }
    covariance_ = inverse(precision);
    mean_ = covariance_ * pull;
    return logLikelihood + 0.5 * (dot(pull.values(), mean_.values()) - subjects * logDeterminant(precision));
}

std::vector<Rows> FactorFit::draw(Random& random) const {
    Matrix normals(mean_.rows(), mean_.columns());
    std::ranges::generate(normals.values(), [&] { return random.normal(); });
    const Matrix drawn = mean_ + crossProduct(inverseRoot(inverse(covariance_)), normals);
    const int components = scores_.front().rows();
    std::vector<Rows> causes(drawn.rows() / components, Rows(components, drawn.columns()));
    for (int row = 0; row < drawn.rows(); ++row) {
        // A variable's scores have a mean square of about 1 in all.
        addScaled({causes[row / components][row % components], drawn.row(row).size()}, 1 / std::sqrt(components),
                  drawn.row(row));
    }
    return causes;
}

} // namespace flingbn
