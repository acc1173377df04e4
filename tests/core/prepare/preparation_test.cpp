#include "core/base/text.h"
#include "core/prepare/checks.h"
#include "core/prepare/fir_filter.h"
#include "core/prepare/normality.h"
#include "core/prepare/placement.h"
#include "core/prepare/resample.h"
#include "tests/support/curves.h"
#include "tests/support/paths.h"

#include <QTest>
#include <cmath>
#include <fstream>
#include <iterator>
#include <numbers>
#include <random>
#include <sstream>

using namespace flingbn;
using Numbers = std::vector<double>;
using Names = std::vector<std::string>;

namespace {

constexpr double turn = 2 * std::numbers::pi;

std::vector<Numbers> reference(const std::string& kind) {
    std::vector<Numbers> cases;
    std::ifstream file(test::fixture("scipy_reference.txt"));
    for (std::string line; std::getline(file, line);) {
        if (line.starts_with(kind)) {
            std::istringstream numbers(line.substr(kind.size()));
            cases.emplace_back(std::istream_iterator<double>(numbers), std::istream_iterator<double>());
        }
    }
    return cases;
}

Numbers wave(double hertz, double rate, int count, double phase = 0) {
    Numbers values(count);
    for (int i = 0; i < count; ++i) {
        values[i] = std::sin(turn * hertz * i / rate + phase);
    }
    return values;
}

// Variables a to e. `change` may alter each row of five values.
CurveSet sample(int subjects, const std::function<void(Numbers&)>& change, bool gaussian = false) {
    std::mt19937 random(3);
    const auto uniform = [&] { return (random() + 0.5) / 4294967296.0; };
    CurveSet curves(std::vector<Subject>(subjects), {{"a"}, {"b"}, {"c"}, {"d"}, {"e"}});
    for (int s = 0; s < subjects; ++s) {
        std::array<Numbers, 5> values;
        for (int t = 0; t < 6; ++t) {
            Numbers row(5);
            for (double& value : row) {
                value = -std::log(uniform());
                value = gaussian ? std::sqrt(2 * value) * std::cos(turn * uniform()) : value;
            }
            change(row);
            for (int v = 0; v < 5; ++v) {
                values[v].push_back(row[v]);
            }
        }
        for (int v = 0; v < 5; ++v) {
            curves.setCurve(s, v, Numbers{0, 1, 2, 3, 4, 5}, values[v]);
        }
    }
    return curves;
}

void unchanged(Numbers& /*row*/) {}

// The start of the first finding, after "!" if it blocks a fit.
QString firstFinding(const CurveSet& curves, int length) {
    const std::vector<Finding> findings = checkCurves(curves);
    return findings.empty()
               ? ""
               : (findings[0].blocksFit ? "!" : "") + QString::fromStdString(findings[0].message.plain()).left(length);
}

} // namespace

class PreparationTest : public QObject {
    Q_OBJECT
private slots:
    void filterAgreesWithSciPy() {
        QCOMPARE(reference("filter").size(), 6);
        for (const Numbers& line : reference("filter")) {
            const int rate = static_cast<int>(line[2]);
            const Numbers taps = bandPassTaps({line[0], line[1]}, rate);
            QCOMPARE(taps.size(), line[3]);
            for (int f = 0; f < 25; ++f) {
                std::complex<double> response;
                for (std::size_t i = 0; i < taps.size(); ++i) {
                    response += taps[i] * std::polar(1.0, turn * 1.5 * line[1] * f / 24 * i / rate);
                }
                QVERIFY(std::abs(std::abs(response) - line[4 + f]) < 1e-9);
            }
            Numbers second(rate);
            for (int i = 0; i < rate; ++i) {
                second[i] = std::sin(i * i / 50.0) + 3;
            }
            FirFilter(taps).apply(second);
            const Numbers picked = {second[0], second[1], second[rate / 2], second.back()};
            QVERIFY(std::ranges::equal(picked, std::span(line).last(4),
                                       [](double a, double b) { return std::abs(a - b) < 1e-9; }));
        }
    }

    void oneSecondKeepsAlphaInPhaseAndLosesTheRest() {
        FirFilter filter(bandPassTaps({8, 12.5}, 256));
        for (const double phase : {0.0, 1.0, 2.0}) {
            const Numbers alpha = wave(10, 256, 256, phase);
            Numbers mixed = wave(2, 256, 256, phase);
            for (int i = 0; i < 256; ++i) {
                mixed[i] += alpha[i] + 1000 + std::sin(turn * 30 * i / 256);
            }
            filter.apply(mixed);
            for (int i = 0; i < 256; ++i) {
                QVERIFY(std::abs(mixed[i] - alpha[i]) < (i >= 64 && i < 192 ? 0.1 : 0.9));
            }
        }
        Numbers flat(64, 7.3);
        filter.apply(flat);
        QCOMPARE(flat, Numbers(64, 0));
    }

