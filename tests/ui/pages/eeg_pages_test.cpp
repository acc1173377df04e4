#include "tests/support/driving.h"
#include "tests/support/made_eeg.h"
#include "tests/support/paths.h"
#include "tests/support/sample_files.h"
#include "tests/ui/window/window_fixture.h"
#include "ui/widgets/figure_widget.h"

#include <QComboBox>
#include <QScrollBar>
#include <QTabBar>
#include <QTableView>
#include <QTest>

using namespace flingbn;
using namespace flingbn::test;

namespace {

// Clicks where the figure's own tooltip would give this name.
void clickPart(FigureWidget& widget, Pointed::Kind kind, const std::string& name) {
    QPoint found;
    waitUntil(QString::fromStdString(name), [&] {
        for (int y = 20; widget.figure() && y < widget.height(); y += 5) {
            for (int x = 25; x < widget.width(); x += 45) {
                const Pointed part = widget.partAt(found = {x, y});
                if (part.kind == kind && part.name == name) {
                    return true;
                }
            }
        }
        return false;
    });
    QTest::mouseClick(&widget, Qt::LeftButton, {}, found);
}

} // namespace

class EegPagesTest : public WindowFixture {
    Q_OBJECT

    const InputSettings& input() const { return document().currentData()->input; }
    const CurveSet& curves() const { return *document().currentData()->curves; }

    void openEeg() {
        window_->files().openPaths({QString::fromStdString(files_.write("eeg.csv", MadeEeg().table()))});
        waitForWords(*window_, "Which events should be used?");
        QVERIFY(!shown(*window_, "Continue")->isEnabled());
        click(*window_, "Events: All");
        click(*window_, "Continue");
        ready(*window_, "Change the import…");
    }

    Folder files_;

private slots:
    void init() { begin(); }
    void cleanup() { window_.reset(); }

    void asksWhichEventsAndOffersToClean() {
        openEeg();
        waitForWords(*window_, "There are blinks");
        click(*window_, "Remove them");
        waitForWords(*window_, "mains hum at 50 Hz");
        click(*window_, "Remove it");
        waitUntil("the notch", [&] { return input().notch == 50; });
        QVERIFY(input().removeBlinks);

        click(*window_, "See what is removed…");
        auto& components = ready<FigureWidget>(*window_, "Independent components");
        clickPart(components, Pointed::Kind::Component, "Component 3");
        click(*components.window(), "Apply");
        waitUntil("the choice", [&] { return input().componentMaps.size() == 2; });

        click(*window_, "Surface Laplacian");
        waitUntil("the Laplacian", [&] { return curves().variables().front().unit == "µV/cm²"; });
    }

    void aClickMarksAChannelAnEpochOrASubject() {
        openEeg();
        clickPart(ready<FigureWidget>(*window_, "Curves"), Pointed::Kind::Subject, "eeg epoch 1");
        trigger(*window_, "Leave out eeg epoch 1");
        QApplication::activePopupWidget()->close();
        waitUntil("a subject fewer", [&] { return curves().subjectCount() == 19; });

        auto* const tabs = ready(*window_, "Views of the data").findChild<QTabBar*>();
        QTest::mouseClick(tabs, Qt::LeftButton, {}, tabs->tabRect(4).center());
        auto& view = ready<FigureWidget>(*window_, "Recording");
        clickPart(view, Pointed::Kind::Channel, "F3");
        waitUntil("a channel fewer", [&] { return curves().variableCount() == 18; });
        ready<QScrollBar>(*window_, "Time shown").setValue(200);
        clickPart(view, Pointed::Kind::Epoch, "Epoch at 24.5 s");
        waitUntil("an epoch fewer", [&] { return curves().subjectCount() == 18; });
        clickPart(view, Pointed::Kind::Epoch, "Epoch at 24.5 s");
        waitUntil("the epoch again", [&] { return curves().subjectCount() == 19; });
        choose(*window_, "Signals or spectra", "Spectra");
        waitUntil("the spectra", [&] { return view.figure()->numbers().columns.at(2) == "Frequency (Hz)"; });
    }

