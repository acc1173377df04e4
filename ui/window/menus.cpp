#include "ui/window/menus.h"

#include "core/data/roles.h"
#include "core/jobs/command.h"
#include "ui/document/document.h"
#include "ui/document/fit_runner.h"
#include "ui/document/jobs.h"
#include "ui/document/preferences.h"
#include "ui/parts/input/labels_dialog.h"
#include "ui/parts/results/result_exports.h"
#include "ui/widgets/flat_style.h"
#include "ui/widgets/question.h"
#include "ui/widgets/text.h"
#include "ui/window/file_commands.h"
#include "ui/window/help.h"
#include "ui/window/main_window.h"
#include "ui/window/rail.h"

#include <QActionGroup>
#include <QClipboard>
#include <QDir>
#include <QGuiApplication>
#include <QMenuBar>
#include <QPushButton>
#include <QUndoGroup>

namespace flingbn {
namespace {

using Condition = std::function<bool()>;

/// Adds items whose enabled state follows the document.
class MenuBuilder {
public:
    MenuBuilder(MainWindow& window, const QString& title) : window_(window), menu_(window.menuBar()->addMenu(title)) {}

    QMenu* operator->() const { return menu_; }
    QMenu* get() const { return menu_; }

    QAction* add(const QString& text, const QKeySequence& keys, const std::function<void()>& act,
                 const Condition& enabled = {}) const {
        QAction* action = menu_->addAction(text, keys, &window_, act);
        if (enabled) {
            const auto update = [action, enabled] { action->setEnabled(enabled()); };
            const Document* document = &window_.document();
            for (const auto signal : {&Document::dataChanged, &Document::fitsChanged, &Document::currentFitChanged}) {
                QObject::connect(document, signal, action, update);
            }
            QObject::connect(document, &Document::busyChanged, action, update);
            update();
        }
        return action;
    }

private:
    MainWindow& window_;
    QMenu* menu_;
};

const NamedFit* chosenFit(const Document& document) {
    return document.analysis().fit(document.analysis().currentFit);
}

void addRecentMenu(MainWindow& window, QMenu* recent) {
    QObject::connect(recent, &QMenu::aboutToShow, recent, [&window, recent] {
        recent->clear();
        for (const QString& path : preferences::recentAnalyses()) {
            recent->addAction(withoutMnemonics(QDir::toNativeSeparators(path)), &window,
                              [&window, path] { window.files().openPaths({path}); });
        }
        if (recent->isEmpty()) {
            recent->addAction("No saved analyses yet")->setEnabled(false);
        }
    });
}

void addFileMenu(MainWindow& window) {
    const MenuBuilder menu(window, "&File");
    FileCommands& files = window.files();
    Document& document = window.document();
    const Condition hasData = [&document] { return document.currentData() != nullptr; };
    menu.add("&New analysis", QKeySequence::New, [&] { files.afterSettling([&] { document.reset(); }); });
    menu.add("&Open…", QKeySequence::Open, [&] { files.chooseFiles(); });
    menu.add("Open &folder…", Qt::CTRL | Qt::SHIFT | Qt::Key_O, [&] { files.chooseFolder(); });
    addRecentMenu(window, menu->addMenu("Open &recent"));
    menu.add(
        "Change &import…", Qt::CTRL | Qt::Key_I, [&] { document.requestImport(document.currentData()->input); },
        [&] { return document.currentData() && !document.currentData()->simulated; });
    menu->addSeparator();
    menu.add("&Save", QKeySequence::Save, [&] { files.save(); }, hasData);
    menu.add("Save &as…", Qt::CTRL | Qt::SHIFT | Qt::Key_S, [&] { files.saveAs(); }, hasData);
    menu.add(
        "Save a s&hareable copy…", {}, [&] { files.saveShareable(); },
        [&] { return document.currentFit() != nullptr && !document.busy(); });
    const Condition canExport = [&window] { return window.page() && window.page()->canExport(); };
    QAction* exporting = menu.add("&Export figure…", Qt::CTRL | Qt::Key_E, [&window, canExport] {
        if (canExport()) {
            window.page()->exportFigure();
        }
    });
    // Pages do not announce when they have a figure, so the item is greyed only while the menu is open.
    QObject::connect(menu.get(), &QMenu::aboutToShow, exporting, [=] { exporting->setEnabled(canExport()); });
    QObject::connect(menu.get(), &QMenu::aboutToHide, exporting, [=] { exporting->setEnabled(true); });
    addResultExports(*menu->addMenu("Export resul&ts"), &window, document);
    menu->addSeparator();
    menu.add("&Quit", Qt::CTRL | Qt::Key_Q, [&] { window.close(); })->setMenuRole(QAction::QuitRole);
}

void copyCommand(MainWindow& window) {
    const Document& document = window.document();
    const Comparison* compared = window.step() == Step::Compare ? document.currentComparison() : nullptr;
    QGuiApplication::clipboard()->setText(qs(compared ? commandOf(document.analysis(), *compared)
                                                      : commandOf(document.analysis(), *chosenFit(document))));
    const bool partial = std::ranges::any_of(document.analysis().fits, [&](const NamedFit& named) {
        return named.unfinished() &&
               (compared ? named.id == compared->fitA || named.id == compared->fitB : &named == chosenFit(document));
    });
    const QString what = compared ? "comparison" : "fit";
    window.announce(partial ? "Copied the command that runs this partial " + what + " to its end."
                            : "Copied the command that repeats this " + what + ".");
}

QAction* addEditMenu(MainWindow& window) {
    const MenuBuilder menu(window, "&Edit");
    QAction* undo = window.undoGroup().createUndoAction(&window, "&Undo");
    QAction* redo = window.undoGroup().createRedoAction(&window, "&Redo");
    undo->setShortcuts(QKeySequence::Undo);
    redo->setShortcuts(QKeySequence::Redo);
    menu->addActions({undo, redo});
    menu->addSeparator();
    const auto relabel = [&window] {
        Document& document = window.document();
        const NamedFit* const named = window.step() > Step::Data ? chosenFit(document) : nullptr;
        openLabelsDialog(&window, document, named ? named->dataSet : document.analysis().currentData);
    };
    menu.add("&Names and units…", {}, relabel,
             [&] { return window.document().currentData() && !window.document().busy(); });
    return menu.add(
        "Copy as &command", Qt::CTRL | Qt::ALT | Qt::Key_C, [&] { copyCommand(window); },
        [&] { return chosenFit(window.document()) != nullptr; });
}

void pressMainButton(const MainWindow& window) {
    for (QPushButton* button : window.centralWidget()->findChildren<QPushButton*>()) {
        if (button->isVisible() && button->property(FlatStyle::primaryProperty).toBool()) {
            button->animateClick();
            return;
        }
    }
}

void addViewMenu(MainWindow& window) {
    const MenuBuilder menu(window, "&View");
    int number = 0;
    for (const Step step : {Step::Start, Step::Data, Step::Fit, Step::Basis, Step::Network, Step::Compare}) {
        menu.add("&" + stepName(step), QKeySequence("Ctrl+" + QString::number(++number)),
                 [&window, step] { window.showStep(step); });
    }
    menu.add("&Main action of this page", Qt::CTRL | Qt::Key_Return, [&] { pressMainButton(window); });
    menu->addSeparator();
    QMenu* looks = menu->addMenu("&Appearance");
    auto* choices = new QActionGroup(looks);
    for (const auto& [name, appearance] : {std::pair("As the &system", theme::Appearance::System),
                                           {"&Light", theme::Appearance::Light},
                                           {"&Dark", theme::Appearance::Dark}}) {
        QAction* action = looks->addAction(name, looks, [chosen = appearance] {
            preferences::setAppearance(chosen);
            theme::apply(chosen);
        });
        action->setCheckable(true);
        action->setChecked(appearance == preferences::appearance());
        choices->addAction(action);
    }
}

void askToRemove(MainWindow& window) {
    Document& document = window.document();
    const NamedFit& named = *chosenFit(document);
    ask(&window, "Remove the fit \"" + qs(named.name) + "\"?",
        "Its refits and comparisons go with it. This cannot be undone.",
        {{"&Remove", [&document, id = named.id] { document.removeFit(id); }}, {"Cancel", {}}});
}

QList<QAction*> addFitMenu(MainWindow& window) {
    const MenuBuilder menu(window, "Fi&t");
    Document& document = window.document();
    FitRunner& runner = document.jobs().fitRunner();
    const Condition running = [&] { return runner.state() != FitRunner::State::Idle; };
    const Condition chosen = [&] { return chosenFit(document) != nullptr; };
    menu.add(
        "&Fit", Qt::CTRL | Qt::Key_R, [&] { document.jobs().startFit(); },
        [&] { return document.currentData() && !isWithheld(*document.currentData()->curves) && !document.busy(); });
    menu.add(
        "&Pause or resume", Qt::CTRL | Qt::Key_P, [&] { runner.setPaused(runner.state() != FitRunner::State::Paused); },
        running);
    const auto stop = [&] {
        runner.stop();
        document.jobs().studyWork().stop();
    };
    menu.add("&Stop", Qt::CTRL | Qt::Key_Period, stop, [&] { return document.busy(); });
    menu.add(
        "&Test on new subjects…", {}, [&] { window.files().testOnNewSubjects(); },
        [&] { return document.currentFit() != nullptr && !document.currentFit()->fit->pooled && !document.busy(); });
    menu->addSeparator();
    const auto reuse = [&] {
        document.reuseFit(document.analysis().currentFit);
        window.showStep(Step::Fit);
    };
    QList<QAction*> onChosen = {
        menu.add(
            "Re&name", Qt::Key_F2, [&] { window.rail().renameChosenFit(); }, chosen),
        menu.add("&Use its data and settings", {}, reuse, chosen),
        menu.add(
            "&Remove…", {}, [&] { askToRemove(window); }, [&] { return chosenFit(document) && !document.busy(); })};
    menu->addSeparator();
    menu.add("&Load settings…", {}, [&] { window.files().loadSettings(); });
    menu.add("Sa&ve settings…", {}, [&] { window.files().saveSettings(); });
    return onChosen;
}

void addHelpMenu(MainWindow& window) {
    const MenuBuilder menu(window, "&Help");
    menu.add("&Manual", QKeySequence::HelpContents, [&] {
        const Step step = window.step();
        showHelp(&window, step == Step::Import || step == Step::Data ? "preparing-data.md"
                          : step > Step::Fit                         ? "reading-a-result.md"
                                                                     : "tutorial.md");
    });
    menu.add("&Tutorial", {}, [&] { showHelp(&window, "tutorial.md"); });
    menu->addSeparator();
    menu.add("&About FLiNG-BN", {}, [&] { showAbout(&window); })->setMenuRole(QAction::AboutRole);
}

} // namespace

QList<QAction*> buildMenus(MainWindow& window) {
    addFileMenu(window);
    QAction* copy = addEditMenu(window);
    addViewMenu(window);
    QList<QAction*> onChosenFit = addFitMenu(window);
    onChosenFit.insert(2, copy);
    addHelpMenu(window);
    return onChosenFit;
}

} // namespace flingbn
