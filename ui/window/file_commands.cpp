#include "ui/window/file_commands.h"

#include "core/analysis/analysis_file.h"
#include "core/analysis/settings_file.h"
#include "core/jobs/load.h"
#include "core/jobs/new_subjects.h"
#include "core/results/sharing.h"
#include "core/results/validation_words.h"
#include "ui/document/document.h"
#include "ui/document/jobs.h"
#include "ui/document/keeper.h"
#include "ui/document/recovery.h"
#include "ui/figures/validation_figure.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/exporting.h"
#include "ui/widgets/figure_dialog.h"
#include "ui/widgets/last_folder.h"
#include "ui/widgets/question.h"
#include "ui/widgets/text.h"

#include <QFileDialog>
#include <QLocale>

namespace flingbn {
namespace {

QFileDialog* fileDialog(QWidget* window, const QString& title, QFileDialog::FileMode mode, const QStringList& filters,
                        const std::function<void(const QStringList&)>& chosen) {
    auto* dialog = new QFileDialog(window, title, lastFolder());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setFileMode(mode);
    dialog->setNameFilters(filters);
    QObject::connect(dialog, &QDialog::accepted, window, [dialog, chosen] {
        if (const QStringList paths = dialog->selectedFiles(); !paths.isEmpty()) {
            rememberFolderOf(paths.front());
            chosen(paths);
        }
    });
    return dialog;
}

} // namespace

FileCommands::FileCommands(Document& document, Keeper& keeper, QWidget* window)
    : QObject(window), document_(document), keeper_(keeper), window_(window) {}

void FileCommands::chooseFiles() {
    const QStringList filters = {
        "All files (*)", "Analyses (*.flingbn)",
        "Tables (*.csv *.tsv *.txt *.xlsx *.xls *.ods *.rds *.RData *.rda *.sav *.dta *.sas7bdat *.xpt)",
        "Recordings (*.edf *.bdf *.vhdr *.set *.fif *.gdf *.cnt *.raw *.xdf *.mat *.npy *.npz signal1.bin)",
        "Archives (*.zip *.tar *.gz *.tgz)"};
    fileDialog(window_, "Open data or an analysis", QFileDialog::ExistingFiles, filters,
               [this](const QStringList& paths) { openPaths(paths); })
        ->open();
}

void FileCommands::chooseFolder() {
    fileDialog(window_, "Open a folder of data", QFileDialog::Directory, {}, [this](const QStringList& paths) {
        openPaths(paths);
    })->open();
}

void FileCommands::openPaths(const QStringList& paths) {
    InputSettings input;
    for (const QString& path : paths) {
        input.paths.push_back(QFileInfo(path).absoluteFilePath().toStdString());
    }
    const auto analysis = std::ranges::find_if(input.paths, isAnalysisFile);
    if (analysis == input.paths.end()) {
        if (!paths.isEmpty()) {
            if (FitSettings settings = document_.analysis().settings; aim_().engine != Engine::Automatic) {
                settings.engine = aim_().engine;
                document_.setSettings(settings);
            }
            document_.requestImport(withAim(input, aim_()));
        }
    } else if (paths.size() == 1) {
        afterSettling([this, path = qs(*analysis)] { keeper_.open(path); });
    } else {
        showError(window_, "Open one analysis at a time",
                  "\"" + qs(*analysis) + "\" is an analysis, and cannot be opened together with other files.");
    }
}

void FileCommands::save(const std::function<void()>& then) {
    keeper_.path().isEmpty() ? saveAs(then) : keeper_.save(keeper_.path(), then);
}

void FileCommands::saveAs(const std::function<void()>& then) {
    QFileDialog* dialog = fileDialog(window_, "Save the analysis", QFileDialog::AnyFile, {"Analyses (*.flingbn)"},
                                     [this, then](const QStringList& paths) { keeper_.save(paths.front(), then); });
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix("flingbn");
    const QString stem = QFileInfo(keeper_.title()).completeBaseName();
    dialog->selectFile(keeper_.path().isEmpty() ? (stem.isEmpty() ? "analysis" : stem) + ".flingbn" : keeper_.path());
    dialog->open();
}

void FileCommands::afterSettling(const std::function<void()>& then) {
    if (!keeper_.modified() && !document_.busy()) {
        then();
        return;
    }
    const QString detail =
        document_.busy()
            ? "Work is still running and will stop. Saving keeps what has finished, and you can go on later."
            : "Anything that is not saved will be lost.";
    ask(window_, "Save this analysis first?", detail,
        {{"&Save", [this, then] { save(then); }}, {"&Don't save", then}, {"Cancel", {}}});
}

void FileCommands::offerRecovery() {
    const std::shared_ptr<RecoveryFile> file = RecoveryFile::findAbandoned();
    if (!file) {
        return;
    }
    const auto recover = [this, file] { afterSettling([this, file] { keeper_.recover(file); }); };
    const auto discard = [this, file] {
        file->discard();
        offerRecovery();
    };
    ask(window_, "Recover \"" + file->title() + "\"?",
        "The program ended before this work was saved. The chains and refits that had finished were kept on " +
            QLocale().toString(file->savedAt(), QLocale::ShortFormat) + ".",
        {{"&Recover", recover}, {"&Discard", discard}, {"Not now", {}}});
}

void FileCommands::testOnNewSubjects() {
    const auto test = [this](const QStringList& paths) {
        if (document_.currentFit() == nullptr || document_.busy()) {
            return;
        }
        const NamedFit named = *document_.currentFit();
        InputSettings input = document_.analysis().dataSet(named.dataSet)->input;
        input.paths.clear();
        std::ranges::transform(paths, std::back_inserter(input.paths), &QString::toStdString);
        document_.jobs().studyWork().start(
            [analysis = document_.analysis(), named, input](const Task& task) {
                return testedOn(analysis, named, loadCurves(input, task).curves, 0, task);
            },
            [this, named](const std::shared_ptr<const Fit>& tested) {
                document_.replaceFit(named.fit, tested);
                if (const FigurePointer figure = validationFigure(*tested)) {
                    openFigureDialog(window_, "The test on new subjects", qs(validationSentence(*tested)), figure);
                } else {
                    showError(window_, "Nothing to test", qs(validationSentence(*tested)));
                }
            });
    };
    fileDialog(window_, "Open the new subjects' files", QFileDialog::ExistingFiles, {}, test)->open();
}

void FileCommands::saveShareable() {
    const auto save = [this](const QStringList& paths) {
        if (QFileInfo(paths.front()) == QFileInfo(keeper_.path())) {
            showError(window_, "Choose another name", "The copy has no data, so it must not replace the analysis.");
            return;
        }
        document_.jobs().studyWork().start([analysis = document_.analysis(), path = paths.front().toStdString()](
                                               const Task& task) { writeAnalysis(path, shareable(analysis), task); },
                                           [] {});
    };
    QFileDialog* dialog = fileDialog(window_, "Save the results without the subjects", QFileDialog::AnyFile,
                                     {"Analyses (*.flingbn)"}, save);
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix("flingbn");
    dialog->selectFile("Shared results.flingbn");
    dialog->open();
}

void FileCommands::loadSettings() {
    const auto load = [this](const QStringList& paths) {
        try {
            document_.setSettings(readSettings(paths.front().toStdString()).fit);
        } catch (const Error& error) {
            showError(window_, "The settings were not loaded", qs(error.message().plain()));
        }
    };
    fileDialog(window_, "Load fit settings", QFileDialog::ExistingFile, {"Settings (*.json)", "All files (*)"}, load)
        ->open();
}

void FileCommands::saveSettings() {
    saveExport(window_, "Settings", "Settings", "json",
               [settings = document_.analysis().settings] { return settingsToJson(settings).text(); });
}

} // namespace flingbn
