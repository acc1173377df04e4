#pragma once

#include "core/results/comparison_result.h"
#include "ui/figures/groups.h"
#include "ui/figures/network/placement.h"
#include "ui/parts/results/result_page.h"

class QSpinBox;
class QTabWidget;

namespace flingbn {

class FigureWidget;
class JointView;
class NumberTableView;
class PairChooser;
class ThresholdControl;

/// What differs in a joint fit. For two separate fits, their networks side by side, their common and differing edges,
/// their bases, and the test of their difference.
class ComparePage : public ResultPage {
    Q_OBJECT
public:
    explicit ComparePage(Document& document);

    bool canExport() const override;
    void exportFigure() override;

protected:
    void refresh() override;

private:
    struct Summary;

    void buildSettings();
    void buildFooter();
    void showCompared(bool compared, bool joint);
    void adopt(Summary summary);
    void showView();
    void showTestControls();
    void showFinding();

    QTabWidget* tabs_;
    JointView* joint_;
    FigureWidget* networks_;
    FigureWidget* differences_;
    FigureWidget* bases_;
    FigureWidget* test_;
    NumberTableView* table_;
    ThresholdControl* threshold_;
    PairChooser* chooser_;
    SettingsPanel* comparedSettings_;
    SettingsPanel* testSettings_ = nullptr;
    QWidget* footer_ = nullptr;
    QSpinBox* shuffles_ = nullptr;
    QPushButton* runTest_ = nullptr;
    QLabel* testNote_ = nullptr;

    std::shared_ptr<const ComparisonResult> result_;
    Placement placement_;
    PairColours colours_ = firstTwoColours;
    std::array<bool, 2> tooFewChains_ = {};
    Reading readingAsked_ = Reading::Checked;
    NetworkLayout layoutAsked_ = NetworkLayout::Automatic;
};

} // namespace flingbn
