// Whole fits of curves whose model is known.
#include "core/base/error.h"
#include "core/numeric/dense.h"
#include "core/numeric/random.h"
#include "core/posterior/draws.h"
#include "core/posterior/edges.h"
#include "core/posterior/effects.h"
#include "core/runs/run.h"
#include "core/simulation/simulation.h"
#include "tests/support/recovery.h"

#include <QTest>
#include <cmath>

using namespace flingbn;

namespace {

/// The paper's Example 1: Z1 = e1 and Z2 = Z1 + e2, each seen with noise of variance 0.1. The disturbances are an even
/// mixture of N(0, 0.5) and N(0, 1), or Gaussian.
EdgeSummary exampleOne(int subjects, bool gaussian, int seed = 1) {
    Random random(seed);
    CurveSet curves(std::vector<Subject>(subjects), {{"one"}, {"two"}});
    const Vector times = {0, 1, 2, 3};
    for (int i = 0; i < subjects; ++i) {
        double score = 0;
        for (const int j : {0, 1}) {
            score += std::sqrt(gaussian ? 0.75 : random.uniform() < 0.5 ? 0.5 : 1) * random.normal();
            Vector values(times.size());
            std::ranges::generate(values, [&] { return score + std::sqrt(0.1 * times.size()) * random.normal(); });
            curves.setCurve(i, j, times, values);
        }
    }
    return summariseEdges(fitCurves(curves, {.basisFunctions = 1, .chains = 4, .iterations = 600}));
}

struct Coverage {
    double covered = 0;
    double count = 0;
    double squaredError = 0;
    double squaredTruth = 0;

    void add(double truth, double mean, double lower, double upper) {
        covered += lower <= truth && truth <= upper ? 1 : 0;
        count += 1;
        squaredError += (mean - truth) * (mean - truth);
        squaredTruth += truth * truth;
    }
    double share() const { return covered / count; }
    double relativeError() const { return std::sqrt(squaredError / squaredTruth); }
};

/// The true change in each variable's scores when the curve of `source` is raised by 2 over the first half of the time.
std::vector<Vector> trueChanges(const TrueModel& truth, int source) {
    std::vector<Vector> changes(truth.order.size(), Vector(truth.basis.rows()));
    Vector raise(truth.times.size());
    std::ranges::transform(truth.times, raise.begin(),
                           [&](double time) { return time <= 0.5 ? 2.0 / raise.size() : 0; });
    changes[source] = truth.basis * raise;
    for (std::size_t e = 0; e < truth.edges.size(); ++e) { // The simulator lists edges in causal order.
        if (truth.edges[e].to != source) {
            addScaled(changes[truth.edges[e].to], 1, truth.effects[e] * changes[truth.edges[e].from]);
        }
    }
    return changes;
}

} // namespace

class RecoveryTest : public QObject {
    Q_OBJECT

    static constexpr int points = 60;
    Simulation simulation_;
    Fit fit_;

private slots:
    void initTestCase() {
        simulation_ = simulate(
            {.subjects = 200, .variables = 12, .points = points, .components = 3, .degree = 3, .effectSize = 0.6});
        fit_ = fitCurves(simulation_.curves, {.chains = 4});
    }

    void findsTheGraph() {
        QCOMPARE(fit_.frame.basisFunctions, 3);
        QCOMPARE(test::recovery(summariseEdges(fit_).probability, simulation_.truth.edges).matthews, 1.0);
    }

    void basisIsOrthonormalAndSpansTheTrueOne() {
        for (const Draw* draw : allDraws(fit_)) {
            const Matrix values = basisValues(*draw, points);
            const Matrix own = values * transposed(values);
            const Matrix overlaps = simulation_.truth.basis * transposed(values);
            for (int k = 0; k < 3; ++k) {
                QVERIFY(std::abs(own(k, k) / points - 1) < 0.01 && std::abs(own(k, (k + 1) % 3) / points) < 0.01);
                QVERIFY(dot(overlaps.row(k), overlaps.row(k)) / points / points > 0.99);
            }
        }
        const BasisSummary summary = summariseBasis(fit_, points);
        for (const Band& function : summary.functions) { // Signs left unaligned would cancel.
            QVERIFY(std::abs(dot(function.mean, function.mean) / points - 1) < 0.05);
        }
        QVERIFY(summary.agreement > 0.95);
    }

    void fittedCurvesFollowTheData() {
        const FittedCurve fitted = fittedCurve(fit_, simulation_.curves, 7, 2, points);
        Vector residual = fitted.values;
        addScaled(residual, -1, simulation_.curves.values(7, 2));
        const double noise = fit_.frame.noiseVariance[2] * std::pow(fit_.frame.scales[2], 2);
        QVERIFY(std::abs(dot(residual, residual) / points / noise - 1) < 0.5);
    }

    void effectsAreRecoveredAndTheirIntervalsCover() {
        const TrueModel& truth = simulation_.truth;
        Coverage coverage;
        for (std::size_t e = 0; e < truth.edges.size(); ++e) {
            const Matrix wanted = sandwich(transposed(truth.basis), truth.effects[e]);
            const EffectSurface surface = effectSurface(fit_, truth.edges[e], points);
            for (std::size_t cell = 0; cell < wanted.values().size(); ++cell) {
                coverage.add(wanted.values()[cell], surface.mean.values()[cell], surface.lower.values()[cell],
                             surface.upper.values()[cell]);
            }
        }
        qInfo("covered %.3f, relative error %.3f", coverage.share(), coverage.relativeError());
        QVERIFY(coverage.share() > 0.88 && coverage.share() < 0.99);
        QVERIFY(coverage.relativeError() < 0.15);
    }

