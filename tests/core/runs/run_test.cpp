// The life cycle of runs and studies. Nothing here depends on how long anything takes.
#include "core/model/drift.h"
#include "core/posterior/comparison.h"
#include "core/posterior/edges.h"
#include "core/runs/refits.h"
#include "core/runs/run.h"
#include "core/runs/study_plans.h"
#include "core/simulation/simulation.h"

#include <QTest>
#include <cmath>
#include <set>
#include <thread>

using namespace flingbn;

namespace {

CurveSet smallCurves(bool uneven = false, std::uint64_t seed = 1) {
    return simulate({.subjects = 30,
                     .variables = 5,
                     .points = 16,
                     .uneven = uneven,
                     .components = 2,
                     .effectSize = 0.3,
                     .seed = seed})
        .curves;
}

CurveSet twoGroups() {
    CurveSet curves = smallCurves();
    for (int i = 0; i < curves.subjectCount(); ++i) {
        curves.subject(i).group = i < 18 ? "a" : "b";
    }
    return curves;
}

/// Polls until some chain has got so far.
void awaitIteration(Run& run, int iteration) {
    for (;; std::this_thread::yield()) {
        for (const TraceUpdate& update : run.poll().traces) {
            if (update.firstIteration + std::ssize(update.points) > iteration) {
                return;
            }
        }
    }
}

template <typename Action>
QString refusal(Action action) {
    try {
        action();
    } catch (const Error& error) {
        return error.what();
    }
    return {};
}

const FitSettings brief{.chains = 3, .iterations = 40, .maxIterations = 0};
const FitSettings endless{.chains = 2, .iterations = 1000000, .warmupShare = 1e-5};

} // namespace

class RunTest : public QObject {
    Q_OBJECT

    std::shared_ptr<const CurveSet> curves_ = std::make_shared<CurveSet>(smallCurves());

private slots:
    // From the empty graph, ten iterations with no warm-up are far too few.
    void driftingChainsAreLengthenedWithinTheBudget() {
        const CurveSet curves =
            simulate({.subjects = 60, .variables = 12, .points = 16, .components = 2, .degree = 3}).curves;
        FitSettings settings{
            .maxChains = 16, .iterations = 10, .maxIterations = 0, .warmupShare = 0, .searchedStart = false};
        QVERIFY(driftWarning(fitCurves(curves, settings)).has_value());
        settings.maxIterations = 15;
        QCOMPARE(fitCurves(curves, settings).settings.iterations, 15);
        settings.maxIterations = 5000;
        const Fit longer = fitCurves(curves, settings, {.threads = 3});
        QVERIFY(longer.settings.iterations > 10 && longer.settings.iterations < 5000 && !driftWarning(longer));
        QVERIFY(longer == fitCurves(curves, settings, {.threads = 1}));
        QVERIFY(longer == fitCurves(curves, longer.settings));
    }

    void aStopAmongLongerChainsKeepsTheFinishedShorterOnes() {
        const auto curves = std::make_shared<CurveSet>(
            simulate({.subjects = 60, .variables = 12, .points = 16, .components = 2, .degree = 3}).curves);
        Run run(curves,
                FitSettings{
                    .chains = 64, .iterations = 10, .maxIterations = 5000, .warmupShare = 0, .searchedStart = false});
        while (!run.poll().lengthened) {
            std::this_thread::yield();
        }
        run.stop();
        const Fit fit = run.result();
        QCOMPARE(fit.chains.size(), 64U);
        QVERIFY(std::ranges::all_of(
            fit.chains, [&](const Chain& chain) { return std::ssize(chain.trace) == fit.settings.iterations; }));
    }

    void unevenGridsGetLongerChainsUnlessTheLengthIsFixed() {
        QCOMPARE(fitCurves(smallCurves(true), {.chains = 1}).settings.iterations, 400);
        QCOMPARE(fitCurves(smallCurves(true), {.chains = 1, .maxIterations = 0}).settings.iterations, 160);
    }

