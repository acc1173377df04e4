#pragma once

#include "core/results/network_result.h"
#include "ui/widgets/settings_panel.h"

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;

namespace flingbn {

class Document;
class ThresholdSlider;

/// Sets the view's threshold: by slider, by number or by expected false discovery rate, and on any measure that the
/// networks have.
class ThresholdControl : public SettingsPanel {
    Q_OBJECT
public:
    explicit ThresholdControl(Document& document);

    struct Network {
        QString name; ///< Empty if it is the only one.
        const NetworkResult& result;
        const ShownGraph& graph;
        bool tooFewChains; ///< Its false discovery rate is then unknown.
    };

    /// Shows the threshold in force and what passes it. The graphs share a measure and a threshold.
    void showNetworks(const std::vector<Network>& networks);

private:
    void connectControls();
    void showMeasures(const std::vector<Network>& networks);
    void setThreshold(double threshold);

    Document& document_;
    QComboBox* measure_;
    QDoubleSpinBox* number_;
    ThresholdSlider* slider_;
    QCheckBox* byRate_;
    QDoubleSpinBox* rate_;
    QWidget* measureRow_ = nullptr;
    QWidget* rateRow_ = nullptr;
    QLabel* summary_ = nullptr;
};

} // namespace flingbn
