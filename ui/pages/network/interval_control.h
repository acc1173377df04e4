#pragma once

#include "ui/widgets/settings_panel.h"

class QDoubleSpinBox;

namespace flingbn {

class Document;
struct Fit;

/// Chooses how long after a push the effects in time are given.
class IntervalControl : public SettingsPanel {
public:
    explicit IntervalControl(Document& document);

    /// It is hidden without a fit.
    void showFit(const Fit* fit);

private:
    Document& document_;
    QDoubleSpinBox* box_;
};

} // namespace flingbn
