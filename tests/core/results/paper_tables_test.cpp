#include "core/results/paper_tables.h"
#include "core/results/subject_table.h"
#include "tests/support/made_results.h"

#include <QTest>

using namespace flingbn;
using namespace flingbn::test;

class PaperTablesTest : public QObject {
    Q_OBJECT

private slots:
    void aLinkIsListedOnceAndAnAssumedOneLast() {
        Fit fit = madeFit(namedVariables({"x", "y", "z"}), {{{0, 1}, 1}, {{1, 2}, 0.5}, {{2, 1}, 0.5}});
        fit.settings.knowledge.required = {{"x", "y"}};
        const NetworkResult result = summariseNetwork(fit);
        const NumberTable table = findingsTable(result, showGraph(result, {})).table;
        using Row = std::vector<NumberCell>;
        QCOMPARE(table.rows, (std::vector<Row>{{"y", "z", ">0.99", "0.50", "unchecked", "–", "–"},
                                               {"x", "y", "–", "–", "assumed", "–", "–"}}));
    }

    void aRequiredEdgeIsNotCountedOnTheScalp() {
        Fit fit = madeFit(namedVariables({"x", "y", "z"}), {{{0, 1}, 1}, {{1, 2}, 1}});
        fit.settings.knowledge.required = {{"x", "y"}};
        fit.frame.scales = fit.frame.noiseVariance = {1, 1, 1};
        const NetworkResult result = summariseNetwork(fit);
        const std::vector<VariableValues> maps = variableValues(fit, result, showGraph(result, {}));
        QCOMPARE(maps.at(0).values, (std::vector<double>{0, 1, 1}));
        QCOMPARE(maps.at(3).values, (std::vector<double>{0, 1, -1}));
    }

    void aRequiredEdgeDoesNotLowerTheThresholdOfAFalseRate() {
        Fit fit = madeFit(namedVariables({"x", "y", "z"}), {{{0, 1}, 1}, {{1, 2}, 0.92}});
        QCOMPARE(showGraph(summariseNetwork(fit), {.falseRate = 0.05}).arrows.size(), 2U);
        fit.settings.knowledge.required = {{"x", "y"}};
        QCOMPARE(showGraph(summariseNetwork(fit), {.falseRate = 0.05}).arrows, (std::vector<Edge>{{0, 1}}));
    }
};

QTEST_GUILESS_MAIN(PaperTablesTest)
#include "paper_tables_test.moc"
