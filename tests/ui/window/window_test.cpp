#include "core/io/analysis_file.h"
#include "core/io/curves_csv.h"
#include "core/model/simulation.h"
#include "core/posterior/edges.h"
#include "core/sampler/refits.h"
#include "tests/support/driving.h"
#include "tests/support/files.h"
#include "ui/document/document.h"
#include "ui/document/keeper.h"
#include "ui/document/recovery.h"
#include "ui/pages/fit/trace_charts.h"
#include "ui/widgets/figure_widget.h"
#include "ui/window/application.h"
#include "ui/window/file_commands.h"
#include "ui/window/main_window.h"

#include <QClipboard>
#include <QDirIterator>
#include <QMimeData>
#include <QProcess>
#include <QTemporaryDir>
#include <QTextBrowser>
#include <csignal>
#include <set>
#include <sys/resource.h>

using namespace flingbn;
using namespace flingbn::test;

namespace {

Simulation smallSimulation() {
    Simulation made = simulate({.subjects = 150, .variables = 6, .points = 40, .components = 3, .seed = 3});
    for (int subject = 0; subject < made.curves.subjectCount(); ++subject) {
        made.curves.subject(subject).group = subject % 2 == 0 ? "<b>one</b>" : "R&D";
    }
    return made;
}

void giveData(MainWindow& window, const FitSettings& settings) {
    window.document().setData(
        {0, "small", {.paths = {"small.csv"}}, std::make_shared<const CurveSet>(smallSimulation().curves)});
    window.document().setSettings(settings);
    window.showStep(Step::Fit);
}

const FitSettings quick{.chains = 2, .iterations = 40};
const FitSettings endless{.chains = 10000, .iterations = 2000};

void waitForIdle(MainWindow& window) {
    waitUntil("the end of the work", [&] { return !window.document().busy() && !window.keeper().work().busy(); });
}

void fitAndWait(MainWindow& window) {
    click(window, "Fit");
    waitForIdle(window);
}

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
    if (fate == "mid-fit") {
        window.document().setSettings(endless);
        window.document().startFit();
    } else {
        window.document().continueFit(window.document().analysis().currentFit, 2);
        waitUntil("the autosave", [] { return !autosaves().isEmpty(); });
        std::signal(SIGXFSZ, [](int) { std::raise(SIGKILL); });
        const auto half = static_cast<rlim_t>(QFileInfo(path).size() / 2);
        const rlimit limit{half, half};
        setrlimit(RLIMIT_FSIZE, &limit);
        trigger(window, "Save");
    }
    QTest::qWait(patience);
    return 1;
} catch (const std::exception& error) {
    qWarning("%s", error.what());
    return 1;
}

} // namespace

class WindowTest : public QObject {
    Q_OBJECT

    std::unique_ptr<QTemporaryDir> folder_;
    std::unique_ptr<MainWindow> window_;

    Document& document() const { return window_->document(); }
    const Fit& fit(int index) const { return *document().analysis().fits.at(index).fit; }
    QString path(const QString& name) const { return folder_->filePath(name); }

    void restart() {
        window_.reset();
        window_ = std::make_unique<MainWindow>();
        window_->resize(1280, 720);
        window_->show();
        QVERIFY(QTest::qWaitForWindowActive(window_.get()));
    }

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
    void init() {
        folder_ = std::make_unique<QTemporaryDir>();
        qputenv("XDG_DATA_HOME", path("data").toUtf8());
        restart();
    }

    void cleanup() { window_.reset(); }

