#include "core/analysis/analysis_file.h"
#include "core/runs/refits.h"
#include "tests/support/limits.h"
#include "tests/ui/window/window_fixture.h"
#include "ui/document/jobs.h"
#include "ui/document/recovery.h"

#include <QDirIterator>
#include <QProcess>
#include <csignal>

using namespace flingbn;
using namespace flingbn::test;

namespace {

QStringList autosaves() {
    QStringList paths;
    for (QDirIterator file(qEnvironmentVariable("XDG_DATA_HOME"), {"*.flingbn"}, QDir::Files,
                           QDirIterator::Subdirectories);
         file.hasNext();) {
        paths.append(file.next());
    }
    return paths;
}

/// The program as a process of its own: it opens an analysis, then either fits for ever or dies within a save.
int runVictim(const QString& fate, const QString& path) try {
    MainWindow window;
    window.show();
    window.files().openPaths({path});
    waitUntil("the analysis", [&] { return window.document().currentFit() != nullptr; });
    std::optional<FileSizeLimit> limit;
    if (fate == "mid-fit") {
        window.document().setSettings(endless);
        window.document().jobs().startFit();
    } else {
        window.document().jobs().continueFit(window.document().analysis().currentFit, 2);
        waitUntil("the autosave", [] { return !autosaves().isEmpty(); });
        limit.emplace(QFileInfo(path).size() / 2, FileSizeLimit::Fate::Killed);
        trigger(window, "Save");
    }
    QTest::qWait(patience);
    return 1;
} catch (const std::exception& error) {
    qWarning("%s", error.what());
    return 1;
}

} // namespace

class SavingTest : public WindowFixture {
    Q_OBJECT

    QString savedAnalysis() {
        giveData(*window_, quick);
        fitAndWait(*window_);
        trigger(*window_, "Save");
        answerFileDialog(path("study"));
        waitUntil("the save", [&] { return !window_->isWindowModified() && autosaves().isEmpty(); });
        return path("study.flingbn");
    }

    void recover() {
        restart();
        window_->files().offerRecovery();
        waitForWords(*window_, "Recover &quot;study&quot;?");
        click(*window_, "Recover");
        waitUntil("the recovered work", [&] { return document().currentData() != nullptr; });
    }

private slots:
    void init() { begin(); }

    void cleanup() { window_.reset(); }

    void relativeInputsAreFoundAboveTheAnalysis() {
        giveData(*window_, quick);
        Analysis analysis = document().analysis();
        analysis.dataSets[0].input.paths = {"data", "gone.csv"};
        QVERIFY(QDir(path(".")).mkpath("data") && QDir(path(".")).mkpath("out/fit"));
        writeAnalysis(path("out/fit/analysis.flingbn").toStdString(), analysis);
        restart();
        window_->files().openPaths({path("out/fit/analysis.flingbn")});
        waitUntil("the analysis", [&] { return document().currentData() != nullptr; });
        QCOMPARE(document().currentData()->input.paths,
                 (std::vector<std::string>{path("data").toStdString(), "gone.csv"}));
    }

    void aSavedAnalysisReopensAndTakesMoreChains() {
        const QString saved = savedAnalysis();
        const Fit first = fit(0);
        View view = document().view();
        view.threshold = 0.8;
        document().setView(view);
        window_->close();
        click(*window_, "Save");
        QTRY_VERIFY_WITH_TIMEOUT(!window_->isVisible(), patience);

        restart();
        click(*window_, "study");
        QTRY_COMPARE_WITH_TIMEOUT(window_->step(), Step::Network, patience);
        QVERIFY(fit(0) == first);
        QCOMPARE(document().view().threshold, 0.8);
        QCOMPARE(window_->keeper().path(), saved);
        window_->showStep(Step::Fit);
        QVERIFY(!window_->isWindowModified());
        click(*window_, "More chains");
        waitForIdle(*window_);
        QCOMPARE(fit(0).chains.size(), 10U);
        QVERIFY(fit(0).chains[1] == first.chains[1]);
        QVERIFY(window_->isWindowModified());
    }

