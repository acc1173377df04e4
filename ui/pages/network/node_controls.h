#pragma once

#include "ui/widgets/settings_panel.h"

class QLineEdit;
class QPushButton;
class QUndoStack;

namespace flingbn {

class Document;

/// Hides the variable that the view has found, or puts it in a group with a colour. Each change can be undone.
class NodeControls : public SettingsPanel {
    Q_OBJECT
public:
    NodeControls(Document& document, QUndoStack& undo);

private:
    void follow();

    Document& document_;
    QLineEdit* group_;
    QPushButton* hide_;
    QPushButton* showAll_;
};

} // namespace flingbn
