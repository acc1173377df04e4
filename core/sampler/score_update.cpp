#include "core/model/gaussian_terms.h"
#include "core/model/law.h"
#include "core/sampler/updates.h"

namespace flingbn {

// One curve's scores given all else are Gaussian with precision P = F'F / sigma + W + the sum over children of
// B' W B, where W is the precision of a node's disturbances. They move by P^-1 (the log density's gradient) + noise.
// A hidden cause has no curve, and so no term in F.
void updateScores(const Model& model, ChainState& state, Random& random) {
    const Kernels& kernel = kernels();
    const GaussianTerms& law = model.law->terms;
    const int components = model.components;
    Rows precision(packedSize(components), model.subjectCount());
    Rows step(components, model.subjectCount());
    Rows scratch = step;
    for (int j = 0; j < model.nodeCount(); ++j) {
        Node& node = state.nodes[j];
        if (node.hidden) {
            precision = Rows(precision.count(), model.subjectCount());
            step = Rows(components, model.subjectCount());
        } else {
            kernel.scale(precision, Store::Replace, 1 / node.noiseVariance, state.projected.gram(j));
            state.projected.residual(j, node.scores, step);
            kernel.scale(step, Store::Replace, 1 / node.noiseVariance, step);
        }
        law.addPrecision(node.dispersion, precision);
        law.weigh(node.dispersion, node.disturbances, Store::Subtract, step);
        for (const int c : node.children) {
            const Node& child = state.nodes[c];
            law.addPrecisionThrough(child.dispersion, child.effectOf(j), precision);
            law.weigh(child.dispersion, child.disturbances, Store::Replace, scratch);
            kernel.combine(step, Store::Add, transposed(child.effectOf(j)), scratch);
        }
        kernel.factor(precision, components);
        kernel.solveLower(precision, step);
        random.normals(scratch, model.subjectCount());
        kernel.scale(step, Store::Add, 1, scratch);
        kernel.solveUpper(precision, step);
        kernel.scale(node.scores, Store::Add, 1, step);
        kernel.scale(node.disturbances, Store::Add, 1, step);
        for (const int c : node.children) {
            kernel.combine(state.nodes[c].disturbances, Store::Subtract, state.nodes[c].effectOf(j), step);
        }
    }
}

} // namespace flingbn
