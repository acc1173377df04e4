#include "core/base/text.h"
#include "core/data/variable_names.h"
#include "core/io/input_fields.h"
#include "tests/support/driving.h"
#include "tests/support/paths.h"
#include "tests/support/sample_files.h"
#include "ui/document/document.h"
#include "ui/document/jobs.h"
#include "ui/pages/data/data_figures.h"
#include "ui/parts/input/check_list.h"
#include "ui/parts/input/input_form.h"
#include "ui/parts/input/note_list.h"
#include "ui/parts/input/options_dialog.h"
#include "ui/parts/input/reading.h"
#include "ui/widgets/figure_widget.h"
#include "ui/window/application.h"
#include "ui/window/file_commands.h"
#include "ui/window/main_window.h"

#include <QListWidget>
#include <QPushButton>
#include <QTabBar>
#include <QTableWidget>
#include <cmath>

using namespace flingbn;
using namespace flingbn::test;
using Names = std::vector<std::string>;

namespace {

// 40 subjects at 32 Hz. "copy" duplicates "a".
std::string tableText() {
    std::string text = "id,site,time,a,<b>,copy\n";
    for (int row = 0; row < 40 * 32; ++row) {
        const int a = storedSample(row / 32, row);
        text += QString("%1,%2,%3,%4,%5,%4\n")
                    .arg(row / 32)
                    .arg(row < 480 ? "east" : "west")
                    .arg(row % 32 / 32.0)
                    .arg(a)
                    .arg(std::exp(std::sin(row * row)))
                    .toStdString();
    }
    return text;
}

void toggle(const QWidget& root, const QString& name, const QString& item, int x) {
    auto& list = ready<QListWidget>(root, name);
    waitUntil(item, [&] { return !list.findItems(item, Qt::MatchStartsWith).isEmpty(); });
    const QRect row = list.visualItemRect(list.findItems(item, Qt::MatchStartsWith).front());
    QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, {row.left() + x, row.center().y()});
}

} // namespace

class DataPagesTest : public QObject {
    Q_OBJECT

    Folder folder_;
    std::unique_ptr<MainWindow> window_;

    void open(const Names& paths) {
        QStringList list;
        std::ranges::transform(paths, std::back_inserter(list), QString::fromStdString);
        window_->files().openPaths(list);
    }
    const DataSet& data() const { return *window_->document().currentData(); }
    void confirm() {
        click(*window_, "Continue");
        ready(*window_, "Change the import…");
    }

private slots:
    void init() {
        window_ = std::make_unique<MainWindow>();
        window_->resize(1280, 720);
        window_->show();
    }

    void cleanup() { window_.reset(); }

    void aRoleIsChangedFromTheKeyboard() {
        open({folder_.write("table.csv", tableText())});
        waitForWords(*window_, "40 subjects, 3 variables, 32 points each");
        auto& table = ready<QTableWidget>(*window_, "Preview");
        table.setCurrentCell(0, 1);
        QTest::keyClick(&table, Qt::Key_Return);
        trigger(table, "Group");
        table.findChild<QMenu*>()->close();
        waitForWords(*window_, "32 points each, 2 groups");
        toggle(*window_, "Variables", "copy", 100);
        waitForWords(*window_, "2 variables");
        toggle(*window_, "Variables", "copy", 10);
        waitForWords(*window_, "3 variables");
        confirm();
        choose(*window_, "Group to fit", "east");
        QCOMPARE(window_->document().analysis().group, "east");
        QCOMPARE(data().curves->subjectsOf("east").size(), 15);
    }

    void clinicalRolesAndARatingsOrderAreChosenByMouse() {
        std::string text = "id,day,sex,followed,died,dose,said,a\n";
        for (int row = 0; row < 120; ++row) {
            text += QString("%1,%2,%3,%4,%5,%6,%7,%8\n")
                        .arg(row / 4)
                        .arg(row % 4)
                        .arg(row < 60 ? "f" : "m")
                        .arg(100 + row / 4)
                        .arg(row / 4 % 2)
                        .arg(row % 3)
                        .arg(row % 7 < 3 ? "often" : "never")
                        .arg(storedSample(0, row))
                        .toStdString();
        }
        open({folder_.write("clinic.csv", text)});
        click(*window_, "Confirm this order");
        auto& table = ready<QTableWidget>(*window_, "Preview");
        for (const auto& [column, role] : {std::pair(2, "Fixed trait (suggested)"),
                                           {4, "Outcome (suggested)"},
                                           {3, "Outcome (suggested)"},
                                           {5, "Input"}}) {
            table.setCurrentCell(0, column);
            QTest::keyClick(&table, Qt::Key_Return);
            trigger(table, role);
            delete table.findChild<QMenu*>();
        }
        const InputSettings settings = window_->document().pendingImport().value();
        QCOMPARE(settings.fixed, Names{"sex"});
        QCOMPARE(settings.outcome, (Names{"followed", "died"}));
        QCOMPARE(settings.inputs, Names{"dose"});
        QCOMPARE(settings.ratingOrder, (std::vector<NamedValue>{{"said", "never, often"}}));
        QTRY_VERIFY(table.item(0, 5)->text().startsWith("Input") && table.item(0, 3)->text().startsWith("Outcome"));
    }

