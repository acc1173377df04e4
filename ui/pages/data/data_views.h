#pragma once

#include "core/analysis/analysis.h"
#include "core/prepare/checks.h"

#include <QTabWidget>
#include <array>

namespace flingbn {

class BackgroundWork;
class FigureWidget;
class InputForm;
class NoteList;
class RecordingView;
class SampleView;
class VariableBox;

/// The Data page's tabs. Only the figure in view is worked out, in the background.
class DataViews : public QTabWidget {
    Q_OBJECT
public:
    explicit DataViews(InputForm& form);

    /// The components and the normality test are of `group` alone, as a fit would be.
    void setData(const DataSet& data, const std::string& group, const FitSettings& settings);
    /// The curves as read, or null.
    void setBefore(std::shared_ptr<const CurveSet> before);
    void setFindings(const std::vector<Finding>& findings);

    /// Null where no figure is in view.
    FigureWidget* currentFigure() const;

private:
    enum Tab { Curves, Visits, Components, Normality, Recordings, Sample, Notes };

    void draw();

    DataSet data_;
    std::string group_;
    FitSettings settings_;
    std::shared_ptr<const CurveSet> before_;
    std::array<FigureWidget*, Recordings> figures_ = {};
    VariableBox* variable_;
    RecordingView* recordings_;
    SampleView* sample_;
    NoteList* notes_;
    BackgroundWork* work_;
};

} // namespace flingbn
