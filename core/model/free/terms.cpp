#include "core/model/free/terms.h"

#include <map>

namespace flingbn {

const Tails& tailsOf(const Model& model) {
    thread_local std::map<std::pair<int, bool>, Tails> known;
    const bool gaussian = model.priors.mixtureComponents == 1;
    return known.try_emplace({model.components, gaussian}, model.components, gaussian).first->second;
}

Vector distancesOf(const Rows& disturbances, const Matrix& shape, int subjects) {
    thread_local Rows weighted;
    weighted.reshape(shape.rows(), subjects);
    kernels().combine(weighted, Store::Replace, coefficientsOf(shape), disturbances);
    kernels().multiply(weighted, Store::Replace, weighted, disturbances);
    for (int k = 1; k < shape.rows(); ++k) {
        kernels().scale(weighted.span(0), Store::Add, 1, weighted.view(k));
    }
    return {weighted[0], weighted[0] + subjects};
}

Rows equalWeights(int subjects) {
    Rows weights(1, subjects);
    std::fill_n(weights[0], weights.length(), 1);
    return weights;
}

} // namespace flingbn
