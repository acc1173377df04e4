#include "tests/ui/pages/opened_page.h"

#include <QHelpEvent>
#include <QToolTip>
#include <QUndoStack>

using namespace flingbn;
using namespace flingbn::test;

class NetworkViewTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { setUpPages(); }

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

    void theWheelZoomsAboutThePointer() {
        OpenedNetwork open(madeFit(electrodeCap(12), {}));
        const QPointF held = open.view.nodePlace(4);
        const QPointF other = open.view.nodePlace(11);
        const auto turn = [&](int notches) {
            QWheelEvent event(held, open.view.mapToGlobal(held), {}, {0, 120 * notches}, {}, {}, Qt::NoScrollPhase,
                              false);
            QApplication::sendEvent(&open.view, &event);
        };
        turn(2);
        QVERIFY(length(open.view.nodePlace(4) - held) < 1);
        QVERIFY(length(open.view.nodePlace(11) - held) > 1.4 * length(other - held));
        turn(-10);
        QCOMPARE(open.view.nodePlace(11), other);
    }

    void hoveringBringsOutANodeWithoutChoosingIt() {
        OpenedNetwork open;
        const QImage plain = open.view.grab().toImage();
        const QPointF place = open.view.nodePlace(1);
        QMouseEvent move(QEvent::MouseMove, place, open.view.mapToGlobal(place), Qt::NoButton, {}, {});
        QApplication::sendEvent(&open.view, &move);
        QVERIFY(open.view.grab().toImage() != plain && open.document.view().focus.empty());
        QHelpEvent help(QEvent::ToolTip, place.toPoint(), open.view.mapToGlobal(place.toPoint()));
        QApplication::sendEvent(&open.view, &help);
        QVERIFY(QToolTip::text().contains("Causes (blue): a&lt;b&gt;") && QToolTip::text().contains("(orange): Größe"));
        QEvent leave(QEvent::Leave);
        QApplication::sendEvent(&open.view, &leave);
        QCOMPARE(open.view.grab().toImage(), plain);
    }

    void rearrangeFollowsTheThresholdAndIsUndone() {
        OpenedNetwork open(madeFit(namedVariables({"x", "y", "z"}), {{{0, 1}, 1}, {{1, 2}, 0.3}}));
        const QPointF before = open.view.nodePlace(2);
        enter(open.page, "Threshold", "0.2");
        QVERIFY(open.view.nodePlace(2) == before && before.y() < open.view.nodePlace(1).y());
        click(open.page, "Appearance");
        click(open.page, "Rearrange");
        open.settle();
        QVERIFY(open.view.nodePlace(2).y() > open.view.nodePlace(1).y());
        open.page.undoStack()->undo();
        QCOMPARE(open.view.nodePlace(2), before);
        choose(open.page, "Layout", "Circle");
        open.settle();
        QVERIFY(!shown(open.page, "Rearrange")->isEnabled());
    }

    void fewVariablesFillTheView() {
        OpenedNetwork open;
        for (const char* layout : {"Layered", "Force-directed", "Circle"}) {
            choose(open.page, "Layout", layout);
            open.settle();
            const QRectF box = QPolygonF({open.view.nodePlace(0), open.view.nodePlace(1), open.view.nodePlace(2),
                                          open.view.nodePlace(3)})
                                   .boundingRect();
            QVERIFY2(std::max(box.width() / open.view.width(), box.height() / open.view.height()) > 0.6, layout);
        }
    }
};

QTEST_MAIN(NetworkViewTest)
#include "network_view_test.moc"
