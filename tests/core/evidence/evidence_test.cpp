#include "core/dynamics/constants.h"
#include "core/dynamics/scalp_delays.h"
#include "core/evidence/compelled.h"
#include "core/evidence/direction_checks.h"
#include "core/evidence/independence.h"
#include "core/evidence/lag_profile.h"
#include "core/model/checked.h"
#include "core/prepare/sampled_curves.h"
#include "core/simulation/simulation.h"
#include "tests/support/curves.h"
#include "tests/support/delays.h"

#include <QTest>

using namespace flingbn;
using namespace flingbn::test;

namespace {

/// Replaces each pair of values of the first two variables.
CurveSet mixed(CurveSet curves, const std::function<std::pair<double, double>(double, double)>& mix) {
    for (int i = 0; i < curves.subjectCount(); ++i) {
        for (std::size_t t = 0; t < curves.values(i, 0).size(); ++t) {
            std::tie(curves.values(i, 0)[t], curves.values(i, 1)[t]) =
                mix(curves.values(i, 0)[t], curves.values(i, 1)[t]);
        }
    }
    return curves;
}

EdgeRules rulesFor(int count, const Knowledge& knowledge = {}) {
    std::vector<std::string> names(count);
    std::ranges::generate(names, [number = 0]() mutable { return 'v' + std::to_string(++number); });
    return {knowledge, names, 12};
}

struct Checked {
    DirectionChecks checks;
    Grid<float> probability;
};

/// The checks of a model that is sure of these edges.
Checked check(const CurveSet& curves, const std::vector<Edge>& sure, const Knowledge& knowledge = {}) {
    Grid<float> model(curves.variableCount(), curves.variableCount());
    for (const Edge edge : sure) {
        model(edge.from, edge.to) = 1;
    }
    const DirectionChecks checks =
        checkDirections(prepareModelData(curves, {}), rulesFor(curves.variableCount(), knowledge), model,
                        isScalpRecording(curves.variables()));
    return {checks, checked(model, checks.links)};
}

} // namespace

class EvidenceTest : public QObject {
    Q_OBJECT

private slots:
    void timeReversalFindsWhoLeadsAndTheProfileByHowMuch() {
        for (const int lag : {1, 3}) {
            for (const double strength : {0.5, -0.5}) {
                const CurveSet curves = delayedCurves(2, {{{0, 1}, lag, strength}});
                const std::vector<dynamics::ScalpDelay> found = dynamics::scalpDelays(curves, {});
                QVERIFY(found.size() == 1 && found[0].edge == (Edge{0, 1}) && found[0].probability > 0.99);
                QCOMPARE(delayOf(lagProfile(curves, {0, 1})), lag);
            }
        }
    }

    void timeReversalWorksOnBandPassedCurves() {
        CurveSet curves = delayedCurves(2, {{{0, 1}, 3, 0.8}}, 60, 256, rhythm(0.08, 0.9));
        Journal journal;
        applySignalSteps(curves, {curves.variables(), 2}, {.band = Interval{0.06, 0.1}}, journal, {});
        QVERIFY(dynamics::scalpDelays(curves, {}).at(0).edge == (Edge{0, 1}));
    }

    void theCleanerOfTwoMeasurementsDoesNotLead() {
        Random random(5);
        const CurveSet curves =
            mixed(delayedCurves(2, {}), [&](double x, double) { return std::pair(x, x + random.normal()); });
        QVERIFY(dynamics::scalpDelays(curves, {}).empty());
    }

    void aConnectionThatLeaksToNeighboursIsFoundOnce() {
        const CurveSet curves = mixed(delayedCurves(3, {{{0, 2}, 2, 0.7}}), [](double source, double own) {
            return std::pair(source, 0.8 * source + 0.5 * own);
        });
        const std::vector<dynamics::ScalpDelay> found = dynamics::scalpDelays(curves, {});
        QVERIFY(found.size() == 1 && found[0].edge == (Edge{0, 2}));
    }

    void whatRequiredEdgesImplyIsAssumedToo() {
        const Checked result = check(delayedCurves(3, {{{0, 2}, 1, 0.7}}), {{2, 1}, {1, 0}, {2, 0}},
                                     {.required = {{"v3", "v2"}, {"v2", "v1"}}});
        QCOMPARE(result.probability(2, 0), 1);
        QCOMPARE(result.probability(0, 2), 0);
    }

