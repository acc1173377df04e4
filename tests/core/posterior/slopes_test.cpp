#include "core/posterior/slopes.h"
#include "core/results/effect_words.h"
#include "core/runs/run.h"

#include <QTest>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

using namespace flingbn;

namespace {

// y is -0.03 times x, or times x a quarter of a cycle later, and a ninth as much variance of its own.
CurveSet pairOfCurves(bool shifted) {
    std::vector<Subject> subjects(200);
    CurveSet curves(subjects, {{"x", "mg"}, {"y", "g"}});
    std::mt19937 random(1);
    const auto draw = [&] { return static_cast<double>(random() % 2001) / 1000 - 1; };
    std::vector<double> times(40);
    std::ranges::generate(times, [step = 0]() mutable { return step++ / 40.0; });
    for (int i = 0; i < curves.subjectCount(); ++i) {
        const std::array weights = {draw(), draw(), draw(), draw()};
        std::vector<double> x;
        std::vector<double> y;
        for (const double time : times) {
            const auto wave = [&](int first, double turn) {
                const double angle = 2 * std::numbers::pi * (time + turn);
                return weights[first] * std::sin(angle) + weights[first + 1] * std::cos(angle);
            };
            x.push_back(100 * wave(0, 0) + draw());
            y.push_back(-3 * wave(0, shifted ? 0.25 : 0) + wave(2, 0) + 0.03 * draw());
        }
        curves.setCurve(i, 0, times, x);
        curves.setCurve(i, 1, times, y);
    }
    return curves;
}

Fit fitRequired(const CurveSet& curves) {
    return fitCurves(curves, {.knowledge = {.required = {{"x", "y"}}}, .chains = 4});
}

} // namespace

class SlopesTest : public QObject {
    Q_OBJECT

private slots:
    void slopeIsInTheVariablesOwnUnits() {
        const CurveSet curves = pairOfCurves(false);
        const Fit fit = fitRequired(curves);
        const Slopes slopes = summariseSlopes(fit, curves);
        const EdgeSlope slope = *slopes.of({0, 1});
        double products = 0;
        double squares = 0;
        for (int i = 0; i < curves.subjectCount(); ++i) {
            products += dot(curves.values(i, 0), curves.values(i, 1));
            squares += dot(curves.values(i, 0), curves.values(i, 0));
        }
        const double leastSquares = products / squares;
        QVERIFY2(std::abs(slope.effect / leastSquares - 1) < 0.02,
                 qPrintable(QString::number(slope.effect / leastSquares)));
        QVERIFY2(slope.lower < leastSquares && leastSquares < slope.upper && slope.upper - slope.lower < 0.006,
                 slopeText(slope).c_str());
        QVERIFY(std::abs(slope.explained - 0.9) < 0.06);
        QCOMPARE(slope.sign(), -1);
        QVERIFY(effectSentence(fit.variables, {0, 1}, slope).starts_with("Where x is 1 mg higher, y is 0.0"));

        const Matrix own = subjectSlopes(fit, curves, slopes, {{0, 1}});
        std::vector<double> sorted(own.values().begin(), own.values().end());
        std::ranges::sort(sorted);
        QVERIFY(std::abs(sorted[sorted.size() / 2] + 0.03) < 0.003);
    }

    void aShiftOfPhaseHasNoSign() {
        const CurveSet curves = pairOfCurves(true);
        const EdgeSlope slope = *summariseSlopes(fitRequired(curves), curves).of({0, 1});
        QVERIFY(slope.poorSummary() && slope.explained > 0.8);
        QCOMPARE(slope.sign(), 0);
    }
};

QTEST_GUILESS_MAIN(SlopesTest)
#include "slopes_test.moc"
