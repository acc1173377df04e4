#include "core/sampler/stored_draw.h"

#include "core/model/law.h"
#include "core/model/law_updates.h"
#include "core/numeric/leading_factors.h"

#include <cmath>

namespace flingbn {
namespace {

std::span<const Node> measuredNodes(const Model& model, const ChainState& state) {
    return std::span(state.nodes).first(model.measuredCount());
}

/// The hidden causes' scores are known only up to a linear map, but the curves that they add to each variable are
/// known outright. The loadings are the sizes of the leading shared curves among those.
Grid<float> loadingsOf(const Model& model, const ChainState& state) {
    if (model.rules.hiddenCount() == 0) {
        return {};
    }
    const int subjects = model.subjectCount();
    Matrix added(model.measuredCount(), model.components * subjects);
    for (int j = 0; j < model.measuredCount(); ++j) {
        Rows sum(model.components, subjects);
        for (int cause = model.measuredCount(); cause < model.nodeCount(); ++cause) {
            kernels().combine(sum, Store::Add, state.nodes[j].effectOf(cause), state.nodes[cause].scores);
        }
        if (const Rows& own = state.nodes[j].scores; model.priors.set == PriorSet::Paper) { // It is in its own units.
            kernels().scale(sum, Store::Replace, std::sqrt(subjects / kernels().dot(own, own)), sum);
        }
        for (int k = 0; k < model.components; ++k) {
            std::copy_n(sum[k], subjects, &added(j, k * subjects));
        }
    }
    const Matrix found = leadingFactors(added, model.rules.hiddenCount()) / std::sqrt(subjects);
    Grid<float> loadings(found.rows(), found.columns());
    std::ranges::copy(found.values(), loadings.values().begin());
    return loadings;
}

Draw drawAsTurned(const Model& model, const ChainState& state) {
    const std::vector<Edge> edges = state.edges();
    const int components = model.components;
    Draw draw{.basis = Grid<float>(components, model.curves.splineCount()),
              .edges = edges,
              .effects = Grid<float>(static_cast<int>(edges.size()), components * components),
              .componentVariance = std::vector<float>(components),
              .loadings = loadingsOf(model, state)};
    const Matrix coefficients = state.basis * model.curves.modes;
    std::ranges::copy(coefficients.values(), draw.basis.values().begin());
    for (int e = 0; e < std::ssize(edges); ++e) {
        const Coefficients block = state.nodes[edges[e].to].effectOf(edges[e].from);
        for (int k = 0; k < components; ++k) {
            std::copy_n(block.data + k * block.rowStride, components, &draw.effects(e, k * components));
        }
    }
    for (const Node& node : measuredNodes(model, state)) {
        for (int k = 0; k < components; ++k) {
            draw.componentVariance[k] +=
                kernels().dot(node.scores.view(k), node.scores.view(k)) / model.subjectCount() / model.measuredCount();
        }
    }
    return draw;
}

} // namespace

Draw drawOf(const Model& model, const ChainState& state) {
    if (model.law->updates.fixesRotation()) {
        return drawAsTurned(model, state);
    }
    Matrix pooled(model.components, model.components);
    for (const Node& node : measuredNodes(model, state)) {
        pooled += crossProducts(node.scores, node.scores);
    }
    ChainState turned{.nodes = state.nodes, .basis = state.basis, .edgeCount = state.edgeCount};
    turnBasis(model, turned, eigensystem(pooled).vectors);
    return drawAsTurned(model, turned);
}

} // namespace flingbn