    void aFailedSaveKeepsTheWindowOpen() {
        giveData(*window_, quick);
        QDir().mkpath(path("gone"));
        window_->keeper().save(path("gone/study.flingbn"));
        waitForIdle(*window_);
        fitAndWait(*window_);
        QDir(path("gone")).removeRecursively();
        window_->close();
        click(*window_, "Save");
        waitForWords(*window_, "does not exist");
        QVERIFY(window_->isVisible() && window_->isWindowModified());
    }

    void aKillInMidFitIsRecovered() {
        const QString saved = savedAnalysis();
        QProcess victim;
        victim.start(QApplication::applicationFilePath(), {"--victim", "mid-fit", saved});
        waitUntil("an autosave", [] { return !autosaves().isEmpty(); });
        QVERIFY2(!RecoveryFile::findAbandoned(), "A running window's autosave is its own.");
        victim.kill();
        QVERIFY(victim.waitForFinished());
        recover();
        QCOMPARE(document().analysis().fits.size(), 2U);
        QVERIFY(fit(1).hasDraws() && fit(1).termination == Termination::Stopped);
        const Chain& kept = fit(1).chains.front();
        const FitSettings asFar{.chains = kept.number + 1, .iterations = endless.iterations};
        QVERIFY(kept == fitCurves(*document().currentData()->curves, asFar).chains.back());
        QVERIFY(window_->isWindowModified() && shown(*window_, "Continue"));
        QCOMPARE(window_->keeper().path(), saved);
    }

    void aKillInMidSaveLeavesTheFileWhole() {
        if (!FileSizeLimit::available) {
            QSKIP("This system cannot limit the size of files.");
        }
        const QString saved = savedAnalysis();
        const QByteArray before = bytesOf(saved);
        QProcess victim;
        victim.start(QApplication::applicationFilePath(), {"--victim", "mid-save", saved});
        QVERIFY(victim.waitForFinished(patience));
        QCOMPARE(victim.exitStatus(), QProcess::CrashExit);
        QCOMPARE(victim.exitCode(), 9); // SIGKILL
        QCOMPARE(bytesOf(saved), before);
        recover();
        QCOMPARE(fit(0).chains.size(), 4U);
        trigger(*window_, "Save");
        QTRY_VERIFY_WITH_TIMEOUT(autosaves().isEmpty(), patience);
        QCOMPARE(readAnalysis(saved.toStdString()).fits.at(0).fit->chains.size(), 4U);
    }

    void aChangeDuringASaveStaysUnsaved() {
        giveData(*window_, quick);
        fitAndWait(*window_);
        window_->keeper().save(path("study.flingbn"));
        document().setView({.threshold = 0.8});
        waitForIdle(*window_);
        QCOMPARE(window_->keeper().path(), path("study.flingbn"));
        QCOMPARE(readAnalysis(path("study.flingbn").toStdString()).view.threshold, 0.5);
        QVERIFY(window_->isWindowModified());
        waitUntil("an autosave", [] { return !autosaves().isEmpty(); });
    }

    void aSaveDuringASaveComesLast() {
        giveData(*window_, quick);
        window_->keeper().save(path("study.flingbn"));
        document().setView({.threshold = 0.8});
        window_->keeper().save(path("study.flingbn"));
        waitUntil("both saves", [&] { return !window_->isWindowModified(); });
        QCOMPARE(readAnalysis(path("study.flingbn").toStdString()).view.threshold, 0.8);
    }

    void aNewAnalysisDoesNotInheritASaveUnderWay() {
        giveData(*window_, quick);
        window_->keeper().save(path("study.flingbn"));
        window_->keeper().save(path("second.flingbn"));
        document().reset();
        waitForIdle(*window_);
        QApplication::processEvents();
        waitForIdle(*window_);
        QVERIFY(window_->keeper().path().isEmpty() && !QFile::exists(path("second.flingbn")));
        QCOMPARE(readAnalysis(path("study.flingbn").toStdString()).dataSets.size(), 1U);
    }
};

int main(int argc, char** argv) {
    if (argc == 4 && argv[1] == QLatin1String("--victim")) {
        const QApplication application(argc, argv);
        setUpForTests();
        return runVictim(argv[2], argv[3]);
    }
    return runWindowTest<SavingTest>(argc, argv);
}

#include "saving_test.moc"
