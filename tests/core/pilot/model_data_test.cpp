#include "core/model/splines.h"
#include "core/numeric/random.h"
#include "core/pilot/model_data.h"
#include "core/simulation/simulation.h"
#include "tests/support/curves.h"

#include <QTest>
#include <cmath>
#include <numbers>

using namespace flingbn;
using test::changed;

namespace {

QString refusal(const CurveSet& curves, const FitSettings& settings = {}) {
    try {
        prepareModelData(curves, settings);
    } catch (const Error& error) {
        return error.what();
    }
    return {};
}

bool warns(const ModelData& data, const std::string& words) {
    return std::ranges::any_of(plainTexts(messagesOf(data.warnings)),
                               [&](const std::string& text) { return text.find(words) != text.npos; });
}

} // namespace

class ModelDataTest : public QObject {
    Q_OBJECT

private slots:
    void findsTheNumberOfComponents() {
        for (const int components : {1, 3, 7}) {
            const ModelData data = prepareModelData(simulate({.variables = 8, .components = components}).curves, {});
            QCOMPARE(data.frame.basisFunctions, components);
            QVERIFY(data.warnings.empty());
        }
        for (const int components : {2, 4}) {
            const SimulationDesign visits{
                .subjects = 300, .variables = 8, .points = 8, .uneven = true, .components = components};
            QCOMPARE(prepareModelData(simulate(visits).curves, {}).frame.basisFunctions, components);
        }
    }

    void unitsAndMeansMakeNoDifference() {
        for (const bool uneven : {false, true}) {
            const CurveSet curves =
                simulate({.subjects = 200, .variables = 4, .points = 20, .uneven = uneven, .components = 3}).curves;
            const auto unit = [](int j) { return std::pow(10, 4 * j - 6); };
            const auto mean = [](double time) { return 50 + 9 * time; };
            const FitFrame plain = prepareModelData(curves, {}).frame;
            const FitFrame other =
                prepareModelData(changed(curves, [&](int j, double t, double x) { return (x + mean(t)) * unit(j); }),
                                 {})
                    .frame;
            const Splines splines(other.splines);
            for (int j = 0; j < 4; ++j) {
                QVERIFY(std::abs(other.scales[j] / unit(j) / plain.scales[j] - 1) < 1e-3);
                QVERIFY(std::abs(other.noiseVariance[j] / plain.noiseVariance[j] - 1) < 1e-3);
                const double added =
                    splines.evaluate(other.means.row(j), 0.5) / unit(j) - splines.evaluate(plain.means.row(j), 0.5);
                QVERIFY(std::abs(added - mean((other.timeStart + other.timeEnd) / 2)) < 0.01);
            }
        }
    }

    void oscillationsGetEnoughSplinesAndACappedK() {
        Random random(1);
        Vector waves(12);
        const CurveSet curves =
            changed(simulate({.subjects = 32, .variables = 6, .points = 128}).curves, [&](int, double t, double) {
                if (t == 0) {
                    std::ranges::generate(waves, [&] { return random.normal(); });
                }
                double value = 0;
                for (int w = 0; w < 6; ++w) {
                    const double angle = 2 * std::numbers::pi * (8 + w) * t;
                    value += waves[2 * w] * std::sin(angle) + waves[2 * w + 1] * std::cos(angle);
                }
                return value;
            });
        const ModelData data = prepareModelData(curves, {});
        QCOMPARE(data.frame.basisFunctions, 4);
        QVERIFY(data.frame.splines >= 32);
        QVERIFY(warns(data, "more signal than"));
        QVERIFY(data.frame.noiseWithinBasis < 0.1);
        // The other eight components must not pass for noise on these four: the scores keep their whole variance.
        const double variance = kernels().dot(data.scores[0], data.scores[0]) / curves.subjectCount();
        QVERIFY(data.frame.noiseVariance[0] / data.curves.sharedGram(20, 20) < 0.05 * variance);
    }

    void correlatedNoiseIsMeasuredAndIsNoComponent() {
        Random random(2);
        double noise = 0;
        const CurveSet clean =
            simulate({.variables = 8, .components = 3, .signalToNoise = 1e4, .equalVariances = true}).curves;
        const CurveSet noisy = changed(clean, [&](int, double, double x) {
            noise = 0.8 * noise + 0.6 * random.normal();
            return x + 0.3 * noise;
        });
        QVERIFY(prepareModelData(noisy, {.basisFunctions = 4}).frame.noiseCorrelation > 0.7);
        const ModelData data = prepareModelData(noisy, {});
        QCOMPARE(data.frame.basisFunctions, 3);
        QVERIFY(std::abs(data.frame.noiseCorrelation - 0.8) < 0.05);
        QVERIFY(warns(data, "correlated over time"));
    }

