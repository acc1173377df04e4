#include "core/posterior/basis.h"
#include "core/posterior/comparison.h"
#include "core/posterior/convergence.h"
#include "core/posterior/edges.h"

#include <QTest>
#include <cmath>

using namespace flingbn;

namespace {

struct Reference {
    int chains;
    int length;
    double correlation;
    double shift;
    bool whole;
    double rHat;
    double bulk;
    double tail;
};

// From rhat, ess_bulk and ess_tail of R's posterior 1.4.0, on the draws below. convergence_reference.R prints them.
const Reference references[] = {{4, 300, 0, 0, false, 1.0002550105, 1195.17554368, 1215.69883131},
                                {4, 301, 0.9, 0, false, 1.05139937981, 58.0695533058, 130.259823723},
                                {8, 100, 0.5, 0.2, false, 1.75454107967, 13.1131630585, 68.1776582626},
                                {1, 500, -0.6, 0, false, 0.99813047521, 1349.48500217, 449.846967292},
                                {4, 200, 0.95, 0, true, 1.07273987739, 35.8877235969, 52.0294495284},
                                {2, 40, 0.99, 3, false, 2.01769650713, 3.30149552252, 24.3980738363}};

Grid<double> drawsOf(const Reference& design) {
    Grid<double> draws(design.chains, design.length);
    long long seed = 12345;
    for (int c = 0; c < design.chains; ++c) {
        double value = 0;
        for (double& draw : draws.row(c)) {
            seed = seed * 16807 % 2147483647;
            value = design.correlation * value + seed / 2147483647.0 - 0.5;
            draw = design.whole ? std::floor(2 * value) : value + design.shift * c;
        }
    }
    return draws;
}

/// Chains that each hold one graph throughout.
Fit steadyFit(int variables, const std::vector<std::vector<Edge>>& graphs) {
    Fit fit{.settings = {.iterations = 100}, .variables = std::vector<Variable>(variables, {"x"})};
    for (const std::vector<Edge>& graph : graphs) {
        Chain chain{static_cast<int>(fit.chains.size()), std::vector<TracePoint>(100), {}, {{.edges = graph}}};
        for (const Edge& edge : graph) {
            chain.spells.push_back({edge, 40, 100});
        }
        fit.chains.push_back(chain);
    }
    return fit;
}

std::vector<Edge> path(int length) {
    std::vector<Edge> edges(length);
    for (int from = 0; from < length; ++from) {
        edges[from] = {from, from + 1};
    }
    return edges;
}

Grid<float> network(float first, float second) {
    Grid<float> grid(3, 3);
    grid(0, 1) = first;
    grid(1, 2) = second;
    return grid;
}

} // namespace

class SummariesTest : public QObject {
    Q_OBJECT

private slots:
    void convergenceAgreesWithR() {
        for (const Reference& reference : references) {
            const Convergence ours = convergenceOf(drawsOf(reference));
            QVERIFY(std::abs(ours.rHat.value() / reference.rHat - 1) < 1e-8);
            QVERIFY(std::abs(ours.bulkSize.value() / reference.bulk - 1) < 1e-8);
            QVERIFY(std::abs(ours.tailSize.value() / reference.tail - 1) < 1e-8);
        }
    }

    void anEdgeThatNeverChangesIsNoFailure() {
        const Diagnostics diagnostics = diagnose(steadyFit(4, {8, path(2)}));
        QVERIFY(diagnostics.verdict == Verdict::Agree);
        QCOMPARE(diagnostics.largestError, 0.0);
        QVERIFY(!diagnostics.quantities[1].convergence.rHat);
        QVERIFY(diagnose(steadyFit(4, {8, std::vector<Edge>()})).verdict == Verdict::Agree);
    }

    void chainsStuckAtDifferentValuesHaveAnInfiniteRHat() {
        Fit fit = steadyFit(4, {4, path(2)});
        std::ranges::fill(fit.chains[0].trace, TracePoint{.edgeCount = 1});
        QVERIFY(std::isinf(diagnose(fit).quantities[1].convergence.rHat.value()));
    }

    void differentNetworksAreToldFromAgreement() {
        std::vector<std::vector<Edge>> graphs(16, path(9));
        graphs[0][0] = graphs[1][0] = graphs[2][0] = graphs[3][0] = {1, 0};
        const Fit fit = steadyFit(10, graphs);
        QVERIFY(diagnose(fit).verdict == Verdict::DifferentNetworks);
        QCOMPARE(diagnose(fit).disputedEdges, 2);
        const EdgeSummary edges = summariseEdges(fit, Reading::ModelAlone);
        QCOMPARE(edges.probability(0, 1), 0.75);
        QCOMPARE(edges.error(0, 1), std::sqrt(0.75 * 0.25 / 15));
        QCOMPARE(edges.linkError(0, 1), 0.0);
        QVERIFY(diagnose(steadyFit(3, {{{0, 1}}, {{1, 0}}, {{1, 2}}, {{2, 1}}})).verdict == Verdict::Unsettled);
        graphs.resize(8); // One edge with an error of 0.19 is enough to call for more chains.
        QVERIFY(diagnose(steadyFit(10, graphs)).verdict == Verdict::Unsettled);
        QVERIFY(diagnose(steadyFit(3, {path(2)})).verdict == Verdict::TooFewChains);
    }

