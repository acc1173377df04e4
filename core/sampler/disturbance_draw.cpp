#include "core/sampler/disturbance_draw.h"

#include "core/numeric/log_product.h"

#include <cmath>

namespace flingbn {
namespace {

/// The disturbances are N(M^-1 g, M^-1), with g = h - D m the evidence's gradient at the explained part m.
struct Conditional {
    Rows factor;
    Rows solved; ///< L^-1 g
    /// What integrating them out leaves, apart from the determinant of W.
    double logIntegral = 0;

    Conditional(const LineEvidence& evidence, const Rows& precisions, Rows gradient, int subjects)
        : factor(disturbanceFactor(evidence, precisions)), solved(std::move(gradient)) {
        kernels().solveLower(factor, solved);
        LogProduct reciprocals;
        for (int k = 0; k < solved.count(); ++k) {
            std::for_each_n(factor[packedIndex(k, k)], subjects, [&](double entry) { reciprocals.multiply(entry); });
        }
        logIntegral = reciprocals.value() + 0.5 * kernels().dot(solved, solved);
    }
};

} // namespace

Rows disturbanceFactor(const LineEvidence& evidence, const Rows& precisions) {
    Rows factor = evidence.precision();
    for (int k = 0; k < precisions.count(); ++k) {
        kernels().scale(factor.span(packedIndex(k, k)), Store::Add, 1, precisions.view(k));
    }
    kernels().factor(factor, precisions.count());
    return factor;
}

Rows drawDisturbances(const Model& model, Node& node, const LineEvidence& evidence, const Rows& explained,
                      Random& random) {
    const Kernels& kernel = kernels();
    const int subjects = model.subjectCount();
    Rows gradient = evidence.linear();
    kernel.applySymmetric(gradient, Store::Subtract, evidence.precision(), explained);
    Conditional current(evidence, node.precisions, gradient, subjects);
    const int single = random.below(model.components);
    // First every component together, then one alone.
    for (const auto& [first, end] : {std::pair(0, model.components), std::pair(single, single + 1)}) {
        const double size = 2 * std::pow(0.1, random.uniform());
        const double factor = std::exp(size * random.normal());
        Rows precisions = node.precisions;
        double logRatio = 0;
        for (int k = first; k < end; ++k) {
            kernel.scale(precisions.span(k), Store::Replace, 1 / factor, precisions.view(k));
            logRatio += node.mixtures[k].rescaleLogPrior(factor, model.priors) - 0.5 * subjects * std::log(factor);
        }
        Conditional proposed(evidence, precisions, gradient, subjects);
        if (random.accept(logRatio + proposed.logIntegral - current.logIntegral)) {
            current = std::move(proposed);
            node.precisions = std::move(precisions);
            for (int k = first; k < end; ++k) {
                node.mixtures[k].rescale(factor, model.priors);
            }
        }
    }
    Rows disturbances(model.components, subjects);
    random.normals(disturbances, subjects);
    kernel.scale(disturbances, Store::Add, 1, current.solved);
    kernel.solveUpper(current.factor, disturbances);
    return disturbances;
}

} // namespace flingbn
