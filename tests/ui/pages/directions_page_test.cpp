// How the checks of direction show in the window.
#include "core/results/result_tables.h"
#include "tests/ui/pages/opened_page.h"
#include "ui/figures/figure_file.h"
#include "ui/pages/fit/fit_page.h"
#include "ui/widgets/banner.h"

using namespace flingbn;
using namespace flingbn::test;

namespace {

using Kinds = std::map<Edge, EdgeKind>;

Kinds kindsIn(const OpenedNetwork& open) {
    Kinds kinds;
    for (const DrawnEdge& drawn : open.view.network()->drawing().edges) {
        kinds[drawn.edge] = drawn.kind;
    }
    return kinds;
}

QString legendOf(const OpenedNetwork& open) {
    return QString::fromStdString(figureFile(*open.view.network(), {.format = ImageFormat::Svg}));
}

} // namespace

class DirectionsPageTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { setUpPages(); }

    void onlyAConfirmedDirectionGetsAFilledHeadAtAnyThreshold() {
        OpenedNetwork open(checkedFit());
        for (const char* threshold : {"0.9", "0.5", "0.2"}) {
            enter(open.page, "Threshold", threshold);
            QVERIFY(kindsIn(open) ==
                    (Kinds{{{0, 1}, EdgeKind::Arrow}, {{1, 2}, EdgeKind::Leaning}, {{3, 4}, EdgeKind::Conducted}}));
        }
        for (const char* words : {"Direction confirmed", "Unconfirmed", "volume conduction", "assumptions fail"}) {
            QVERIFY2(legendOf(open).contains(words), words);
        }
    }

    void detailsSayWhyAnEdgePointsThatWay() {
        OpenedNetwork open(checkedFit());
        QVERIFY(row(open.table, 0).startsWith("Rain|flow|1.00|") && row(open.table, 0).contains("|time order|"));
        clickRow(open.page, "Edges", 0);
        open.settle();
        QVERIFY(says(open.page, "Rain comes about 1 day before flow."));
        const NumberTable lags = ready<FigureWidget>(open.page, "Lead and lag").figure()->numbers();
        QVERIFY(lags.rows.at(3).at(0) == NumberCell(1.0) && lags.rows[3].at(1) == NumberCell(double{0.6F}));
        QVERIFY(named<FigureWidget>(open.page, "Direct effect").figure() != nullptr);
        const int scalpRow = row(open.table, 1).startsWith("C3") ? 1 : 2;
        clickRow(open.page, "Edges", 3 - scalpRow);
        QVERIFY(says(open.page, "the model's assumptions are not shown to hold here"));
        clickRow(open.page, "Edges", scalpRow);
        QVERIFY(says(open.page, "volume conduction could explain this link"));
    }

    void oneSwitchShowsTheModelAlone() {
        OpenedNetwork open(checkedFit());
        click(open.page, "Show the model alone");
        open.settle();
        QVERIFY(kindsIn(open) ==
                (Kinds{{{1, 0}, EdgeKind::Arrow}, {{1, 2}, EdgeKind::Arrow}, {{3, 4}, EdgeKind::Arrow}}));
        QVERIFY(says(open.page, "This is the model alone") && legendOf(open).contains("directions unchecked"));
        click(open.page, "Show the model alone");
        open.settle();
        QVERIFY(kindsIn(open).contains({0, 1}) && !legendOf(open).contains("unchecked"));
    }

    void theTableOfEveryPairHasBothProbabilities() {
        const QString text = QString::fromStdString(csvText(edgeTable(checkedFit())));
        QVERIFY(text.contains("agreement,model_probability,evidence,delay,caution"));
        QVERIFY2(text.contains("Rain,flow,1,1,0,0,1,0,time-order,1,"), qPrintable(text));
        QVERIFY(text.contains("flow,Rain,0,1,0,0,0,1,none,,"));
        QVERIFY(text.contains("C3,C4,0.75,1,0,0,1,1,none,,volume-conduction"));
    }

    void theVerdictCountsDirectionsAndIsNotGreenWhenAssumptionsFail() {
        Opened<FitPage> failing(madeAnalysis({checkedFit()}));
        waitForWords(failing.page, "The direction is confirmed for 1 of 3 links. The chains agree.");
        QVERIFY(says(failing.page, "assumptions fail for heat"));
        const auto toneIn = [](const QWidget& page) {
            const QList<Banner*> banners = page.findChildren<Banner*>();
            return (*std::ranges::find_if(banners, &Banner::isVisible))->tone();
        };
        QVERIFY(toneIn(failing.page) == Banner::Tone::Warning);

        Fit sound = checkedFit();
        sound.checks->dependent.clear();
        sound.checks->links[1] = {.edge = {1, 2}, .trust = 1, .evidence = Evidence::Shape};
        sound.checks->links[2] = {.edge = {3, 4}, .trust = 1, .evidence = Evidence::Assumed};
        Opened<FitPage> passing(madeAnalysis({sound}));
        waitForWords(passing.page, "2 of 3 links");
        QVERIFY(toneIn(passing.page) == Banner::Tone::Good);
    }

    void anUncheckedFitSaysSoAndOffersARefit() {
        OpenedNetwork open;
        QVERIFY(says(open.page, "The directions of this fit are unchecked.") && legendOf(open).contains("unchecked"));
        QVERIFY(shown(open.page, "Show the model alone") == nullptr);
        click(open.page, "Fit again");
        open.settle();
        const Analysis& analysis = open.document.analysis();
        QCOMPARE(analysis.fits.size(), 2U);
        QVERIFY(!analysis.fits[0].fit->checks && analysis.fits[1].fit->checks);
        QCOMPARE(analysis.fits[1].group, analysis.fits[0].group);
    }

    void theLawAndTheTransformAreSetUnderModel() {
        Opened<FitPage> open(madeAnalysis({checkedFit()}));
        click(open.page, "Model");
        choose(open.page, "Disturbances", "Independent");
        click(open.page, "Transform skewed variables");
        const FitSettings& settings = open.document.analysis().settings;
        QVERIFY(settings.law == LawKind::Independent && settings.powers == Powers());
        click(open.page, "Transform skewed variables");
        QVERIFY(!settings.powers);
    }
};

QTEST_MAIN(DirectionsPageTest)
#include "directions_page_test.moc"