    void oneOfSeveralReadingsIsChosenByItsCurves() {
        std::string text = "id,day,ping,a,b\n";
        for (int row = 0; row < 120; ++row) {
            text += QString("%1,%2,%3,%4,%5\n")
                        .arg(row / 12)
                        .arg(row / 3 % 4)
                        .arg(row % 3)
                        .arg(storedSample(0, row))
                        .arg(storedSample(1, row))
                        .toStdString();
        }
        open({folder_.write("pings.csv", text)});
        click(*window_, "Times from \"day+ping\"\n10 curves of about 12 points");
        waitForWords(*window_, "10 subjects, 2 variables, 12 points each");
        click(*window_, "Cut long records into pieces");
        waitForWords(*window_, "2 variables, 3 points each");
    }

    void brainRegionsAreChosenForRecordings() {
        open({folder_.write("one.edf", EdfSample().bytes())});
        choose(*window_, "Network between", "Brain regions");
        QCOMPARE(window_->document().pendingImport().value().sources, "atlas");
        const std::string regions = folder_.write("regions.csv", "name,x,y,z\n");
        choose(*window_, "Network between", "Regions from a file");
        answerFileDialog(QString::fromStdString(regions));
        QTRY_COMPARE(window_->document().pendingImport().value().sources, regions);
        click(*window_, "Lead field");
        answerFileDialog(QString::fromStdString(regions));
        QTRY_COMPARE(window_->document().pendingImport().value().leadField, regions);
    }

    void aScoreIsJoinedToRecordings() {
        open(
            {folder_.write("ann.edf", EdfSample().bytes()), folder_.write("bob.edf", EdfSample{.records = 6}.bytes())});
        click(*window_, "Table of subjects");
        answerFileDialog(QString::fromStdString(folder_.write("scores.csv", "id,recall\nann,7\nbob,4\n")));
        auto& traits = ready<QAbstractItemView>(*window_, "Traits and scores");
        traits.setCurrentIndex(traits.model()->index(0, 0));
        QTest::keyClick(&traits, Qt::Key_Space);
        QTRY_COMPARE(window_->document().pendingImport().value().fixed, std::vector<std::string>{"recall"});
        confirm();
        waitForWords(*window_, "3 channels and 1 trait, 100 points each");
    }

    void aNumberBesideItsLabelHasABoxInView() {
        open({folder_.write("table.csv", tableText())});
        confirm();
        click(*window_, "Reference, rate and baseline");
        click(*window_, "Resample");
        const QWidget& box = ready(*window_, "New rate");
        QTRY_VERIFY(box.width() > 80 && box.parentWidget()->rect().contains(box.geometry()));
        type(*window_, "New rate", "8");
        waitUntil("the new rate", [&] { return data().curves->times(0, 0).size() == 8; });
    }

    void everyOptionHasAControlThatSetsIt() {
        InputForm form;
        const std::unique_ptr<QPushButton> button(optionsButton(form));
        button->show();
        for (const InputField& field : inputFields()) {
            QString title = QString::fromStdString(field.name).replace('-', ' ');
            title[0] = title[0].toUpper();
            InputSettings expected;
            std::string typed;
            for (const std::string& text : {std::string("2"), std::string("1:2"), std::string("a=1"),
                                            field.valueName.substr(0, field.valueName.find('|'))}) {
                try {
                    if (field.get(expected).empty()) {
                        applyArgument(expected, field, typed = text);
                    }
                } catch (const Error&) {
                    expected = {};
                }
            }
            QVERIFY2(!field.get(expected).empty(), field.name.c_str());
            form.setSettings({});
            button->click();
            field.kind == InputField::Kind::Switch ? click(*button, title)
                                                   : type(*button, title, QString::fromStdString(typed));
            click(*button, "Use these options");
            QVERIFY2(form.settings() == expected, field.name.c_str());

            // It also survives a visit that changes nothing.
            button->click();
            click(*button, "Use these options");
            QVERIFY2(form.settings() == expected, field.name.c_str());
            QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        }
    }

