#pragma once

#include "ui/parts/input/input_form.h"

#include <QTableWidget>

namespace flingbn {

/// The first rows of a table under each column's role, or a row for each recording. Choosing a role, or typing a
/// recording's group, edits the form.
class PreviewTable : public QTableWidget {
    Q_OBJECT
public:
    explicit PreviewTable(InputForm& form);

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    void showPreview();
    void showColumns();
    void showRecordings();
    QTableWidgetItem& put(int row, int column, const QString& text);
    void offerRoles(int column);
    void assignGroup(const QTableWidgetItem& edited);

    InputForm& form_;
};

} // namespace flingbn
