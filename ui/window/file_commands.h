#pragma once

#include "ui/pages/start/aim.h"

#include <QObject>
#include <functional>

namespace flingbn {

class Document;
class Keeper;

/// The File menu's conversations with the user. Each returns at once, and goes on when its dialog is answered.
class FileCommands : public QObject {
    Q_OBJECT
public:
    FileCommands(Document& document, Keeper& keeper, QWidget* window);

    /// Data that are opened get the settings of the aim that this returns.
    void followAim(std::function<Aim()> aim) { aim_ = std::move(aim); }
    void chooseFiles();
    void chooseFolder();
    /// Opens an analysis, or sends data to the Import page.
    void openPaths(const QStringList& paths);
    void save(const std::function<void()>& then = {});
    void saveAs(const std::function<void()>& then = {});
    /// Offers to save any unsaved work, then calls `then` unless the user cancels or the save fails.
    void afterSettling(const std::function<void()>& then);
    /// Offers back the newest autosave that a crash left, if there is one.
    void offerRecovery();
    /// Asks for the files of new subjects, tests the current fit on them and shows the outcome.
    void testOnNewSubjects();
    void saveShareable();
    void loadSettings();
    void saveSettings();

private:
    Document& document_;
    Keeper& keeper_;
    QWidget* window_;
    std::function<Aim()> aim_ = [] { return Aim(); };
};

} // namespace flingbn