    void threadsDoNotChangeTheDraws() {
        for (const bool uneven : {false, true}) {
            const CurveSet curves = smallCurves(uneven);
            const FitSettings open{.maxChains = 32, .iterations = 20, .maxIterations = 0};
            const Fit single = fitCurves(curves, open, {.threads = 1});
            QVERIFY(single == fitCurves(curves, open, {.threads = 2}));
            QVERIFY(single == fitCurves(curves, open, {.threads = 11}));
            QVERIFY(single.chains[0] != fitCurves(curves, {.chains = 1, .iterations = 20, .seed = 2}).chains[0]);
        }
    }

    void chainsAreAddedInRoundsUntilSteadyOrSpent() {
        const Fit easy =
            fitCurves(simulate({.variables = 5, .points = 20, .components = 3}).curves, {.iterations = 60});
        QVERIFY(easy.termination == Termination::Agreed);
        QCOMPARE(easy.chains.size(), 8U);
        const CurveSet hard = simulate({.subjects = 12, .variables = 12, .points = 16, .components = 1}).curves;
        const Fit spent = fitCurves(hard, {.maxChains = 20, .iterations = 10});
        QVERIFY(spent.termination == Termination::BudgetSpent);
        QCOMPARE(spent.chains.size(), 20U);
    }

    void everyIterationIsReportedOnce() {
        Run run(curves_, brief);
        std::vector<std::vector<TracePoint>> traces(3);
        RunProgress progress;
        while (progress.stage != RunProgress::Stage::Finished) {
            progress = run.poll();
            for (const TraceUpdate& update : progress.traces) {
                QCOMPARE(update.firstIteration, std::ssize(traces[update.chain]));
                traces[update.chain].insert(traces[update.chain].end(), update.points.begin(), update.points.end());
            }
            std::this_thread::yield();
        }
        const Fit fit = run.result();
        QVERIFY(traces[2] == fit.chains[2].trace);
        QCOMPARE(progress.fraction, 1.0);
        QVERIFY(std::abs(progress.network(0, 1) - summariseEdges(fit, Reading::ModelAlone).probability(0, 1)) < 1e-5);
    }

    void pausingTwiceChangesNothing() {
        Run run(curves_, brief);
        run.pause();
        run.pause();
        run.resume();
        run.resume();
        QVERIFY(run.result() == fitCurves(*curves_, brief));
    }

    void aRunStoppedWhilePausedKeepsItsDraws() {
        Run run(curves_, endless);
        awaitIteration(run, 30);
        run.pause();
        QVERIFY(run.poll().paused);
        QVERIFY(run.poll().traces.empty());
        run.stop();
        const Fit fit = run.result();
        QVERIFY(fit.termination == Termination::Stopped);
        QVERIFY(fit.hasDraws());
        QCOMPARE(summariseEdges(fit).variableCount(), 5);
    }

    void aRunCanBeDroppedAtAnyStage() {
        std::weak_ptr<const CurveSet> watched;
        for (const int stage : {0, 1, 2}) {
            auto curves = std::make_shared<const CurveSet>(*curves_);
            watched = curves;
            {
                Run run(std::move(curves), endless);
                if (stage > 0) {
                    awaitIteration(run, 1);
                }
                if (stage > 1) {
                    run.pause();
                }
            }
            QVERIFY(watched.expired());
        }
    }

    void aFailureComesBackAsItsMessage() {
        QVERIFY(refusal([&] { fitCurves(curves_->withSubjects(std::vector{0, 1}), brief); }).contains("2 subjects"));
    }

    void moreChainsGiveTheLongerRun() {
        FitSettings longer = brief;
        longer.chains = 5;
        Fit earlier = fitCurves(*curves_, brief);
        earlier.settings = longer;
        earlier.chains[1].trace.resize(7); // As if stopped.
        QVERIFY(Run(curves_, earlier).result() == fitCurves(*curves_, longer));
    }