    void whatIfGivesTheTrueTotalEffects() {
        const Matrix functions = transposed(simulation_.truth.basis);
        Coverage coverage;
        for (int source = 0; source < fit_.variableCount(); ++source) {
            const std::vector<Vector> changes = trueChanges(simulation_.truth, source);
            const WhatIf answer = whatIf(fit_, {source, 0, 0.5, 2}, points);
            const auto descendants = std::ranges::count_if(changes, [](const Vector& c) { return dot(c, c) > 0; }) - 1;
            QCOMPARE(std::ranges::count_if(answer.responses,
                                           [](const Response& r) { return r.descendantProbability > 0.5; }),
                     descendants);
            for (const Response& response : answer.responses) {
                const Vector wanted = functions * changes[response.variable];
                for (int t = 0; t < points; ++t) {
                    coverage.add(wanted[t], response.change.mean[t], response.change.lower[t],
                                 response.change.upper[t]);
                }
            }
        }
        qInfo("covered %.3f, relative error %.3f", coverage.share(), coverage.relativeError());
        QVERIFY(coverage.share() > 0.85);
        QVERIFY(coverage.relativeError() < 0.15);
        QVERIFY_THROWS_EXCEPTION(Error, whatIf(fit_, {0, 2, 3, 1}));
    }

    void findsTheGraphFromAFewVisits() {
        const Simulation visits = simulate(
            {.subjects = 300, .variables = 8, .points = 7, .uneven = true, .components = 3, .equalVariances = true});
        QVERIFY(test::recovery(summariseEdges(fitCurves(visits.curves, {.chains = 2})).probability, visits.truth.edges)
                    .matthews > 0.85);
    }

    // Strong effects and few points: the first search joins many variables that only share a blurred cause.
    // Without pruning, half of the edges found here are false.
    void blurredScoresLeaveNoFalseEdges() {
        const Simulation blurred =
            simulate({.subjects = 500, .variables = 20, .points = 10, .uneven = true, .seed = 3});
        const test::Recovery found = test::recovery(
            summariseEdges(fitCurves(blurred.curves, {.chains = 2, .iterations = 250, .maxIterations = 0})).probability,
            blurred.truth.edges);
        QVERIFY2(found.matthews > 0.8, qPrintable(QString::number(found.matthews)));
    }

    void findsNothingWhereThereIsNothing() {
        const Simulation none = simulate({.variables = 10, .points = 30, .degree = 0});
        QCOMPARE(test::recovery(summariseEdges(fitCurves(none.curves, {.chains = 2})).probability, {}).found, 0);
    }

    void thePapersPresetFindsASmallGraph() {
        const Simulation small = simulate({.variables = 5, .points = 40, .components = 2, .equalVariances = true});
        FitSettings settings = paperSettings();
        settings.iterations = 1500;
        QVERIFY(
            test::recovery(summariseEdges(fitCurves(small.curves, settings)).probability, small.truth.edges).matthews >
            0.75);
    }

    void priorKnowledgeHoldsInEveryDraw() {
        const auto name = [&](int j) { return simulation_.curves.variables()[j].name; };
        const std::vector<Edge>& edges = simulation_.truth.edges;
        const Edge banned = edges.front();
        const Edge reversed = {edges.back().to, edges.back().from};
        const Edge againstTiers = edges[edges.size() / 2];
        const Knowledge knowledge{{{name(banned.from), name(banned.to)}},
                                  {{name(reversed.from), name(reversed.to)}},
                                  {{name(againstTiers.to)}, {name(againstTiers.from)}}};
        for (const bool searched : {true, false}) {
            const EdgeSummary summary = summariseEdges(fitCurves(
                simulation_.curves,
                {.knowledge = knowledge, .chains = 2, .iterations = 60, .warmupShare = 0, .searchedStart = searched}));
            QCOMPARE(summary.probability(banned.from, banned.to), 0.0);
            QCOMPARE(summary.probability(reversed.from, reversed.to), 1.0);
            QCOMPARE(summary.probability(againstTiers.from, againstTiers.to), 0.0);
        }
    }

    void exampleOneHasADirection() {
        const EdgeSummary summary = exampleOne(30000, false);
        qInfo("one -> two: %.3f", summary.probability(0, 1));
        QVERIFY(summary.probability(0, 1) > 0.95);
    }

    // Any one Gaussian sample leans a little by chance, so several are judged together.
    void itsGaussianCounterExampleHasOnlyALink() {
        constexpr int samples = 8;
        double forward = 0;
        int undecided = 0;
        for (int seed = 1; seed <= samples; ++seed) {
            const EdgeSummary summary = exampleOne(1000, true, seed);
            QVERIFY(summary.link(0, 1) > 0.999);
            forward += summary.probability(0, 1) / samples;
            undecided += std::abs(summary.probability(0, 1) - 0.5) < 0.4 ? 1 : 0;
        }
        QVERIFY(std::abs(forward - 0.5) < 0.25);
        QVERIFY(undecided >= 6);
    }
};

QTEST_APPLESS_MAIN(RecoveryTest)
#include "recovery_test.moc"
