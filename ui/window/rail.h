#pragma once

#include "ui/widgets/page.h"

class QListWidget;

namespace flingbn {

class Document;

QString stepName(Step step);

/// The left edge of the window: the steps, and under them the analysis's fits.
class Rail : public QWidget {
    Q_OBJECT
public:
    /// `fitActions` make the context menu of the fits, and act on the chosen one.
    Rail(Document& document, const QList<QAction*>& fitActions, QWidget* parent = nullptr);

    void setStep(Step step);
    /// Import is listed only while there are files to import.
    void setImportListed(bool listed);
    bool importListed() const;
    void renameChosenFit();

signals:
    void stepChosen(flingbn::Step step);

private:
    void listFits();

    Document& document_;
    QListWidget* steps_;
    QLabel* fitsHeading_;
    QListWidget* fits_;
    Step step_ = Step::Start;
};

} // namespace flingbn