    void preparationCanBeUndoneAndRedone() {
        open({folder_.write("undo.csv", tableText())});
        confirm();
        click(*window_, "All options…");
        type(*window_, "Window", "0:0.5");
        click(*window_, "Use these options");
        const auto lastTime = [this] { return data().curves->timeRange().second; };
        waitUntil("the window", [&] { return lastTime() < 0.6; });
        trigger(*window_, "Undo the change of preparation");
        waitUntil("the undoing", [&] { return lastTime() > 0.9; });
        trigger(*window_, "Redo the change of preparation");
        waitUntil("the redoing", [&] { return lastTime() < 0.6; });
        QCOMPARE(data().input.window, (Interval{0, 0.5}));
    }

    void labelledVisitsAndDemographicsAreImported() {
        open({folder_.write(
            "export.csv",
            "record_id,redcap_event_name,sbp,vitals_complete\n1,screening_arm_1,120,2\n1,week_4_arm_1,125,0\n"
            "2,screening_arm_1,140,2\n2,week_4_arm_1,131,2\n")});
        waitForWords(*window_, "not clear what time");
        auto& labels = ready<QTableWidget>(*window_, "Times of the labels");
        clickRow(*window_, "Times of the labels", 0);
        QTest::keyClicks(labels.findChild<QLineEdit*>(), "-2");
        QTest::keyClick(labels.findChild<QLineEdit*>(), Qt::Key_Return);
        waitForWords(*window_, "2 subjects, 1 variable");
        click(*window_, "Table of subjects");
        answerFileDialog(QString::fromStdString(folder_.write("people.csv", "record_id,group\n1,ill\n2,well\n")));
        waitForWords(*window_, "2 groups");
        confirm();
        QCOMPARE(data().curves->timeRange(), std::pair(-2.0, 4.0));
    }

    void badInputIsExplainedAndCanBeMended() {
        open({folder_.write("empty.csv", "")});
        waitForWords(*window_, "empty.csv: The file is empty");
        QVERIFY(!shown(*window_, "Continue")->isEnabled());
        open({folder_.write("text.csv", tableText() + "39,west,1,unknown,1,1\n")});
        waitForWords(*window_, "has the text \"unknown\" among its numbers, on line 1282");
        QVERIFY(!says(*window_, "--missing"));
        click(*window_, "Numbers, dates and text");
        type(*window_, "Codes for missing values", "-999; unknown");
        confirm();
        QCOMPARE(data().input.missingCodes, (Names{"-999", "unknown"}));

        open({folder_.write("one.csv", "id,time,a,b\n1,0,1,2\n1,1,3,5\n")});
        confirm();
        waitForWords(*window_, "only 1 subject");
        QVERIFY(!shown(*window_, "Continue to Fit")->isEnabled());
    }

    void preparationShowsBeforeAndAfter() {
        open({folder_.write("table.csv", tableText())});
        confirm();
        waitForWords(*window_, "copy duplicates a");
        click(*window_, "Leave it out");
        waitForWords(*window_, "2 variables");
        QCOMPARE(namesOf(data().curves->variables()), (Names{"a", "<b>"}));

        choose(*window_, "Frequency band", "Beta");
        waitForWords(*window_, "Nyquist");
        QVERIFY(!data().input.band && !shown(*window_, "Continue to Fit")->isEnabled());
        click(*window_, "Undo the change");
        ready(*window_, "Continue to Fit");
        QCOMPARE(shown<QComboBox>(*window_, "Frequency band")->currentText(), "No filter");

        auto& figure = ready<FigureWidget>(*window_, "Curves");
        waitUntil("the curves", [&] { return figure.figure() != nullptr; });
        const std::size_t onePanel = figure.figure()->numbers().rows.size();
        choose(*window_, "Frequency band", "Alpha");
        waitUntil("two panels", [&] { return figure.figure()->numbers().rows.size() == 2 * onePanel; });
        QCOMPARE(*data().input.band, (Interval{8, 12.5}));

        auto* const tabs = ready(*window_, "Views of the data").findChild<QTabBar*>();
        for (const int tab : {2, 3}) {
            QTest::mouseClick(tabs, Qt::LeftButton, {}, tabs->tabRect(tab).center());
            auto& view = ready<FigureWidget>(*window_, tabs->tabText(tab));
            waitUntil(tabs->tabText(tab), [&] { return view.figure() != nullptr; });
        }
    }

