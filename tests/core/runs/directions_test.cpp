// Whole fits of curves that break the paper's assumptions.
#include "core/analysis/analysis.h"
#include "core/evidence/curvature.h"
#include "core/evidence/skew.h"
#include "core/posterior/effects.h"
#include "core/results/direction_words.h"
#include "core/results/methods.h"
#include "core/runs/refits.h"
#include "core/simulation/examples.h"
#include "tests/support/curves.h"
#include "tests/support/delays.h"
#include "tests/support/recovery.h"

#include <QTest>
#include <cmath>

using namespace flingbn;
using namespace flingbn::test;

namespace {

double matthews(const Fit& fit, const std::vector<Edge>& truth) {
    return recovery(summariseEdges(fit).probability, truth).matthews;
}

std::vector<Edge> sureArrows(const Fit& fit) {
    return applyThreshold(summariseEdges(fit).probability, 0.9).arrows;
}

QString methodsOf(const CurveSet& curves, const Fit& fit) {
    return QString::fromStdString(methodsParagraph({.curves = std::make_shared<CurveSet>(curves)},
                                                   {.fit = std::make_shared<Fit>(fit)},
                                                   showGraph(summariseNetwork(fit), {})));
}

const FitSettings brief{.chains = 4, .iterations = 200, .maxIterations = 0};

} // namespace

class DirectionsTest : public QObject {
    Q_OBJECT

private slots:
    void theLawFollowsTheData() {
        SimulationDesign design{.subjects = 150,
                                .variables = 10,
                                .points = 40,
                                .components = 4,
                                .degree = 2.5,
                                .effectSize = 0.5,
                                .equalVariances = true};
        QVERIFY(fitCurves(simulate(design).curves, {.chains = 1, .iterations = 10}).frame.law == LawKind::Independent);
        design.world = World::OwnShapes;
        const Simulation own = simulate(design);
        const Fit fit = fitCurves(own.curves, brief);
        QVERIFY(fit.frame.law == LawKind::Free);
        QCOMPARE(matthews(fit, own.truth.edges), 1.0);
        QVERIFY(judgeDirections(fit).standing == DirectionVerdict::Standing::Sound);
        QVERIFY(methodsOf(own.curves, fit).contains("Student's t, with a free covariance"));
        // Draws whose rotations were left as they came would cancel.
        for (const Band& function : summariseBasis(fit, 40).functions) {
            QVERIFY(std::abs(dot(function.mean, function.mean) / 40 - 1) < 0.05);
        }
        FitSettings papers = brief;
        papers.law = LawKind::Independent;
        QVERIFY(matthews(fitCurves(own.curves, papers), own.truth.edges) < 0.9);
    }

    void theFreeLawFindsTheGraphFromAFewVisits() {
        const Simulation visits = simulate({.subjects = 300,
                                            .variables = 8,
                                            .points = 8,
                                            .uneven = true,
                                            .components = 3,
                                            .equalVariances = true,
                                            .world = World::OwnShapes});
        QVERIFY(matthews(fitCurves(visits.curves, brief), visits.truth.edges) > 0.85);
    }

    void delaysAreFollowedAndTheEffectsAgree() {
        const std::vector<Edge> truth = {{0, 1}, {1, 2}};
        const CurveSet curves = delayedCurves(3, {{truth[0], 2, 0.6}, {truth[1], 1, 0.6}});
        const Fit fit = fitCurves(curves, brief);
        QVERIFY(sureArrows(fit) == truth);
        QCOMPARE(directionReason(summariseNetwork(fit), {"Rain", "flow", "silt"}, fit.timeAxis, {1, 0}),
                 "Rain comes about 2 days before flow.");
        QCOMPARE(judgeDirections(fit).headline, "The direction is confirmed for 2 of 2 links.");
        const auto reached = [&](int variable) {
            return std::ranges::count_if(whatIf(fit, {variable, 10, 20, 1}).responses,
                                         [](const Response& one) { return one.descendantProbability > 0.2; });
        };
        QVERIFY(reached(0) == 2 && reached(2) == 0);

        const Study subsets = runStudy(curves, planSubsets(resolvedSettings(fit), 4));
        for (const Edge edge : truth) {
            QCOMPARE(summariseStability(subsets).edge(edge.from, edge.to), 1.0);
        }
    }