    void onTheScalpOnlyADelayConfirms() {
        CurveSet curves = mixed(delayedCurves(4, {{{2, 3}, 2, 0.7}}),
                                [](double a, double b) { return std::pair(a + 0.5 * b, b + 0.5 * a); });
        for (int j = 0; j < 4; ++j) {
            curves.variable(j).kind = VariableKind::Scalp;
        }
        const Checked result = check(curves, {{0, 1}});
        QVERIFY(result.probability(0, 1) <= 0.75 && result.probability(0, 1) + result.probability(1, 0) > 0.999);
        QVERIFY(result.checks.links.at(0).doubt == Doubt::Conduction);
        QVERIFY(result.probability(2, 3) > 0.99 && result.checks.links.at(1).doubt == Doubt::None);
    }

    void dependenceFindsCurvesAndGrowingDisturbances() {
        const auto zOf = [](const std::function<double(double, double)>& effect) {
            constexpr int subjects = 300;
            Random random(7);
            std::vector<Rows> scores(2, Rows(2, subjects));
            for (int cell = 0; cell < 2 * subjects; ++cell) {
                const double cause = scores[0][cell % 2][cell / 2] = random.laplace(1);
                scores[1][cell % 2][cell / 2] = effect(cause, random.laplace(1));
            }
            return dependence(scores, random.permutation(subjects), {0, 1}, {}).value();
        };
        QVERIFY(zOf([](double x, double e) { return x + e; }) < dynamics::clearZ);
        QVERIFY(zOf([](double x, double e) { return x + std::abs(x) + e; }) > 2 * dynamics::clearZ);
        QVERIFY(zOf([](double x, double e) { return x + e * (0.2 + std::abs(x)); }) > 2 * dynamics::clearZ);
    }

    void unequalNumbersOfVisitsAreNoDependence() {
        Simulation made = simulate({.subjects = 400,
                                    .variables = 6,
                                    .points = 14,
                                    .uneven = true,
                                    .components = 3,
                                    .degree = 3,
                                    .effectSize = 0.5,
                                    .equalVariances = true});
        for (int i = 0; i < made.curves.subjectCount(); i += 3) {
            for (int j = 0; j < made.curves.variableCount(); ++j) {
                made.curves.setCurve(i, j, Vector{made.curves.times(i, j)[0]}, {made.curves.values(i, j)[0]});
            }
        }
        QVERIFY(check(made.curves, made.truth.edges).checks.dependent.empty());
    }

    void collidersAndTheirConsequencesAreCompelled() {
        const EdgeRules rules = rulesFor(6);
        AcyclicGraph graph(6, rules);
        for (const Edge edge : std::vector<Edge>{{0, 2}, {1, 2}, {2, 3}, {4, 0}, {4, 5}}) {
            QVERIFY(graph.add(edge));
        }
        QVERIFY(!graph.add({3, 4}));
        QVERIFY(compelledEdges(graph, rules) == (std::set<Edge>{{0, 2}, {1, 2}, {2, 3}}));
        AcyclicGraph twoColliders(6, rules);
        for (const Edge edge : std::vector<Edge>{{0, 2}, {1, 2}, {0, 3}, {1, 3}, {2, 3}}) {
            twoColliders.add(edge);
        }
        QVERIFY(compelledEdges(twoColliders, rules) == (std::set<Edge>{{0, 2}, {1, 2}, {0, 3}, {1, 3}}));
    }

    void aShapeThatCannotBeTestedConfirmsNothing() {
        const Simulation made = simulate({.subjects = 200, .variables = 4, .points = 30, .components = 3, .degree = 3});
        const Edge edge = made.truth.edges.at(0);
        QVERIFY(check(made.curves, made.truth.edges).probability(edge.from, edge.to) > 0.99);
        const Checked few = check(made.curves.withSubjects(Random(1).permutation(14)), made.truth.edges);
        QCOMPARE(few.probability(edge.from, edge.to), 0.75F);
        QVERIFY(checkOf(few.checks.links, edge)->evidence == Evidence::None);
    }
};

QTEST_APPLESS_MAIN(EvidenceTest)
#include "evidence_test.moc"
