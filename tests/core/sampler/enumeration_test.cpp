// Each graph move against the posterior over every graph on 3 and 4 nodes, under each law.
#include "core/model/family_law.h"
#include "core/model/free/updates.h"
#include "core/model/independent/updates.h"
#include "core/model/law.h"
#include "core/sampler/moves.h"
#include "tests/core/sampler/exact_posterior.h"

#include <QTest>
#include <map>

using namespace flingbn;

namespace {

/// A tree, which every move can change, with no edge so certain that a short run would seldom cross it.
bool mixesQuickly(const ChainState& state) {
    const auto plain = [](const Node& node) {
        const Matrix& shape = node.dispersion.shape;
        const bool moderate = shape.empty() || (std::abs(logDeterminant(shape) / shape.rows() - 0.5) < 1 &&
                                                kernels().dot(node.scores, node.scores) <
                                                    1.5 * kernels().dot(node.disturbances, node.disturbances));
        return node.parents.size() <= 1 && moderate &&
               std::ranges::all_of(node.dispersion.mixtures, [](const Mixture& mixture) {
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
        QTest::addColumn<LawKind>("law");
        QTest::addColumn<int>("parts");
        for (const char* moves :
             {"add", "swap", "reverse", "add swap reverse", "add swap reverse rules", "add swap noisy"}) {
            QTest::addRow("%s, 3 nodes, paper", moves) << moves << 3 << true << LawKind::Independent << 1;
            QTest::addRow("%s, 4 nodes, unit-free", moves) << moves << 4 << false << LawKind::Independent << 1;
            QTest::addRow("%s, 4 nodes, free and Gaussian", moves) << moves << 4 << false << LawKind::Free << 1;
        }
        for (const char* moves : {"add", "swap", "reverse", "add swap reverse"}) {
            QTest::addRow("%s, 3 nodes, paper, mixtures", moves) << moves << 3 << true << LawKind::Independent << 2;
            QTest::addRow("%s, 3 nodes, unit-free, mixtures", moves)
                << moves << 3 << false << LawKind::Independent << 3;
            QTest::addRow("%s, 3 nodes, free, Student", moves) << moves << 3 << false << LawKind::Free << 5;
        }
    }

    void movesMatchTheExactPosterior() {
        QFETCH(QString, moves);
        QFETCH(int, nodes);
        QFETCH(bool, paper);
        QFETCH(LawKind, law);
        QFETCH(int, parts);
        const int iterations = parts > 1 ? 120000 : 30000; // Labels fitted to one graph slow the way to another.
        const bool adds = moves.contains("add");
        const bool noisy = moves.contains("noisy");
        Priors priors = smallPriors(paper ? PriorSet::Paper : PriorSet::UnitFree, parts);
        priors.effectScale = 0.6; // Weak effects spread the posterior over many graphs.
        Knowledge knowledge;
        if (moves.contains("rules")) {
            priors.maxParents = 2;
            knowledge = {.forbidden = {{"a", "c"}}, .required = {{"b", "a"}}};
        }
        SmallModel small({.nodes = nodes, .subjects = noisy ? 4 : 8, .components = noisy ? 1 : 2, .law = law}, priors,
                         knowledge);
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
            if (!adds && !small.free()) { // A reversal keeps an edge's slab. The exact answer holds gamma, so only the
                                          // slabs are redrawn.
                const double held = state.effectVariance;
                updateEffectVariance(model, state, random);
                state.effectVariance = held;
            }
            small.free() ? updateTails(model, state, random) : updateMixtures(model, state, random);
            visits[state.edges()] += 1;
            batches[iteration * batches.size() / iterations][state.edges()] += 1;
        }
        QVERIFY(visits.size() >= 3);
        QVERIFY(std::ranges::all_of(visits, [&](const auto& visit) { return exact.contains(visit.first); }));
        // Swaps and reversals keep the number of edges, so alone they answer for the graphs that they reach.
        std::erase_if(exact, [&](const auto& entry) { return !adds && !visits.contains(entry.first); });
        compare(exact, batches, noisy || parts > 1 ? 0.006 : 0.001); // Those references have a Monte Carlo error too.
    }

    void gaussianGraphsWithTheSameIndependencesGetEqualEvidence() {
        SmallModel small({.subjects = 30, .components = 3, .law = LawKind::Free}, smallPriors(PriorSet::UnitFree, 1));
        Random random(3);
        const ChainState state = small.drawAll(random);
        const auto regression = small.model.law->families.regression(small.model, state);
        const auto search = small.model.law->families.searchScores(small.model, state, 1);
        const auto gap = [&](const Graph& first, const Graph& second) {
            std::pair<double, double> sums;
            for (int node = 0; node < 3; ++node) {
                regression->reset(node);
                for (const auto& [graph, sign] : {std::pair(first, 1), std::pair(second, -1)}) {
                    Parents parents;
                    for (const int parent : parentsIn(graph, node)) {
                        parents.push_back({parent});
                    }
                    sums.first += sign * regression->select(parents);
                    sums.second += sign * search->of(node, parentsIn(graph, node));
                }
            }
            return std::minmax({std::abs(sums.first), std::abs(sums.second)});
        };
        const Graph chain = {{0, 1}, {1, 2}};
        QVERIFY(gap({{0, 1}}, {{1, 0}}).second < 1e-6);
        QVERIFY(gap(chain, {{2, 1}, {1, 0}}).second < 1e-6);
        QVERIFY(gap(chain, {{1, 0}, {1, 2}}).second < 1e-6);
        QVERIFY(gap({{0, 1}, {0, 2}, {1, 2}}, {{2, 1}, {2, 0}, {1, 0}}).second < 1e-6);
        QVERIFY(gap(chain, {{0, 1}, {2, 1}}).first > 0.01);
        QVERIFY(std::abs(search->withEachAdded(2, {0})[1] - search->of(2, {0, 1})) < 1e-6);
        QVERIFY(std::abs(search->withEachRemoved(2, {0, 1})[0] - search->of(2, {1})) < 1e-6);
        QVERIFY(std::abs(search->withEachRemoved(2, {0, 1})[1] - search->of(2, {0})) < 1e-6);
    }
};

QTEST_APPLESS_MAIN(EnumerationTest)
#include "enumeration_test.moc"