    void skewedAmountsGetAPowerUnlessToldNotTo() {
        const CurveSet plain =
            simulate({.variables = 5, .points = 20, .components = 2, .degree = 0, .equalVariances = true}).curves;
        // Skewed and positive; with zeros; with negative values; far from zero; not skewed.
        const CurveSet curves = changed(plain, [](int j, double, double x) {
            return std::array{std::exp(x), std::pow(std::max(x + 0.5, 0.0), 2), std::exp(x) - 1, std::exp(x) + 1e5,
                              x + 50}[j];
        });
        const ModelData data = prepareModelData(curves, {});
        QVERIFY(data.frame.powers == (Powers{{"v1", 0}, {"v2", 0.5}}));
        QVERIFY(warns(data, "v1 was fitted as its logarithm, and v2 as its square root."));
        const ModelData untouched = prepareModelData(curves, {.powers = Powers()});
        QVERIFY(untouched.frame.powers.empty() &&
                warns(untouched, "v1 and v2 are strongly skewed and not transformed"));
        QVERIFY(prepareModelData(curves, paperSettings()).frame.powers.empty());
        QVERIFY(refusal(curves, {.powers = Powers{{"v2", 0}}}).contains("\"v2\" has no logarithm"));
        QVERIFY(refusal(curves, {.powers = Powers{{"pulse", 0}}}).contains("pulse"));
        QVERIFY(refusal(curves, {.powers = Powers{{"v1", 3}}}).contains("must be 0.5"));
        QVERIFY(refusal(curves, {.law = LawKind::Free, .priors = priorsOf(PriorSet::Paper)}).contains("its own law"));
    }

    void thePapersRuleKeepsNinetyPercent() {
        const ModelData data = prepareModelData(simulate({.variables = 8}).curves, paperSettings());
        QVERIFY(data.cumulativeVariance[data.frame.basisFunctions - 1] >= 0.9);
        QVERIFY(data.cumulativeVariance[data.frame.basisFunctions - 2] < 0.9);
        QCOMPARE(data.frame.splines, 20);
        QCOMPARE(data.frame.scales[0], 1.0);
    }

    void noMoreFunctionsAreFittedThanThereAreTimes() {
        const CurveSet waves = simulate({.subjects = 40, .variables = 3, .points = 4, .components = 2}).curves;
        const ModelData data = prepareModelData(waves, {.basisFunctions = 6});
        QCOMPARE(data.frame.basisFunctions, 4);
        QCOMPARE(data.warnings.front().message.plain(),
                 "The curves are measured at only 4 times, so 4 basis functions were fitted instead of 6.");
        QCOMPARE(prepareModelData(waves, {.basisFunctions = 3}).frame.basisFunctions, 3);
    }

    void hopelessCurvesAreRefusedByName() {
        const CurveSet curves = simulate({.subjects = 20, .variables = 3, .points = 20, .components = 2}).curves;
        QVERIFY(refusal(curves.withSubjects(std::vector{0})).contains("1 subject"));
        QVERIFY(refusal(test::onlyVariable(curves, 0)).contains("only v1"));
        QVERIFY(refusal(changed(curves, [](int j, double, double x) {
                    return j == 1 ? 0.1 : x;
                })).contains("“v2” is constant"));
        QVERIFY(refusal(changed(curves, [](int j, double t, double x) {
                    return j == 2 ? t * t : x;
                })).contains("“v3” is constant"));
        QVERIFY(refusal(changed(curves, [](int, double, double x) { return 1e200 * x; })).contains("too large"));
        QVERIFY(refusal(curves, {.basisFunctions = 9, .splines = 6}).contains("splines"));
        QVERIFY(refusal(curves, {.iterations = 2}).contains("iterations"));
    }

    void contradictoryKnowledgeIsRefused() {
        const CurveSet curves = simulate({.subjects = 20, .variables = 3, .points = 20, .components = 2}).curves;
        const QString cycle = refusal(curves, {.knowledge = {.required = {{"v1", "v2"}, {"v2", "v3"}, {"v3", "v1"}}}});
        QVERIFY2(cycle.contains("cycle") && cycle.contains("v1") && cycle.contains("v2") && cycle.contains("v3"),
                 qPrintable(cycle));
        QVERIFY(
            refusal(curves, {.knowledge = {.forbidden = {{"v1", "v2"}}, .required = {{"v1", "v2"}}}}).contains("v2"));
        QVERIFY(
            refusal(curves, {.knowledge = {.required = {{"v1", "v2"}}, .tiers = {{"v2"}, {"v1"}}}}).contains("tier"));
        QVERIFY(refusal(curves, {.knowledge = {.forbidden = {{"v1", "pulse"}}}}).contains("pulse"));
    }
};

QTEST_APPLESS_MAIN(ModelDataTest)
#include "model_data_test.moc"