    void aFitThatHasNotEndedHasNoSureArrow() {
        Fit fit = fitCurves(simulate({.variables = 4, .points = 20, .components = 2}).curves, brief);
        QVERIFY(!sureArrows(fit).empty());
        fit.checks.reset();
        QVERIFY(sureArrows(fit).empty());
        QCOMPARE(judgeDirections(fit).headline, "No direction is confirmed yet.");
        FitSettings settings = brief;
        settings.knowledge.required = {{"v1", "v2"}};
        fit = fitCurves(delayedCurves(2, {}), settings);
        fit.checks.reset();
        QCOMPARE(summariseEdges(fit).probability(0, 1), 1.0);
    }

    void aCurvedRelationIsFoundOnTheLogScale() {
        const Simulation plain =
            simulate({.variables = 6, .points = 30, .components = 2, .degree = 3, .equalVariances = true});
        const CurveSet skewed =
            changed(plain.curves, [](int j, double, double x) { return j % 2 == 0 ? std::exp(1.5 * x) : x; });
        const Fit fit = fitCurves(skewed, brief);
        QCOMPARE(matthews(fit, plain.truth.edges), 1.0);
        QCOMPARE(fit.fittedUnit(0), "log");
        QVERIFY(methodsOf(skewed, fit).contains("v1, v3 and v5 were fitted as their logarithms"));
        const FittedCurve fitted = fittedCurve(fit, skewed, 3, 0, 30);
        for (int t = 0; t < 30; ++t) {
            QVERIFY(std::abs(std::log(fitted.values[t] / skewed.values(3, 0)[t])) < 1);
        }
    }

    // Taken as linear, a rectified cause leaves tails that can make the model sure of the reverse.
    void aCurvedEffectPointsFromItsCause() {
        for (const std::uint64_t seed : {1, 2, 3}) {
            CurveSet curves = simulate({.subjects = 150,
                                        .variables = 2,
                                        .points = 30,
                                        .components = 3,
                                        .degree = 0,
                                        .signalToNoise = 20,
                                        .equalVariances = true,
                                        .seed = seed})
                                  .curves;
            const ModelData unrelated = prepareModelData(curves, {});
            QVERIFY(!curvedDirection(unrelated, {0, 1}, {}, {}));
            for (int i = 0; i < curves.subjectCount(); ++i) {
                std::ranges::transform(curves.values(i, 0), curves.values(i, 1), curves.values(i, 1).begin(),
                                       [](double cause, double own) { return own + 2 * std::max(cause, 0.0); });
            }
            const ModelData data = prepareModelData(curves, {.basisFunctions = 3, .powers = Powers()});
            QVERIFY(curvedDirection(data, {0, 1}, {}, {}).value_or(0) > 5);
            QCOMPARE(curvedDirection(data, {1, 0}, {}, {}).value_or(0),
                     -curvedDirection(data, {0, 1}, {}, {}).value_or(0));
        }
    }

    void skewShowsTheDirection() {
        constexpr int subjects = 300;
        Random random(6);
        std::vector<Rows> scores(2, Rows(2, subjects));
        for (int i = 0; i < 2 * subjects; ++i) {
            scores[0][i % 2][i / 2] = random.gamma(3);
            scores[1][i % 2][i / 2] = random.gamma(3) + 0.8 * scores[0][i % 2][i / 2];
        }
        const double ratio = skewRatio(scores, subjects, {0, 1}, {}, {});
        QVERIFY(ratio > 8);
        QCOMPARE(skewRatio(scores, subjects, {1, 0}, {}, {}), -ratio);
    }

