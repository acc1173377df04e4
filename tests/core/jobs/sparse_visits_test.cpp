// Whole fits by the dynamics engine where most steps go unmeasured.
#include "core/runs/run.h"
#include "tests/support/diaries.h"
#include "tests/support/found_edges.h"

#include <QTest>

using namespace flingbn;
using namespace flingbn::test;

class SparseVisitsTest : public QObject {
    Q_OBJECT

private slots:
    void visitsOnOwnDatesAreEnough() {
        const Fit fit =
            fitCurves(curvesOf({.effects = {{{2, 0}, -0.15}}, .people = 200, .memory = 0.88, .skipped = 0.8}), {});
        QVERIFY(sureIn(summariseEdges(fit)) == (Edges{{2, 0}}) && linksOf(fit).size() == 1);
    }

    // The variables swing with a period of about six days, and each is measured on days of its own, never two running.
    void visitsForOtherVariablesAllowNoLongerLag() {
        CurveSet curves =
            curvesOf({.effects = {{{0, 0}, -0.8, 2}, {{1, 1}, -0.8, 2}, {{2, 2}, -0.8, 2}}, .days = 90, .memory = 0.9});
        QVERIFY(fitCurves(curves, {.engine = Engine::Dynamics}).dynamics->lags > 1);
        for (int i = 0; i < curves.subjectCount(); ++i) {
            for (int j = 0; j < curves.variableCount(); ++j) {
                Vector times;
                Vector values;
                for (int t = j; t < 90; t += 2 + (t + i) % 2) {
                    times.push_back(t);
                    values.push_back(curves.values(i, j)[t]);
                }
                curves.setCurve(i, j, times, std::move(values));
            }
        }
        QCOMPARE(fitCurves(curves, {.engine = Engine::Dynamics}).dynamics->lags, 1);
    }

    void quickAndSlowVariablesAtUnevenVisitsReachTheirMode() {
        const CurveSet quick =
            curvesOf({.variables = 6, .effects = {{{0, 1}, 0.4}}, .days = 120, .memory = 0.3, .skipped = 0.5});
        const CurveSet slow = curvesOf({.variables = 3, .days = 120, .memory = 0.98, .noise = {0}, .seed = 2});
        const CurveSet curves = withAdded(quick, [&](int i, int j, double day) {
            return j < 3 ? 0 : 3 * slow.values(i, j - 3)[static_cast<int>(day)];
        });
        const Fit fit = fitCurves(curves, {.engine = Engine::Dynamics});
        QCOMPARE(fit.dynamics->lags, 1);
        QVERIFY(linksOf(fit) == (Edges{{0, 1}}));
    }

    // Six visits each are too few for the 256 effects, which could mimic the noise.
    void manyVariablesWithFewVisitsStayUnlinked() {
        int sure = 0;
        for (const std::uint64_t seed : {1, 2, 3, 4}) {
            const Diary diary{
                .variables = 16, .people = 40, .memory = 0.9, .skipped = 0.85, .noise = {1.5}, .seed = seed};
            const Fit fit = fitCurves(curvesOf(diary), {.engine = Engine::Dynamics});
            QCOMPARE(fit.dynamics->lags, 1);
            sure += static_cast<int>(sureIn(summariseEdges(fit)).size());
        }
        QCOMPARE_LE(sure, 1);
    }
};

QTEST_APPLESS_MAIN(SparseVisitsTest)
#include "sparse_visits_test.moc"
