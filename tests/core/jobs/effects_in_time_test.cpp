// Whole fits by the dynamics engine.
#include "core/analysis/analysis_file.h"
#include "core/jobs/fitting.h"
#include "core/posterior/diagnostics.h"
#include "core/posterior/dynamic_effects.h"
#include "core/prepare/checks.h"
#include "core/results/direction_words.h"
#include "core/results/effect_words.h"
#include "core/results/engine_words.h"
#include "core/results/graph_files.h"
#include "core/results/methods.h"
#include "core/results/result_tables.h"
#include "core/runs/engine.h"
#include "core/runs/refits.h"
#include "core/runs/study_plans.h"
#include "core/simulation/simulation.h"
#include "core/validation/validate.h"
#include "tests/support/diaries.h"
#include "tests/support/found_edges.h"
#include "tests/support/time_baselines.h"

#include <QTemporaryDir>
#include <QTest>
#include <cmath>

using namespace flingbn;
using namespace flingbn::test;

namespace {

Analysis analysisOf(const CurveSet& curves, const FitSettings& settings = {}) {
    Analysis analysis;
    analysis.add(DataSet{.name = "diary", .curves = std::make_shared<const CurveSet>(curves)});
    analysis.addPendingFit("", settings);
    completeAnalysis(analysis, 0);
    return analysis;
}

QString findingsOf(const CurveSet& curves) {
    QString text;
    for (const Finding& finding : checkCurves(curves)) {
        text += QString::fromStdString(finding.message.plain());
    }
    return text;
}

/// With the second variable worked out from the first.
CurveSet derived(const std::function<double(std::span<const double>, int)>& formula) {
    CurveSet curves = curvesOf({});
    for (int i = 0; i < curves.subjectCount(); ++i) {
        for (int t = 0; t < 40; ++t) {
            curves.values(i, 1)[t] = std::round(100 * formula(curves.values(i, 0), t)) / 100;
        }
    }
    return curves;
}

/// Each has its own levels and noise, and the second has more noise.
CurveSet measuresOfOneState(std::uint64_t seed) {
    const CurveSet hidden = curvesOf({.variables = 1, .people = 200, .memory = 0.8, .noise = {0}, .seed = seed});
    const CurveSet errors =
        curvesOf({.variables = 2, .people = 200, .memory = 0, .noise = {0, 1.5}, .seed = seed + 100});
    return withAdded(errors, [&](int i, int, double day) { return hidden.values(i, 0)[static_cast<int>(day)]; });
}

} // namespace

class EffectsInTimeTest : public QObject {
    Q_OBJECT

private slots:
    void veryManyVariablesGetTheQuickerEngineAndSaySo() {
        const CurveSet wide = curvesOf({.variables = 257, .people = 20, .days = 6});
        const Fit fit = fitCurves(wide, {.chains = 1, .maxChains = 1, .iterations = 10, .maxIterations = 10});
        QVERIFY(fit.engine() == Engine::Basis);
        QVERIFY(engineSentence(fit).ends_with("take very long to fit with more than 256 variables."));
        QVERIFY(resolveSettings(wide, {.engine = Engine::Dynamics}).engine == Engine::Dynamics);
    }

    void theDataChooseTheEngine() {
        const CurveSet diary = curvesOf({});
        const Fit inTime = fitCurves(diary, {});
        QVERIFY(inTime.engine() == Engine::Dynamics && inTime.contest->z > 3);
        QVERIFY(engineSentence(inTime).starts_with("The network is the dynamics engine's, which predicts"));
        QCOMPARE(std::ssize(summariseBasis(inTime).functions), inTime.frame.basisFunctions);
        const CurveSet papers = simulate({.variables = 4, .points = 30, .components = 3}).curves;
        QVERIFY(resolveSettings(papers, {}).engine == Engine::Basis);
        QVERIFY(resolveSettings(papers, {.engine = Engine::Dynamics}).engine == Engine::Dynamics);
        for (const FitSettings& settings :
             {paperSettings(), FitSettings{.hiddenCauses = 1}, FitSettings{.engine = Engine::Basis}}) {
            QVERIFY(resolveSettings(diary, settings).engine == Engine::Basis);
        }
    }

