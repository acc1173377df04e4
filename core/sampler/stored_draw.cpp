#include "core/sampler/stored_draw.h"

#include "core/model/law.h"

namespace flingbn {
namespace {

Draw drawAsTurned(const Model& model, const ChainState& state) {
    const std::vector<Edge> edges = state.edges();
    const int components = model.components;
    Draw draw{.basis = Grid<float>(components, model.curves.splineCount()),
              .edges = edges,
              .effects = Grid<float>(state.edgeCount, components * components),
              .componentVariance = std::vector<float>(components)};
    const Matrix coefficients = product(state.basis, model.curves.modes);
    std::ranges::copy(coefficients.values(), draw.basis.values().begin());
    for (int e = 0; e < state.edgeCount; ++e) {
        const Coefficients block = state.nodes[edges[e].to].effectOf(edges[e].from);
        for (int k = 0; k < components; ++k) {
            std::copy_n(block.data + k * block.rowStride, components, &draw.effects(e, k * components));
        }
    }
    for (const Node& node : state.nodes) {
        for (int k = 0; k < components; ++k) {
            draw.componentVariance[k] +=
                kernels().dot(node.scores.view(k), node.scores.view(k)) / model.subjectCount() / model.nodeCount();
        }
    }
    return draw;
}

} // namespace

Draw drawOf(const Model& model, const ChainState& state) {
    if (model.law->fixesRotation()) {
        return drawAsTurned(model, state);
    }
    Matrix pooled(model.components, model.components);
    for (const Node& node : state.nodes) {
        addScaled(pooled.values(), 1, crossProducts(node.scores, node.scores).values());
    }
    ChainState turned{.nodes = state.nodes, .basis = state.basis, .edgeCount = state.edgeCount};
    turnBasis(model, turned, eigensystem(pooled).vectors);
    return drawAsTurned(model, turned);
}

} // namespace flingbn
