#include "tests/ui/pages/opened_page.h"
#include "ui/figures/figure_file.h"
#include "ui/pages/network/what_if_dialog.h"
#include "ui/parts/results/threshold_slider.h"
#include "ui/widgets/last_folder.h"

#include <QCheckBox>
#include <QClipboard>
#include <QHeaderView>
#include <QScopeGuard>
#include <QSpinBox>

using namespace flingbn;
using namespace flingbn::test;

class NetworkPageTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private slots:
    void initTestCase() { setUpPages(); }

    void thresholdRedrawsAsItIsDraggedAndNodesHoldStill() {
        OpenedNetwork open;
        auto& slider = *open.page.findChild<ThresholdSlider*>();
        const QPointF place = open.view.nodePlace(3);
        QCOMPARE(open.view.network()->graph().undirected, (std::vector<Edge>{{2, 3}}));
        QTest::mousePress(&slider, Qt::LeftButton, {}, slider.placeOf(0.5).toPoint());
        for (const auto& [threshold, arrows] : {std::pair(0.95, 1), std::pair(0.2, 5), std::pair(0.9, 2)}) {
            QTest::mouseMove(&slider, slider.placeOf(threshold).toPoint());
            QApplication::processEvents();
            QCOMPARE(open.document.view().threshold, threshold);
            QCOMPARE(std::ssize(open.arrows()), arrows);
            QCOMPARE(open.table.model()->rowCount(), arrows);
            QCOMPARE(open.view.nodePlace(3), place);
        }
        QTest::mouseRelease(&slider, Qt::LeftButton);
        QVERIFY(says(open.page, "2 edges, density 16.7%\nExpected false discovery rate 4.5%"));
    }

    void falseDiscoveryRateSetsTheThreshold() {
        OpenedNetwork open;
        click(open.page, "Limit false edges to");
        QCOMPARE(named<QDoubleSpinBox>(open.page, "Threshold").value(), 0.91);
        enter(open.page, "Expected false discovery rate", "25");
        QCOMPARE(open.arrows(), (std::vector<Edge>{{0, 1}, {1, 2}, {2, 3}}));
        enter(open.page, "Threshold", "0.95");
        QVERIFY(!open.document.view().falseRate && !named<QCheckBox>(open.page, "Limit false edges to").isChecked());
    }

    void anUncertainLinkIsListedTheLikelierWayWithNoFalseRate() {
        OpenedNetwork open(madeFit(namedVariables({"x", "y"}), {{{0, 1}, 0.2}, {{1, 0}, 0.8}}));
        click(open.page, "Limit false edges to");
        QVERIFY(row(open.table, 0).startsWith("y|x|0.80|1.00"));
        QVERIFY(says(open.page, "1 link of uncertain direction"));
        QVERIFY(figureFile(*open.view.network(), {.format = ImageFormat::Svg}).find("false") == std::string::npos);
    }

    void savingBeginsWhereTheLastExportWent() {
        OpenedNetwork open;
        QVERIFY(!exported(open.page, "Edge", folder_.filePath("remembered.csv")).isEmpty());
        QCOMPARE(lastFolder(), folder_.path());
    }

    void longNamesLeaveTheProbabilitiesInView() {
        const std::vector<std::string> names = {"High sensitivity C-reactive protein",
                                                "Lactate dehydrogenase in serum"};
        OpenedNetwork open(madeFit(namedVariables(names), {{{0, 1}, 1}}));
        for (const int width : {1100, 1500, 1100}) {
            open.page.resize(width, 690);
            open.settle();
            QVERIFY(open.table.columnViewportPosition(3) + open.table.columnWidth(3) <= open.table.viewport()->width());
        }
    }

    void cycleIsPointedOut() {
        OpenedNetwork open(madeFit(namedVariables({"x", "y", "z"}), {{{0, 1}, 0.6}, {{1, 2}, 0.6}, {{2, 0}, 0.7}}));
        QVERIFY(says(open.page, "cycle, so not all can be right: x → y → z → x"));
        click(open.page, "Show the cycle");
        QCOMPARE(open.view.emphasis().edges.size(), 3U);
        enter(open.page, "Threshold", "0.65");
        QVERIFY(!says(open.page, "cycle"));
    }

    void variableIsFoundAndNarrowedTo() {
        OpenedNetwork open;
        choose(open.page, "Find variable", "=1+1");
        QCOMPARE(open.view.emphasis().node, 1);
        choose(open.page, "Show", "Its causes");
        QCOMPARE(open.arrows(), (std::vector<Edge>{{0, 1}}));
        choose(open.page, "Show", "Its effects");
        QCOMPARE(open.arrows(), (std::vector<Edge>{{1, 2}}));
        QTest::mouseClick(&open.view, Qt::LeftButton, {}, open.view.nodePlace(0).toPoint());
        QCOMPARE(open.document.view().focus, awkwardNames()[0]);
    }

    void regionsAreColouredAndCounted() {
        OpenedNetwork open(madeFit(electrodeCap(64), {{{0, 1}, 1}, {{1, 2}, 1}, {{0, 61}, 1}}));
        click(open.page, "Appearance");
        click(open.page, "Colour by scalp region");
        choose(open.page, "Node size", "By effects");
        const NetworkDrawing& drawing = open.view.network()->drawing();
        QVERIFY(drawing.fills.at(0) == drawing.fills.at(1) && drawing.fills.at(0) != drawing.fills.at(61));
        QCOMPARE(drawing.weights.at(1), 0.5);
        QCOMPARE(row(named<NumberTableView>(open.page, "Regions"), 0), "Frontal|2|0|0|1|0|0");
    }

    void tableSortsSelectsWithTheGraphAndCopies() {
        OpenedNetwork open;
        QVERIFY(row(open.table, 0).startsWith("a<b>&\"c\"|=1+1|1.00"));
        QHeaderView& header = *open.table.horizontalHeader();
        QTest::mouseClick(header.viewport(), Qt::LeftButton, {}, {header.sectionPosition(2) + 10, 8});
        QVERIFY(row(open.table, 0).startsWith("Größe|血糖|0.40|0.75"));
        QTest::mouseClick(open.table.viewport(), Qt::LeftButton, {}, {10, open.table.rowViewportPosition(0) + 5});
        open.settle();
        QCOMPARE(open.view.emphasis().edges, (std::vector<Edge>{{2, 3}}));
        QVERIFY(says(open.page, "This direction: 0.40. The reverse: 0.35.\nEither way: 0.75"));
        QTest::mouseClick(&open.view, Qt::LeftButton, {}, open.view.edgePlace({1, 2})->toPoint());
        open.settle();
        QCOMPARE(open.table.currentIndex().row(), 1);
        QVERIFY(says(open.page, "Found by 4 of 4 independent runs"));
        QCOMPARE(named<FigureWidget>(open.page, "Direct effect").figure()->numbers().columns[1], "effect_time");
        QTest::keyClick(&open.table, Qt::Key_C, Qt::ControlModifier);
        const QStringList lines = QApplication::clipboard()->text().trimmed().split('\n');
        QCOMPARE(lines.size(), 2);
        QVERIFY(lines[0].startsWith("From\tTo\tThis way") && lines[1].startsWith("'=1+1\tGröße\t0.910000\t"));
    }

    void germanLocaleChangesTheWindowButNoFile() {
        const auto restore = qScopeGuard([] { QLocale::setDefault(QLocale::c()); });
        QLocale::setDefault(QLocale(QLocale::German));
        OpenedNetwork open;
        enter(open.page, "Threshold", "0,9");
        QCOMPARE(open.document.view().threshold, 0.9);
        QVERIFY(row(open.table, 1).contains("|0,91|"));
        QVERIFY(exported(open.page, "Edges in view", folder_.filePath("german.csv")).contains("'=1+1,Größe,0.91"));
    }

    void whatIfShowsDescendantsInProportion() {
        OpenedNetwork open;
        choose(open.page, "Find variable", "=1+1");
        click(open.page, "What if…");
        open.settle();
        auto& dialog = *open.page.findChild<WhatIfDialog*>();
        const auto lastRow = [&] { return dialog.findChild<FigureWidget*>()->figure()->numbers().rows.back(); };
        QCOMPARE(std::get<std::string>(lastRow()[0]), "Größe");
        const double change = std::get<double>(lastRow()[3]);
        QVERIFY(std::abs(change) > 0.01);
        enter(dialog, "By", "-2");
        open.settle();
        QVERIFY(std::abs(std::get<double>(lastRow()[3]) + 2 * change) < 1e-6);
        choose(dialog, "Raise", "血糖");
        open.settle();
        QVERIFY(says(dialog, "nothing else changes"));
    }

    void stabilityIsAColumnAndAThreshold() {
        Analysis analysis = madeAnalysis({awkwardFit()});
        Study study{.planned = 4};
        for (int number = 0; number < 4; ++number) {
            Grid<float> network(4, 4);
            network(0, 1) = number == 0 ? 1 : 0;
            network(1, 2) = 1;
            study.replicates.push_back({number, {network}});
        }
        analysis.fits[0].subsets = std::make_shared<Study>(study);
        Opened<NetworkPage> open(analysis);
        const auto& table = named<NumberTableView>(open.page, "Edges");
        QCOMPARE(row(table, 0).section('|', 6, 6), "0.25");
        choose(open.page, "Applies to", "Stability");
        QCOMPARE(open.page.findChild<NetworkView*>()->network()->graph().arrows, (std::vector<Edge>{{1, 2}}));
    }

    void stabilityAndSensitivityRunFromThePage() {
        OpenedNetwork open;
        click(open.page, "Stability");
        enter(open.page, "Random subsets", "2");
        click(open.page, "Measure stability");
        open.settle();
        QCOMPARE(open.view.network()->result().stability.value().refits, 2);
        click(open.page, "Measure sensitivity");
        open.settle();
        choose(open.page, "Applies to", "Sensitivity");
        QCOMPARE(open.view.network()->graph().measure, EdgeMeasure::Sensitivity);
    }

    void tabKeyReachesEveryPart() {
        OpenedNetwork open;
        open.page.activateWindow();
        QVERIFY(QTest::qWaitForWindowActive(&open.page));
        open.view.setFocus();
        QStringList visited;
        do {
            QTest::keyClick(QApplication::focusWidget(), Qt::Key_Tab);
            const QWidget* const focused = QApplication::focusWidget();
            visited << (focused->accessibleName().isEmpty() ? focused->property("text").toString()
                                                            : focused->accessibleName());
            QVERIFY2(!visited.back().isEmpty() || focused->inherits("QTabBar"), focused->metaObject()->className());
        } while (QApplication::focusWidget() != &open.view && visited.size() < 50);
        for (const QString name : {"Network", "Edges", "Zoom in", "Threshold slider", "Layout", "Find variable",
                                   "Stability", "What if…", "Export figure…"}) {
            QVERIFY2(visited.contains(name), qPrintable(name));
        }
        QVERIFY(visited.indexOf("Threshold slider") < visited.indexOf("Layout") &&
                visited.indexOf("Layout") < visited.indexOf("Export figure…"));
    }

    void tabbingIntoTheTableChoosesNothingAndEscapeClears() {
        OpenedNetwork open;
        QVERIFY(QTest::qWaitForWindowActive(&open.page));
        open.view.setFocus();
        open.table.setFocus(Qt::TabFocusReason);
        QVERIFY(open.view.emphasis().edges.empty() && !shown(open.page, "Edge details"));
        QTest::keyClick(&open.table, Qt::Key_Down);
        QCOMPARE(open.view.emphasis().edges, (std::vector<Edge>{{0, 1}}));
        QTest::keyClick(&open.table, Qt::Key_Down);
        QCOMPARE(open.view.emphasis().edges, (std::vector<Edge>{{1, 2}}));
        QTest::keyClick(&open.table, Qt::Key_Escape);
        QVERIFY(open.view.emphasis().edges.empty() && !shown(open.page, "Edge details"));
        QVERIFY(!open.table.selectionModel()->hasSelection());
        open.view.setFocus();
        open.table.setFocus(Qt::TabFocusReason);
        clickRow(open.page, "Edges", 0);
        QCOMPARE(open.view.emphasis().edges, (std::vector<Edge>{{0, 1}}));
    }

    void tooFewChainsGiveNoErrorsAndNoFalseRate() {
        Fit fit = awkwardFit();
        fit.chains.resize(2);
        OpenedNetwork open(fit);
        clickRow(open.page, "Edges", 0);
        QVERIFY(says(open.page, "This direction: 1.00. ") && !says(open.page, "false discovery rate"));
        QVERIFY(!shown(open.page, "Limit false edges to")->isEnabled());
        QCOMPARE(open.table.model()->columnCount(), OpenedNetwork().table.model()->columnCount() - 1);
        open.document.setView({.falseRate = 0.05});
        QVERIFY(shown(open.page, "Limit false edges to")->isEnabled());
        for (const LegendEntry& entry : open.view.network()->legend({})) {
            QVERIFY(!entry.text.contains("discovery"));
        }
    }

    void paddedChannelsAreListedPlainlyAndFoundByTyping() {
        std::vector<Variable> cap = electrodeCap(20);
        for (Variable& channel : cap) {
            channel.name.resize(4, '.');
        }
        OpenedNetwork open(madeFit(cap, {{{0, 11}, 1}}));
        QVERIFY(row(open.table, 0).startsWith("Fp1|F1|"));
        clickRow(open.page, "Edges", 0);
        QVERIFY(says(open.page, "Fp1 → F1"));
        type(open.page, "Find variable", "t7");
        QCOMPARE(open.document.view().focus, "FT7.");
        type(open.page, "Find variable", "absent");
        QCOMPARE(ready<QComboBox>(open.page, "Find variable").currentText(), "FT7");
    }

    void longNamesTakeTwoLinesAndLeaveTheProbabilityInView() {
        OpenedNetwork open(
            madeFit(namedVariables({"Mean corpuscular haemoglobin", "Lactate dehydrogenase activity"}), {{{0, 1}, 1}}));
        QVERIFY(open.table.rowHeight(0) >= 2 * open.table.fontMetrics().height());
        QVERIFY(open.table.columnViewportPosition(3) <= open.table.viewport()->width());
    }

    void onlyATableThatAsksForItNarrowsItsNames() {
        NumberTableView table("Table");
        const std::string name(30, 'n');
        table.setTable({{"a", "b", "c"}, {{name, name, name}}}, {{"a"}, {"b"}, {"c"}});
        table.resize(240, 200);
        table.show();
        const int whole = table.columnWidth(0);
        table.keepInView(2);
        table.resize(230, 200);
        QVERIFY(table.columnWidth(0) < whole / 2);
    }

    void anEmptyPageSaysWhatToDo() { QVERIFY(says(Opened<NetworkPage>({}).page, "No network yet")); }

    void everyControlHasAName() {
        QCOMPARE(unnamedControls(Opened<NetworkPage>(madeAnalysis({awkwardFit(), awkwardFit()})).page), QStringList());
    }
};

QTEST_MAIN(NetworkPageTest)
#include "network_page_test.moc"