    // A small part of engines_benchmark.
    void theEngineAndTheUsualMethodsRecoverANoisyDiary() {
        Diary diary = randomDiary(0.22, 1);
        diary.people = 160;
        diary.noise = {0.1, 1.2, 0.1, 1.2, 0.1, 1.2};
        std::set<Edge> truth;
        std::ranges::transform(diary.effects, std::inserter(truth, truth.end()), &DailyEffect::edge);
        const CurveSet curves = curvesOf(diary);
        QVERIFY(std::ranges::equal(sureIn(summariseEdges(fitCurves(curves, {}))), truth));
        QVERIFY(pairwiseGranger(Histories(curves)) == truth && varLingam(Histories(curves)) == truth);
    }

    void aUnitChangesNothing() {
        CurveSet curves = curvesOf({.effects = {{{0, 1}, 0.3}}});
        const Fit plain = fitCurves(curves, {.chains = 2});
        for (int j = 0; j < curves.variableCount(); ++j) {
            curves.variable(j).unit = "µV";
        }
        QVERIFY(fitCurves(curves, {.chains = 2}).chains == plain.chains);
    }

    void aLoopIsTwoArrowsAndOneLink() {
        const CurveSet curves =
            curvesOf({.effects = {{{0, 1}, 0.3}, {{1, 0}, -0.25}, {{1, 2}, 0.3, 2}}, .people = 120});
        const Analysis analysis = analysisOf(curves);
        const NetworkResult result = summariseNetwork(analysis.fits[0], curves);
        QVERIFY(sureIn(result.edges) == (Edges{{0, 1}, {1, 0}, {1, 2}}));
        QVERIFY(std::abs(result.edges.link(0, 1) - 1) < 1e-6 && result.edges.linkError(0, 1) < 1e-6);
        QVERIFY(result.confirmsLoop({0, 1}) && !result.confirmsLoop({1, 2}));
        QVERIFY(directionReason(result, {"A", "B", "C"}, curves.timeAxis(), {0, 1}).starts_with("This is a loop"));
        QCOMPARE(directionReason(result, {"A", "B", "C"}, curves.timeAxis(), {2, 1}), "B comes about 2 days before C.");
        for (const auto& [edge, size, lag] : {DailyEffect{{0, 1}, 0.3}, {{1, 0}, -0.25}, {{1, 2}, 0.3, 2}}) {
            const EdgeSlope& slope = *result.slopes.of(edge);
            QVERIFY(std::abs(slope.effect - size) < slope.upper - slope.lower && slope.upper - slope.lower < 0.35);
            QCOMPARE(slope.delay, lag);
        }
        QVERIFY(effectSentence(curves.variables(), {1, 0}, *result.slopes.of({1, 0}), curves.timeAxis())
                    .find("lower 1 day later") != std::string::npos);
    }

    void aFaintArmBesideAStrongOneIsNoArrow() {
        const Fit fit = fitCurves(
            curvesOf({.variables = 2, .effects = {{{0, 1}, 0.5}, {{1, 0}, -0.06}}, .people = 400, .noise = {0.1}}), {});
        QVERIFY(sureIn(summariseEdges(fit)) == (Edges{{0, 1}}));
    }

    void anEffectInAUIsFoundAndSaidToCurve() {
        const auto inAU = [](std::uint64_t seed) {
            CurveSet curves = curvesOf({.people = 80, .noise = {0.2}, .seed = seed});
            for (int i = 0; i < curves.subjectCount(); ++i) {
                double passed = 0;
                for (std::size_t t = 1; t < curves.values(i, 0).size(); ++t) {
                    passed = 0.6 * passed + 0.4 * std::abs(curves.values(i, 0)[t - 1]);
                    curves.values(i, 1)[t] += passed;
                }
            }
            return curves;
        };
        const CurveSet curves = inAU(1);
        const Fit fit = fitCurves(curves, {});
        QVERIFY(sureIn(summariseEdges(fit)) == (Edges{{0, 1}}));
        const EdgeSlope slope = *dynamicSlopes(fit).of({0, 1});
        QVERIFY(slope.bend == 1 && slope.poorSummary());
        QVERIFY(effectSentence(fit.variables, {0, 1}, slope).starts_with("The effect curves upwards"));
        QVERIFY(validateOn(fit, curves, inAU(2)).arrows.at(0).share.lower > 0.5);
    }

