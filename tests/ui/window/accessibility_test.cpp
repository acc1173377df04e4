#include "tests/ui/window/window_fixture.h"
#include "ui/document/jobs.h"

#include <QDialog>
#include <QTextBrowser>

using namespace flingbn;
using namespace flingbn::test;

class AccessibilityTest : public WindowFixture {
    Q_OBJECT

private slots:
    void init() { begin(); }

    void cleanup() { window_.reset(); }

    void everyPageFitsASmallScreenAndNamesItsControls() {
        click(*window_, "EEG in two groups");
        QVERIFY(document().currentData()->simulated);
        document().setSettings(quick);
        document().jobs().startComparison("controls", "patients");
        waitForIdle(*window_);
        for (const Step step : {Step::Start, Step::Data, Step::Fit, Step::Basis, Step::Network, Step::Compare}) {
            window_->showStep(step);
            QTest::qWait(100);
            QCOMPARE(window_->size(), QSize(1280, 720));
            for (const QWidget* widget : window_->findChildren<QWidget*>()) {
                const bool control = widget->inherits("QComboBox") || widget->inherits("QAbstractSpinBox") ||
                                     (widget->inherits("QAbstractItemView") && !widget->inherits("QHeaderView"));
                QVERIFY2(!control || !widget->isVisible() || !widget->accessibleName().isEmpty(),
                         widget->metaObject()->className());
            }
        }
    }

    void theKeyboardAloneWillDoUnderAGermanLocale() {
        giveData(*window_, quick);
        window_->setLocale(QLocale::German);
        QTest::keyClick(window_.get(), Qt::Key_Return, Qt::ControlModifier);
        waitUntil("the fit", [&] { return document().currentFit() && !document().busy(); });
        QTest::keyClick(window_.get(), Qt::Key_5, Qt::ControlModifier);
        QWidget& threshold = ready(*window_, "Threshold");
        for (int presses = 0; !threshold.hasFocus(); ++presses) {
            QVERIFY(presses < 30);
            QTest::keyClick(QApplication::focusWidget(), Qt::Key_Tab);
        }
        type(*window_, "Threshold", "0,75");
        QCOMPARE(document().view().threshold, 0.75);
        type(*window_, "Threshold", "0.9");
        QCOMPARE(document().view().threshold, 0.9);
    }

    void helpShowsEveryPageOfTheManual() {
        QTest::keyClick(window_.get(), Qt::Key_F1);
        const auto& page = ready<QTextBrowser>(*window_, "Manual page");
        const int topics = ready<QAbstractItemView>(*window_, "Topics").model()->rowCount();
        QCOMPARE(topics, QDir("docs").entryList({"*.md"}).size());
        for (int row = 0; row < topics; ++row) {
            clickRow(*window_, "Topics", row);
            const QString title = bytesOf("docs/" + page.source().fileName()).split('\n').front().mid(2);
            QVERIFY2(page.toPlainText().startsWith(title), qPrintable(title));
        }
        trigger(*window_, "About FLiNG-BN");
        const QString about = ready<QTextBrowser>(*window_, "About").toPlainText();
        QVERIFY(about.contains(QApplication::applicationVersion()) && about.contains("Biometrics"));
    }

    void enterPressesAMainButtonAndShortcutsWorkInNumberBoxes() {
        giveData(*window_, quick);
        QWidget& button = ready<QAbstractButton>(*window_, "Fit");
        button.setFocus();
        QTest::keyClick(&button, Qt::Key_Return);
        waitUntil("the fit", [&] { return document().currentFit() && !document().busy(); });
        window_->showStep(Step::Network);
        waitForWords(*window_, "density");
        QWidget& threshold = ready(*window_, "Threshold");
        threshold.setFocus();
        QTest::keyClick(&threshold, Qt::Key_E, Qt::ControlModifier);
        QVERIFY(shown(*window_, "Journal"));
    }
};

int main(int argc, char** argv) {
    return runWindowTest<AccessibilityTest>(argc, argv);
}

#include "accessibility_test.moc"
