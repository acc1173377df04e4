#pragma once

#include "ui/widgets/exporting.h"
#include "ui/widgets/page.h"

#include <QMainWindow>
#include <memory>

class QUndoGroup;

namespace flingbn {

class Document;
class FileCommands;
class Keeper;
class Rail;
class Toast;

/// The rail, the pages and the menus around one document.
class MainWindow : public QMainWindow, public ExportChoicesKeeper {
    Q_OBJECT
public:
    MainWindow();
    ~MainWindow() override;

    Document& document() { return *document_; }
    Keeper& keeper() { return *keeper_; }
    FileCommands& files() { return *files_; }
    Rail& rail() { return *rail_; }
    QUndoGroup& undoGroup() { return *undoGroup_; }

    Step step() const;
    void showStep(Step step);
    /// The page in view; null on Start.
    Page* page() const;

    /// Shows a line of news for a moment. A status tip sent to the window does the same.
    void announce(const QString& news);

    ExportChoices exportChoices() const override;
    void keepExportChoices(const ExportChoices& choices) override;
    QString exportSubject() const override;
    QString exportWarning() const override;

protected:
    bool event(QEvent* event) override;
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void addPages();
    QWidget* buildWorkStrips();
    void followDocument();
    void followKeeper();

    std::unique_ptr<Document> document_;
    std::unique_ptr<Keeper> keeper_;
    FileCommands* files_;
    QUndoGroup* undoGroup_;
    QStackedWidget* pages_;
    Rail* rail_ = nullptr;
    Toast* toast_ = nullptr;
    bool mayClose_ = false;
};

} // namespace flingbn