    void filesArePutInGroupsByHand() {
        const EdfSample sample{.annotations = {"+0\x14go\x14", "+1\x14go\x14", "+2\x14go\x14"}};
        open({folder_.write("ann.edf", sample.bytes()), folder_.write("bob.edf", sample.bytes())});
        waitForWords(*window_, "6 epochs of go from 2 people; 3 channels");
        auto& table = ready<QTableWidget>(*window_, "Preview");
        table.setCurrentCell(1, 2);
        QTest::keyClick(&table, Qt::Key_F2);
        QTest::keyClicks(table.findChild<QLineEdit*>(), "ill");
        QTest::keyClick(table.findChild<QLineEdit*>(), Qt::Key_Return);
        waitForWords(*window_, "1 group");
        choose(*window_, "The sample is", "Single epochs");
        type(*window_, "Epoch to", "0.5");
        QTest::keyClick(&ready(*window_, "Epoch to"), Qt::Key_Return);
        confirm();
        QCOMPARE(data().curves->subjectsOf("ill"), (std::vector{3, 4, 5}));
        QCOMPARE(data().curves->times(0, 0).size(), 50);
        for (const QWidget* widget : window_->findChildren<QWidget*>()) {
            if (widget->isVisible() && (widget->inherits("QComboBox") || widget->inherits("QAbstractSpinBox") ||
                                        widget->inherits("QListWidget"))) {
                QVERIFY2(!widget->accessibleName().isEmpty(), widget->metaObject()->className());
            }
        }
    }

    void anUnconfirmedImportIsFlaggedUntilItIsReadOrGivenUp() {
        open({folder_.write("table.csv", tableText())});
        for (const Step step : {Step::Data, Step::Fit}) {
            clickRow(*window_, "Steps", static_cast<int>(step));
            QCOMPARE(window_->step(), Step::Import);
            QTRY_VERIFY(ready<QListWidget>(*window_, "Steps").item(static_cast<int>(Step::Import))->isSelected());
        }
        confirm();
        QVERIFY(!shown(*window_, "Go to Import"));
        window_->showStep(Step::Import);
        toggle(*window_, "Variables", "copy", 10);
        for (const Step step : {Step::Fit, Step::Data}) {
            window_->showStep(step);
            QVERIFY(shown(*window_, "Go to Import"));
        }
        click(*window_, "Go to Import");
        confirm();
        QVERIFY(!shown(*window_, "Go to Import") && data().curves->variableCount() == 2);

        open({folder_.write("other.csv", tableText())});
        window_->showStep(Step::Data);
        click(*window_, "Go to Import");
        click(*window_, "Keep the earlier data");
        QVERIFY(window_->step() == Step::Data && !shown(*window_, "Go to Import"));
        window_->showStep(Step::Import);
        waitForWords(*window_, "40 subjects, 2 variables");
    }

    void theImportPageKeepsLaterPreparation() {
        open({folder_.write("table.csv", tableText())});
        confirm();
        choose(*window_, "Frequency band", "Alpha");
        waitUntil("the filter", [&] { return data().input.band.has_value(); });
        QVERIFY(!shown(*window_, "Go to Import"));
        window_->showStep(Step::Import);
        confirm();
        QVERIFY(data().input.band.has_value());
    }

    void epochsAreCalledEpochs() {
        const EdfSample sample{.annotations = {"+0\x14go\x14", "+1\x14go\x14", "+2\x14go\x14"}};
        open({folder_.write("ann.edf", sample.bytes())});
        waitForWords(*window_, "3 epochs");
        QVERIFY(!says(*window_, "subject"));
        confirm();
        waitForWords(*window_, "ann.edf · 3 epochs");
        window_->document().jobs().startFit();
        QCOMPARE(window_->document().analysis().fits.at(0).name, "All epochs");
    }

    void groupsAreListedAndDrawnByName() {
        CurveSet curves({{"1", "T10"}, {"2", "T2"}}, {{"a"}});
        for (const int subject : {0, 1}) {
            curves.setCurve(subject, 0, std::vector{0.0, 1.0}, {1, 2});
        }
        window_->document().setData({0, "made", {}, std::make_shared<const CurveSet>(curves), {}, {}, true});
        for (const Step step : {Step::Data, Step::Fit}) {
            window_->showStep(step);
            QCOMPARE(ready<QComboBox>(*window_, "Group to fit").itemText(1), "T2 (1)");
        }
        QVERIFY(std::get<std::string>(curvesFigure(curves, nullptr, "a")->numbers().rows.back()[1]).starts_with("T10"));
    }

