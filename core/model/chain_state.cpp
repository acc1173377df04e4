#include "core/model/chain_state.h"

#include "core/model/family_law.h"
#include "core/model/law.h"
#include "core/model/law_start.h"
#include "core/model/law_updates.h"
#include "core/numeric/log_product.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

void addAfterDescendants(const std::vector<Node>& nodes, int node, std::vector<char>& seen, std::vector<int>& order) {
    seen[node] = 1;
    for (const int child : nodes[node].children) {
        if (seen[child] == 0) {
            addAfterDescendants(nodes, child, seen, order);
        }
    }
    order.push_back(node);
}

} // namespace

double Model::weakShare() const {
    return law->families.weakShare(priors);
}

double Model::graphLogPrior(int edgeCount) const {
    const double pairs = measuredCount() * (measuredCount() - 1.0);
    LogProduct odds;
    for (int edges = 0; edges < edgeCount - hiddenEdgeCount(); ++edges) {
        odds.multiply((edges + priors.edgePresent) / (pairs - edges - 1 + priors.edgeAbsent));
    }
    return odds.value();
}

double Model::addedEdgeLogPrior(int edgeCount) const {
    const int present = edgeCount - hiddenEdgeCount();
    const double absent = measuredCount() * (measuredCount() - 1.0) - present - 1;
    return std::log((present + priors.edgePresent) / (absent + priors.edgeAbsent));
}

double Mixture::variance() const {
    return std::inner_product(weights.begin(), weights.begin() + size, variances.begin(), 0.0);
}

void Mixture::rescale(double factor, const Priors& priors) {
    std::for_each_n(variances.begin(), size, [=](double& variance) { variance *= factor; });
    scale *= priors.set == PriorSet::UnitFree ? factor : 1;
}

double Mixture::rescaleLogPrior(double factor, const Priors& priors) const {
    if (priors.set == PriorSet::UnitFree) {
        return priors.scaleShape * std::log(factor) - priors.scaleRate * scale * (factor - 1);
    }
    double change = -size * priors.varianceShape * std::log(factor);
    for (int m = 0; m < size; ++m) {
        change -= scale / variances[m] * (1 / factor - 1);
    }
    return change;
}

bool includes(const Parents& parents, int node) {
    return std::ranges::find(parents, node, &Parent::node) != parents.end();
}

Coefficients Node::effectOf(int parent) const {
    const int slot = static_cast<int>(std::ranges::find(parents, parent, &Parent::node) - parents.begin());
    return {&effects(0, slot * effects.rows()), effects.columns(), 1};
}

void ChainState::setFamily(int node, const Parents& parents, Matrix effects) {
    Node& changed = nodes[node];
    for (const Parent& parent : changed.parents) {
        std::erase(nodes[parent.node].children, node);
    }
    edgeCount += static_cast<int>(std::ssize(parents) - std::ssize(changed.parents));
    changed.parents = parents;
    changed.effects = std::move(effects);
    for (const Parent& parent : changed.parents) {
        nodes[parent.node].children.push_back(node);
    }
    changed.disturbances = changed.scores;
    applyEffects(changed.parents, changed.effects, Store::Subtract, changed.disturbances);
}

void ChainState::applyEffects(const Parents& parents, const Matrix& effects, Store how, RowSpan out) const {
    for (int slot = 0; slot < std::ssize(parents); ++slot) {
        kernels().combine(out, how, {&effects(0, slot * effects.rows()), effects.columns(), 1},
                          nodes[parents[slot].node].scores);
    }
}

std::vector<int> ChainState::withDescendants(int node) const {
    std::vector<char> seen(nodes.size());
    std::vector<int> order;
    addAfterDescendants(nodes, node, seen, order);
    std::ranges::reverse(order);
    return order;
}

std::vector<Edge> ChainState::edges() const {
    std::vector<Edge> found;
    found.reserve(edgeCount);
    for (int node = 0; node < std::ssize(nodes) && !nodes[node].hidden; ++node) {
        for (const int child : nodes[node].children) {
            found.push_back({node, child});
        }
    }
    std::ranges::sort(found);
    return found;
}

ChainState emptyGraphState(const Model& model, const Matrix& basis, const std::vector<Rows>& scores,
                           const Vector& noiseVariances) {
    ChainState state{.nodes = std::vector<Node>(model.nodeCount()), .basis = basis};
    for (int j = 0; j < model.nodeCount(); ++j) {
        Node& node = state.nodes[j];
        node.effects = Matrix(model.components, 0);
        node.scores = node.disturbances = scores[j];
        node.hidden = j >= model.measuredCount();
        node.noiseVariance = node.hidden ? 1 : noiseVariances[j];
        model.law->start.resetDispersion(model, node);
    }
    const double range = model.priors.smoothingHigh / model.priors.smoothingLow;
    for (int k = 0; k < model.components; ++k) {
        state.smoothing.push_back(model.priors.smoothingLow *
                                  std::pow(range, 0.1 * (model.components - k) / model.components));
    }
    state.projected.project(model.curves, basis);
    return state;
}

void turnBasis(const Model& model, ChainState& state, const Matrix& turn) {
    const int components = turn.rows();
    state.basis = turn * state.basis;
    Rows turned = state.nodes.front().scores;
    for (Node& node : state.nodes) {
        for (Rows* rows : {&node.scores, &node.disturbances}) {
            kernels().combine(turned, Store::Replace, coefficientsOf(turn), *rows);
            std::swap(turned, *rows);
        }
        model.law->updates.rotateDispersion(node.dispersion, turn);
        const Matrix half = turn * node.effects;
        for (int k = 0; k < components; ++k) {
            for (int column = 0; column < half.columns(); ++column) {
                const int cause = column % components;
                node.effects(k, column) = dot(half.row(k).subspan(column - cause, components), turn.row(cause));
            }
        }
    }
}

Matrix blockOf(const Matrix& effects, int slot) {
    const int size = effects.rows();
    Matrix block(size, size);
    for (int k = 0; k < size; ++k) {
        std::copy_n(&effects(k, slot * size), size, &block(k, 0));
    }
    return block;
}

Matrix crossProducts(ConstRowSpan a, ConstRowSpan b) {
    Matrix sums(a.count, b.count);
    kernels().cross(a, b, sums.values().data());
    return sums;
}

void addCongruence(Matrix& map, const Matrix& t, double weight) {
    const int size = t.rows();
    double* entry = &map(0, 0);
    for (int k = 0; k < size; ++k) {
        for (int l = 0; l <= k; ++l) {
            for (int a = 0; a < size; ++a) {
                const double first = weight * t(a, k);
                const double second = weight * t(a, l);
                for (int b = 0; b < a; ++b) {
                    *entry++ += first * t(b, l) + second * t(b, k);
                }
                *entry++ += first * t(a, l);
            }
        }
    }
}

} // namespace flingbn
