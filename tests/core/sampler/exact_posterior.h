#pragma once

#include "tests/core/sampler/small_model.h"

#include <map>

// The posterior over every graph on a few nodes, worked out without the sampler's code.
namespace flingbn {

using Graph = std::vector<Edge>;
using Distribution = std::map<Graph, double>;

inline std::vector<int> parentsIn(const Graph& graph, int node) {
    std::vector<int> parents;
    for (const Edge& edge : graph) {
        if (edge.to == node) {
            parents.push_back(edge.from);
        }
    }
    return parents;
}

/// Every graph that the model allows, with its prior weight.
inline Distribution allGraphs(const Model& model) {
    const int p = model.nodeCount();
    Distribution graphs;
    for (int bits = 0; bits < 1 << p * p; ++bits) {
        Graph graph;
        bool lawful = true;
        for (int cell = 0; cell < p * p; ++cell) {
            const Edge edge{cell / p, cell % p};
            if ((bits >> cell & 1) != 0) {
                graph.push_back(edge);
                lawful = lawful && edge.from != edge.to && model.rules.allows(edge.from, edge.to) &&
                         std::ssize(parentsIn(graph, edge.to)) <= model.priors.maxParents;
            } else {
                lawful = lawful && !model.rules.demands(edge.from, edge.to);
            }
        }
        if (lawful && findCycle(p, graph).empty()) {
            graphs[graph] = std::tgamma(graph.size() + model.priors.edgePresent) *
                            std::tgamma(p * (p - 1.0) - graph.size() + model.priors.edgeAbsent);
        }
    }
    return graphs;
}

/// The density of one component's scores, N(0, tau I + gamma X X'), integrated over log tau by the trapezium rule.
inline double scoreEvidence(const Model& model, const ChainState& state, int node, int k, const Parents& parents) {
    const int n = model.subjectCount();
    Matrix design(n, model.components * static_cast<int>(parents.size()));
    for (int i = 0; i < n; ++i) {
        for (int c = 0; c < design.columns(); ++c) {
            const Parent parent = parents[c / model.components];
            design(i, c) = std::sqrt(model.slab(parent)) * state.nodes[parent.node].scores[c % model.components][i];
        }
    }
    const Eigensystem system = eigensystem(design * transposed(design));
    const Vector rotated = system.vectors * std::span(state.nodes[node].scores[k], n);
    const Priors& priors = model.priors;
    double sum = 0;
    for (int step = -120; step < 120; ++step) {
        const double tau = std::exp(0.1 * step);
        double logDensity = -priors.varianceShape * std::log(tau) -
                            (priors.set == PriorSet::Paper
                                 ? priors.varianceScale / tau
                                 : (priors.varianceShape + priors.scaleShape) * std::log(priors.scaleRate + 1 / tau));
        for (int i = 0; i < n; ++i) {
            const double variance = tau + state.effectVariance * std::max(0.0, system.values[i]);
            logDensity -= 0.5 * (std::log(variance) + rotated[i] * rotated[i] / variance);
        }
        sum += std::exp(logDensity);
    }
    return sum;
}

/// The log density of N(0, covariance), and of the matrix t that follows from it, need only this: the log determinant
/// of an n x n matrix A, and Y' A^-1 Y for the node's scores Y.
inline std::pair<double, Matrix> solvedAgainst(const Matrix& a, const Matrix& scores) {
    const Matrix half = scores * transposed(inverseRoot(a));
    return {logDeterminant(a), half * transposed(half)};
}

inline Matrix scoresOf(const Model& model, const Node& node) {
    Matrix scores(model.components, model.subjectCount());
    for (int k = 0; k < model.components; ++k) {
        std::copy_n(node.scores[k], model.subjectCount(), &scores(k, 0));
    }
    return scores;
}

constexpr int priorDraws = 20000;

/// The same with a real mixture, whose variances, weights and labels are averaged over draws from their prior. Every
/// set of parents gets the same draws, so that most of their error cancels.
inline double mixtureEvidence(const Model& model, const ChainState& state, int node, int k, const Parents& parents) {
    const int n = model.subjectCount();
    const Priors& priors = model.priors;
    Matrix explained(n, n);
    for (const Parent parent : parents) {
        const Matrix causes = scoresOf(model, state.nodes[parent.node]);
        explained += state.effectVariance * model.slab(parent) * crossProduct(causes, causes);
    }
    Matrix own(1, n);
    std::copy_n(state.nodes[node].scores[k], n, &own(0, 0));
    Random random(7);
    Vector variances(priors.mixtureComponents);
    Vector logWeights(variances);
    double sum = 0;
    for (int draw = 0; draw < priorDraws; ++draw) {
        const double scale =
            priors.set == PriorSet::Paper ? priors.varianceScale : random.gamma(priors.scaleShape) / priors.scaleRate;
        std::ranges::generate(variances, [&] { return random.inverseGamma(priors.varianceShape, scale); });
        std::ranges::generate(logWeights, [&] { return std::log(random.gamma(priors.mixtureConcentration)); });
        Matrix covariance = explained;
        for (int i = 0; i < n; ++i) {
            covariance(i, i) += variances[random.choose(logWeights)];
        }
        const auto [size, squares] = solvedAgainst(covariance, own);
        sum += std::exp(-0.5 * (size + squares(0, 0)));
    }
    return sum;
}

/// Under the free law and given the weights, the scores are matrix t, with 1 / w + X T^-1 X' between subjects. The tail
/// and the weights are averaged over draws from their prior, and each T is held.
inline double freeEvidence(const Model& model, const ChainState& state, int node, const std::vector<int>& parents) {
    const int n = model.subjectCount();
    const int k = model.components;
    Matrix explained(n, n);
    for (const int parent : parents) {
        const Node& cause = state.nodes[parent];
        explained += sandwich(transposed(scoresOf(model, cause)), inverse(cause.dispersion.priorScale));
    }
    const Matrix& scale = state.nodes[node].dispersion.priorScale;
    const double freedom = 2 * k + 2 + k * std::ssize(parents);
    double constant = 0.5 * freedom * logDeterminant(scale);
    for (int c = 0; c < k; ++c) {
        constant += std::lgamma(0.5 * (freedom + n - c)) - std::lgamma(0.5 * (freedom - c));
    }
    const Tails& tails = tailsOf(model);
    Random random(7);
    double sum = 0;
    for (int draw = 0; draw < (tails.count() == 1 ? 1 : priorDraws); ++draw) {
        const double heaviness = tails.heaviness(draw % tails.count());
        Matrix between = explained;
        for (int i = 0; i < n; ++i) {
            between(i, i) += heaviness == 0 ? 1 : 0.5 / heaviness / random.gamma(0.5 / heaviness);
        }
        auto [size, products] = solvedAgainst(between, scoresOf(model, state.nodes[node]));
        products += scale;
        sum += std::exp(constant - 0.5 * (k * size + (freedom + n) * logDeterminant(products)));
    }
    return sum;
}

/// Summed over which of the parents are weak.
inline double familyEvidence(const Model& model, const ChainState& state, int node, const std::vector<int>& nodes) {
    if (model.law == &freeLaw()) {
        return freeEvidence(model, state, node, nodes);
    }
    double sum = 0;
    for (int bits = 0; bits < 1 << nodes.size(); ++bits) {
        Parents parents;
        double term = 1;
        for (const int parent : nodes) {
            parents.push_back({parent, (bits >> parents.size() & 1) != 0});
            term *= parents.back().weak ? model.weakShare() : 1 - model.weakShare();
        }
        for (int k = 0; k < model.components; ++k) {
            term *=
                (model.priors.mixtureComponents == 1 ? scoreEvidence : mixtureEvidence)(model, state, node, k, parents);
        }
        sum += term;
    }
    return sum;
}

inline Distribution givenScores(const Model& model, const ChainState& state) {
    Distribution graphs = allGraphs(model);
    std::map<std::pair<int, std::vector<int>>, double> families;
    for (auto& [graph, weight] : graphs) {
        for (int node = 0; node < model.nodeCount(); ++node) {
            const auto [family, isNew] = families.try_emplace({node, parentsIn(graph, node)}, 1);
            if (isNew) {
                family->second = familyEvidence(model, state, node, family->first.second);
            }
            weight *= family->second;
        }
    }
    return graphs;
}

/// With one component, the density of the curves' least-squares scores, whose covariance is T diag(tau) T' plus noise.
inline double curveDensity(const Model& model, const ChainState& state, const Graph& graph, Random& random) {
    const int p = model.nodeCount();
    const Priors& priors = model.priors;
    const bool free = model.law == &freeLaw();
    Vector own(p);
    for (int j = 0; j < p; ++j) {
        const double scale =
            priors.set == PriorSet::Paper ? priors.varianceScale : random.gamma(priors.scaleShape) / priors.scaleRate;
        own[j] = free ? random.inverseGamma(2 + 0.5 * parentsIn(graph, j).size(),
                                            0.5 * state.nodes[j].dispersion.priorScale(0, 0))
                      : random.inverseGamma(priors.varianceShape, scale);
    }
    Matrix effects(p, p);
    for (const Edge& edge : graph) {
        const double slab = model.slab({edge.from, random.uniform() < model.weakShare()});
        effects(edge.to, edge.from) = std::sqrt(free ? own[edge.to] / state.nodes[edge.from].dispersion.priorScale(0, 0)
                                                     : state.effectVariance * slab) *
                                      random.normal();
    }
    Matrix total = identity(p);
    Matrix variances(p, p);
    for (int j = 0; j < p; ++j) {
        total = effects * total;
        total += identity(p);
        variances(j, j) = own[j];
    }
    const double gram = state.projected.gram(0)[0][0];
    Matrix covariance = sandwich(total, variances);
    Matrix scores(p, model.subjectCount());
    for (int j = 0; j < p; ++j) {
        covariance(j, j) += state.nodes[j].noiseVariance / gram;
        addScaled(scores.row(j), 1 / gram, std::span(state.projected.values(j)[0], model.subjectCount()));
    }
    double logDensity = 0;
    for (int j = 0; j < p; ++j) { // Each variable given the earlier ones, by elimination.
        logDensity -= 0.5 * (model.subjectCount() * std::log(covariance(j, j)) +
                             dot(scores.row(j), scores.row(j)) / covariance(j, j));
        for (int later = j + 1; later < p; ++later) {
            const double slope = covariance(later, j) / covariance(j, j);
            addScaled(scores.row(later), -slope, scores.row(j));
            addScaled(covariance.row(later), -slope, covariance.row(j));
        }
    }
    return std::exp(logDensity);
}

/// The effects and variances have no closed form here, so they are averaged over draws from their prior.
inline Distribution givenCurves(const Model& model, const ChainState& state, Random& random) {
    Distribution graphs = allGraphs(model);
    for (auto& [graph, weight] : graphs) {
        double sum = 0;
        for (std::size_t draw = 0; draw < 600000 / graphs.size(); ++draw) {
            sum += curveDensity(model, state, graph, random);
        }
        weight *= sum;
    }
    return graphs;
}

} // namespace flingbn