    void partsMergeIntoTheWholeRun() {
        for (const FitSettings& settings : {brief, FitSettings{.maxChains = 24, .iterations = 20}}) {
            const auto part = [&](int index) { return fitCurves(*curves_, settings, {.part = {index, 2}}); };
            QVERIFY(mergeFits({part(2), part(1)}, *curves_) == fitCurves(*curves_, settings));
            QVERIFY(refusal([&] { mergeFits({part(1)}, *curves_); }).contains("missing"));
            QVERIFY(refusal([&] { mergeFits({part(1), part(1), part(2)}, *curves_); }).contains("repeated"));
            const Fit foreign = fitCurves(smallCurves(false, 2), settings, {.part = {2, 2}});
            QVERIFY(refusal([&] { mergeFits({part(1), foreign}, *curves_); }).contains("different data"));
        }
    }

    void awkwardCurvesGiveFiniteDraws() {
        CurveSet twins = *curves_;
        CurveSet waves(curves_->subjects(), curves_->variables());
        for (int i = 0; i < twins.subjectCount(); ++i) {
            std::ranges::copy(twins.values(i, 0), twins.values(i, 1).begin());
            for (int j = 0; j < waves.variableCount(); ++j) {
                waves.setCurve(i, j, std::vector{0.0, 1.0}, {curves_->values(i, j)[0], curves_->values(i, j)[9]});
            }
        }
        const CurveSet noiseless =
            simulate({.subjects = 30, .variables = 5, .points = 40, .components = 2, .signalToNoise = 1e6}).curves;
        for (const CurveSet& curves : {twins, waves, noiseless, curves_->withSubjects(std::vector{0, 1, 2})}) {
            for (const std::optional<int> components : {std::optional<int>(), std::optional(9)}) {
                const Fit fit = fitCurves(curves, {.basisFunctions = components, .chains = 1, .iterations = 60});
                QVERIFY(std::isfinite(fit.chains[0].trace.back().logPosterior));
            }
        }
    }

    void stepsOnSeveralThreadsAllRunAndPassOnAFailure() {
        std::vector<int> visits(100);
        const Task task{.threads = 4};
        task.forEach(100, [&](int index) { visits[index] += 1; });
        QVERIFY(visits == std::vector(100, 1));
        QCOMPARE(
            refusal([&] { task.forEach(100, [](int index) { return index == 57 ? throw Error("57") : void(); }); }),
            "57");
    }

    void theFreeLawCopesWithHardlyMoreSubjectsThanComponents() {
        const CurveSet few = curves_->withSubjects(std::vector{0, 1, 2, 3, 4, 5});
        FitSettings settings{
            .basisFunctions = 5, .law = LawKind::Free, .chains = 12, .iterations = 400, .maxIterations = 0};
        QCOMPARE(fitCurves(few, settings).chains.size(), 12U);
        settings.basisFunctions = 6;
        QVERIFY(refusal([&] { fitCurves(few, settings); }).contains("cannot be learned from 6 subjects"));
    }

    void aStudyCanBeStoppedResumedAndDivided() {
        const CurveSet curves = twoGroups();
        const Study plan = planShuffles(sharedSettings(curves, "a", "b", {.chains = 1, .iterations = 10}), "a", "b", 5);
        const Study whole = runStudy(curves, plan);
        QVERIFY(whole.complete());
        QCOMPARE(testDifference(whole).shuffles, 5);
        std::stop_source stop;
        const Study begun =
            runStudy(curves, plan, {.threads = 1}, {stop.get_token()}, [&](const Study&) { stop.request_stop(); });
        QCOMPARE(begun.replicates.size(), 1U);
        QVERIFY(runStudy(curves, begun) == whole);
        const auto part = [&](int index) { return runStudy(curves, plan, {.part = {index, 2}}); };
        QVERIFY(mergeStudies({part(2), part(1)}) == whole);
        QVERIFY(refusal([&] { mergeStudies({part(2)}); }).contains("missing"));
    }

