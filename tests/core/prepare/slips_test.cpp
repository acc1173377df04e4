#include "core/posterior/edges.h"
#include "core/prepare/checks.h"
#include "core/prepare/slips.h"
#include "core/prepare/visit_steps.h"
#include "core/runs/run.h"
#include "core/simulation/examples.h"
#include "core/simulation/simulation.h"
#include "tests/support/curves.h"
#include "tests/support/diaries.h"

#include <QTest>
#include <cmath>

using namespace flingbn;
using namespace flingbn::test;

namespace {

/// Like weights, the values lie far from zero.
CurveSet weights() {
    return changed(curvesOf({.effects = {{{0, 1}, 0.3}}, .skipped = 0.1}),
                   [](int, double, double x) { return 77 + 3 * x; });
}

std::vector<Edge> sureArrows(const CurveSet& curves) {
    return applyThreshold(summariseEdges(fitCurves(curves, {})).probability, 0.9).arrows;
}

bool says(const CurveSet& curves, const std::string& words) {
    return std::ranges::any_of(
        checkCurves(curves), [&](const Finding& one) { return one.message.plain().find(words) != std::string::npos; });
}

} // namespace

class SlipsTest : public QObject {
    Q_OBJECT

private slots:
    void aSlippedPointAndAZeroAreNamedAndChangeNothing() {
        CurveSet curves = weights();
        curves.values(4, 1)[7] = 771;
        curves.values(9, 0)[0] = 0;
        QVERIFY(says(curves, "v2 = 771 (p5 at ") && says(curves, "v1 = 0 (p10 at "));
        QVERIFY(sureArrows(curves) == (std::vector<Edge>{{0, 1}}));
        CurveSet vouched = curves;
        QCOMPARE(mendSlips(vouched, {}, {{"p5", "v2"}}).values.size(), 1U);
        QCOMPARE(vouched.values(4, 1)[7], 771);
        vouched = curves;
        vouched.values(4, 1)[20] = 7.7;
        QCOMPARE(mendSlips(vouched, {}, {{"p5", "v2", std::to_string(curves.times(4, 1)[7])}}).values.size(), 2U);
        QVERIFY(vouched.values(4, 1)[7] == 771 && vouched.values(4, 1)[20] > 60);
        QCOMPARE(mendSlips(curves).values.size(), 2U);
        QVERIFY(std::abs(curves.values(4, 1)[7] - weights().values(4, 1)[7]) < 12);
    }

    void aFewTemperaturesNearZeroAreLeftOutAndHideNoLink() {
        CurveSet curves = changed(curvesOf({.effects = {{{0, 1}, 0.2}}, .people = 100, .skipped = 0.3}),
                                  [](int j, double, double x) { return j == 0 ? 37 + 0.4 * x : 80 + 8 * x; });
        for (const int i : {3, 20, 41, 42, 77}) {
            curves.values(i, 0)[5] = 0.05 * i;
        }
        const Fit fit = fitCurves(curves, {});
        QVERIFY(applyThreshold(summariseEdges(fit).probability, 0.9).arrows == (std::vector<Edge>{{0, 1}}));
        const auto notice = std::ranges::find(fit.warnings, FitNotice::Kind::Spikes, &FitNotice::kind);
        QVERIFY(notice != fit.warnings.end() &&
                notice->message.plain().starts_with("Gross errors were treated as missing: 5 values"));
    }

    void onePersonsEegAtTenTimesTheGainAddsNoHiddenCauseAndCostsNoLink() {
        const CurveSet all = simulateExample(Example::Eeg).curves;
        CurveSet curves = all.withSubjects(all.subjectsOf("controls"));
        const Fit clean = fitCurves(curves, {.chains = 4});
        for (int j = 0; j < curves.variableCount(); ++j) {
            std::ranges::for_each(curves.values(5, j), [](double& value) { value *= 10; });
        }
        const Fit loud = fitCurves(curves, {.chains = 4});
        QCOMPARE(loud.frame.hiddenCauses, clean.frame.hiddenCauses);
        QVERIFY(applyThreshold(summariseEdges(loud).probability, 0.9).arrows ==
                applyThreshold(summariseEdges(clean).probability, 0.9).arrows);
    }

    void subjectsEnteredTwiceMakeNoLinks() {
        const CurveSet once = curvesOf({.variables = 6, .people = 30});
        std::vector<int> rows = once.subjectsOf("");
        rows.insert(rows.end(), {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14});
        Dataset data{once.withSubjects(rows)};
        Journal journal;
        dropCopies(data, journal);
        QVERIFY(data.curves == once && sureArrows(data.curves).empty());
    }

