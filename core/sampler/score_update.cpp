#include "core/sampler/updates.h"

namespace flingbn {
namespace {

/// The linear map from a child's precisions W to the packed B' W B.
void fillPrecisionMap(Matrix& map, Coefficients effect) {
    for (int c = 0; c < map.columns(); ++c) {
        const double* row = effect.data + c * effect.rowStride;
        for (int k = 0; k < map.columns(); ++k) {
            for (int l = 0; l <= k; ++l) {
                map(packedIndex(k, l), c) = row[k] * row[l];
            }
        }
    }
}

} // namespace

// One curve's scores given all else are Gaussian with precision P = F'F / sigma + W + the sum over children of
// B' W B, where W holds a node's label precisions. They move by P^-1 (the log density's gradient) + noise.
void updateScores(const Model& model, ChainState& state, Random& random) {
    const Kernels& kernel = kernels();
    const int components = model.components;
    Rows precision(packedSize(components), model.subjectCount());
    Rows step(components, model.subjectCount());
    Rows scratch = step;
    Matrix map(packedSize(components), components);
    for (int j = 0; j < model.nodeCount(); ++j) {
        Node& node = state.nodes[j];
        kernel.scale(precision, Store::Replace, 1 / node.noiseVariance, state.projected.gram(j));
        for (int k = 0; k < components; ++k) {
            kernel.scale(precision.span(packedIndex(k, k)), Store::Add, 1, node.precisions.view(k));
        }
        state.projected.residual(j, node.scores, step);
        kernel.scale(step, Store::Replace, 1 / node.noiseVariance, step);
        kernel.multiply(step, Store::Subtract, node.precisions, node.disturbances);
        for (const int c : node.children) {
            const Node& child = state.nodes[c];
            fillPrecisionMap(map, child.effectOf(j));
            kernel.combine(precision, Store::Add, coefficientsOf(map), child.precisions);
            kernel.multiply(scratch, Store::Replace, child.precisions, child.disturbances);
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
