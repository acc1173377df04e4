#include "core/evidence/compelled.h"
#include "core/evidence/direction_checks.h"
#include "core/evidence/independence.h"
#include "core/evidence/pooled_shape.h"
#include "core/evidence/weighing.h"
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

/// Keeps some of each curve's points, the same ones for all of a subject's variables if `together`.
CurveSet atVisits(const CurveSet& curves, int visits, bool together) {
    CurveSet sparse(curves.subjects(), curves.variables());
    Random random(4);
    std::vector<int> seen;
    for (int i = 0; i < curves.subjectCount(); ++i) {
        for (int j = 0; j < curves.variableCount(); ++j) {
            if (j == 0 || !together) {
                seen = random.permutation(static_cast<int>(curves.times(i, j).size()));
                seen.resize(visits);
                std::ranges::sort(seen);
            }
            Vector values(visits);
            std::ranges::transform(seen, values.begin(), [&](int t) { return curves.values(i, j)[t]; });
            sparse.setCurve(i, j, Vector(seen.begin(), seen.end()), values);
        }
    }
    return sparse;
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
        checkDirections(prepareModelData(curves, {}), rulesFor(curves.variableCount(), knowledge), model);
    return {checks, checked(model, checks.links)};
}

double directionOf(const Findings& findings) {
    Grid<float> model(2, 2);
    model(0, 1) = static_cast<float>(findings.forward);
    model(1, 0) = static_cast<float>(findings.backward);
    return checked(model, {weigh(findings)})(0, 1);
}

} // namespace

class EvidenceTest : public QObject {
    Q_OBJECT

private slots:
    void timeOrderFindsWhoLeadsAndByHowMuch() {
        for (const int lag : {1, 3}) {
            for (const double strength : {0.5, -0.5}) {
                const TimeOrder order(delayedCurves(2, {{{0, 1}, lag, strength}}));
                const Precedence found = order.of({0, 1});
                QVERIFY(found.z > 4 && !found.bothWays);
                QVERIFY(std::abs(order.of({1, 0}).z + found.z) < 1e-9);
                QCOMPARE(delayOf(order.profile(0, {0, 1})), lag);
            }
        }
    }

    void aSlowEffectIsFoundInAveragedCurves() {
        const TimeOrder order(delayedCurves(2, {{{0, 1}, 16, 0.4}}, 60, 160, {0.3, 0}));
        const Precedence found = order.of({0, 1});
        QVERIFY(std::abs(order.zAt(0, {0, 1}, {})) < decisiveOrder && found.z > 4);
        QCOMPARE(delayOf(order.profile(found.resolution, {0, 1})), 16);
    }

    void timeOrderWorksOnBandPassedCurves() {
        CurveSet curves = delayedCurves(2, {{{0, 1}, 3, 0.8}}, 60, 256, rhythm(0.08, 0.9));
        Journal journal;
        applySignalSteps(curves, {curves.variables(), 2}, {.band = Interval{0.06, 0.1}}, journal, {});
        QVERIFY(TimeOrder(curves).of({0, 1}).z > 4);
    }

    void timeOrderWorksOnUnevenVisits() {
        const CurveSet whole = delayedCurves(2, {{{0, 1}, 2, 0.5}}, 300, 24);
        for (const bool together : {true, false}) {
            QVERIFY(TimeOrder(atVisits(whole, 8, together)).of({0, 1}).z > 4);
        }
        QCOMPARE(TimeOrder(atVisits(whole, 2, true)).of({0, 1}).z, 0.0);
        QCOMPARE(TimeOrder(whole.withSubjects(std::vector{0, 1, 2, 3, 4})).of({0, 1}).z, 0.0);
    }

    void theCleanerOfTwoMeasurementsDoesNotLead() {
        Random random(5);
        const Precedence found = TimeOrder(mixed(delayedCurves(2, {}), [&](double x, double) {
                                     return std::pair(x, x + random.normal());
                                 })).of({0, 1});
        QVERIFY(found.netGain > 4);
        QVERIFY(std::abs(found.z) < decisiveOrder);
    }

    void feedbackRunsBothWaysAndIsNotConfirmed() {
        Random random(6);
        std::pair<double, double> last;
        const CurveSet curves = mixed(delayedCurves(2, {}), [&](double, double) {
            return last = {0.4 * last.first + 0.45 * last.second + random.normal(),
                           0.4 * last.second + 0.45 * last.first + random.normal()};
        });
        const Checked result = check(curves, {{0, 1}});
        QVERIFY(result.checks.links.at(0).bothWays && result.checks.links[0].evidence == Evidence::None);
        QVERIFY(result.probability(0, 1) < 0.9);
    }

    void timeOrderReversesTheModelAndAddsOnlyDirectLinks() {
        const CurveSet curves = delayedCurves(4, {{{0, 1}, 1, 0.7}, {{1, 2}, 2, 0.7}}, 100);
        const Checked result = check(curves, {{1, 0}});
        for (int cell = 0; cell < 16; ++cell) {
            const Edge edge{cell / 4, cell % 4};
            const bool real = edge == Edge{0, 1} || edge == Edge{1, 2};
            QVERIFY(real ? result.probability(edge.from, edge.to) > 0.99
                         : result.probability(edge.from, edge.to) < 0.01);
        }
        QVERIFY(checkOf(result.checks.links, {2, 1})->evidence == Evidence::TimeOrder);
    }

