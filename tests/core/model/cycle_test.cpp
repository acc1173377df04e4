#include "core/model/cycle.h"

#include <QTest>

using namespace flingbn;

class CycleTest : public QObject {
    Q_OBJECT

private slots:
    void parentsComeFirstWhateverIsChosen() {
        const std::vector<std::vector<int>> children = {{}, {0, 3}, {0}, {2}, {}};
        QCOMPARE(parentsFirst(children), (std::vector{4, 1, 3, 2, 0}));
        QCOMPARE(parentsFirst(children, [](int) { return 0; }), (std::vector{1, 4, 3, 2, 0}));
    }

    void aCycleIsFoundOnlyWhereThereIsOne() {
        QVERIFY(findCycle(3, std::vector<Edge>{{0, 1}, {1, 2}, {0, 2}}).empty());
        QCOMPARE(findCycle(4, std::vector<Edge>{{0, 1}, {1, 2}, {2, 3}, {3, 1}}).size(), 3U);
    }
};

QTEST_GUILESS_MAIN(CycleTest)
#include "cycle_test.moc"
