// The dynamics engine's mathematics, against references that are worked out another way.
#include "core/dynamics/coarse_law.h"
#include "core/dynamics/information.h"
#include "core/dynamics/orientation.h"
#include "core/dynamics/spike_slab.h"
#include "tests/support/curves.h"
#include "tests/support/diaries.h"

#include <QTest>
#include <cmath>
#include <numbers>

using namespace flingbn;
using namespace flingbn::dynamics;
using namespace flingbn::test;

namespace {

Matrix matrixOf(int columns, const Vector& values) {
    Matrix matrix(static_cast<int>(values.size()) / columns, columns);
    std::ranges::copy(values, matrix.values().begin());
    return matrix;
}

Parameters someParameters() {
    return {matrixOf(4, {0.5, 0.2, 0.1, -0.1, -0.3, 0.6, 0.05, 0.1}),
            matrixOf(2, {1, 0.3, 0.3, 0.7}),
            matrixOf(2, {0.8, -0.2, -0.2, 0.5}),
            {0.2, 0.1}};
}

/// Three people with missing days, one of whom lacks a variable at times, and two shapes.
Panel somePanel() {
    CurveSet curves = curvesOf({.variables = 2, .people = 3, .days = 9, .skipped = 0.3});
    const Vector times = {curves.times(0, 1)[1], curves.times(0, 1)[2]};
    curves.setCurve(0, 1, times, {0.3, -1});
    Panel panel = panelOf(curves, {.count = 9});
    panel.shapes = {{matrixOf(2, standardNormals(18, 1)), false}, {matrixOf(2, standardNormals(18, 2)), true}};
    return panel;
}

/// Writes out the covariance of all of a series' values.
double denseLogLikelihood(const Parameters& parameters, const Panel& panel, const Batch& batch) {
    std::vector<Matrix> lagged = {*stationaryCovariance(parameters)};
    std::vector<std::pair<int, int>> cells;
    Vector values;
    for (int t = 0; t < batch.steps(); ++t) {
        lagged.push_back(companionOf(parameters.effects) * lagged.back());
        for (int k = 0; k < std::ssize(batch.seen[t]); ++k) {
            cells.emplace_back(t, batch.seen[t][k]);
            values.push_back(batch.values[t](k, 0));
        }
    }
    Matrix covariance(static_cast<int>(cells.size()), static_cast<int>(cells.size()));
    for (int a = 0; a < covariance.rows(); ++a) {
        for (int b = 0; b <= a; ++b) {
            const auto [t, v] = cells[a];
            const auto [s, w] = cells[b];
            double sum = lagged[t - s](v, w) + parameters.levels(v, w) + (a == b ? parameters.noise[v] : 0);
            for (const auto& [shape, shared] : panel.shapes) {
                sum += shared || v == w ? shape(batch.first + t, v) * shape(batch.first + s, w) : 0;
            }
            covariance(a, b) = covariance(b, a) = sum;
        }
    }
    return -0.5 * (dot(values, inverse(covariance) * values) + logDeterminant(covariance) +
                   values.size() * std::log(2 * std::numbers::pi));
}

/// Four correlated terms of two coefficients among three variables. The first is flat.
SpikeSlabModel smallModel(const Vector& mean) {
    Matrix precision = 60 * identity(8);
    for (int a = 0; a < 8; ++a) {
        for (int b = 0; b < 8; ++b) {
            precision(a, b) += 40 * std::cos(a - b);
        }
    }
    return {.width = 2,
            .terms = {{{0, 0}, Term::Rule::Flat},
                      {{1, 0}, Term::Rule::Free, 0.002},
                      {{2, 0}, Term::Rule::Free, 0.004},
                      {{1, 2}, Term::Rule::Free, 0.002}},
            .mean = mean,
            .precision = precision,
            .slabs = {0.05, 0.5},
            .present = 1,
            .absent = 2,
            .unlisted = 1};
}

/// The probability of each free term, from all 27 of their states.
Vector enumerated(const SpikeSlabModel& model) {
    const Vector linear = model.precision * model.mean;
    Vector probabilities(3);
    double total = 0;
    for (int code = 0; code < 27; ++code) {
        const std::array states = {code % 3, code / 3 % 3, code / 9};
        const auto present = static_cast<double>(3 - std::ranges::count(states, 0));
        double weight =
            std::beta(model.present + present, model.absent + 3 + model.unlisted - present) / std::pow(2, present);
        Matrix joint = model.precision;
        for (int k = 0; k < 3; ++k) {
            const double prior = 2 / (model.terms[k + 1].spike + (states[k] > 0 ? model.slabs[states[k] - 1] : 0));
            addBlock(joint, 2 * k + 2, 2 * k + 2, prior, identity(2));
            weight *= prior;
        }
        weight *= std::exp(0.5 * (dot(linear, inverse(joint) * linear) - logDeterminant(joint)));
        total += weight;
        for (int k = 0; k < 3; ++k) {
            probabilities[k] += states[k] > 0 ? weight : 0;
        }
    }
    std::ranges::for_each(probabilities, [=](double& value) { value /= total; });
    return probabilities;
}

} // namespace