    void theSampleIsListedAndChosenByRules() {
        for (const auto& [person, blinks] : {std::pair("S1", 300), std::pair("S2", 0), std::pair("S3", 5)}) {
            files_.write(std::string("study/") + person + ".csv", MadeEeg(blinks).table());
        }
        window_->files().openPaths({QString::fromStdString(files_.path("study"))});
        click(*window_, "Events: All");
        click(*window_, "Continue");
        click(*window_, "Remove them");
        waitUntil("the cleaning", [&] { return input().removeBlinks; });
        auto* const tabs = ready(*window_, "Views of the data").findChild<QTabBar*>();
        QTest::mouseClick(tabs, Qt::LeftButton, {}, tabs->tabRect(5).center());
        auto& table = ready<QTableView>(*window_, "Table of the sample");
        waitUntil("the table", [&] { return table.model()->headerData(4, Qt::Horizontal) == "Components removed"; });
        QCOMPARE(table.model()->rowCount(), 3);

        click(*window_, "Choose subjects by rules");
        choose(*window_, "Keep those whose", "Components removed");
        choose(*window_, "Comparison", "<");
        ready<QComboBox>(*window_, "Compared with").setEditText("1");
        click(*window_, "Add");
        waitUntil("the reason",
                  [&] { return table.model()->index(0, 2).data() == "Excluded: not meeting components removed < 1"; });
        QTest::mouseClick(table.viewport(), Qt::LeftButton, {}, table.visualRect(table.model()->index(1, 0)).center());
        auto& figure = ready<FigureWidget>(*window_, "Sample");
        QVERIFY(figure.figure() != nullptr);
        click(*window_, "Leave out");
        waitUntil("one person", [&] { return curves().subjectCount() == 1; });
        choose(*window_, "Part of the sample shown", "Flow diagram");
        waitUntil("two exclusions", [&] { return figure.figure()->numbers().rows.size() == 2; });
        choose(*window_, "Part of the sample shown", "Spectra and maps");
        waitUntil("the spectra", [&] { return figure.figure() && figure.figure()->numbers().columns[1] == "channel"; });
    }

    void channelsAreChosenOnTheScalpAndBandsFittedInTurn() {
        openEeg();
        click(*window_, "Choose on the scalp…");
        const QWidget& dialog = *ready(*window_, "Fp1").window();
        click(dialog, "10-20 system");
        waitForWords(dialog, "19 chosen");
        click(dialog, "None");
        for (const char* const name : {"Cz", "Fz", "Pz"}) {
            QTest::mouseClick(&ready(dialog, name), Qt::LeftButton);
        }
        click(dialog, "Use these channels");
        waitUntil("three channels", [&] { return curves().variableCount() == 3; });
        document().setSettings(quick);
        click(*window_, "Several bands");
        click(*window_, "Fit each band");
        waitUntil("three fits", [&] { return document().analysis().fits.size() == 3 && !document().busy(); });
        const NamedFit& last = document().analysis().fits.back();
        QCOMPARE(last.name, "All epochs, beta");
        QVERIFY(last.fit->hasDraws());
        QCOMPARE(document().analysis().dataSet(last.dataSet)->input.band, (Interval{13, 30}));
    }

    void anArrayIsReadOnceItsAxesAreNamed() {
        window_->files().openPaths({QString::fromStdString(fixture("subjects.npy"))});
        waitForWords(*window_, "Say what each of its 3 axes is");
        choose(*window_, "Axis 1", "4 subjects");
        choose(*window_, "Axis 2", "3 channels");
        choose(*window_, "Axis 3", "5 times");
        waitForWords(*window_, "does not give a sampling rate");
        click(*window_, "Give the sampling rate");
        type(*window_, "Sampling rate", "10");
        waitForWords(*window_, "5 points at 10 Hz");
    }
};

int main(int argc, char** argv) {
    return runWindowTest<EegPagesTest>(argc, argv);
}

#include "eeg_pages_test.moc"
