#include "core/results/comparison_result.h"
#include "tests/ui/pages/opened_page.h"
#include "ui/document/jobs.h"
#include "ui/figures/figure_file.h"
#include "ui/pages/compare/compare_page.h"
#include "ui/widgets/export_dialog.h"

#include <QTabBar>

using namespace flingbn;
using namespace flingbn::test;

class ComparePageTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private slots:
    void initTestCase() { setUpPages(); }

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
        open.page.findChild<QTabBar*>()->setCurrentIndex(2);
        click(open.page, "Export figure…");
        auto& dialog = *open.page.findChild<ExportDialog*>();
        choose(dialog, "Format", "SVG (vector)");
        click(dialog, "Export…");
        const QByteArray svg = saveAs(folder_.filePath("differences.svg"));
        QVERIFY(svg.contains("Differing: 2 edges") && svg.contains("#d7191c") && svg.contains("not tested"));
    }

    void aLinkDiffersThoughNeitherDirectionPasses() {
        const Analysis analysis = madeAnalysis({madeFit(namedVariables(awkwardNames()), {{{0, 1}, 0.6}, {{1, 0}, 0.4}}),
                                                madeFit(namedVariables(awkwardNames()), {{{0, 1}, 0.13}})});
        const ComparisonResult result = summariseComparison(analysis, analysis.comparisons.at(0));
        QVERIFY(showComparison(result, {.threshold = 0.9}).edges.onlyA == (std::vector<Edge>{{0, 1}}));
    }

    void groupsAreFittedTestedStoppedAndResumed() {
        Analysis analysis = madeAnalysis({awkwardFit()});
        analysis.settings = analysis.fits[0].fit->settings;
        analysis.removeFit(analysis.currentFit);
        Opened<ComparePage> open(analysis);
        click(open.page, "Fit both groups");
        open.settle();
        QVERIFY(says(open.page, "controls and patients"));
        enter(open.page, "Shuffles", "19");
        click(open.page, "Test the difference");
        open.document.jobs().studyWork().stop();
        open.settle();
        const auto done = open.document.currentComparison()->shuffles->replicates.size();
        click(open.page, QString("Resume (%1 of 20 refits done)").arg(done));
        open.settle();
        QVERIFY(says(open.page, "from 19 shuffles"));
        QCOMPARE(named<FigureWidget>(open.page, "Test of the difference").figure()->numbers().rows.size(), 20U);
        QVERIFY(!exported(open.page, "Differences", folder_.filePath("differences.csv")).contains(",,"));

        const std::vector<Replicate> first = open.document.currentComparison()->shuffles->replicates;
        enter(open.page, "Shuffles", "21");
        click(open.page, "Extend to 21");
        open.settle();
        QVERIFY(says(open.page, "from 21 shuffles"));
        QVERIFY(
            std::ranges::equal(first, std::span(open.document.currentComparison()->shuffles->replicates).first(20)));

        Analysis unfinished = open.document.analysis();
        Study longer = *unfinished.comparisons[0].shuffles;
        longer.planned = 100;
        unfinished.comparisons[0].shuffles = std::make_shared<const Study>(longer);
        Opened<ComparePage> reopened(unfinished);
        QVERIFY(says(reopened.page, " differed between controls and patients"));
        reopened.page.findChild<QTabBar*>()->setCurrentIndex(1);
        QVERIFY(says(reopened.page, "The test has not finished"));
    }

    void figuresKeepTheGroupsColoursAndSayWhatIsUntested() {
        Opened<ComparePage> open(madeAnalysis({awkwardFit(), madeFit(namedVariables(awkwardNames()), {})}));
        const auto svg = [&](const QString& name) {
            return QByteArray::fromStdString(
                figureFile(*named<FigureWidget>(open.page, name).figure(), {.format = ImageFormat::Svg}));
        };
        QVERIFY(svg("Two networks").contains("not tested"));
        // Only the patients have edges, and they are second by name.
        const QByteArray differences = svg("Common and differing edges");
        QVERIFY(differences.count(FigureStyle().colour(1).name().toUtf8()) >
                differences.count(FigureStyle().colour(0).name().toUtf8()));
    }

    void tooFewChainsGiveNoFalseRate() {
        Fit few = awkwardFit();
        few.chains.resize(2);
        QVERIFY(says(Opened<ComparePage>(madeAnalysis({awkwardFit(), few})).page, "Too few chains to estimate"));
    }

    void driftIsToldWhereverTheNetworkIsShown() {
        Fit fit = madeFit(namedVariables(awkwardNames()), {{{0, 1}, 0.5}});
        for (Chain& chain : fit.chains) {
            chain.trace.back().logPosterior += 1000;
        }
        QVERIFY(says(Opened<ComparePage>(madeAnalysis({awkwardFit(), fit})).page, "still drifting"));
        QVERIFY(says(OpenedNetwork(fit).page, "still drifting"));
        QVERIFY(!says(OpenedNetwork().page, "still drifting"));
    }

    void anEmptyPageSaysWhatToDo() { QVERIFY(says(Opened<ComparePage>({}).page, "Nothing to compare yet")); }

    void everyControlHasAName() {
        QCOMPARE(unnamedControls(Opened<ComparePage>(madeAnalysis({awkwardFit(), awkwardFit()})).page), QStringList());
    }
};

QTEST_MAIN(ComparePageTest)
#include "compare_page_test.moc"
