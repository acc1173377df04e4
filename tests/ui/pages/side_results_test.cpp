// Hidden causes, second opinions and the overview of the fit, as the window shows them.
#include "core/results/result_tables.h"
#include "core/runs/run.h"
#include "tests/support/hidden.h"
#include "tests/ui/pages/opened_page.h"
#include "ui/figures/figure_file.h"
#include "ui/figures/hidden_figure.h"
#include "ui/pages/fit/fit_page.h"

#include <QTabWidget>

using namespace flingbn;
using namespace flingbn::test;

namespace {

Analysis analysisOf(int subjects) {
    const auto curves = std::make_shared<const CurveSet>(confounded(1, subjects).curves);
    Analysis analysis;
    analysis.add(DataSet{.name = "made", .curves = curves});
    const FitSettings settings{
        .basisFunctions = 3, .hiddenCauses = 1, .chains = 4, .iterations = 60, .maxIterations = 0};
    analysis.fit(analysis.addPendingFit("", settings))->fit = std::make_shared<const Fit>(fitCurves(*curves, settings));
    return analysis;
}

QString wordsOf(const Figure& figure) {
    return QString::fromStdString(figureFile(figure, {.format = ImageFormat::Svg}));
}

} // namespace

class SideResultsTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { setUpPages(); }

    void hiddenCausesAreMarkedAndTheMarksCanBeHidden() {
        Opened<NetworkPage> open(analysisOf(150));
        const NetworkView& view = *open.page.findChild<NetworkView*>();
        QVERIFY(view.network()->drawing().haloed.size() >= 5 &&
                wordsOf(*view.network()).contains("Also driven by a hidden cause"));
        click(open.page, "Hidden causes");
        QVERIFY(view.network()->drawing().haloed.empty() &&
                wordsOf(*view.network()).contains("Allowing for 1 hidden cause"));
        click(open.page, "Loadings…");
        const NumberTable loadings = ready<FigureWidget>(open.page, "Hidden causes").figure()->numbers();
        QVERIFY(loadings.rows.size() == 8 && std::get<double>(loadings.rows[6][2]) < 0);
        QVERIFY(shown(OpenedNetwork().page, "Loadings…") == nullptr);
    }

    void electrodesGetAScalpMap() {
        NetworkResult result = summariseNetwork(madeFit(electrodeCap(64), {}));
        result.hidden.loadings = Grid<double>(2, 64, -0.35);
        const QString words = wordsOf(*hiddenCausesFigure(result));
        QVERIFY(words.contains("Hidden cause 2") && words.contains("Left") && words.contains("−0.40"));
    }

    void oneButtonAddsSecondOpinions() {
        Opened<NetworkPage> open(analysisOf(24));
        const int revision = open.document.revision();
        click(open.page, "Second opinions…");
        const QString words = wordsOf(*ready<FigureWidget>(open.page, "Second opinions").figure());
        QVERIFY(words.contains("FLiNG-BN: ") && words.contains("FPCA-PC: ") && words.contains("graphical lasso: "));
        QVERIFY(says(open.page, "FPCA-LiNGAM does not apply: it needs at least 25 subjects"));
        QVERIFY(open.document.revision() > revision);
        QCOMPARE(named<NumberTableView>(open.page, "Edges").model()->headerData(8, Qt::Horizontal), "PC");
    }

    void opinionsAreOneInBothRowsWithoutADirectionAndEmptyIfTheyDoNotApply() {
        Fit fit = madeFit(namedVariables({"a", "b", "c"}), {});
        fit.opinions = {
            {.subjectsNeeded = 9}, {OtherMethod::FpcaPc, {{0, 1}}}, {OtherMethod::Fglasso, {{0, 1}, {1, 0}}}};
        const QStringList lines = QString::fromStdString(csvText(edgeTable(fit))).split('\n');
        QVERIFY(lines[0].endsWith(",fpca_lingam,fpca_pc,fglasso"));
        QVERIFY(lines[1].endsWith(",,1,1") && lines[2].endsWith(",,0,0") && lines[3].endsWith(",,0,1"));
    }

    void clickingAVariableInTheOverviewShowsItsCurves() {
        Opened<FitPage> open(analysisOf(150));
        QVERIFY(says(open.page, "The network allows for 1 hidden cause"));
        named<QTabWidget>(open.page, "Views of the fit").setCurrentIndex(2);
        open.settle();
        const auto& figure = ready<FigureWidget>(open.page, "How well it fits");
        QCOMPARE(figure.figure()->numbers().rows.size(), 8U);
        clickRow(open.page, "How well each variable fits", 1);
        const QString words = wordsOf(*figure.figure());
        QVERIFY(words.contains("Worst") && words.contains(">v2<") && words.contains("Predicted from its causes"));
        QCOMPARE(unnamedControls(open.page), QStringList());
    }
};

QTEST_MAIN(SideResultsTest)
#include "side_results_test.moc"