    void resamplingKeepsSlowWavesAndDoesNotAlias() {
        Grid<double> block(2, 1000);
        std::ranges::copy(wave(10, 500, 1000), block.row(0).begin());
        std::ranges::copy(wave(90, 500, 1000), block.row(1).begin());
        for (const double rate : {128.0, 700.0}) {
            const Grid<double> result = resampled(block, 2, 250, 500, 500 / rate);
            const Numbers expected = wave(10, rate, result.columns());
            for (int i = 0; i < result.columns(); ++i) {
                QVERIFY(std::abs(result(0, i) - expected[i]) < 0.005);
                QVERIFY(rate > 500 || std::abs(result(1, i)) < 0.005);
            }
        }
    }

    void shapiroWilkAgreesWithSciPy() {
        QCOMPARE(reference("shapiro").size(), 18);
        for (const Numbers& line : reference("shapiro")) {
            Numbers values;
            for (int i = 1; i <= line[0]; ++i) {
                values.push_back(std::pow(std::sin(i * i) + std::sin(3 * i) + std::cos(7 * i * i), line[1]));
            }
            // SciPy works in single precision.
            const ShapiroWilk::Result result = *ShapiroWilk().test(values);
            QVERIFY(std::abs(result.statistic - line[2]) < 1e-5);
            QVERIFY(std::abs(result.pValue / line[3] - 1) < 2e-3);
        }
        QVERIFY(!ShapiroWilk().test({1, 1, 1, 1}));
    }

    void checksNameTheVariables() {
        QCOMPARE(firstFinding(sample(80, unchanged), 99), "");
        QCOMPARE(firstFinding(sample(1, unchanged), 28), "!The data hold only 1 subject");
        QCOMPARE(firstFinding(sample(12, unchanged), 21), "With only 12 subjects");
        QCOMPARE(firstFinding(test::onlyVariable(sample(80, unchanged), 1), 38),
                 "!A network needs at least two variables");
        QCOMPARE(firstFinding(sample(80, [](Numbers& row) { row[2] = 4; }), 13), "!c is constant");
        QCOMPARE(firstFinding(sample(80, [](Numbers& row) { row[3] = 5 - 2 * row[1]; }), 15), "d duplicates b.");
        QCOMPARE(firstFinding(sample(80, [](Numbers& row) { row[4] = -row[0] - row[1] - row[3]; }), 33),
                 "e is a weighted sum of a, b and d");
        QVERIFY(firstFinding(sample(80, unchanged, true), 200).contains("no more departures from a Gaussian"));
        QVERIFY_THROWS_EXCEPTION(Error, requireFittable(sample(2, unchanged)));

        CurveSet sparse = sample(80, [](Numbers& row) { row[3] = row[1]; });
        sparse.setCurve(0, 0, {}, {});
        QCOMPARE(firstFinding(sparse, 15), "d duplicates b.");
        for (int s = 0; s < 60; ++s) {
            sparse.setCurve(s, 0, {}, {});
        }
        QCOMPARE(firstFinding(sparse, 28), "a was measured in under half");
    }

    void namesFindTheirElectrodes() {
        const auto places = standardPositions(Names{"EEG T3-Ref", "EEG T7-Ref", " fc6.", "Cz..", "OZ", "X"});
        QVERIFY(places[0] == places[1] && places[0]->x < -0.9);
        QVERIFY(places[2]->x > 0.7 && places[2]->y > 0.2 && places[3]->z > 0.999 && places[4]->y < -0.9 && !places[5]);
        QVERIFY(!standardPositions(Names{"albumin", "C3", "urea"})[1]);
    }

    void computedSystemMatchesThePublishedOne() {
        std::ifstream file(test::sharedData("montage/spherical_1005.tsv"));
        std::string header;
        if (!std::getline(file, header)) {
            QSKIP("The public data sets are not beside the project.");
        }
        int compared = 0;
        for (Electrode e; file >> e.name >> e.x >> e.y >> e.z;) {
            if (!isOneOf(e.name, {"LPA", "RPA", "NAS"})) {
                const std::optional<Position> p = standardPositions({&e.name, 1}).front();
                QVERIFY2(p && std::hypot(p->x - e.x, p->y - e.y, p->z - e.z) < 1e-3, e.name.c_str());
                ++compared;
            }
        }
        QVERIFY(compared > 300);
    }

    void aMirroredOrTurnedHeadIsSetRight() {
        const Names names = {"Fp1", "Fp2", "F7", "F8", "C3", "C4", "Cz", "P7", "P8", "O1", "O2", "Pz"};
        const auto standard = standardPositions(names);
        for (const bool mirrored : {true, false}) {
            std::vector<Electrode> measured;
            for (std::size_t i = 0; i < names.size(); ++i) {
                const Position p = *standard[i];
                measured.push_back(
                    {names[i], 90 * (mirrored ? -p.x : p.y) + 3, 90 * (mirrored ? p.y : -p.x), 90 * p.z + 40});
            }
            Journal journal;
            const auto placed = placeElectrodes(names, measured, journal);
            QCOMPARE(journal.notices.size(), 1);
            for (std::size_t i = 0; i < names.size(); ++i) {
                QVERIFY(std::hypot(placed[i]->x - standard[i]->x, placed[i]->y - standard[i]->y) < 1e-6);
            }
        }
    }
};

QTEST_GUILESS_MAIN(PreparationTest)
#include "preparation_test.moc"
