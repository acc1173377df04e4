#include "core/io/curves_csv.h"
#include "core/posterior/edges.h"
#include "core/runs/refits.h"
#include "tests/support/curves.h"
#include "tests/ui/window/window_fixture.h"
#include "ui/document/jobs.h"
#include "ui/document/recovery.h"
#include "ui/pages/fit/trace_charts.h"
#include "ui/widgets/figure_widget.h"

#include <QClipboard>
#include <QListWidget>
#include <QMimeData>
#include <QProcess>
#include <set>

using namespace flingbn;
using namespace flingbn::test;

class MainFlowTest : public WindowFixture {
    Q_OBJECT

private slots:
    void init() { begin(); }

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

    void theAimSetsWhatFollows() {
        choose(*window_, "What do you have?", "Visits or diaries");
        click(*window_, "Open files…");
        answerFileDialog(written(path("curves.csv"), QByteArray::fromStdString(curvesCsv(smallSimulation().curves))));
        waitForWords(*window_, "150 subjects");
        click(*window_, "Continue");
        click(*window_, "Continue to Fit");
        QVERIFY(document().analysis().settings.engine == Engine::Dynamics);
    }

    void aFitIsTestedOnNewSubjectsAndShared() {
        giveData(*window_, quick);
        fitAndWait(*window_);
        const CurveSet all =
            simulate({.subjects = 150, .variables = 6, .points = 40, .components = 3, .seed = 4}).curves;
        trigger(*window_, "Test on new subjects…");
        answerFileDialog(written(path("new.csv"), QByteArray::fromStdString(curvesCsv(all))));
        waitUntil("the test", [&] { return fit(0).validation.has_value(); });
        QVERIFY(fit(0).validation->subjects == 150 && fit(0).validation->overNone.upper < 0);
        window_->findChild<QDialog*>(QString(), Qt::FindDirectChildrenOnly)->close();
        trigger(*window_, "Save a shareable copy…");
        answerFileDialog(path("shared.flingbn"));
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(path("shared.flingbn")), patience);
        restart();
        window_->files().openPaths({path("shared.flingbn")});
        type(*window_, "Threshold", "0.9");
        QTRY_VERIFY_WITH_TIMEOUT(ready<QAbstractItemView>(*window_, "Edges").model()->rowCount() >= 3, patience);
        window_->showStep(Step::Data);
        QCOMPARE(window_->step(), Step::Network);
    }

    void aDoubtedValueIsShownAndCanBeKept() {
        CurveSet curves = smallSimulation().curves;
        curves.values(3, 1)[7] = 771;
        document().setData({0, "slip", {.paths = {"slip.csv"}}, std::make_shared<const CurveSet>(curves)});
        window_->showStep(Step::Fit);
        click(*window_, "Review…");
        auto& list = ready<QListWidget>(*window_, "Doubted curves");
        QTRY_COMPARE_WITH_TIMEOUT(list.count(), 1, patience);
        QVERIFY(ready<FigureWidget>(*window_, "Doubted curve").figure() != nullptr);
        list.item(0)->setCheckState(Qt::Checked);
        click(*window_, "OK");
        const std::vector<std::string> kept = document().analysis().settings.keptCurves.at(0);
        QVERIFY(kept.size() == 3 && kept[0] == curves.subjects()[3].name && kept[1] == "v2");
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
                                            {onlyVariable(smallSimulation().curves, 0), "variable"}}) {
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
        QCOMPARE(QApplication::clipboard()->text(), "flingbn-cli fit small.csv --only-group 'R&D' --chains 2 "
                                                    "--iterations 40 --max-iterations 800 --seed 1 --out result");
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
        QTest::keyClicks(&ready(*window_, "Search Tiers"), "V5\r");
        QTRY_VERIFY(!shown(*window_, "Tier of v6"));
        type(*window_, "Tier of v5", "4");
        click(*window_, "Use this knowledge");
        QVERIFY(document().analysis().settings.knowledge ==
                Knowledge({{{"v3", "v4"}}, {{"v1", "v2"}}, {{"v6"}, {"v5"}}}));
        fitAndWait(*window_);
        const Grid<double> probability = summariseEdges(fit(0)).probability;
        QCOMPARE(probability(0, 1), 1.0);
        QCOMPARE(probability(2, 3) + probability(4, 5), 0.0);
    }

    void groupsAreComparedAndTheirTestSurvivesAStop() {
        giveData(*window_, quick);
        click(*window_, "Fit and compare groups");
        QTRY_COMPARE_WITH_TIMEOUT(window_->step(), Step::Compare, patience);
        QVERIFY(fit(0).settings == fit(1).settings && fit(0).settings.basisFunctions == 3);
        const auto shuffles = [&] { return document().currentComparison()->shuffles; };
        document().jobs().startShuffles(document().analysis().currentComparison, 9999);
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
        document().jobs().startShuffles(document().analysis().currentComparison, stopped.replicates.back().number + 2);
        waitForIdle(*window_);
        QVERIFY(shuffles()->complete() && shuffles()->replicates.size() > stopped.replicates.size());
        Study fresh = *shuffles();
        fresh.replicates.clear();
        QVERIFY(runStudy(*document().currentData()->curves, fresh) == *shuffles());
    }

    void theSecondFitOfAPairWaitsOnlyWhileTheFirstRuns() {
        giveData(*window_, endless);
        click(*window_, "Fit and compare groups");
        waitUntil("a finished chain", [&] { return document().currentFit() != nullptr; });
        const auto status = [&] {
            return ready<QListWidget>(*window_, "Fits").item(1)->data(Qt::AccessibleDescriptionRole).toString();
        };
        QVERIFY(status().contains("Waiting"));
        click(*window_, "Stop");
        waitForIdle(*window_);
        QVERIFY(!status().contains("Waiting"));
    }
};

int main(int argc, char** argv) {
    return runWindowTest<MainFlowTest>(argc, argv);
}

#include "main_flow_test.moc"