    void chainsCutShortAreNoWitnesses() {
        Fit fit = steadyFit(4, {4, path(2)});
        fit.chains[3].trace.resize(45);
        QVERIFY(diagnose(fit).verdict == Verdict::TooFewChains);
    }

    void aNodeAtTheCapIsNamed() {
        Fit fit = steadyFit(4, {8, {{0, 3}, {1, 3}}});
        QVERIFY(diagnose(fit).warnings.empty());
        fit.settings.priors.maxParents = 2;
        fit.variables[3].name = "Cz";
        QVERIFY(QString::fromStdString(diagnose(fit).warnings.at(0)).contains("Cz"));
    }

    void driftIsReportedIfItMovesAnEdge() {
        Fit fit = steadyFit(4, {8, path(2)});
        for (Chain& chain : fit.chains) {
            std::ranges::fill(std::span(chain.trace).last(30), TracePoint{.logPosterior = 10.0F + chain.number});
        }
        QVERIFY(!diagnose(fit).drifting);
        fit.chains[0].spells[0].first = fit.chains[1].spells[0].first = 70;
        QVERIFY(diagnose(fit).drifting);
        QVERIFY(QString::fromStdString(diagnose(fit).warnings.at(0)).contains("by up to 0.25"));
        for (const int falling : {0, 2, 4}) { // Chains that wander both ways do not drift.
            std::ranges::fill(std::span(fit.chains[falling].trace).last(30), TracePoint{.logPosterior = -12});
        }
        QVERIFY(!diagnose(fit).drifting);
    }

    void thresholdsSeparateArrowsFromLinks() {
        Grid<double> probability(3, 3);
        probability(0, 1) = 0.96;
        probability(1, 2) = 0.55;
        probability(2, 1) = 0.4;
        const ThresholdedGraph graph = applyThreshold(probability, 0.9);
        QVERIFY((graph.arrows == std::vector<Edge>{{0, 1}}));
        QVERIFY((graph.undirected == std::vector<Edge>{{1, 2}}));
        QCOMPARE(graph.expectedFalseRate, 0.04);
        QCOMPARE(applyThreshold(probability, thresholdForFalseRate(probability, 0.25)).arrows.size(), 2U);
    }

    void aNearMissIsNoDifference() {
        Grid<double> a(3, 3);
        Grid<double> b(3, 3);
        a(0, 1) = a(1, 2) = 0.91;
        b(0, 1) = 0.89;
        b(1, 2) = 0.1;
        const NetworkComparison comparison = compareNetworks(a, b, 0.9);
        QVERIFY((comparison.borderline == std::vector<Edge>{{0, 1}}));
        QVERIFY((comparison.onlyA == std::vector<Edge>{{1, 2}}));
    }

    void pValuesCountTheTrueLabels() {
        Study study{.kind = StudyKind::Shuffles, .replicates = {{0, {network(1, 0.5), network(0, 0.3F)}}}};
        for (int number = 1; number < 20; ++number) {
            study.replicates.push_back({number, {network(number == 1 ? 1 : 0, 0.5), network(0, 0)}});
        }
        const DifferenceTest test = testDifference(study);
        QCOMPARE(test.pValue, 0.1);
        QCOMPARE(test.edgePValue(0, 1), 0.1);
        QCOMPARE(test.edgeQValue(0, 1), 0.1);
        QCOMPARE(test.edgePValue(1, 2), 1.0);
        QCOMPARE(test.edgeQValue(2, 0), 1.0);
    }

    void aMissingLinkOutweighsFlippedDirections() {
        Grid<float> flipped(3, 3);
        flipped(1, 0) = flipped(2, 1) = 1;
        const Study study{.kind = StudyKind::Shuffles,
                          .replicates = {{0, {network(1, 1), network(0, 1)}}, {1, {network(1, 1), flipped}}}};
        const DifferenceTest test = testDifference(study);
        QVERIFY(test.shuffled[0] > 0 && test.shuffled[0] < test.observed);
    }

    void basesAreMatchedInOrderAndSign() {
        const Band flat{{1, 1}, {0, 0}, {2, 2}};
        const Band falling{{1, -1}, {0.5, -3}, {2, 0}};
        const Band rising{{-1, 1}, {-2, 0}, {-0.5, 3}};
        const BasisSummary aligned =
            alignBasis({{0, 1}, {falling, flat}, {0.3, 0.7}}, {{0, 1}, {flat, rising}, {0.5, 0.5}});
        QCOMPARE(aligned.functions[1].lower, rising.lower);
        QCOMPARE(aligned.varianceShare, (std::vector{0.7, 0.3}));
    }
};

QTEST_APPLESS_MAIN(SummariesTest)
#include "summaries_test.moc"