    void groupsShareTheirPowersAndLaw() {
        CurveSet curves = changed(delayedCurves(2, {{{0, 1}, 2, 0.6}}),
                                  [](int j, double, double x) { return j == 0 ? std::exp(x) : x; });
        for (int i = 0; i < curves.subjectCount(); ++i) {
            curves.subject(i).group = i % 2 == 0 ? "a" : "b";
        }
        const FitSettings shared = sharedSettings(curves, "a", "b", brief);
        QVERIFY(shared.law == LawKind::Free && shared.powers == (Powers{{"v1", 0}}));
        for (const Replicate& replicate : runStudy(curves, planShuffles(shared, "a", "b", 1)).replicates) {
            QVERIFY(replicate.networks.at(0)(0, 1) > 0.9 && replicate.networks.at(1)(0, 1) > 0.9);
        }
    }

    void theGraphIsFoundUnderAutoregressiveNoise() {
        const Simulation clean =
            simulate({.variables = 8, .components = 3, .degree = 3, .signalToNoise = 1e4, .equalVariances = true});
        Random random(2);
        double noise = 0;
        const CurveSet noisy = changed(clean.curves, [&](int, double, double x) {
            return x + 0.3 * (noise = 0.8 * noise + 0.6 * random.normal());
        });
        const Fit fit = fitCurves(noisy, brief);
        QVERIFY(std::abs(fit.frame.noiseCorrelation - 0.8) < 0.05);
        QVERIFY(matthews(fit, clean.truth.edges) > 0.9);
        QVERIFY(methodsOf(noisy, fit).contains("first-order autoregressive, with a correlation of 0."));
    }

    void theGraphIsFoundWhereNoiseIsReweighted() {
        const std::vector<Edge> truth = {{0, 1}, {1, 2}, {3, 4}};
        const CurveSet rhythms =
            delayedCurves(6, {{truth[0], 2, 1}, {truth[1], 2, 1}, {truth[2], 3, 1}}, 80, 64, rhythm(0.15, 0.9));
        FitSettings basis = brief;
        basis.engine = Engine::Basis;
        const Fit fit = fitCurves(rhythms, basis);
        QVERIFY(fit.frame.noiseWithinBasis < 0.7);
        const EdgeSummary alone = summariseEdges(fit, Reading::ModelAlone);
        for (const Edge edge : truth) {
            QVERIFY(alone.link(edge.from, edge.to) > 0.9);
        }
        QVERIFY(alone.link(0, 3) + alone.link(2, 4) + alone.link(1, 5) < 0.1);
        QVERIFY(sureArrows(fitCurves(rhythms, brief)) == truth);
        QVERIFY(methodsOf(rhythms, fit).contains("the noise variance within its span was taken to be"));
    }

    void theExamplesAreRecovered() {
        const Simulation clinic = simulateExample(Example::Clinic);
        const Fit visits = fitCurves(clinic.curves, brief);
        QVERIFY(sureArrows(visits) == clinic.truth.edges);
        const Slopes slopes = summariseSlopes(visits, clinic.curves);
        for (const DelayedEffect& effect : clinic.truth.dynamics->effects) {
            QVERIFY(slopes.of(effect.edge)->effect * effect.strength > 0);
        }
        QVERIFY(visits.frame.law == LawKind::Free && visits.frame.powers.size() == 1);

        Simulation eeg = simulateExample(Example::Eeg);
        const Fit scalp = fitCurves(eeg.curves.withSubjects(eeg.curves.subjectsOf("controls")), brief);
        std::ranges::sort(eeg.truth.edges);
        QVERIFY(sureArrows(scalp) == eeg.truth.edges);
        QVERIFY(tallyDirections(scalp).conducted > 10);
    }

    void delaysAreWordedInTheDataUnit() {
        QCOMPARE(durationText(0.0234, {"Time", "s"}), "23 ms");
        QCOMPARE(durationText(1, {"Time", "months"}), "1 month");
        QCOMPARE(durationText(364.6, {"day"}), "365 days");
        QCOMPARE(durationText(0.5, {"time"}), "0.5 time units");
        QCOMPARE(durationText(2, {"age"}), "2 units of age");
    }
};

QTEST_APPLESS_MAIN(DirectionsTest)
#include "directions_test.moc"