    void groupMeansDoNotBecomeEdgesInTheShuffles() {
        CurveSet curves = simulate({.subjects = 80, .variables = 5, .points = 16, .components = 2, .degree = 0}).curves;
        for (int i = 0; i < curves.subjectCount(); ++i) {
            curves.subject(i).group = i % 2 == 0 ? "a" : "b";
            for (int j = 0; j < curves.variableCount(); ++j) {
                std::ranges::for_each(curves.values(i, j), [=](double& value) { value += 10 * (i % 2); });
            }
        }
        const Study plan =
            planShuffles({.basisFunctions = 2, .splines = 6, .law = LawKind::Independent, .chains = 1}, "a", "b", 1);
        QVERIFY(std::ranges::max(runStudy(curves, plan).replicates[1].networks[0].values()) < 0.5);
    }

    void shufflesKeepSizesAndPairs() {
        CurveSet curves = twoGroups();
        for (int i = 0; i < 8; ++i) {
            curves.subject(i).person = curves.subject(18 + i).person = "person " + std::to_string(i);
        }
        const Study plan = planShuffles({.basisFunctions = 2, .splines = 6}, "a", "b", 20);
        QCOMPARE(planReplicate(plan, curves, 0).samples[1], curves.subjectsOf("b"));
        std::set<std::vector<int>> seen;
        for (int number = 1; number <= 20; ++number) {
            const std::vector<int> first = planReplicate(plan, curves, number).samples[0];
            QCOMPARE(first.size(), 18U);
            for (int i = 0; i < 8; ++i) {
                QCOMPARE(std::ranges::count(first, i) + std::ranges::count(first, 18 + i), 1);
            }
            seen.insert(first);
        }
        QCOMPARE(seen.size(), 20U);
    }

    void aPersonsTrialsAreShuffledTogether() {
        CurveSet curves = twoGroups();
        for (int i = 0; i < curves.subjectCount(); ++i) {
            curves.subject(i).person = std::to_string(i / 6);
        }
        const Study plan = planShuffles({.basisFunctions = 2, .splines = 6}, "a", "b", 9);
        for (int number = 1; number <= 9; ++number) {
            const std::vector<int> first = planReplicate(plan, curves, number).samples[0];
            QCOMPARE(first.size(), 18U);
            for (const int place : {0, 6, 12}) {
                QVERIFY(first[place] % 6 == 0 && first[place + 5] == first[place] + 5);
            }
        }
    }

    void aSampleThatCannotBeFittedIsDrawnAgain() {
        CurveSet curves = twoGroups();
        for (int i = 2; i < curves.subjectCount() - 2; ++i) {
            curves.setCurve(i, 1, {}, {});
        }
        QVERIFY(runStudy(curves,
                         planShuffles({.basisFunctions = 2, .splines = 6, .chains = 1, .iterations = 10}, "a", "b", 9))
                    .complete());
    }

    void strongEdgesAreStable() {
        const Simulation strong =
            simulate({.variables = 4, .points = 20, .components = 3, .degree = 3, .equalVariances = true});
        const FitSettings settings{
            .basisFunctions = 3, .splines = 6, .law = LawKind::Independent, .chains = 1, .iterations = 30};
        const Edge edge = strong.truth.edges.front();
        QCOMPARE(summariseStability(runStudy(strong.curves, planSubsets(settings, 5))).edge(edge.from, edge.to), 1.0);
        const Study sensitivity = runStudy(strong.curves, planSensitivity(settings, strong.curves.variables()));
        QCOMPARE(sensitivity.replicates.size(), 14U);
        QVERIFY(summariseStability(sensitivity).link(edge.from, edge.to) > 0.9);
    }
};

QTEST_APPLESS_MAIN(RunTest)
#include "run_test.moc"
