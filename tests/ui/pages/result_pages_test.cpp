#include "tests/support/driving.h"
#include "tests/support/files.h"
#include "tests/support/made_results.h"
#include "ui/pages/basis/basis_page.h"
#include "ui/pages/compare/compare_page.h"
#include "ui/pages/network/edge_details.h"
#include "ui/pages/network/network_page.h"
#include "ui/pages/network/network_view.h"
#include "ui/pages/network/what_if_dialog.h"
#include "ui/pages/results/number_table_view.h"
#include "ui/pages/results/threshold_slider.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/export_dialog.h"
#include "ui/widgets/theme.h"

#include <QCheckBox>
#include <QClipboard>
#include <QHeaderView>
#include <QMimeData>
#include <QPointer>
#include <QPushButton>
#include <QScopeGuard>
#include <QSpinBox>
#include <QTabBar>
#include <QTemporaryDir>
#include <QTest>
#include <QUndoStack>

using namespace flingbn;
using namespace flingbn::test;

namespace {

// Also finds a widget that is behind a tab.
template <typename Widget>
Widget& named(QWidget& root, const QString& name) {
    for (Widget* widget : root.findChildren<Widget*>()) {
        if (widget->accessibleName() == name || widget->property("text").toString().remove('&') == name) {
            return *widget;
        }
    }
    throw std::runtime_error("No widget is named " + name.toStdString());
}

void enter(const QWidget& root, const QString& name, const QString& text) {
    type(root, name, text);
    QTest::keyClick(&ready(root, name), Qt::Key_Return);
}

void drag(QWidget& widget, QPointF from, QPointF to) {
    QTest::mousePress(&widget, Qt::LeftButton, {}, from.toPoint());
    QTest::mouseMove(&widget, to.toPoint());
    QTest::mouseRelease(&widget, Qt::LeftButton, {}, to.toPoint());
}

QString row(const QTableView& table, int number) {
    QStringList cells;
    for (int column = 0; column < table.model()->columnCount(); ++column) {
        cells << table.model()->index(number, column).data().toString();
    }
    return cells.join('|');
}

// Answers the open file dialog, and returns what was then written.
QByteArray saveAs(const QString& path) {
    answerFileDialog(path);
    waitUntil(path, [&] { return QFile::exists(path); });
    return bytesOf(path);
}

QByteArray exported(QWidget& page, const QString& entry, const QString& path) {
    for (QAction* action : named<QPushButton>(page, "Export results").menu()->actions()) {
        if (action->text().remove('&').startsWith(entry)) {
            action->trigger();
        }
    }
    return saveAs(path);
}

Fit awkwardFit() {
    return madeFit(namedVariables(awkwardNames()),
                   {{{0, 1}, 1}, {{1, 2}, 0.91}, {{2, 0}, 0.3}, {{2, 3}, 0.4}, {{3, 2}, 0.35}});
}

// A page in view, over a document of its own.
template <typename Shown>
struct Opened {
    explicit Opened(Analysis analysis) {
        document.reset(std::move(analysis));
        page.resize(1100, 690);
        page.show();
        settle();
    }

    void settle() {
        const auto idle = [this] {
            QApplication::processEvents();
            return !document.busy() &&
                   std::ranges::none_of(page.template findChildren<BackgroundWork*>(), &BackgroundWork::busy);
        };
        QVERIFY(QTest::qWaitFor(idle, patience));
        QTest::qWait(20);
        QVERIFY(QTest::qWaitFor(idle, patience));
    }

    Document document;
    Shown page{document};
};

struct OpenedNetwork : Opened<NetworkPage> {
    explicit OpenedNetwork(Fit fit = awkwardFit()) : Opened(madeAnalysis({std::move(fit)})) {}

    std::vector<Edge> arrows() const { return view.network()->graph().arrows; }

    NetworkView& view = *page.findChild<NetworkView*>();
    NumberTableView& table = named<NumberTableView>(page, "Edges");
};

} // namespace

class ResultPagesTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private slots:
    void initTestCase() {
        QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
        QLocale::setDefault(QLocale::c());
        theme::apply();
    }

    void emptyPagesSayWhatToDo() {
        QVERIFY(says(Opened<NetworkPage>({}).page, "No network yet"));
        QVERIFY(says(Opened<BasisPage>({}).page, "No basis yet"));
        QVERIFY(says(Opened<ComparePage>({}).page, "Nothing to compare yet"));
    }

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

    void cycleIsPointedOut() {
        OpenedNetwork open(madeFit(namedVariables({"x", "y", "z"}), {{{0, 1}, 0.6}, {{1, 2}, 0.6}, {{2, 0}, 0.7}}));
        QVERIFY(says(open.page, "cycle: x → y → z → x"));
        click(open.page, "Show the cycle");
        QCOMPARE(open.view.emphasis().edges.size(), 3U);
        enter(open.page, "Threshold", "0.65");
        QVERIFY(!says(open.page, "cycle"));
    }

    void everyLayoutZoomsPansAndSelects() {
        const std::vector<Variable> cap = electrodeCap(12);
        OpenedNetwork open(madeFit(cap, {{{1, 5}, 1}, {{5, 11}, 1}}));
        const QStringList layouts = {"Scalp", "Layered", "Force-directed", "Circle", "Matrix"};
        for (const QString& layout : layouts) {
            choose(open.page, "Layout", layout);
            open.settle();
            QCOMPARE(static_cast<int>(open.view.network()->drawing().placement.layout), layouts.indexOf(layout) + 1);
            QTest::mouseClick(&open.view, Qt::LeftButton, {}, open.view.edgePlace({5, 11})->toPoint());
            QVERIFY2(says(open.page, "AFz → F1"), qPrintable(layout));
            const QPointF first = open.view.nodePlace(1);
            const double apart = length(first - open.view.nodePlace(11));
            click(open.page, "Zoom in");
            QVERIFY(length(open.view.nodePlace(1) - open.view.nodePlace(11)) > 1.2 * apart);
            const QPointF zoomed = open.view.nodePlace(1);
            const QPointF corner(2, open.view.height() - 60);
            drag(open.view, corner, corner + QPointF(40, 20));
            QVERIFY(length(open.view.nodePlace(1) - zoomed - QPointF(40, 20)) < 0.01);
            click(open.page, "Show the whole network");
            QCOMPARE(open.view.nodePlace(1), first);
            QTest::keyClick(&open.view, Qt::Key_Escape);
        }
    }

    void draggedNodeIsSavedAndUndone() {
        OpenedNetwork open(madeFit(electrodeCap(12), {}));
        const QPointF before = open.view.nodePlace(4);
        const QPointF after = before + QPointF(30, 150);
        drag(open.view, before, after);
        QVERIFY(length(open.view.nodePlace(4) - after) < 1.5);
        QVERIFY(open.document.view().positions.at(NetworkLayout::Scalp).contains("AF3"));
        Opened<NetworkPage> reopened(open.document.analysis());
        QVERIFY(length(reopened.page.findChild<NetworkView*>()->nodePlace(4) - after) < 1.5);
        open.page.undoStack()->undo();
        QCOMPARE(open.view.nodePlace(4), before);
        QVERIFY(open.document.view().positions.empty());
        open.page.undoStack()->redo();
        click(open.page, "Appearance");
        click(open.page, "Reset nodes");
        QCOMPARE(open.view.nodePlace(4), before);
    }

    void keyboardChoosesAndMovesNodes() {
        OpenedNetwork open(madeFit(electrodeCap(12), {}));
        QTest::keyClick(&open.view, Qt::Key_PageDown);
        QTest::keyClick(&open.view, Qt::Key_PageDown);
        QCOMPARE(named<QComboBox>(open.page, "Find variable").currentText(), "Fpz");
        const QPointF before = open.view.nodePlace(1);
        QTest::keyClick(&open.view, Qt::Key_Down, Qt::ShiftModifier);
        QVERIFY(open.view.nodePlace(1).y() > before.y() + 2);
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
        QVERIFY(says(open.page, "This direction: 0.40 ± 0.00\nThe reverse: 0.35 ± 0.00\nEither way: 0.75"));
        QTest::mouseClick(&open.view, Qt::LeftButton, {}, open.view.edgePlace({1, 2})->toPoint());
        open.settle();
        QCOMPARE(open.table.currentIndex().row(), 1);
        QVERIFY(says(open.page, "Found by 4 of 4 chains"));
        QCOMPARE(named<FigureWidget>(open.page, "Direct effect").figure()->numbers().columns[1], "effect_time");
        QTest::keyClick(&open.table, Qt::Key_C, Qt::ControlModifier);
        const QStringList lines = QApplication::clipboard()->text().trimmed().split('\n');
        QCOMPARE(lines.size(), 2);
        QVERIFY(lines[0].startsWith("From\tTo\tProbability") && lines[1].startsWith("'=1+1\tGröße\t0.910000\t"));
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

    void exportDialogFollowsPresetsAndWritesTheFile() {
        OpenedNetwork open;
        click(open.page, "Export figure…");
        const QPointer<ExportDialog> dialog = open.page.findChild<ExportDialog*>();
        choose(*dialog, "Journal", "PLOS");
        QCOMPARE(dialog->exportChoices().format, ImageFormat::Tiff);
        choose(*dialog, "Journal", "Nature");
        choose(*dialog, "Size", "One column");
        choose(*dialog, "Format", "SVG (vector)");
        enter(*dialog, "Height", "60");
        open.settle();
        QVERIFY(says(*dialog, "89 × 60 mm"));
        click(*dialog, "Copy to clipboard");
        open.settle();
        QCOMPARE(QApplication::clipboard()->image().width(), 2102);
        QVERIFY(QApplication::clipboard()->mimeData()->data("image/svg+xml").contains("血糖"));
        click(*dialog, "Export the numbers…");
        QVERIFY(saveAs(folder_.filePath("numbers.csv")).startsWith("from,to,probability"));
        click(*dialog, "Export…");
        QVERIFY(saveAs(folder_.filePath("network.svg")).contains("width=\"89mm\" height=\"60mm\""));
        QTRY_VERIFY(dialog.isNull());
    }

    void everyResultIsExported() {
        OpenedNetwork open;
        QCOMPARE(exported(open.page, "Every pair", folder_.filePath("pairs.csv")).count('\n'), 13);
        QVERIFY(exported(open.page, "Adjacency", folder_.filePath("adjacency.csv")).contains("'=1+1,0,0,1,0"));
        QVERIFY(exported(open.page, "Graph for Graphviz", folder_.filePath("graph.dot")).contains("n1 -> n2"));
        QVERIFY(exported(open.page, "Graph for Gephi", folder_.filePath("graph.graphml")).contains("a&lt;b&gt;&amp;"));
        QVERIFY(exported(open.page, "Draws", folder_.filePath("draws.csv")).startsWith(".chain,.iteration,.draw"));
        QVERIFY(exported(open.page, "Report", folder_.filePath("report.pdf")).startsWith("%PDF"));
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
        QVERIFY(row(table, 0).contains("|=1+1|1.00|0.25|"));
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

    void basisOverlaysGroupsAndShowsASubject() {
        Opened<BasisPage> open(madeAnalysis({awkwardFit(), awkwardFit()}));
        const auto lastFit = [&] {
            return named<FigureWidget>(open.page, "Basis functions").figure()->numbers().rows.back().back();
        };
        QCOMPARE(lastFit(), NumberCell("controls"));
        choose(open.page, "Overlay another fit", "None");
        choose(open.page, "Subject", "s3");
        choose(open.page, "Variable", "血糖");
        open.settle();
        QCOMPARE(lastFit(), NumberCell("patients"));
        const NumberTable curve = named<FigureWidget>(open.page, "Fitted curve").figure()->numbers();
        QCOMPARE(curve.rows.back().back(), NumberCell(open.document.currentData()->curves->values(2, 3).back()));
    }

    void comparisonTellsANearMissFromADifference() {
        Analysis analysis =
            madeAnalysis({awkwardFit(), madeFit(namedVariables(awkwardNames()), {{{1, 2}, 0.89}, {{0, 3}, 1}})});
        analysis.comparisons.clear();
        Opened<ComparePage> open(analysis);
        click(open.page, "Compare these fits");
        open.settle();
        enter(open.page, "Threshold", "0.9");
        const auto& table = named<NumberTableView>(open.page, "Compared edges");
        QCOMPARE(row(table, 0), "a<b>&\"c\"|=1+1|patients only|1.00|0.00");
        QCOMPARE(row(table, 1), "a<b>&\"c\"|血糖|controls only|0.00|1.00");
        QCOMPARE(row(table, 2), "=1+1|Größe|no clear difference|0.91|0.89");
        QVERIFY(says(open.page, "Not tested"));
        click(open.page, "Appearance");
        click(open.page, "Black, red and green");
        open.page.findChild<QTabBar*>()->setCurrentIndex(1);
        click(open.page, "Export figure…");
        auto& dialog = *open.page.findChild<ExportDialog*>();
        choose(dialog, "Format", "SVG (vector)");
        click(dialog, "Export…");
        const QByteArray svg = saveAs(folder_.filePath("differences.svg"));
        QVERIFY(svg.contains("Differing: 2 edges") && svg.contains("#d7191c") && svg.contains("not tested"));
    }

    void groupsAreFittedTestedStoppedAndResumed() {
        Analysis analysis = madeAnalysis({awkwardFit()});
        analysis.settings = analysis.fits[0].fit->settings;
        analysis.removeFit(analysis.currentFit);
        Opened<ComparePage> open(analysis);
        click(open.page, "Fit both groups");
        open.settle();
        QVERIFY(says(open.page, "patients and controls"));
        enter(open.page, "Shuffles", "19");
        click(open.page, "Test the difference");
        open.document.studyWork().stop();
        open.settle();
        const auto done = open.document.currentComparison()->shuffles->replicates.size();
        click(open.page, QString("Resume (%1 of 20 refits done)").arg(done));
        open.settle();
        QVERIFY(says(open.page, "from 19 shuffles"));
        QCOMPARE(named<FigureWidget>(open.page, "Test of the difference").figure()->numbers().rows.size(), 20U);
        QVERIFY(!exported(open.page, "Differences", folder_.filePath("differences.csv")).contains(",,"));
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

    void everyControlHasAName() {
        const Analysis analysis = madeAnalysis({awkwardFit(), awkwardFit()});
        const auto unnamed = [](const QWidget& page) {
            QStringList classes;
            for (const QWidget* widget : page.findChildren<QWidget*>()) {
                const bool part = widget->parentWidget()->accessibleName() != "" && !widget->parentWidget()->layout();
                if (widget->isVisible() && (widget->focusPolicy() & Qt::TabFocus) != 0 && !part &&
                    widget->accessibleName().isEmpty() && widget->property("text").toString().isEmpty()) {
                    classes << widget->metaObject()->className();
                }
            }
            return classes;
        };
        QCOMPARE(unnamed(Opened<NetworkPage>(analysis).page), QStringList());
        QCOMPARE(unnamed(Opened<BasisPage>(analysis).page), QStringList());
        QCOMPARE(unnamed(Opened<ComparePage>(analysis).page), QStringList());
    }
};

QTEST_MAIN(ResultPagesTest)
#include "result_pages_test.moc"