class StateSpaceTest : public QObject {
    Q_OBJECT

private slots:
    void theFilterGivesTheGaussianDensity() {
        const Panel panel = somePanel();
        double sum = 0;
        for (const Batch& batch : panel.batches) {
            QCOMPARE(batch.width(), 1);
            sum += denseLogLikelihood(someParameters(), panel, batch);
        }
        QVERIFY(std::abs(likelihoodOf(someParameters(), panel, {})->value - sum) < 1e-8);
    }

    void theGradientMatchesDifferences() {
        const Panel panel = somePanel();
        const Parameters gradient = likelihoodOf(someParameters(), panel, {})->gradient;
        for (std::uint64_t seed = 0; seed < 6; ++seed) {
            Parameters step{matrixOf(4, standardNormals(8, seed)), matrixOf(2, standardNormals(4, seed + 10)),
                            matrixOf(2, standardNormals(4, seed + 20)), standardNormals(2, seed + 30)};
            symmetrise(step.innovations);
            symmetrise(step.levels);
            const auto at = [&](double length) {
                Parameters moved = someParameters();
                add(moved, length, step);
                return likelihoodOf(moved, panel, {})->value;
            };
            QVERIFY(std::abs((at(1e-6) - at(-1e-6)) / 2e-6 - dynamics::dot(gradient, step)) < 1e-5);
        }
    }

    void theGradientOfTraitsAndInputsMatchesDifferences() {
        Panel panel = somePanel();
        panel.columns = 3;
        panel.drives = 2;
        std::uint64_t seed = 0;
        for (Batch& batch : panel.batches) {
            const double trait = standardNormals(1, ++seed)[0];
            for (const double dose : standardNormals(batch.steps(), ++seed)) {
                batch.known.push_back(matrixOf(1, {trait, dose, trait}));
            }
        }
        Parameters parameters = someParameters();
        parameters.roles = matrixOf(3, {0.2, -0.4, 0.5, 0.1, 0.3, -0.6});
        Parameters step = zeroLike(parameters);
        step.effects = matrixOf(4, standardNormals(8, 1));
        step.roles = matrixOf(3, standardNormals(6, 2));
        const auto at = [&](double length) {
            Parameters moved = parameters;
            add(moved, length, step);
            return *likelihoodOf(moved, panel, {});
        };
        QVERIFY(std::abs((at(1e-6).value - at(-1e-6).value) / 2e-6 - dynamics::dot(at(0).gradient, step)) < 1e-5);
    }

    void aCountsMomentsAreThoseOfASum() {
        CurveSet curves = changed(curvesOf({}), [](int, double, double x) { return std::round(std::exp(x)); });
        curves.variable(0).kind = VariableKind::Count;
        for (const double count : {0, 3, 40}) {
            std::array<double, 3> sums = {};
            for (int k = -8000; k < 8000; ++k) {
                const double x = k / 1000.0;
                const double weight = std::exp(count * x - std::exp(x) - (x - 0.5) * (x - 0.5) / 2 / 0.8);
                sums = {sums[0] + weight, sums[1] + weight * x, sums[2] + weight * x * x};
            }
            const Moments own = coarseLawOf(curves, 0, 1)->given(count, {0.5, 0.8}).value();
            const double mean = sums[1] / sums[0];
            QVERIFY(std::abs(own.mean - mean) < 0.01 &&
                    std::abs(own.variance - sums[2] / sums[0] + mean * mean) < 0.01);
        }
    }

    void anExplosiveProcessHasNoLikelihood() {
        Parameters parameters = someParameters();
        parameters.effects(0, 0) = 1.5;
        QVERIFY(!likelihoodOf(parameters, somePanel(), {}));
    }

    void theSamplerAgreesWithEnumeration() {
        const SpikeSlabModel model = smallModel({1, -2, 0.3, 0.15, -0.1, 0.25, 0.05, -0.4});
        const Vector exact = enumerated(model);
        constexpr int sweeps = 30000;
        Random random(3);
        SpikeSlabSampler sampler(model, true, random);
        Vector found(3);
        for (int sweep = 0; sweep < sweeps; ++sweep) {
            sampler.sweep(random);
            for (int k = 0; k < 3; ++k) {
                found[k] += sampler.has(k + 1) ? 1.0 / sweeps : 0;
            }
        }
        for (int k = 0; k < 3; ++k) {
            QVERIFY(exact[k] > 0.1 && exact[k] < 0.95);
            QVERIFY2(std::abs(found[k] - exact[k]) < 0.015, qPrintable(QString::number(found[k] - exact[k])));
        }
    }

