#pragma once

#include "core/analysis/analysis.h"
#include "ui/figures/figure.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QPushButton;

namespace flingbn {

class BackgroundWork;
class FigureWidget;
class InputForm;
class NumberTableView;

/// Who was analysed: the table of subjects with the chosen one's curves, the flow diagram, the descriptive table, and
/// for recordings each group's spectra.
class SampleView : public QWidget {
    Q_OBJECT

public:
    explicit SampleView(InputForm& form);

    /// Works out what is in view. The data must have a ledger.
    void setData(const DataSet& data, const std::string& variable);
    /// Null while no figure is in view.
    FigureWidget* figure() const;

signals:
    void recordingRequested(const std::string& person, const std::string& group);

private:
    enum Part { Subjects, Flow, Description, Overview };

    void layOut();
    void draw();
    void drawChosen();
    void exportTable();

    InputForm& form_;
    QComboBox* part_;
    NumberTableView* table_;
    FigureWidget* figure_;
    QLabel* note_;
    QPushButton* leaveOut_;
    QPushButton* recording_;
    QPushButton* copy_;
    QPushButton* export_;
    BackgroundWork* work_;
    DataSet data_;
    std::string variable_;
    std::optional<std::pair<std::string, std::string>> chosen_; ///< A person and a group.
    FigurePointer overview_;                                    ///< Kept, since it reads the files again.
};

} // namespace flingbn
