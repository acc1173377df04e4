#include "core/evidence/quality.h"
#include "core/posterior/edges.h"
#include "core/results/quality_table.h"
#include "core/runs/run.h"
#include "tests/support/hidden.h"

#include <QTest>
#include <cmath>

using namespace flingbn;

namespace {

std::pair<Fit, FitQuality> assessed(const CurveSet& curves) {
    const Fit fit = fitCurves(curves, {.chains = 2, .iterations = 100, .maxIterations = 0});
    return {fit, assessFit(fit, summariseEdges(fit).probability, curves)};
}

double shareWithinBand(const FitQuality& quality, int variable) {
    double inside = 0;
    double count = 0;
    for (int i = 0; i < quality.curves.subjectCount(); ++i) {
        const PredictedCurve curve = quality.curveOf(variable, i);
        // The lines start at the first observation and end at the last.
        inside += curve.lower.front() < curve.observed.front() && curve.observed.front() < curve.upper.front() ? 1 : 0;
        inside += curve.lower.back() < curve.observed.back() && curve.observed.back() < curve.upper.back() ? 1 : 0;
        count += 2;
    }
    return inside / count;
}

} // namespace

class QualityTest : public QObject {
    Q_OBJECT

private slots:
    void sharesAndBandsAreRight() {
        const auto [fit, quality] = assessed(test::confounded(0, 300).curves);
        const VariableQuality& root = quality.variables[0];
        const VariableQuality& effect = quality.variables[1];
        QVERIFY(root.causes.empty() && root.explained == 0 && root.residuals == ResidualCheck::NoCauses);
        QVERIFY(effect.causes == std::vector{0} && effect.residuals == ResidualCheck::Passed);
        QVERIFY(effect.explained > 0.1 && effect.explained < effect.held);
        // The noise has a fifth of the mean absolute value, which is about 2.5% of the variance.
        QVERIFY(std::abs(root.held - 0.978) < 0.012);
        QVERIFY(std::abs(shareWithinBand(quality, 1) - 0.95) < 0.03);
    }

    void visitsInAnyUnitAreCovered() {
        CurveSet curves =
            simulate({.subjects = 300, .variables = 4, .points = 8, .uneven = true, .components = 2, .degree = 3})
                .curves;
        for (int i = 0; i < curves.subjectCount(); ++i) {
            std::ranges::for_each(curves.values(i, 2), [](double& value) { value = 500 + 40 * value; });
        }
        curves.setCurve(7, 1, {}, {});
        const auto [fit, quality] = assessed(curves);
        QVERIFY(std::abs(shareWithinBand(quality, 2) - 0.95) < 0.04 && quality.variables[2].held > 0.9);
        QCOMPARE(quality.variables[1].worstFirst.size(), 299U);
    }

    void theWorstSubjectIsNamed() {
        CurveSet curves = test::confounded(0).curves;
        curves.subject(41).name = "swapped leads";
        for (int t = 0; double& value : curves.values(41, 2)) {
            value = t++ % 10 < 5 ? 12 : -12;
        }
        const auto [fit, quality] = assessed(curves);
        const NumberTable table = qualityTable(fit, quality);
        QCOMPARE(table.columns.back(), "worst_subjects");
        QVERIFY(std::get<std::string>(table.rows[2].back()).starts_with("swapped leads, "));
    }
};

QTEST_APPLESS_MAIN(QualityTest)
#include "quality_test.moc"