    // Simulation-based calibration: a coefficient that is drawn from the prior has a uniform rank among the draws.
    void ranksAreUniform() {
        constexpr int studies = 1500;
        constexpr int draws = 4;
        Random random(4);
        const SpikeSlabModel form = smallModel({});
        const Matrix errorRoot = lowerRoot(inverse(form.precision));
        std::array<int, draws + 1> ranks = {};
        for (int study = 0; study < studies; ++study) {
            // The unlisted term is known to be absent, which adds one to that count.
            const double present = random.gamma(form.present);
            const double share = present / (present + random.gamma(form.absent + form.unlisted));
            Vector truth(8);
            for (int k = 1; k < 4; ++k) {
                const double gain = form.terms[k].spike + (random.uniform() < share ? form.slabs[random.below(2)] : 0);
                std::generate_n(truth.begin() + 2L * k, 2, [&] { return std::sqrt(gain / 2) * random.normal(); });
            }
            Vector mean = errorRoot * standardNormals(8, 100 + study);
            addScaled(mean, 1, truth);
            const SpikeSlabModel model = smallModel(mean);
            SpikeSlabSampler sampler(model, true, random);
            int rank = 0;
            for (int sweep = 1; sweep <= 6 * draws; ++sweep) {
                sampler.sweep(random);
                rank += sweep % 6 == 0 && sampler.gain(2) < truth[4] * truth[4] + truth[5] * truth[5] ? 1 : 0;
            }
            ++ranks[rank];
        }
        double chiSquare = 0;
        for (const int count : ranks) {
            chiSquare += std::pow(count - studies / (draws + 1.0), 2) / (studies / (draws + 1.0));
        }
        QVERIFY2(chiSquare < 16, qPrintable(QString::number(chiSquare)));
    }

    // The same for the Gaussian that it samples: over many studies, its errors are as large as it says.
    void standardErrorsAreTrue() {
        const DynamicTerms terms{{{0, 0}, {0, 1}, {1, 0}, {1, 1}}, {{0, 1}}, {{0, 1}}};
        constexpr int studies = 60;
        std::array<double, 3> squares = {};
        for (int study = 0; study < studies; ++study) {
            const CurveSet curves =
                curvesOf({.variables = 2, .effects = {{{0, 1}, 0.25}}, .people = 80, .seed = 100U + study});
            const Panel panel = panelOf(curves, {.count = 40});
            const Estimates found = estimatesAt(findMode(panel, plainParameters(panel), {}, {}), panel, terms, {});
            squares[0] += std::pow(found.delayed.mean[2], 2) / found.delayed.covariance(2, 2) / studies;
            squares[1] += std::pow(found.sameTime.mean[0], 2) / found.sameTime.covariance(0, 0) / studies;
            squares[2] += std::pow(found.between.mean[0], 2) / found.between.covariance(0, 0) / studies;
        }
        for (const double meanSquare : squares) {
            QVERIFY2(meanSquare > 0.55 && meanSquare < 1.55, qPrintable(QString::number(meanSquare)));
        }
    }

    void aClimbSaysWhetherItRanOutOfSteps() {
        const Panel panel = panelOf(curvesOf({.effects = {{{0, 1}, 0.3}}}), {.count = 40});
        QVERIFY(findMode(panel, plainParameters(panel), {}, {}).reached);
        QVERIFY(!findMode(panel, plainParameters(panel), {}, {}, 3).reached);
    }

    void theLatticeFollowsTheVisits() {
        QCOMPARE(latticeFor(curvesOf({.skipped = 0.8})).step, 1.0);
        CurveSet own = curvesOf({.days = 10});
        Random random(5);
        for (int i = 0; i < own.subjectCount(); ++i) {
            Vector times(10);
            std::ranges::generate(times, [&, day = 0]() mutable { return 100.0 * day++ + 60 * random.uniform(); });
            for (int j = 0; j < own.variableCount(); ++j) {
                own.setCurve(i, j, times, standardNormals(10, 1));
            }
        }
        QVERIFY(std::abs(latticeFor(own).step - 25) < 1);
        const CurveSet smooth = changed(curvesOf({.days = 400}), [&](int j, double t, double) {
            return std::sin(t / (9 + j)) + std::sin(t / 4) + std::sin(t / 6.1);
        });
        QVERIFY(latticeFor(smooth).thinning > 2);
        QCOMPARE(latticeFor(curvesOf({.days = 400})).thinning, 1);
    }

    void aSourceOfDirectionIsNoSurerThanItsRecord() {
        QCOMPARE(oddsOfDirection(0, 0.25), 1.0);
        QCOMPARE(oddsOfDirection(50, 0.25), 3.0);
        QCOMPARE(oddsOfDirection(2, 0.1) * oddsOfDirection(-2, 0.1), 1.0);
    }
};

QTEST_APPLESS_MAIN(StateSpaceTest)
#include "state_space_test.moc"
