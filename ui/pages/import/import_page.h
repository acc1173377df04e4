#pragma once

#include "ui/widgets/page.h"

class QTimer;

namespace flingbn {

class BackgroundWork;
class Document;
class InputForm;
class NoteList;
struct InputSettings;
struct InputSummary;

/// Shows how some files are understood, and lets the user correct that before they are read.
class ImportPage : public Page {
    Q_OBJECT
public:
    explicit ImportPage(Document& document);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void followDocument();
    void showNothing();
    void announcePending();
    void discard();
    void open(const InputSettings& settings);
    void awaitPreview();
    void startPreview();
    void showPreview(const InputSummary& summary, const QString& failure);
    void showProblem(const QString& message);
    void confirm();

    Document& document_;
    InputForm* form_;
    BackgroundWork* work_;
    QTimer* pause_;
    NoteList* notes_;
    QPushButton* continue_;
    QPushButton* discard_;
    bool outdated_ = false; ///< Whether the data have since been prepared or replaced elsewhere.
    bool firstPreview_ = false;
    bool confirmed_ = false;
};

} // namespace flingbn
