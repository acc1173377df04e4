// Networks from single trials of EEG, from files to arrows.
#include "core/analysis/analysis_file.h"
#include "core/head/regions.h"
#include "core/jobs/fitting.h"
#include "core/jobs/load.h"
#include "core/posterior/edges.h"
#include "core/results/methods.h"
#include "core/results/network_result.h"
#include "core/runs/run.h"
#include "tests/support/coupled_eeg.h"

#include <QTemporaryDir>
#include <QTest>

using namespace flingbn;
using namespace flingbn::test;

namespace {

Analysis fitted(const CoupledEeg& study, const std::string& sources) {
    const QTemporaryDir folder;
    DataSet data;
    data.input.paths = study.write(folder.path());
    data.input.segment = 2;
    data.input.sources = sources;
    LoadedCurves loaded = loadCurves(data.input);
    data.curves = std::make_shared<const CurveSet>(std::move(loaded.curves));
    data.steps = loaded.steps;
    Analysis analysis;
    analysis.add(data);
    analysis.addPendingFit("", {});
    completeAnalysis(analysis, 0);
    return analysis;
}

std::vector<Edge> sureIn(const Analysis& analysis, const View& view = {}) {
    return applyThreshold(summariseNetwork(analysis.fits[0], *analysis.dataSets[0].curves, view).edges.probability, 0.9)
        .arrows;
}

} // namespace

class TrialsTest : public QObject {
    Q_OBJECT

private slots:
    // From MNE-Python 1.13: make_sphere_model with these shells, and make_forward_solution.
    void theLeadFieldIsThatOfMnePython() {
        const std::vector<Position> electrodes = {{0, 0, 1}, {1, 0, 0}, {0, 0.6, 0.8}, {-0.8, 0, 0.6}, {0, -1, 0}};
        const std::vector<std::pair<head::Point, std::vector<Vector>>> dipoles = {
            {{30, 20, 50},
             {{-38.27, 73.93, -42.85, -55.73, -6.77},
              {-25.51, -11.89, 90.43, -6.85, -44.27},
              {115.83, -29.72, 87.24, 16.95, -11.29}}},
            {{-50, -10, 10},
             {{20.19, 38.49, 17.19, -80.85, 20.19},
              {4.04, 1.64, 37.44, 13.29, -61.08},
              {61.08, -1.64, 41.9, 97.17, -4.04}}}};
        for (auto [place, volts] : dipoles) {
            std::ranges::transform(place, head::sphereCentre, place.begin(), std::plus());
            const Matrix own = head::leadField(electrodes, place);
            for (int cell = 0; cell < 15; ++cell) {
                QVERIFY2(std::abs(own(cell / 3, cell % 3) - volts[cell % 3][cell / 3]) < 1,
                         qPrintable(QString::number(own(cell / 3, cell % 3))));
            }
        }
    }

    void aDelayBetweenRegionsIsOneArrowWithoutGhosts() {
        const Analysis analysis = fitted({.sending = 0.8}, "atlas");
        const NetworkResult result = summariseNetwork(analysis.fits[0], *analysis.dataSets[0].curves);
        QVERIFY(sureIn(analysis) == std::vector{CoupledEeg::edge});
        QVERIFY(std::abs(result.slopes.of(CoupledEeg::edge)->delay - 0.03) < 0.006);
        QCOMPARE(analysis.fits[0].fit->trials()->trials, 12 * 20);
        const std::string methods = methodsParagraph(analysis.dataSets[0], analysis.fits[0], {});
        QVERIFY2(methods.find("beamformer") != std::string::npos, methods.c_str());

        // The source sends its rhythm of 10 Hz, and little else.
        QVERIFY(sureIn(analysis, {.band = Interval{6, 14}}) == std::vector{CoupledEeg::edge});

        const QTemporaryDir folder;
        const std::string path = folder.filePath("eeg.flingbn").toStdString();
        writeAnalysis(path, analysis);
        const Analysis read = readAnalysis(path);
        QVERIFY(*read.fits[0].fit == *analysis.fits[0].fit && *read.dataSets[0].curves == *analysis.dataSets[0].curves);
    }

    void theExampleHasItsThreeArrowsAndNoOther() {
        const Fit fit = fitCurves(*loadExample(Example::Regions).curves, {});
        QVERIFY(applyThreshold(summariseEdges(fit).probability, 0.9).arrows ==
                simulateExample(Example::Regions).truth.edges);
    }

    void mixingAndAnAmplifierThatReadsInTurnMakeNoArrows() {
        for (const char* const sources : {"atlas", ""}) {
            QVERIFY(sureIn(fitted({}, sources)).empty());
            QVERIFY2(sureIn(fitted({.sweep = 1}, sources)).empty(), sources);
        }
    }

    void longRecordingsOfFewPeopleGiveNoCertainty() {
        QVERIFY(sureIn(fitted({.people = 3, .seconds = 200, .sending = 0.8}, "atlas")).empty());
    }
};

QTEST_APPLESS_MAIN(TrialsTest)
#include "trials_test.moc"
