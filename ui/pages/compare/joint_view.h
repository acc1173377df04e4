#pragma once

#include "core/results/joint_result.h"
#include "ui/figures/network/placement.h"

#include <QSplitter>

class QLabel;

namespace flingbn {

class FigureWidget;
class NumberTableView;
class ThresholdControl;

/// What differs in a joint fit: the differences beside the shared network, their table, and the chosen one's subjects.
class JointView : public QSplitter {
    Q_OBJECT
public:
    JointView();

    /// Null for none.
    void setResult(std::shared_ptr<const JointResult> result, Placement placement);
    const JointResult* result() const { return result_.get(); }
    /// Also shows in the control how many differences pass.
    void showView(const View& view, ThresholdControl* threshold);
    FigureWidget& figure() { return *figure_; }

private:
    void choose(std::optional<Edge> edge);

    FigureWidget* figure_;
    NumberTableView* table_;
    FigureWidget* chosenFigure_;
    std::shared_ptr<const JointResult> result_;
    Placement placement_;
    std::optional<Edge> chosen_;
};

} // namespace flingbn
