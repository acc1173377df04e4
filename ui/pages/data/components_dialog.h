#pragma once

#include "core/data/signal_views.h"

#include <QDialog>
#include <map>

class QComboBox;

namespace flingbn {

class BackgroundWork;
class CheckList;
class FigureWidget;
class InputForm;
class RecordingSet;

/// Shows each person's independent components, and lets the user choose which are removed.
class ComponentsDialog : public QDialog {
    Q_OBJECT

public:
    ComponentsDialog(InputForm& form, QWidget* parent);

private:
    void findComponents();
    void choose(std::vector<int> removed);
    void draw();

    InputForm& form_;
    QComboBox* person_;
    CheckList* list_;
    FigureWidget* figure_;
    BackgroundWork* work_;
    std::shared_ptr<RecordingSet> set_;
    std::map<std::string, IndependentComponents> found_;
};

} // namespace flingbn