    void priorKnowledgeOutranksTimeOrder() {
        const Checked result = check(delayedCurves(3, {{{0, 1}, 1, 0.7}, {{0, 2}, 1, 0.7}}), {{1, 0}},
                                     {.forbidden = {{"v1", "v3"}}, .required = {{"v2", "v1"}}});
        QCOMPARE(result.probability(1, 0), 1);
        QCOMPARE(result.probability(0, 1) + result.probability(0, 2), 0);
        QVERIFY(result.checks.links.at(0).evidence == Evidence::Assumed);
        QVERIFY(result.checks.links[0].doubt == Doubt::Contradicted);
    }

    void whatRequiredEdgesImplyIsAssumedToo() {
        const Checked result = check(delayedCurves(3, {{{0, 2}, 1, 0.7}}), {{2, 1}, {1, 0}, {2, 0}},
                                     {.required = {{"v3", "v2"}, {"v2", "v1"}}});
        QCOMPARE(result.probability(2, 0), 1);
        QCOMPARE(result.probability(0, 2), 0);
    }

    void thePapersCurvesHaveNoTimeOrder() {
        for (const bool uneven : {false, true}) {
            const Simulation made = simulate({.subjects = 300,
                                              .variables = 10,
                                              .points = uneven ? 12 : 60,
                                              .uneven = uneven,
                                              .components = 4,
                                              .degree = 3});
            const DirectionChecks checks = check(made.curves, made.truth.edges).checks;
            QCOMPARE(checks.links.size(), made.truth.edges.size());
            QCOMPARE(std::ranges::count(checks.links, 0.0, &LinkCheck::timeOrder), std::ssize(checks.links));
        }
    }

    void onTheScalpOnlyADelayConfirms() {
        CurveSet curves = mixed(delayedCurves(4, {{{2, 3}, 2, 0.7}}),
                                [](double a, double b) { return std::pair(a + 0.5 * b, b + 0.5 * a); });
        for (int j = 0; j < 4; ++j) {
            curves.variable(j).position = Position();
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
        QVERIFY(zOf([](double x, double e) { return x + e; }) < clearDependence);
        QVERIFY(zOf([](double x, double e) { return x + std::abs(x) + e; }) > 2 * clearDependence);
        QVERIFY(zOf([](double x, double e) { return x + e * (0.2 + std::abs(x)); }) > 2 * clearDependence);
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

    void pooledValuesGiveADirectionUnlessGaussian() {
        Random random(8);
        const auto zOf = [&](const std::function<double()>& draw) {
            return pooledShape(mixed(delayedCurves(2, {}, 60, 100),
                                     [&](double, double) {
                                         const double cause = draw();
                                         return std::pair(cause, draw() - 0.8 * cause);
                                     }),
                               {0, 1});
        };
        QVERIFY(zOf([&] { return random.gamma(2); }) > 4);
        QVERIFY(zOf([&] { return random.laplace(1); }) > 4);
        QVERIFY(std::abs(zOf([&] { return random.normal(); })) < 2);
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

    void shapeCountsInFullOnlyWhereTheResidualsPass() {
        Findings findings{.pair = {0, 1}, .forward = 0.98, .backward = 0.02};
        QVERIFY(std::abs(directionOf(findings) - 0.98) < 1e-4 && weigh(findings).evidence == Evidence::Shape);
        findings.compelledForward = true;
        QVERIFY(weigh(findings).evidence == Evidence::Structure);
        findings.dependenceForward = findings.dependenceBackward = 6;
        QVERIFY(std::abs(directionOf(findings) - 0.74) < 1e-4);
        QVERIFY(weigh(findings).evidence == Evidence::None && weigh(findings).doubt == Doubt::Dependent);
        // No number of hints confirms what the test has refused.
        findings.pooledShape = findings.timing.precedence.netGain = 20;
        findings.timing.precedence.z = 2.4;
        QVERIFY(directionOf(findings) < 0.9);
    }

    void neitherAnUntestedShapeNorAWeakOrderConfirms() {
        QVERIFY(!dependence(std::vector(2, Rows(2, 10)), Random(1).permutation(10), {0, 1}, {}));
        QVERIFY(directionOf({.pair = {0, 1}, .forward = 1, .dependenceForward = std::nullopt}) < 0.76);
        QVERIFY(
            directionOf(
                {.pair = {0, 1}, .forward = 0.5, .backward = 0.5, .timing = {.precedence = {.z = 2.4, .netGain = 4}}}) <
            0.9);
    }

    void aConflictIsUndecidedUntilTimeOrderIsClear() {
        Findings findings{.pair = {0, 1}, .forward = 1, .timing = {.precedence = {.z = -3}}};
        QVERIFY(std::abs(directionOf(findings) - 0.5) < 0.2 && weigh(findings).doubt == Doubt::Contradicted);
        findings.timing.precedence.z = -6;
        QVERIFY(directionOf(findings) < 0.01 && weigh(findings).evidence == Evidence::TimeOrder);
    }
};

QTEST_APPLESS_MAIN(EvidenceTest)
#include "evidence_test.moc"