    void fromAFileToAnExportedNetwork() {
        const Simulation simulation = smallSimulation();
        click(*window_, "Open files…");
        answerFileDialog(written(path("curves.csv"), QByteArray::fromStdString(curvesCsv(simulation.curves))));
        waitForWords(*window_, "150 subjects");
        click(*window_, "Continue");
        click(*window_, "Continue to Fit");
        click(*window_, "Fit");
        click(*window_, "See the network");
        QCOMPARE(window_->step(), Step::Network);
        type(*window_, "Threshold", "0.9");
        QCOMPARE(document().view().threshold, 0.9);

        trigger(*window_, "Edges in view (CSV)…");
        answerFileDialog(path("edges.csv"));
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(path("edges.csv")), patience);
        std::set<std::string> found;
        for (const QByteArray& row : bytesOf(path("edges.csv")).trimmed().split('\n').mid(1)) {
            found.insert((row.split(',')[0] + '>' + row.split(',')[1]).toStdString());
        }
        std::set<std::string> truth;
        for (const Edge edge : simulation.truth.edges) {
            truth.insert(simulation.curves.variables()[edge.from].name + '>' +
                         simulation.curves.variables()[edge.to].name);
        }
        QVERIFY(truth.size() >= 3);
        QVERIFY(found == truth);
        QTRY_COMPARE_WITH_TIMEOUT(ready<QAbstractItemView>(*window_, "Edges").model()->rowCount(), std::ssize(truth),
                                  patience);

