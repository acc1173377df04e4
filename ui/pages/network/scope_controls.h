#pragma once

#include "core/model/dynamic_fit.h"
#include "ui/widgets/settings_panel.h"

class QComboBox;
class QSlider;

namespace flingbn {

class Document;

/// Narrows a network from trials to a band, or to a window of time.
class ScopeControls : public SettingsPanel {
    Q_OBJECT
public:
    explicit ScopeControls(Document& document);

    /// Null hides the controls.
    void showFrame(const TrialFrame* frame);

private:
    Document& document_;
    QComboBox* band_;
    QSlider* moment_;
    QWidget* momentRow_ = nullptr;
    QLabel* momentText_ = nullptr;
    std::vector<Interval> windows_;
};

} // namespace flingbn