    void skewAndLevelsThatCurveTogetherMakeNoBend() {
        const Vector levels = standardNormals(200, 4);
        const CurveSet curves = withAdded(curvesOf({.effects = {{{0, 1}, 0.3}},
                                                    .people = 200,
                                                    .days = 15,
                                                    .push = [](Random& random) { return random.gamma(1) - 1; }}),
                                          [&](int i, int j, double) {
                                              return j == 0 ? 3 * levels[i] : j == 2 ? 3 * std::abs(levels[i]) : 0;
                                          });
        QVERIFY(linksOf(fitCurves(curves, {.engine = Engine::Dynamics})) == (Edges{{0, 1}}));
    }

    void aCleanEffectDoesNotCauseItsNoisyCause() {
        const Fit fit =
            fitCurves(curvesOf({.variables = 2, .effects = {{{0, 1}, 0.3}}, .people = 200, .noise = {1.2, 0.1}}), {});
        QVERIFY(sureIn(summariseEdges(fit)) == (Edges{{0, 1}}) && summariseEdges(fit).probability(1, 0) < 0.3);
    }

    void twoMeasuresOfOneHiddenStateAreLinkedWithoutAnArrow() {
        for (std::uint64_t seed = 1; seed <= 4; ++seed) {
            const Fit fit = fitCurves(measuresOfOneState(seed), {});
            QVERIFY(linksOf(fit) == (Edges{{0, 1}}));
            QVERIFY(sureIn(summariseEdges(fit)).empty());
        }
    }

    void anEffectWithinAStepKeepsItsDirectionWhicheverEndIsNoisier() {
        for (const Vector& noise : {Vector{0.2, 1.5}, Vector{1, 0.2}}) {
            const CurveSet curves =
                curvesOf({.variables = 2, .effects = {{{0, 1}, 1, 0}}, .people = 120, .noise = noise});
            QVERIFY(sureIn(summariseEdges(fitCurves(curves, {}))) == (Edges{{0, 1}}));
        }
    }

    void theThreeNetworksAreKeptApart() {
        const Vector traits = standardNormals(100, 2);
        const CurveSet curves =
            withAdded(curvesOf({.variables = 4,
                                .effects = {{{0, 1}, 0.3}, {{2, 3}, 0.6, 0}},
                                .people = 100,
                                .push = [](Random& random) { return random.laplace(0.7); }}),
                      [&](int i, int j, double) { return j < 2 ? (j == 0 ? 3 : -3) * traits[i] : 0; });
        const Analysis analysis = analysisOf(curves);
        const auto network = [&](NetworkKind kind) {
            return summariseNetwork(analysis.fits[0], curves, View{.network = kind});
        };
        const NetworkResult delayed = network(NetworkKind::Delayed);
        QVERIFY(delayed.edges.probability(0, 1) > 0.99 && delayed.slopes.of({0, 1})->lower > 0.15);
        const NetworkResult sameTime = network(NetworkKind::SameTime);
        QVERIFY(sureIn(sameTime.edges) == (Edges{{2, 3}}) && sameTime.edges.link(0, 1) < 0.2);
        const NetworkResult between = network(NetworkKind::Between);
        QVERIFY(sureIn(between.edges) == (Edges{{0, 1}}) && between.slopes.of({0, 1})->upper < -0.7);
        QVERIFY(dotText(between, showGraph(between, {})).find("dir=none") != std::string::npos);
        const EdgeSlope quick = *network(NetworkKind::Effects).slopes.of({2, 3});
        QVERIFY(quick.delay == 0 && std::abs(quick.effect - 0.6) < 0.1);
        QVERIFY(std::abs(impulseResponse(*analysis.fits[0].fit, {2, 3}).effect.mean[0] - 0.6) < 0.1);
    }

    void twoCausesOfOneEffectAreNotLinked() {
        const Fit fit =
            fitCurves(curvesOf({.effects = {{{0, 2}, 0.5, 0}, {{1, 2}, 0.5, 0}}, .people = 150, .noise = {0.1}}), {});
        QVERIFY(linksOf(fit) == (Edges{{0, 2}, {1, 2}}));
    }

