#pragma once

#include "ui/figures/network/network_figure.h"
#include "ui/parts/results/result_page.h"

class QMenu;

namespace flingbn {

class EdgeDetails;
class NetworkTables;
class NetworkView;
class IntervalControl;
class ScopeControls;
class ThresholdControl;
class VariableBox;

/// The graph, its threshold, the table of edges and the chosen edge's details.
class NetworkPage : public ResultPage {
    Q_OBJECT
public:
    explicit NetworkPage(Document& document);

    bool canExport() const override;
    void exportFigure() override;
    QUndoStack* undoStack() override { return undo_; }

protected:
    void refresh() override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    using HeldNodes = std::map<std::string, NodePoint>;
    struct Summary;

    void buildContent();
    void buildZoomButtons();
    void buildSettings();
    void buildAppearance(SettingsPanel& panel);
    void buildFooter();
    void connectChoosing();

    void adopt(Summary summary);
    void showCaution(const Summary& summary);
    void showView();
    void showCycle(const ShownGraph& graph);
    void showChosen();
    void chooseVariable(int variable);
    void chooseEdge(std::optional<Edge> edge);
    void moveNode(int node, QPointF point);
    void arrangeAgain();
    /// Replaces the nodes that a layout holds in place, as a step that can be undone.
    void holdNodes(NetworkLayout layout, HeldNodes held, const QString& step);
    void openWhatIf();
    void openPlanning();
    void exportPanels();
    void listMaps(QMenu& menu);
    void openHiddenCauses();
    /// Works them out first if the fit has none.
    void openOpinions();

    QUndoStack* undo_;
    NetworkView* graph_;
    NetworkTables* tables_;
    EdgeDetails* details_;
    ThresholdControl* threshold_;
    VariableBox* find_ = nullptr;
    QWidget* neighbourhoodRow_ = nullptr;
    QWidget* cycleRow_ = nullptr;
    QLabel* cycleText_ = nullptr;
    QWidget* modelSwitch_ = nullptr;
    QWidget* networkRow_ = nullptr;
    ScopeControls* scope_ = nullptr;
    IntervalControl* interval_ = nullptr;
    QPushButton* whatIf_ = nullptr;
    QWidget* regionSwitch_ = nullptr;
    QWidget* hiddenRow_ = nullptr;
    QPushButton* opinions_ = nullptr;
    QPushButton* maps_ = nullptr;
    BackgroundWork* asking_; ///< For second opinions.
    bool opinionsAwaited_ = false;
    QPushButton* arrange_ = nullptr;
    QPushButton* reset_ = nullptr;

    std::shared_ptr<const Fit> fit_;
    std::shared_ptr<const NetworkResult> result_;
    bool tooFewChains_ = false;
    Placement placement_; ///< Before any node is held.
    Reading readingAsked_ = Reading::Checked;
    NetworkKind networkAsked_ = NetworkKind::Effects;
    std::tuple<std::optional<Interval>, std::optional<double>, std::optional<double>> scopeAsked_;
    NetworkLayout layoutAsked_ = NetworkLayout::Automatic;
    NetworkLayout layoutPlaced_ = NetworkLayout::Automatic; ///< Lags behind while Graphviz works.
    std::optional<Edge> chosenEdge_;
    std::vector<Edge> cycle_;
    bool cycleShown_ = false;
};

} // namespace flingbn
