#include "core/analysis/analysis_file.h"
#include "tests/ui/pages/opened_page.h"
#include "ui/figures/comparison_figures.h"
#include "ui/figures/figure_file.h"
#include "ui/pages/fit/knowledge_dialog.h"
#include "ui/widgets/figure_widget.h"

#include <QClipboard>
#include <QHeaderView>
#include <QMimeData>
#include <QPlainTextEdit>
#include <QSpinBox>
#include <QTest>

using namespace flingbn;
using namespace flingbn::test;

namespace {

QString svgOf(const Figure& figure) {
    return QString::fromStdString(figureFile(figure, {.format = ImageFormat::Svg}));
}

} // namespace

class ReadingResultsTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private slots:
    void initTestCase() { setUpPages(); }

    void aLinkThatTimeOrderAddedIsNotCreditedToTheRuns() {
        Fit fit = madeFit(namedVariables({"x", "y"}), {{{1, 0}, 0.03}});
        fit.settings.checkDirections = true;
        fit.checks =
            DirectionChecks{.links = {{.edge = {0, 1}, .lean = 1, .added = 1, .evidence = Evidence::TimeOrder}}};
        OpenedNetwork open(fit);
        QVERIFY(row(open.table, 0).startsWith("x|y|1.00"));
        const QAbstractItemModel& model = *open.table.model();
        QStringList agreeing;
        for (int column = 0; column < model.columnCount(); ++column) {
            if (model.headerData(column, Qt::Horizontal) == "Runs that agree") {
                agreeing << model.index(0, column).data().toString();
            }
        }
        QCOMPARE(agreeing, QStringList{""});
        clickRow(open.page, "Edges", 0);
        QVERIFY(says(open.page, "the model alone gives the link 0.03") && !says(open.page, "Found by"));
    }

    void aRequiredEdgeIsAssumedEverywhere() {
        Fit fit = madeFit(namedVariables({"x", "y", "z"}), {{{0, 1}, 1}, {{1, 2}, 0.8}});
        fit.settings.knowledge.required = {{"x", "y"}};
        OpenedNetwork open(fit);
        QVERIFY(says(open.page, "Expected false discovery rate 20.0%"));
        QVERIFY(row(open.table, 0).startsWith("y|z|0.80"));
        QVERIFY2(row(open.table, 1).startsWith("x|y|||") && row(open.table, 1).contains("assumed"),
                 qPrintable(row(open.table, 1)));
        clickRow(open.page, "Edges", 1);
        QVERIFY(says(open.page, "You required this edge") && !says(open.page, "Found by"));
        QVERIFY(svgOf(*open.view.network()).contains("Assumed beforehand"));
        QVERIFY(exported(open.page, "Graph for Gephi", folder_.filePath("a.graphml"))
                    .contains("<data key=\"assumed\">true"));
    }

    void aRequiredEdgeIsNotCountedAsConfirmed() {
        Fit fit = checkedFit();
        fit.settings.knowledge.required = {{"Rain", "flow"}};
        OpenedNetwork open(fit);
        QVERIFY(says(open.page, "confirmed for 0 of 2 links") && says(open.page, "0 with a confirmed direction"));
    }

    void aTieIsDrawnOnce() {
        OpenedNetwork open(madeFit(namedVariables({"x", "y"}), {{{0, 1}, 0.5}, {{1, 0}, 0.5}}));
        const std::vector<DrawnEdge>& edges = open.view.network()->drawing().edges;
        QCOMPARE(edges.size(), 1U);
        QCOMPARE(edges.front().kind, EdgeKind::Undirected);
    }

    void theThresholdComesBackWithoutTheLimit() {
        OpenedNetwork open;
        enter(open.page, "Threshold", "0.4");
        click(open.page, "Limit false edges to");
        click(open.page, "Limit false edges to");
        QCOMPARE(named<QDoubleSpinBox>(open.page, "Threshold").value(), 0.4);
    }

    void namesAndUnitsReachEveryExportAndAreSaved() {
        OpenedNetwork open(madeFit(namedVariables({"bili", "alb"}), {{{0, 1}, 1}}));
        click(open.page, "Appearance");
        click(open.page, "Names and units…");
        type(open.page, "Name of bili", "alb");
        click(open.page, "Use these names");
        QVERIFY(says(open.page, "Two variables would be called"));
        type(open.page, "Name of bili", "Bilirubin <total>");
        type(open.page, "Unit of bili", "mg/dL");
        type(open.page, "Unit of (time)", "days");
        click(open.page, "Use these names");
        open.settle();
        QVERIFY(row(open.table, 0).startsWith("Bilirubin <total>|alb"));
        QVERIFY(svgOf(*open.view.network()).contains("Bilirubin"));
        QVERIFY(exported(open.page, "Graph for Gephi", folder_.filePath("b.graphml"))
                    .contains("\"label\">Bilirubin &lt;total&gt;"));
        QVERIFY(exported(open.page, "Every pair", folder_.filePath("b.csv")).contains("unit per mg/dL"));

        trigger(open.page, "Copy the table for Word");
        open.settle();
        QVERIFY(QGuiApplication::clipboard()->mimeData()->html().contains("Bilirubin &lt;total&gt;</td>"));

        const std::string path = folder_.filePath("b.flingbn").toStdString();
        writeAnalysis(path, open.document.analysis());
        QCOMPARE(readAnalysis(path).fits.front().fit->timeAxis.unit, "days");
        QCOMPARE(readAnalysis(path).fits.front().fit->variables.front(),
                 (Variable{"bili", "mg/dL", {}, "Bilirubin <total>"}));
    }

    void subjectsGetARowEach() {
        OpenedNetwork open(madeFit(namedVariables({"x", "y"}), {{{0, 1}, 1}}));
        const QByteArray table = exported(open.page, "Each subject", folder_.filePath("subjects.csv"));
        QVERIFY(table.startsWith("subject,group,x_score_1,x_score_2,y_score_1,y_score_2,x_to_y_slope\ns1,patients,"));
        QCOMPARE(table.count('\n'), 13);
    }

    void theCaptionCarriesTheWarningsAndPlosGetsTiff() {
        OpenedNetwork open;
        click(open.page, "Export figure…");
        const QString caption = ready<QPlainTextEdit>(open.page, "Caption").toPlainText();
        QVERIFY2(caption.contains("3 links with a probability of at least 0.5") && caption.contains("unchecked"),
                 qPrintable(caption));
        waitForWords(open.page, "The smallest text is");
        click(open.page, "Print the caption under the figure");
        choose(open.page, "Format", "SVG");
        click(open.page, "Export…");
        QVERIFY(saveAs(folder_.filePath("captioned.svg")).contains("The estimated network"));
        open.settle();
        click(open.page, "Export figure…");
        choose(open.page, "Journal", "PLOS");
        QVERIFY(!shown(open.page, "Format")->isEnabled());
        QVERIFY(shown<QComboBox>(open.page, "Format")->currentText().startsWith("TIFF"));
    }

    void eachPanelShowsOnlyWhatItCounts() {
        const std::vector<Variable> variables = namedVariables({"x", "y", "z"});
        const Analysis analysis = madeAnalysis(
            {madeFit(variables, {{{0, 1}, 0.6}, {{1, 2}, 1}}), madeFit(variables, {{{0, 1}, 0.4}, {{2, 1}, 1}})});
        const auto result =
            std::make_shared<const ComparisonResult>(summariseComparison(analysis, analysis.comparisons.front()));
        const QString svg = svgOf(
            *comparisonFigure(result, {}, placeComparison(*result, NetworkLayout::Circle, {}), ComparisonPanels::All));
        QVERIFY(svg.contains("patients: 2 links") && svg.contains("controls: 1 link") &&
                svg.contains("Common: 1 link"));
        QVERIFY(!svg.contains("stroke-dasharray"));
    }

    void theTableFitsItsRoomAndCanShowEveryColumn() {
        OpenedNetwork open;
        int narrow = 0;
        for (const int width : {1100, 1740}) {
            open.page.resize(width, 690);
            open.settle();
            const int spare = open.table.viewport()->width() - open.table.horizontalHeader()->length();
            QVERIFY(spare >= 0 && spare < 40);
            QVERIFY(open.table.horizontalHeader()->hiddenSectionCount() !=
                    std::exchange(narrow, open.table.horizontalHeader()->hiddenSectionCount()));
        }
        click(open.page, "All columns");
        QCOMPARE(open.table.horizontalHeader()->hiddenSectionCount(), 0);
    }

    void electrodesHaveScalpMaps() {
        OpenedNetwork open(madeFit(electrodeCap(64), {{{0, 1}, 1}, {{0, 2}, 1}}));
        emit ready<QPushButton>(open.page, "Scalp maps").menu()->aboutToShow();
        trigger(open.page, "Number of direct effects");
        QCOMPARE(ready<FigureWidget>(open.page, "Number of direct effects").figure()->numbers().rows.front().back(),
                 NumberCell(2.0));
    }

    void knowledgeStaysWithItsFile() {
        Document document;
        document.reset(madeAnalysis({madeFit(namedVariables({"x", "y"}), {})}));
        document.setSettings({.knowledge = {.required = {{"x", "y"}}}});
        DataSet data = *document.currentData();
        document.setData(data);
        QCOMPARE(document.analysis().settings.knowledge.required.size(), 1U);
        data.input.paths = {"other.csv"};
        document.setData(data);
        QCOMPARE(document.analysis().settings.knowledge, Knowledge());
    }

    void aLoneTierIsRefused() {
        KnowledgeDialog dialog({.knowledge = {.tiers = {{"x"}}}}, namedVariables({"x", "y"}), nullptr);
        dialog.show();
        QVERIFY(says(dialog, "One tier alone") && !shown(dialog, "Use this knowledge")->isEnabled());
    }
};

QTEST_MAIN(ReadingResultsTest)
#include "reading_results_test.moc"
