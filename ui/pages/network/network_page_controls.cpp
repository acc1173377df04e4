// The widgets of the Network page. What they do is in network_page.cpp.
#include "ui/pages/network/network_page.h"

#include "ui/document/jobs.h"
#include "ui/pages/network/edge_details.h"
#include "ui/pages/network/interval_control.h"
#include "ui/pages/network/network_tables.h"
#include "ui/pages/network/network_view.h"
#include "ui/pages/network/node_controls.h"
#include "ui/pages/network/scope_controls.h"
#include "ui/pages/network/stability_controls.h"
#include "ui/parts/input/labels_dialog.h"
#include "ui/parts/results/result_exports.h"
#include "ui/parts/results/threshold_control.h"
#include "ui/parts/results/view_controls.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/progress_strip.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"
#include "ui/widgets/variable_box.h"

#include <QBoxLayout>
#include <QLabel>
#include <QMenu>
#include <QPushButton>
#include <QSplitter>
#include <QToolButton>

namespace flingbn {
namespace {

QWidget* sideBySide(QWidget* left, QWidget* right, int rightStretch = 1) {
    auto* row = new QWidget;
    auto* layout = new QHBoxLayout(row);
    layout->setContentsMargins({});
    layout->addWidget(left, 1);
    layout->addWidget(right, rightStretch);
    return row;
}

} // namespace

void NetworkPage::buildContent() {
    auto* side = new QSplitter(Qt::Vertical);
    side->addWidget(tables_);
    side->addWidget(details_);
    side->setChildrenCollapsible(false);
    side->setSizes({200, 380});
    details_->hide();
    auto* content = new QSplitter;
    content->addWidget(graph_);
    content->addWidget(side);
    content->setCollapsible(0, false);
    content->setSizes({5000, 2700});
    graph_->setPlaceholder(tr("Arranging the network…"));
    setContent(content);
}

void NetworkPage::buildZoomButtons() {
    const auto add = [this](const QString& text, const QString& name, auto act) {
        auto* button = new QToolButton;
        button->setText(text);
        button->setToolTip(name);
        button->setAccessibleName(name);
        button->setMinimumWidth(button->sizeHint().height());
        connect(button, &QToolButton::clicked, this, act);
        addHeaderWidget(button);
    };
    add("−", tr("Zoom out"), [this] { graph_->zoomBy(1 / 1.4); });
    add("+", tr("Zoom in"), [this] { graph_->zoomBy(1.4); });
    add(tr("Reset view"), tr("Show the whole network"), [this] { graph_->showWhole(); });
}

void NetworkPage::buildSettings() {
    SettingsPanel& panel = settings();
    networkRow_ = panel.addInlineRow(
        tr("Network"),
        viewChoice(document(), {tr("All effects"), tr("Delayed"), tr("Same time"), tr("Between subjects")},
                   &View::network),
        tr("Delayed and same-time effects act within a subject. Between subjects shows whose levels go together, which "
           "is no effect."));
    networkRow_->hide();
    scope_ = new ScopeControls(document());
    panel.addWidget(scope_);
    scope_->hide();
    panel.addWidget(threshold_);
    panel.addWidget(interval_ = new IntervalControl(document()));
    modelSwitch_ = modelAloneSwitch(document());
    panel.addWidget(modelSwitch_);
    auto* loadings = new QPushButton(tr("Loadings…"));
    loadings->setToolTip(tr("How strongly each hidden cause acts on each variable."));
    connect(loadings, &QPushButton::clicked, this, &NetworkPage::openHiddenCauses);
    hiddenRow_ = sideBySide(viewSwitch(document(), tr("Hidden causes"), &View::hiddenCauses), loadings, 0);
    hiddenRow_->setToolTip(plainToolTip(
        tr("Marks the variables that something unmeasured drives too. The edges allow for it either way.")));
    panel.addWidget(hiddenRow_);
    hiddenRow_->hide();
    cycleText_ = noteLabel();
    cycleText_->setMinimumWidth(1);
    auto* showCycle = new QPushButton(tr("Show"));
    showCycle->setAccessibleName(tr("Show the cycle"));
    connect(showCycle, &QPushButton::clicked, this, [this] {
        chooseVariable(-1);
        cycleShown_ = true;
        showChosen();
    });
    cycleRow_ = sideBySide(cycleText_, showCycle, 0);
    cycleRow_->setToolTip(plainToolTip(tr("No single draw has a cycle. These edges come from different draws, so they "
                                          "cannot all be right together. A higher threshold removes the cycle.")));
    cycleRow_->hide();

    find_ = new VariableBox(tr("None"));
    panel.addInlineRow(tr("Layout"), layoutChoice(document()));
    panel.addInlineRow(tr("Find variable"), find_, tr("Brings out a variable's causes and effects."));
    neighbourhoodRow_ =
        panel.addInlineRow(tr("Show"),
                           viewChoice(document(), {tr("All edges"), tr("Its causes"), tr("Its effects"), tr("Both")},
                                      &View::neighbourhood),
                           tr("Leaves out every edge but the direct causes or effects of the variable found."));
    panel.addWidget(cycleRow_);
    opinions_ = new QPushButton(tr("Second opinions…"));
    opinions_->setToolTip(plainToolTip(
        tr("Shows what FPCA-LiNGAM, FPCA-PC and the functional graphical lasso find in the same curves.")));
    connect(opinions_, &QPushButton::clicked, this, &NetworkPage::openOpinions);
    const auto enable = [this] { opinions_->setEnabled(!asking_->busy() && document().jobs().runningFit() == 0); };
    connect(asking_, &BackgroundWork::busyChanged, this, enable);
    connect(&document(), &Document::busyChanged, this, enable);
    panel.addWidget(opinions_);
    maps_ = new QPushButton(tr("Scalp maps"));
    maps_->setMenu(new QMenu(maps_));
    connect(maps_->menu(), &QMenu::aboutToShow, this, [this] { listMaps(*maps_->menu()); });
    panel.addWidget(maps_);
    addNotice(new ProgressStrip(*asking_));
    buildAppearance(*panel.addFold(tr("Appearance")));
    panel.addFold(tr("Stability"))->addWidget(new StabilityControls(document()));
}

void NetworkPage::buildAppearance(SettingsPanel& panel) {
    panel.addWidget(viewSwitch(document(), tr("Links of uncertain direction"), &View::uncertainLinks));
    panel.addWidget(viewSwitch(document(), tr("Size and sign of effects"), &View::strengths));
    auto* labels = new QPushButton(tr("Names and units…"));
    connect(labels, &QPushButton::clicked, this,
            [this] { openLabelsDialog(this, document(), document().currentFit()->dataSet); });
    connect(&document(), &Document::busyChanged, labels, &QWidget::setDisabled);
    panel.addWidget(labels);
    panel.addWidget(new NodeControls(document(), *undo_));
    regionSwitch_ = viewSwitch(document(), tr("Colour by scalp region"), &View::colourRegions);
    panel.addWidget(regionSwitch_);
    panel.addInlineRow(tr("Node size"),
                       viewChoice(document(), {tr("Equal"), tr("By causes"), tr("By effects")}, &View::sizing),
                       tr("By in-degree (the number of direct causes) or out-degree (direct effects)."));
    arrange_ = new QPushButton(tr("Rearrange"));
    arrange_->setToolTip(tr("Lays the network out again for the present threshold."));
    reset_ = new QPushButton(tr("Reset nodes"));
    reset_->setToolTip(tr("Puts every node that was moved back in its first place."));
    connect(arrange_, &QPushButton::clicked, this, &NetworkPage::arrangeAgain);
    connect(reset_, &QPushButton::clicked, this, [this] { holdNodes(placement_.layout, {}, tr("reset nodes")); });
    panel.addWidget(sideBySide(arrange_, reset_));
}

void NetworkPage::buildFooter() {
    QPushButton* const whatIf = whatIf_ = new QPushButton(tr("What if…"));
    whatIf->setToolTip(tr("Raise one variable's curve, and see what would change."));
    connect(whatIf, &QPushButton::clicked, this, &NetworkPage::openWhatIf);
    auto* results = new QPushButton(tr("Export results"));
    results->setMenu(new QMenu(results));
    results->menu()->addAction(tr("Network, effects and fit as one fi&gure…"), this, &NetworkPage::exportPanels);
    addResultExports(*results->menu(), this, document());
    auto* footer = new SettingsPanel;
    footer->addWidget(sideBySide(whatIf, results));
    QPushButton* const figure = theme::primaryButton(tr("Export figure…"));
    connect(figure, &QPushButton::clicked, this, &NetworkPage::exportFigure);
    footer->addWidget(figure);
    addFooterWidget(footer);
}

} // namespace flingbn
