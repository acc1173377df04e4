#include "core/sampler/disturbance_draw.h"

#include "core/model/gaussian_terms.h"
#include "core/model/law.h"
#include "core/model/law_updates.h"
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

    Conditional(const Model& model, const LineEvidence& evidence, const Dispersion& dispersion, Rows gradient)
        : factor(disturbanceFactor(model, evidence, dispersion)), solved(std::move(gradient)) {
        kernels().solveLower(factor, solved);
        LogProduct reciprocals;
        for (int k = 0; k < solved.count(); ++k) {
            std::for_each_n(factor[packedIndex(k, k)], model.subjectCount(),
                            [&](double entry) { reciprocals.multiply(entry); });
        }
        logIntegral = reciprocals.value() + 0.5 * kernels().dot(solved, solved);
    }
};

} // namespace

Rows disturbanceFactor(const Model& model, const LineEvidence& evidence, const Dispersion& dispersion) {
    Rows factor = evidence.precision();
    model.law->terms.addPrecision(dispersion, factor);
    kernels().factor(factor, model.components);
    return factor;
}

Rows drawScores(const Model& model, ChainState& state, int node, const Parents& parents, const Matrix& effects,
                const LineEvidence& evidence, Random& random) {
    const Kernels& kernel = kernels();
    const int subjects = model.subjectCount();
    Dispersion& dispersion = state.nodes[node].dispersion;
    Rows explained(model.components, subjects);
    state.applyEffects(parents, effects, Store::Add, explained);
    Rows gradient = evidence.linear();
    kernel.applySymmetric(gradient, Store::Subtract, evidence.precision(), explained);
    Conditional current(model, evidence, dispersion, gradient);
    const int single = random.below(model.components);
    // First every component together, then one alone.
    for (const ComponentRange range : {ComponentRange{0, model.components}, ComponentRange{single, single + 1}}) {
        const double size = 2 * std::pow(0.1, random.uniform());
        const double factor = std::exp(size * random.normal());
        Dispersion rescaled = dispersion;
        const double logRatio = model.law->updates.rescale(model, state, parents, effects, range, factor, rescaled) -
                                0.5 * subjects * (range.end - range.first) * std::log(factor);
        Conditional proposed(model, evidence, rescaled, gradient);
        if (random.accept(logRatio + proposed.logIntegral - current.logIntegral)) {
            current = std::move(proposed);
            dispersion = std::move(rescaled);
        }
    }
    Rows disturbances(model.components, subjects);
    random.normals(disturbances, subjects);
    kernel.scale(disturbances, Store::Add, 1, current.solved);
    kernel.solveUpper(current.factor, disturbances);
    kernel.scale(explained, Store::Add, 1, disturbances);
    return explained;
}

} // namespace flingbn