        click(*window_, "Export figure…");
        click(*window_, "Export…");
        answerFileDialog(path("network.pdf"));
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(path("network.pdf")), patience);
        QProcess reader;
        reader.start("pdftotext", {path("network.pdf"), "-"});
        QVERIFY(reader.waitForFinished());
        const QString text = reader.readAllStandardOutput();
        QVERIFY2(text.contains("v1") && text.contains("v6") && text.contains("0.9"), qPrintable(text));
    }

    void droppedBadFilesAreExplained() {
        QMimeData dropped;
        dropped.setUrls({QUrl::fromLocalFile(written(path("nothing.csv"), ""))});
        QDragEnterEvent enter({300, 300}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
        QDropEvent drop({300, 300}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
        QApplication::sendEvent(window_.get(), &enter);
        QApplication::sendEvent(window_.get(), &drop);
        QCOMPARE(window_->step(), Step::Import);
        waitForWords(*window_, "empty");
        window_->files().openPaths({written(path("cut.flingbn"), "\x89"
                                                                 "FLINGBN")});
        waitForWords(*window_, "is damaged");
    }

    void curvesThatCannotBeFittedLeaveAMessageAndNoFit() {
        CurveSet constant = smallSimulation().curves;
        for (int subject = 0; subject < constant.subjectCount(); ++subject) {
            std::ranges::fill(constant.values(subject, 3), 7);
        }
        const std::array first = {0};
        for (const auto& [curves, words] : {std::pair(constant, "v4"),
                                            {smallSimulation().curves.withSubjects(first), "1 subject"},
                                            {smallSimulation().curves.withVariables(first), "variable"}}) {
            document().setData({0, "bad", {}, std::make_shared<const CurveSet>(curves)});
            window_->showStep(Step::Fit);
            fitAndWait(*window_);
            QVERIFY(says(*window_, "The fit could not be run"));
            QVERIFY2(says(*window_, words), words);
            QVERIFY(document().analysis().fits.empty());
        }
    }

    void aRunIsWatchedPausedAndStopped() {
        giveData(*window_, endless);
        click(*window_, "Fit");
        const auto& traces = ready<TraceCharts>(*window_, "Traces");
        waitUntil("live traces", [&] { return traces.pointCount() > 0; });
        waitUntil("a live network",
                  [&] { return ready<FigureWidget>(*window_, "Network so far").figure() != nullptr; });
        waitUntil("a finished chain", [&] { return document().currentFit() != nullptr; });
        click(*window_, "Pause");
        waitForWords(*window_, "Paused");
        click(*window_, "Resume");
        click(*window_, "Pause");
        click(*window_, "Stop");
        waitForWords(*window_, "Partial: stopped early");
        QVERIFY(fit(0).hasDraws() && fit(0).termination == Termination::Stopped);
        QVERIFY(shown(*window_, "Continue"));
    }

    void stoppingAtOnceAndClosingMidRunAreClean() {
        giveData(*window_, endless);
        click(*window_, "Fit and compare groups");
        click(*window_, "Stop");
        waitForIdle(*window_);
        QVERIFY(document().analysis().fits.empty());
        click(*window_, "Fit");
        QVERIFY(!window_->close());
        click(*window_, "Cancel");
        QVERIFY(document().busy() && window_->isVisible());
        window_->close();
        click(*window_, "Don't save");
        QTRY_VERIFY_WITH_TIMEOUT(!window_->isVisible(), patience);
        window_.reset();
        QVERIFY(!RecoveryFile::findAbandoned());
    }

    void aChangedSettingNeverTouchesAnEarlierFit() {
        giveData(*window_, quick);
        choose(*window_, "Group to fit", "R&D");
        fitAndWait(*window_);
        const Fit first = fit(0);
        click(*window_, "Model");
        type(*window_, "Basis functions", "2");
        QVERIFY(says(*window_, "R&D: 75 subjects, 3 basis functions"));
        fitAndWait(*window_);
        QVERIFY(fit(0) == first);
        QVERIFY(says(*window_, "R&D (2): 75 subjects, 2 basis functions"));
        choose(*window_, "Settings", "As in the paper");
        QVERIFY(document().analysis().settings == paperSettings());

        clickRow(*window_, "Fits", 0);
        trigger(*window_, "Copy as command");
        QCOMPARE(QApplication::clipboard()->text(),
                 "flingbn-cli fit small.csv --only-group 'R&D' --chains 2 --iterations 40 --seed 1 --out result");
        trigger(*window_, "Use its data and settings");
        QVERIFY(document().analysis().settings == quick);
        trigger(*window_, "Remove…");
        click(*window_, "Remove");
        QTRY_COMPARE_WITH_TIMEOUT(document().analysis().fits.size(), 1U, patience);
        QCOMPARE(fit(0).frame.basisFunctions, 2);

        giveData(*window_, quick);
        QVERIFY(says(*window_, "Ready to fit"));
        click(*window_, "Show the earlier fit");
        QVERIFY(says(*window_, "2 basis functions"));
    }

    void priorKnowledgeIsCheckedAndHonoured() {
        giveData(*window_, quick);
        click(*window_, "Prior knowledge");
        const auto add = [&](const QString& from, const QString& to, const QString& rule) {
            choose(*window_, "Cause", from);
            choose(*window_, "Effect", to);
            click(*window_, rule);
        };
        add("v1", "v2", "Require");
        add("v2", "v1", "Require");
        QVERIFY(says(*window_, "cycle"));
        QVERIFY(!shown(*window_, "Use this knowledge")->isEnabled());
        clickRow(*window_, "Known edges", 1);
        click(*window_, "Remove");
        add("v3", "v4", "Forbid");
        type(*window_, "Tier of v6", "1");
        type(*window_, "Tier of v5", "4");
        click(*window_, "Use this knowledge");
        QVERIFY(document().analysis().settings.knowledge ==
                Knowledge({{{"v3", "v4"}}, {{"v1", "v2"}}, {{"v6"}, {"v5"}}}));
        fitAndWait(*window_);
        const Grid<double> probability = summariseEdges(fit(0)).probability;
        QCOMPARE(probability(0, 1), 1.0);
        QCOMPARE(probability(2, 3) + probability(4, 5), 0.0);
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
        const QString saved = savedAnalysis();
        const QByteArray before = bytesOf(saved);
        QProcess victim;
        victim.start(QApplication::applicationFilePath(), {"--victim", "mid-save", saved});
        QVERIFY(victim.waitForFinished(patience));
        QCOMPARE(victim.exitStatus(), QProcess::CrashExit);
        QCOMPARE(victim.exitCode(), SIGKILL);
        QCOMPARE(bytesOf(saved), before);
        recover();
        QCOMPARE(fit(0).chains.size(), 4U);
        trigger(*window_, "Save");
        QTRY_VERIFY_WITH_TIMEOUT(autosaves().isEmpty(), patience);
        QCOMPARE(readAnalysis(saved.toStdString()).fits.at(0).fit->chains.size(), 4U);
    }

    void groupsAreComparedAndTheirTestSurvivesAStop() {
        giveData(*window_, quick);
        click(*window_, "Fit and compare groups");
        QTRY_COMPARE_WITH_TIMEOUT(window_->step(), Step::Compare, patience);
        QVERIFY(fit(0).settings == fit(1).settings && fit(0).settings.basisFunctions == 3);
        const auto shuffles = [&] { return document().currentComparison()->shuffles; };
        document().startShuffles(document().analysis().currentComparison, 9999);
        waitUntil("some shuffles", [&] { return shuffles()->replicates.size() > 1; });
        click(*window_, "Stop");
        waitForIdle(*window_);
        QVERIFY(!shuffles()->complete());
        window_->keeper().save(path("groups.flingbn"));
        waitForIdle(*window_);

        restart();
        window_->files().openPaths({path("groups.flingbn")});
        waitUntil("the comparison", [&] { return document().currentComparison() != nullptr; });
        const Study stopped = *shuffles();
        document().startShuffles(document().analysis().currentComparison, stopped.replicates.back().number + 2);
        waitForIdle(*window_);
        QVERIFY(shuffles()->complete() && shuffles()->replicates.size() > stopped.replicates.size());
        Study fresh = *shuffles();
        fresh.replicates.clear();
        QVERIFY(runStudy(*document().currentData()->curves, fresh) == *shuffles());
    }

    void everyPageFitsASmallScreenAndNamesItsControls() {
        click(*window_, "EEG in two groups");
        QVERIFY(document().currentData()->simulated);
        document().setSettings(quick);
        document().startComparison("controls", "patients");
        waitForIdle(*window_);
        for (const Step step : {Step::Start, Step::Data, Step::Fit, Step::Basis, Step::Network, Step::Compare}) {
            window_->showStep(step);
            QTest::qWait(100);
            QCOMPARE(window_->size(), QSize(1280, 720));
            for (const QWidget* widget : window_->findChildren<QWidget*>()) {
                const bool control = widget->inherits("QComboBox") || widget->inherits("QAbstractSpinBox") ||
                                     (widget->inherits("QAbstractItemView") && !widget->inherits("QHeaderView"));
                QVERIFY2(!control || !widget->isVisible() || !widget->accessibleName().isEmpty(),
                         widget->metaObject()->className());
            }
        }
    }

    void theKeyboardAloneWillDoUnderAGermanLocale() {
        giveData(*window_, quick);
        window_->setLocale(QLocale::German);
        QTest::keyClick(window_.get(), Qt::Key_Return, Qt::ControlModifier);
        waitUntil("the fit", [&] { return document().currentFit() && !document().busy(); });
        QTest::keyClick(window_.get(), Qt::Key_5, Qt::ControlModifier);
        QWidget& threshold = ready(*window_, "Threshold");
        for (int presses = 0; !threshold.hasFocus(); ++presses) {
            QVERIFY(presses < 30);
            QTest::keyClick(QApplication::focusWidget(), Qt::Key_Tab);
        }
        type(*window_, "Threshold", "0,75");
        QCOMPARE(document().view().threshold, 0.75);
        type(*window_, "Threshold", "0.9");
        QCOMPARE(document().view().threshold, 0.9);
    }

    void helpShowsEveryPageOfTheManual() {
        QTest::keyClick(window_.get(), Qt::Key_F1);
        const auto& page = ready<QTextBrowser>(*window_, "Manual page");
        const int topics = ready<QAbstractItemView>(*window_, "Topics").model()->rowCount();
        QCOMPARE(topics, QDir("docs").entryList({"*.md"}).size());
        for (int row = 0; row < topics; ++row) {
            clickRow(*window_, "Topics", row);
            const QString title = bytesOf("docs/" + page.source().fileName()).split('\n').front().mid(2);
            QVERIFY2(page.toPlainText().startsWith(title), qPrintable(title));
        }
        trigger(*window_, "About FLiNG-BN");
        const QString about = ready<QTextBrowser>(*window_, "About").toPlainText();
        QVERIFY(about.contains(QApplication::applicationVersion()) && about.contains("Biometrics"));
    }
};

int main(int argc, char** argv) {
    const QTemporaryDir home;
    const bool victim = argc == 4 && argv[1] == QLatin1String("--victim");
    if (!victim) {
        qputenv("XDG_CONFIG_HOME", home.path().toUtf8());
    } else {
        QDir().rmdir(home.path()); // It will not live to tidy up.
    }
    QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    const QApplication application(argc, argv);
    QLocale::setDefault(QLocale::c());
    setUpApplication();
    if (victim) {
        return runVictim(argv[2], argv[3]);
    }
    WindowTest test;
    return QTest::qExec(&test, argc, argv);
}

#include "window_test.moc"