    void aMeanCountsOnlyThoseMeasured() {
        CurveSet curves({{"1"}, {"2"}, {"3"}}, {{"a"}});
        for (const int subject : {0, 2}) {
            curves.setCurve(subject, 0, std::vector{0.0, 1.0}, {1, 2});
        }
        QCOMPARE(curvesFigure(curves, nullptr, "a")->numbers().rows.back()[1], NumberCell("Mean of 2 subjects"));
    }

    void bothPanelsShareTheirTimeAxis() {
        CurveSet before({{"1"}}, {{"a"}});
        CurveSet after({{"1"}}, {{"a", "log"}}, {"Time", "s"});
        for (CurveSet* curves : {&before, &after}) {
            curves->setCurve(0, 0, std::vector{0.0, 1.0}, {1, 2});
        }
        QCOMPARE(curvesFigure(after, &before, "a")->numbers().columns,
                 (Names{"panel", "series", "label", "Time (s)", "a", "a (log)"}));
    }

    void aSearchNarrowsWhatAllAndNoneTick() {
        CheckList list("Channels", 2);
        list.setItems({{"C1..", false, {}, "C1"}, {"Fc1.", false, {}, "Fc1"}, {"Oz..", false, {}, "Oz"}});
        list.show();
        type(list, "Search Channels", "c1");
        click(list, "All");
        QCOMPARE(list.ticked(), (Names{"C1..", "Fc1."}));
        type(list, "Search Channels", "z");
        toggle(list, "Channels", "Oz", 40);
        QCOMPARE(list.ticked().size(), 3U);
    }

    void keysTickOnlyWhatASearchFound() {
        CheckList list("Variables", 2);
        list.setItems({{"albumin"}, {"creatinine"}, {"urea"}, {"eGFR"}});
        list.show();
        QVERIFY(QTest::qWaitForWindowActive(&list));
        for (const char* sought : {"creat", "gfr", "nothing"}) {
            QWidget& search = ready(list, "Search Variables");
            search.setFocus();
            type(list, "Search Variables", sought);
            for (const Qt::Key key : {Qt::Key_Down, Qt::Key_Home, Qt::Key_Space}) {
                QTest::keyClick(QApplication::focusWidget(), key);
            }
        }
        QCOMPARE(list.ticked(), (Names{"creatinine", "eGFR"}));
    }

    void messagesNameChannelsAsListsDo() {
        const std::vector<Variable> channels = {{"Cz..", {}, Position()}, {"Poz.", {}, Position()}};
        QCOMPARE(withShownNames("Look at Cz.. and Poz..", channels), "Look at Cz and POz.");
    }

    void aNoteIsListedAndCountedOnce() {
        NoteList notes("Notes");
        QCOMPARE(notes.addSection("First", {"Left out 2 subjects without any value: a and b.", "Same.", "Same."}), 2);
        QCOMPARE(notes.addSection("Second", {"Same."}), 0);
        QVERIFY(!notes.toPlainText().contains("Second"));
    }

    void realRunsBecomeEpochsByMouse() {
        if (sharedData("eeg/edf").empty()) {
            QSKIP("The public data sets are not beside the project.");
        }
        open({sharedData("eeg/edf/S001R04.edf"), sharedData("eeg/edf/S001R08.edf"), sharedData("eeg/edf/S001R12.edf")});
        waitForWords(*window_, "Which events should be used?");
        toggle(*window_, "Events", "T1", 10);
        toggle(*window_, "Events", "T2", 10);
        waitForWords(*window_, "45 epochs of T1 and T2 from 1 person;");
        QCOMPARE(ready<QListWidget>(*window_, "Channels").item(0)->text(), "FC5");
        confirm();
        QCOMPARE(data().curves->subjectCount(), 45);
        QCOMPARE(
            std::ranges::count_if(data().curves->variables(), [](const Variable& v) { return v.position.has_value(); }),
            64);
    }
};

int main(int argc, char** argv) {
    const QTemporaryDir home;
    qputenv("XDG_CONFIG_HOME", home.path().toUtf8());
    qputenv("XDG_DATA_HOME", home.path().toUtf8());
    QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    const QApplication application(argc, argv);
    QLocale::setDefault(QLocale::c());
    setUpApplication();
    DataPagesTest test;
    return QTest::qExec(&test, argc, argv);
}

#include "data_pages_test.moc"
