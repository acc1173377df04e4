// A result after its first fit: tested on new subjects, and shared.
#include "core/analysis/analysis_file.h"
#include "core/jobs/fitting.h"
#include "core/jobs/new_subjects.h"
#include "core/results/network_result.h"
#include "core/results/sharing.h"
#include "core/results/validation_words.h"
#include "core/simulation/examples.h"
#include "core/validation/validate.h"
#include "tests/support/curves.h"
#include "tests/support/diaries.h"

#include <QTemporaryDir>
#include <QTest>

using namespace flingbn;
using namespace flingbn::test;

namespace {

Analysis fitted(const DataSet& data) {
    Analysis analysis;
    analysis.add(data);
    analysis.addPendingFit("", {});
    completeAnalysis(analysis, 0);
    return analysis;
}

DataSet dataOf(const CurveSet& curves) {
    return {.name = "study", .curves = std::make_shared<const CurveSet>(curves)};
}

/// Each variable's curves go to other subjects, so no effect is left.
CurveSet unlinked(const CurveSet& curves) {
    CurveSet shuffled = curves;
    for (int j = 0; j < curves.variableCount(); ++j) {
        const std::vector<int> order = Random(j).permutation(curves.subjectCount());
        for (int i = 0; i < curves.subjectCount(); ++i) {
            const std::span<const double> values = curves.values(order[i], j);
            shuffled.setCurve(i, j, curves.times(order[i], j), {values.begin(), values.end()});
        }
    }
    return shuffled;
}

struct Tally {
    int arrows = 0;
    int borneOut = 0;

    void add(const Validation& test) {
        for (const TestedArrow& arrow : test.arrows) {
            arrows += arrow.probability >= 0.9 ? 1 : 0;
            borneOut += arrow.probability >= 0.9 && arrow.borneOut() ? 1 : 0;
        }
    }
};

} // namespace

class SecondStudyTest : public QObject {
    Q_OBJECT

private slots:
    void sureArrowsAreBorneOutOnlyWhereTheyAre() {
        for (const Engine engine : {Engine::Dynamics, Engine::Basis}) {
            Tally real;
            Tally absent;
            for (std::uint64_t seed = 1; seed <= 6; ++seed) {
                Diary diary = randomDiary(0.25, seed);
                diary.people = 160;
                DataSet data = dataOf(
                    engine == Engine::Dynamics
                        ? curvesOf(diary)
                        : simulate({.subjects = 160, .variables = 8, .points = 30, .components = 3, .seed = seed})
                              .curves);
                const CurveSet held = holdOut(data, 0.5, seed);
                const Fit fit = fitCurves(*data.curves, {.chains = 4, .engine = engine});
                const Validation test = validateOn(fit, *data.curves, held);
                QVERIFY(test.subjects == 80 && test.overNone.lower > 0);
                QVERIFY(engine == Engine::Basis || test.overReversed.lower > 0);
                real.add(test);
                absent.add(validateOn(fit, *data.curves, unlinked(held)));
            }
            qInfo("%d of %d borne out, and %d without the effects", real.borneOut, real.arrows, absent.borneOut);
            QVERIFY(real.arrows >= 20 && real.borneOut >= 0.9 * real.arrows && absent.borneOut <= 0.1 * absent.arrows);
        }
    }

    void anotherUnitShowsAsAnotherSizeAndFittedSubjectsAreRefused() {
        Diary diary{.effects = {{{0, 1}, 0.3}}, .people = 150};
        const CurveSet curves = curvesOf(diary);
        const Fit fit = fitCurves(curves, {});
        diary.seed = 2;
        const CurveSet doubled = changed(curvesOf(diary), [](int j, double, double x) { return j == 1 ? 2 * x : x; });
        QVERIFY(std::abs(validateOn(fit, curves, doubled).arrows.at(0).share.mean - 2) < 0.3);
        QVERIFY_THROWS_EXCEPTION(Error, validateOn(fit, curves, curves));
        QVERIFY_THROWS_EXCEPTION(Error, validateOn(fit, curves, onlyVariable(doubled, 0)));
    }

    void theTrialsArmAndOutcomeAreFoundAndBorneOut() {
        DataSet data = exampleData(Example::Trial);
        QVERIFY(applyThreshold(summariseEdges(fitCurves(*data.curves, {})).probability, 0.9).arrows ==
                simulateExample(Example::Trial).truth.edges);
        const CurveSet held = holdOut(data, 0.4, 1);
        Analysis analysis = fitted(data);
        analysis.fits[0].fit = testedOn(analysis, analysis.fits[0], held, 0.4);
        const std::string sentence = validationSentence(*analysis.fits[0].fit);
        QVERIFY2(sentence.starts_with("In 160 held-out subjects, 6 of "), sentence.c_str());
        const QTemporaryDir folder;
        writeAnalysis(folder.filePath("a.flingbn").toStdString(), analysis);
        QVERIFY(*readAnalysis(folder.filePath("a.flingbn").toStdString()).fits[0].fit == *analysis.fits[0].fit);
    }

    void aShareableFileHasTheSameResultsAndNoValues() {
        for (const DataSet& data :
             {exampleData(Example::Trial), dataOf(simulate({.variables = 5, .points = 30, .components = 3}).curves)}) {
            const Analysis whole = fitted(data);
            const QTemporaryDir folder;
            const std::string path = folder.filePath("shared.flingbn").toStdString();
            writeAnalysis(path, shareable(whole));
            const Analysis shared = readAnalysis(path);
            QCOMPARE(shared.dataSets[0].curves->observationCount(), 0);
            const NetworkResult before = summariseNetwork(whole.fits[0], *data.curves);
            const NetworkResult after = summariseNetwork(shared.fits[0], *shared.dataSets[0].curves);
            QVERIFY(before.edges.probability == after.edges.probability && !before.slopes.edges.empty());
            for (const auto& [edge, slope] : before.slopes.edges) {
                QVERIFY(std::abs(after.slopes.of(edge)->effect - slope.effect) < 1e-6);
            }
            QVERIFY_THROWS_EXCEPTION(Error, fitCurves(*shared.dataSets[0].curves, {}));
        }
    }

    void idsDatesAndFoldersAreMaskedAndOtherTextIsNot() {
        CurveSet curves = curvesOf({.people = 3});
        curves.subject(0).name = "MRN-48213";
        curves.subject(1).name = "17";
        const Redactor redact(
            {.input = {.paths = {"/ward/Smith/visits.csv"}}, .curves = std::make_shared<const CurveSet>(curves)});
        QCOMPARE(
            redact("MRN-48213 and p3, not p30, on 2021-03-04 and 4.3.2021. In /ward/Smith/visits.csv, 17 of 0.1.0."),
            "[id] and [id], not p30, on [date] and [date]. In visits.csv, 17 of 0.1.0.");
    }
};

QTEST_APPLESS_MAIN(SecondStudyTest)
#include "second_study_test.moc"