    void anArrowThatRestsOnOneSubjectIsNotSure() {
        CurveSet curves = curvesOf({.people = 30});
        const CurveSet lone = curvesOf({.effects = {{{0, 1}, 1.5}}, .people = 1, .days = 160, .seed = 5});
        for (int j = 0; j < curves.variableCount(); ++j) {
            curves.setCurve(0, j, lone.times(0, j), Vector(lone.values(0, j).begin(), lone.values(0, j).end()));
        }
        QVERIFY(sureArrows(curves).empty());

        CurveSet whole = simulate({.subjects = 60, .variables = 3, .points = 30, .components = 2, .degree = 0}).curves;
        std::ranges::for_each(whole.values(0, 0), [](double& value) { value *= 30; });
        std::ranges::copy(whole.values(0, 0), whole.values(0, 1).begin());
        const EdgeSummary edges = summariseEdges(fitCurves(whole, {.screenSpikes = false, .engine = Engine::Basis}));
        QVERIFY2(edges.link(0, 1) < 0.9, qPrintable(QString::number(edges.link(0, 1))));
    }

    void anotherSeedMovesAProbabilityByAboutItsError() {
        const CurveSet curves = curvesOf(randomDiary(0.07, 3));
        const EdgeSummary first = summariseEdges(fitCurves(curves, {}));
        const EdgeSummary second = summariseEdges(fitCurves(curves, {.seed = 2}));
        QVERIFY(first.probability != second.probability);
        for (std::size_t k = 0; k < first.error.values().size(); ++k) {
            QVERIFY(std::abs(first.probability.values()[k] - second.probability.values()[k]) <
                    0.01 + 4 * std::hypot(first.error.values()[k], second.error.values()[k]));
        }
    }

    void aSubjectInOtherUnitsIsNamedAndChangesNothing() {
        CurveSet curves = weights();
        std::ranges::for_each(curves.values(2, 1), [](double& value) { value *= 18; });
        QVERIFY(says(curves, "other units: p3 (v2, "));
        QVERIFY(sureArrows(curves) == (std::vector<Edge>{{0, 1}}));
        const Slips slips = mendSlips(curves);
        QVERIFY(slips.scales.size() == 1 && slips.values.empty());
    }

    void spikesAreReplacedAndAreNoComponent() {
        Random random(3);
        CurveSet clean = simulate({.variables = 8, .components = 3, .equalVariances = true}).curves;
        const CurveSet spiky =
            changed(clean, [&](int, double, double x) { return random.uniform() < 0.002 ? x + 60 : x; });
        QCOMPARE(fitCurves(spiky, {.chains = 1, .iterations = 10}).frame.basisFunctions, 3);
        QVERIFY(mendSlips(clean).values.empty());
    }

    void aGainOnAllOfOneSubjectsCurvesIsNamedAndChangesNothing() {
        CurveSet curves = curvesOf({.effects = {{{0, 1}, 0.3}}});
        for (int j = 0; j < curves.variableCount(); ++j) {
            std::ranges::for_each(curves.values(5, j), [](double& value) { value *= 10; });
        }
        QVERIFY(says(curves, "p6 ("));
        QVERIFY(sureArrows(curves) == (std::vector<Edge>{{0, 1}}));
        QCOMPARE(mendSlips(curves).scales.size(), 3U);
    }

    void oneLongRecordDoesNotOutweighTheRest() {
        CurveSet curves = curvesOf({.effects = {{{0, 1}, 0.4}}, .people = 150, .days = 10});
        const CurveSet lengthy = curvesOf({.effects = {{{2, 0}, 0.4}}, .people = 1, .days = 2000});
        for (int j = 0; j < curves.variableCount(); ++j) {
            const auto values = lengthy.values(0, j);
            curves.setCurve(0, j, lengthy.times(0, j), Vector(values.begin(), values.end()));
        }
        QVERIFY(sureArrows(curves) == (std::vector<Edge>{{0, 1}}));
    }

    void soundValuesAndHeavyTailsAreKept() {
        Random random(2);
        const auto rain = [&](int, double, double) { return random.uniform() < 0.6 ? 0 : 10 * random.gamma(0.5); };
        const auto skewed = [](int, double, double x) { return std::exp(0.2 * (x - 77)); };
        for (CurveSet curves : {weights(), changed(weights(), rain), changed(weights(), skewed)}) {
            QVERIFY(std::ssize(mendSlips(curves).values) <= curves.observationCount() / 1000);
        }
    }

    void exactCopiesCountOnceUnlessChanceCouldGiveThem() {
        const std::vector<int> twice = {0, 1, 2, 1};
        Dataset data{weights().withSubjects(twice)};
        data.curves.subject(3).name = "again";
        Journal journal;
        dropCopies(data, journal);
        QCOMPARE(data.curves.subjectCount(), 3);
        QCOMPARE(journal.notices.at(0).plain(), "Left out as exact copies: again (of p2).");
        Dataset ratings{changed(weights(), [](int, double, double x) { return x > 77 ? 1 : 0; }).withSubjects(twice)};
        dropCopies(ratings, journal);
        QCOMPARE(ratings.curves.subjectCount(), 4);
    }
};

QTEST_APPLESS_MAIN(SlipsTest)
#include "slips_test.moc"
