#include "tests/ui/pages/opened_page.h"
#include "ui/figures/figure_file.h"
#include "ui/pages/basis/basis_page.h"

using namespace flingbn;
using namespace flingbn::test;

class BasisPageTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { setUpPages(); }

    void basisOverlaysGroupsAndShowsASubject() {
        Opened<BasisPage> open(madeAnalysis({awkwardFit(), awkwardFit()}));
        const auto firstFit = [&] {
            return named<FigureWidget>(open.page, "Basis functions").figure()->numbers().rows.front().back();
        };
        QCOMPARE(firstFit(), NumberCell("controls"));
        choose(open.page, "Overlay another fit", "None");
        choose(open.page, "Subject", "s3");
        choose(open.page, "Variable", "血糖");
        open.settle();
        QCOMPARE(firstFit(), NumberCell("patients"));
        const NumberTable curve = named<FigureWidget>(open.page, "Fitted curve").figure()->numbers();
        QCOMPARE(curve.rows.front().back(), NumberCell(open.document.currentData()->curves->values(2, 3).front()));
    }

    void aGroupKeepsItsColourAloneOrOverlaid() {
        Opened<BasisPage> open(madeAnalysis({awkwardFit(), awkwardFit()}));
        const auto uses = [&](const QString& figure, int colour) {
            return figureFile(*named<FigureWidget>(open.page, figure).figure(), {.format = ImageFormat::Svg})
                       .find(FigureStyle().colour(colour).name().toStdString()) != std::string::npos;
        };
        QVERIFY(uses("Basis functions", 0) && uses("Basis functions", 1));
        choose(open.page, "Overlay another fit", "None");
        open.settle();
        // The patients come first in the data, and second by name.
        for (const char* figure : {"Basis functions", "Fitted curve"}) {
            QVERIFY2(uses(figure, 1) && !uses(figure, 0), figure);
        }
    }

    void anEmptyPageSaysWhatToDo() { QVERIFY(says(Opened<BasisPage>({}).page, "No basis yet")); }

    void everyControlHasAName() {
        QCOMPARE(unnamedControls(Opened<BasisPage>(madeAnalysis({awkwardFit(), awkwardFit()})).page), QStringList());
    }
};

QTEST_MAIN(BasisPageTest)
#include "basis_page_test.moc"
