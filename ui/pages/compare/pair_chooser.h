#pragma once

#include "core/model/fit_settings.h"
#include "ui/widgets/settings_panel.h"

class QComboBox;
class QPushButton;

namespace flingbn {

class Document;

/// Chooses what to compare: two groups of the current data or a score, which are then fitted, or any two fits.
class PairChooser : public SettingsPanel {
    Q_OBJECT
public:
    explicit PairChooser(Document& document);

    /// Whether there are two groups or two fits to choose.
    bool hasChoice() const;

private:
    struct Pair {
        QWidget* section;
        QComboBox* first;
        QComboBox* second;
        QPushButton* button;
    };

    Pair addPair(const QString& heading, const QString& what, const QString& action);
    void relist();
    void check();
    void addJointControls();
    Contrast contrast() const;

    Document& document_;
    Pair groups_;
    QComboBox* score_;
    QWidget* scoreRow_ = nullptr;
    QPushButton* joint_;
    Pair fits_ = {};
    QLabel* obstacle_ = nullptr;
};

} // namespace flingbn
