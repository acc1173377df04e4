// Each graph move against the posterior over every graph on 3 and 4 nodes, worked out here without the sampler's code.
#include "core/model/independent/updates.h"
#include "core/sampler/moves.h"
#include "tests/core/sampler/small_model.h"

#include <QTest>
#include <map>

using namespace flingbn;

namespace {

using Graph = std::vector<Edge>;
using Distribution = std::map<Graph, double>;

std::vector<int> parentsIn(const Graph& graph, int node) {
    std::vector<int> parents;
    for (const Edge& edge : graph) {
        if (edge.to == node) {
            parents.push_back(edge.from);
        }
    }
    return parents;
}

/// Every graph that the model allows, with its prior weight.
Distribution allGraphs(const Model& model) {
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
double scoreEvidence(const Model& model, const ChainState& state, int node, int k, const Parents& parents) {
    const int n = model.subjectCount();
    Matrix design(n, model.components * static_cast<int>(parents.size()));
    for (int i = 0; i < n; ++i) {
        for (int c = 0; c < design.columns(); ++c) {
            const Parent parent = parents[c / model.components];
            design(i, c) = std::sqrt(model.slab(parent)) * state.nodes[parent.node].scores[c % model.components][i];
        }
    }
    const Eigensystem system = eigensystem(product(design, transposed(design)));
    const Vector rotated = product(system.vectors, std::span(state.nodes[node].scores[k], n));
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

/// Summed over which of the parents are weak.
double familyEvidence(const Model& model, const ChainState& state, int node, const std::vector<int>& nodes) {
    double sum = 0;
    for (int bits = 0; bits < 1 << nodes.size(); ++bits) {
        Parents parents;
        double term = 1;
        for (const int parent : nodes) {
            parents.push_back({parent, (bits >> parents.size() & 1) != 0});
            term *= parents.back().weak ? model.weakShare() : 1 - model.weakShare();
        }
        for (int k = 0; k < model.components; ++k) {
            term *= scoreEvidence(model, state, node, k, parents);
        }
        sum += term;
    }
    return sum;
}

Distribution givenScores(const Model& model, const ChainState& state) {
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
double curveDensity(const Model& model, const ChainState& state, const Graph& graph, Random& random) {
    const int p = model.nodeCount();
    const Priors& priors = model.priors;
    Matrix effects(p, p);
    for (const Edge& edge : graph) {
        const double slab = model.slab({edge.from, random.uniform() < model.weakShare()});
        effects(edge.to, edge.from) = std::sqrt(state.effectVariance * slab) * random.normal();
    }
    Matrix total = identity(p);
    Matrix variances(p, p);
    for (int j = 0; j < p; ++j) {
        total = product(effects, total);
        addScaled(total.values(), 1, identity(p).values());
        const double scale =
            priors.set == PriorSet::Paper ? priors.varianceScale : random.gamma(priors.scaleShape) / priors.scaleRate;
        variances(j, j) = random.inverseGamma(priors.varianceShape, scale);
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
Distribution givenCurves(const Model& model, const ChainState& state, Random& random) {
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

/// A tree, which every move can change, with no edge so certain that a short run would seldom cross it.
bool mixesQuickly(const ChainState& state) {
    const auto plain = [](const Node& node) {
        return node.parents.size() <= 1 && std::ranges::all_of(node.spread.mixtures, [](const Mixture& mixture) {
                   return mixture.variance() > 0.3 && mixture.variance() < 1.2;
               });
    };
    return state.edgeCount == std::ssize(state.nodes) - 1 && std::ranges::all_of(state.nodes, plain);
}

/// The probability of each edge, and of each number of edges, which is keyed as an edge from -1.
std::map<Edge, double> marginals(const Distribution& graphs) {
    double total = 0;
    for (const auto& [graph, weight] : graphs) {
        total += weight;
    }
    std::map<Edge, double> shares;
    for (const auto& [graph, weight] : graphs) {
        shares[{-1, static_cast<int>(graph.size())}] += weight / total;
        for (const Edge& edge : graph) {
            shares[edge] += weight / total;
        }
    }
    return shares;
}

/// Compares each marginal with its mean over the batches, within the standard error that their spread gives.
void compare(const Distribution& exact, const std::vector<Distribution>& batches, double slack) {
    std::map<Edge, Vector> estimates;
    for (const Distribution& batch : batches) {
        for (const auto& [event, share] : marginals(batch)) {
            estimates[event].push_back(share);
        }
    }
    const double count = batches.size();
    for (const auto& [event, wanted] : marginals(exact)) {
        const Vector& shares = estimates[event];
        const double mean = dot(shares, Vector(shares.size(), 1 / count));
        const double error = std::sqrt(std::max(0.0, dot(shares, shares) / count - mean * mean) / (count - 1));
        QVERIFY2(error < 0.025, "The run is too short to tell.");
        QVERIFY2(std::abs(mean - wanted) < 4 * error + slack,
                 qPrintable(QString("%1 +- %2 should be %3").arg(mean).arg(error).arg(wanted)));
    }
}

} // namespace

class EnumerationTest : public QObject {
    Q_OBJECT

private slots:
    void movesMatchTheExactPosterior_data() {
        QTest::addColumn<QString>("moves");
        QTest::addColumn<int>("nodes");
        QTest::addColumn<bool>("paper");
        for (const char* moves :
             {"add", "swap", "reverse", "add swap reverse", "add swap reverse rules", "add swap noisy"}) {
            QTest::addRow("%s, 3 nodes, paper", moves) << moves << 3 << true;
            QTest::addRow("%s, 4 nodes, unit-free", moves) << moves << 4 << false;
        }
    }

    void movesMatchTheExactPosterior() {
        QFETCH(QString, moves);
        QFETCH(int, nodes);
        QFETCH(bool, paper);
        constexpr int iterations = 30000;
        const bool adds = moves.contains("add");
        const bool noisy = moves.contains("noisy");
        Priors priors = smallPriors(paper ? PriorSet::Paper : PriorSet::UnitFree, 1);
        priors.effectScale = 0.6; // Weak effects spread the posterior over many graphs.
        Knowledge knowledge;
        if (moves.contains("rules")) {
            priors.maxParents = 2;
            knowledge = {.forbidden = {{"a", "c"}}, .required = {{"b", "a"}}};
        }
        SmallModel small({.nodes = nodes, .subjects = noisy ? 4 : 8, .components = noisy ? 1 : 2}, priors, knowledge);
        const Model& model = small.model;
        Random random(5);
        ChainState state = small.drawAll(random);
        while (!mixesQuickly(state)) {
            state = small.drawAll(random);
        }
        Distribution exact = noisy ? givenCurves(model, state, random) : givenScores(model, state);
        const double swapShare = !moves.contains("swap") ? 0 : adds ? 0.2 : 1;
        ParentWalk walk(model, {.count = adds || swapShare > 0 ? 3 : 0, .swapShare = swapShare});
        walk.tune(state);
        Distribution visits;
        std::vector<Distribution> batches(25);
        for (int iteration = 0; iteration < iterations; ++iteration) {
            for (int node = 0; noisy && node < nodes; ++node) {
                moveParentsWithScores(model, state, node, walk, random);
            }
            if (!noisy) {
                moveParents(model, state, walk, random);
            }
            for (int tries = 0; moves.contains("reverse") && tries < (adds ? 1 : 5); ++tries) {
                reverseEdges(model, state, random);
            }
            if (!adds) { // A reversal keeps an edge's slab. The exact answer holds gamma, so only the slabs are
                         // redrawn.
                const double held = state.effectVariance;
                updateEffectVariance(model, state, random);
                state.effectVariance = held;
            }
            updateMixtures(model, state, random);
            visits[state.edges()] += 1;
            batches[iteration * batches.size() / iterations][state.edges()] += 1;
        }
        QVERIFY(visits.size() >= 3);
        QVERIFY(std::ranges::all_of(visits, [&](const auto& visit) { return exact.contains(visit.first); }));
        // Swaps and reversals keep the number of edges, so alone they answer for the graphs that they reach.
        std::erase_if(exact, [&](const auto& entry) { return !adds && !visits.contains(entry.first); });
        compare(exact, batches, noisy ? 0.006 : 0.001); // The noisy reference has a Monte Carlo error of its own.
    }
};

QTEST_APPLESS_MAIN(EnumerationTest)
#include "enumeration_test.moc"
