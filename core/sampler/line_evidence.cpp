#include "core/sampler/line_evidence.h"

namespace flingbn {
namespace {

Matrix totalEffectOn(const Node& descendant, const std::vector<Matrix>& totalEffects) {
    const int size = descendant.effects.rows();
    Matrix total(size, size);
    for (int slot = 0; slot < std::ssize(descendant.parents); ++slot) {
        const Matrix& upstream = totalEffects[descendant.parents[slot].node];
        for (int c = 0; c < upstream.rows(); ++c) {
            for (int k = 0; k < size; ++k) {
                const double direct = descendant.effects(k, slot * size + c);
                for (int l = 0; l < size; ++l) {
                    total(k, l) += direct * upstream(c, l);
                }
            }
        }
    }
    return total;
}

} // namespace

// With T a descendant's total effect, precision is the sum of T' F'F T / sigma, and linear is precision * z plus the
// sum of T' F'(w - F scores) / sigma.
LineEvidence::LineEvidence(const Model& model, const ChainState& state, int node)
    : line_(state.withDescendants(node)), totalEffects_(model.nodeCount()),
      precision_(packedSize(model.components), model.subjectCount()), linear_(model.components, model.subjectCount()) {
    const Kernels& kernel = kernels();
    Rows residual = linear_;
    Matrix map(precision_.count(), precision_.count());
    for (const int d : line_) {
        const Node& member = state.nodes[d];
        totalEffects_[d] = d == node ? identity(model.components) : totalEffectOn(member, totalEffects_);
        state.projected.residual(d, member.scores, residual);
        kernel.scale(residual, Store::Replace, 1 / member.noiseVariance, residual);
        kernel.combine(linear_, Store::Add, transposed(coefficientsOf(totalEffects_[d])), residual);
        addCongruence(map, totalEffects_[d], 1 / member.noiseVariance);
        // On a shared grid every F'F is the same, so the maps add up and are applied once.
        if (!model.curves.sharesGrid() || d == line_.back()) {
            kernel.combine(precision_, Store::Add, coefficientsOf(map), state.projected.gram(d));
            std::ranges::fill(map.values(), 0);
        }
    }
    kernel.applySymmetric(linear_, Store::Add, precision_, state.nodes[node].scores);
}

void LineEvidence::shift(ChainState& state, const Rows& change) const {
    for (const int d : line_) {
        kernels().combine(state.nodes[d].scores, Store::Add, coefficientsOf(totalEffects_[d]), change);
    }
}

} // namespace flingbn