    void longCurvesOfFewPeopleGiveNoCertainty() {
        int sure = 0;
        for (const std::uint64_t seed : {1, 2, 3, 4}) {
            // Each person has strong effects, of either sign.
            const Diary diary{.effects = {{{0, 1}}, {{1, 2}}}, .people = 6, .days = 500, .variety = 0.25, .seed = seed};
            sure += static_cast<int>(sureIn(summariseEdges(fitCurves(curvesOf(diary), {}))).size());
        }
        QVERIFY2(sure <= 1, qPrintable(QString::number(sure)));
    }

    void sharedShapesMakeNoLinks() {
        const Vector own = standardNormals(80, 3);
        const std::vector<std::pair<std::string, std::function<double(int, int, double)>>> shapes = {
            {"weekly rhythm", [](int i, int j, double t) { return (static_cast<int>(t) + i + j) % 7 < 2 ? 2.0 : 0; }},
            {"shift in time",
             [&](int i, int j, double t) { return 5 * std::exp(-std::pow(t - 17 - 3 * j - 2.5 * own[i], 2) / 32); }},
            {"trend", [&](int i, int, double t) { return own[i] * t / 10; }}};
        for (const auto& [name, shape] : shapes) {
            const Fit fit = fitCurves(withAdded(curvesOf({.effects = {{{0, 1}, 0.3}}, .people = 80}), shape), {});
            QVERIFY2(fit.dynamics && std::ranges::count(fit.dynamics->shapes, name) == 1, name.c_str());
            QVERIFY2(linksOf(fit) == (Edges{{0, 1}}) && sureIn(summariseEdges(fit)) == (Edges{{0, 1}}), name.c_str());
        }
        QVERIFY(fitCurves(curvesOf({}), {}).dynamics->shapes.empty());
    }

    void valuesThatWereWorkedOutArePointedOut() {
        QVERIFY(findingsOf(derived([](auto x, int t) {
                    return t < 2 ? 0 : (x[t] + x[t - 1] + x[t - 2]) / 3;
                })).contains("\"v2\" looks like a rolling mean of 3 values of \"v1\""));
        QVERIFY(findingsOf(derived([](auto x, int t) {
                    return t < 1 ? 0 : x[t] - x[t - 1];
                })).contains("the change from one value to the next in \"v1\""));
        QVERIFY(findingsOf(derived([](auto x, int t) {
                    return x[t] - x[0];
                })).contains("the change from the first value of \"v1\""));
        QVERIFY(findingsOf(derived([](auto x, int t) {
                    return x[39 - t / 3];
                })).contains("repeat the one before exactly in v2"));
        const QString floored = findingsOf(derived([](auto x, int t) { return std::max(0.0, x[39 - t]); }));
        QVERIFY(!floored.contains("repeat") && !floored.contains("looks like"));
    }

    void theResponseFollowsTheEffect() {
        const CurveSet plain = curvesOf({.effects = {{{0, 1}, 0.3}, {{1, 2}, 0.4}}, .people = 600});
        const Fit fit = fitCurves(
            withAdded(plain,
                      [&](int i, int j, double t) { return j == 1 ? 9 * plain.values(i, 1)[static_cast<int>(t)] : 0; }),
            {});
        const ImpulseResponse response = impulseResponse(fit, {0, 1});
        for (int t = 0; t < 6; ++t) {
            const double truth = 10 * 0.3 * t * std::pow(0.6, t - 1);
            QCOMPARE(response.times[t], t);
            QVERIFY(std::abs(response.effect.mean[t] - truth) < 0.4 &&
                    response.effect.upper[t] - response.effect.lower[t] < 1.5);
        }
        const WhatIf held = whatIf(fit, {0, 10, 30, 2});
        QVERIFY(held.applied.mean[9] == 0 && std::abs(held.applied.mean[20] - 2) < 1e-9 && held.applied.mean[39] < 0.3);
        QCOMPARE(held.responses.size(), 2U);
        QVERIFY(held.responses[1].variable == 2 && held.responses[1].change.mean[9] == 0);
        QVERIFY(std::abs(held.responses[1].change.mean[29] - 2 * 0.3 / 0.4) < 0.3);
    }

