#include "tests/ui/pages/opened_page.h"
#include "ui/widgets/export_dialog.h"

#include <QClipboard>
#include <QMimeData>
#include <QPointer>

using namespace flingbn;
using namespace flingbn::test;

class ExportsTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private slots:
    void initTestCase() { setUpPages(); }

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

    void enterConfirmsATypedSizeAndThenExports() {
        OpenedNetwork open;
        click(open.page, "Export figure…");
        auto& dialog = *open.page.findChild<ExportDialog*>();
        choose(dialog, "Format", "SVG (vector)");
        QWidget& width = ready(dialog, "Width");
        QTest::keyClick(&width, Qt::Key_A, Qt::ControlModifier);
        QTest::keyClicks(&width, "120\r");
        QCOMPARE(dialog.exportChoices().widthMm, 120);
        QVERIFY(!dialog.findChild<QFileDialog*>());
        QTest::keyClick(&width, Qt::Key_Return);
        QVERIFY(saveAs(folder_.filePath("entered.svg")).contains("width=\"120mm\""));
    }

    void aDialogCanGoWhileANumberIsBeingTyped() {
        for (const auto& [button, field] : {std::pair("Export figure…", "Width"), {"What if…", "By"}}) {
            auto open = std::make_unique<OpenedNetwork>();
            click(open->page, button);
            QWidget& box = ready(open->page, field);
            QTest::keyClick(&box, Qt::Key_A, Qt::ControlModifier);
            QTest::keyClicks(&box, "99");
            QVERIFY(box.findChild<QLineEdit*>()->isModified());
            const QPointer<QWidget> dialog = box.window();
            open.reset();
            QVERIFY(dialog.isNull());
        }
    }

    void onlyImagesHaveAResolution() {
        OpenedNetwork open;
        click(open.page, "Export figure…");
        for (const auto& [format, image] : {std::pair("PNG", true), {"PDF", false}, {"TIFF", true}, {"SVG", false}}) {
            choose(open.page, "Format", format);
            QCOMPARE(shown(open.page, "Resolution")->isEnabled(), image);
        }
    }
};

QTEST_MAIN(ExportsTest)
#include "exports_test.moc"
