#pragma once

#include "core/posterior/effects.h"

#include <QDialog>
#include <memory>

class QComboBox;
class QDoubleSpinBox;
class QLabel;

namespace flingbn {

class BackgroundWork;
class FigureWidget;
class VariableBox;

/// Raises one variable's curve over an interval, and shows the expected change in its descendants.
class WhatIfDialog : public QDialog {
    Q_OBJECT
public:
    WhatIfDialog(std::shared_ptr<const Fit> fit, Reading reading, int variable, QWidget* parent);
    ~WhatIfDialog() override;

private:
    QWidget* buildControls();
    void chooseVariable();
    void compute();
    void listDescendants();
    void draw();

    std::shared_ptr<const Fit> fit_;
    Reading reading_;
    Intervention intervention_;
    WhatIf outcome_;
    BackgroundWork* work_;
    FigureWidget* figure_;
    VariableBox* variable_;
    QDoubleSpinBox* amount_;
    QDoubleSpinBox* start_;
    QDoubleSpinBox* end_;
    QComboBox* shown_;
    QComboBox* level_;
    QWidget* levelRow_ = nullptr;
    QWidget* shownRow_ = nullptr;
    QLabel* summary_ = nullptr;
};

} // namespace flingbn