    void priorKnowledgeHolds() {
        const FitSettings settings{.knowledge = {.forbidden = {{"v1", "v2"}}, .required = {{"v3", "v1"}}}};
        const EdgeSummary edges = summariseEdges(fitCurves(curvesOf({.effects = {{{0, 1}, 0.3}}}), settings));
        QVERIFY(edges.probability(0, 1) == 0 && edges.probability(2, 0) == 1);
    }

    void partsThreadsAndResumingGiveOneResult() {
        const auto curves = std::make_shared<const CurveSet>(curvesOf({.effects = {{{0, 1}, 0.12}}, .skipped = 0.1}));
        const FitSettings settings{.chains = 4};
        const Fit whole = fitCurves(*curves, settings, {.threads = 1});
        QVERIFY(whole.dynamics && judgeChains(whole).verdict == Verdict::Agree);
        QVERIFY(
            mergeFits({fitCurves(*curves, settings, {.part = {1, 2}}), fitCurves(*curves, settings, {.part = {2, 2}})},
                      *curves) == whole);
        QVERIFY(Run(curves, withMoreChains(fitCurves(*curves, {.chains = 2}), 2)).result().chains == whole.chains);
        QVERIFY(fitCurves(*curves, {.chains = 4, .seed = 2}).chains != whole.chains);
    }

    void aFitIsSavedWholeAndDescribed() {
        const CurveSet curves = curvesOf({.effects = {{{0, 1}, 0.3}, {{1, 0}, -0.3}}});
        const Analysis analysis = analysisOf(curves, {.chains = 2});
        const QTemporaryDir folder;
        const std::string path = folder.filePath("diary.flingbn").toStdString();
        writeAnalysis(path, analysis);
        QVERIFY(*readAnalysis(path).fits[0].fit == *analysis.fits[0].fit);
        const std::string methods = methodsParagraph(analysis.dataSets[0], analysis.fits[0], {});
        QVERIFY(methods.find("1 lag of 1 day") != std::string::npos && methods.find("acyclic") == std::string::npos);
        QCOMPARE(std::ranges::count(edgeTable(analysis.fits[0], curves).columns, "between_correlation"), 1);
    }

    void everySensitivityRefitChangesSomething() {
        const CurveSet curves = curvesOf({.effects = {{{0, 1}, 0.1}}});
        for (const Engine engine : {Engine::Basis, Engine::Dynamics}) {
            FitSettings settings =
                resolveSettings(curves, {.law = LawKind::Free, .chains = 1, .iterations = 20, .engine = engine});
            settings.lags = 1;
            const Study study = planSensitivity(settings, curves.variables());
            std::vector<std::vector<TracePoint>> traces;
            for (int number = 0; number < study.planned; ++number) {
                FitSettings variant = planReplicate(study, curves, number, 0).settings;
                variant.seed = 1;
                const std::vector<TracePoint> trace =
                    prepareEngine(curves, variant, {})->runChain(variant, 0, {}).trace;
                QVERIFY2(std::ranges::count(traces, trace) == 0, qPrintable(QString::number(number)));
                traces.push_back(trace);
            }
        }
    }

    void refitsOnUnevenGridsRunAsLongAsTheFit() {
        const CurveSet uneven = simulate({.variables = 3, .points = 8, .uneven = true, .components = 2}).curves;
        QCOMPARE(planSubsets(resolveSettings(uneven, {}), 2).settings.iterations, longChainIterations);
    }

    void theWorkBeforeTheChainsIsReported() {
        const CurveSet curves = curvesOf({});
        std::vector<std::string> steps;
        prepareEngine(curves, {}, {.onProgress = [&](double, const std::string& step) { steps.push_back(step); }});
        QVERIFY(std::ranges::count(steps, "Fitting 2 lags, step 3") > 0);
        QCOMPARE(steps.back(), "Ordering the same-time links");
    }

    void manyVariablesAreScreenedAndItIsSaid() {
        const Fit fit =
            fitCurves(curvesOf({.variables = 34, .effects = {{{5, 20}, 0.4}}, .days = 20}), {.chains = 2, .lags = 1});
        QVERIFY(sureIn(summariseEdges(fit)) == (Edges{{5, 20}}));
        QVERIFY(fit.warnings.back().message.plain().starts_with("With 34 variables, only the strongest"));
    }
};

QTEST_APPLESS_MAIN(EffectsInTimeTest)
#include "effects_in_time_test.moc"
