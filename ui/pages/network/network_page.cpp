#include "ui/pages/network/network_page.h"

#include "core/data/variable_names.h"
#include "core/model/cycle.h"
#include "core/posterior/diagnostics.h"
#include "core/results/direction_words.h"
#include "ui/document/jobs.h"
#include "ui/pages/network/edge_details.h"
#include "ui/pages/network/interval_control.h"
#include "ui/pages/network/network_tables.h"
#include "ui/pages/network/network_view.h"
#include "ui/pages/network/scope_controls.h"
#include "ui/parts/results/fit_words.h"
#include "ui/parts/results/number_table_view.h"
#include "ui/parts/results/threshold_control.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/question.h"
#include "ui/widgets/text.h"
#include "ui/widgets/variable_box.h"

#include <QKeyEvent>
#include <QLabel>
#include <QPushButton>
#include <QSplitter>
#include <QUndoStack>
#include <algorithm>

namespace flingbn {
namespace {

class HoldNodes : public QUndoCommand {
public:
    HoldNodes(Document& document, NetworkLayout layout, std::map<std::string, NodePoint> held, const QString& step)
        : QUndoCommand(step), document_(document), layout_(layout), other_(std::move(held)) {}

    void redo() override {
        editView(document_, [this](View& view) {
            std::swap(view.positions[layout_], other_);
            std::erase_if(view.positions, [](const auto& entry) { return entry.second.empty(); });
        });
    }
    void undo() override { redo(); }

private:
    Document& document_;
    NetworkLayout layout_;
    std::map<std::string, NodePoint> other_;
};

std::map<std::string, NodePoint> everyNode(const Placement& placement, const std::vector<Variable>& variables) {
    std::map<std::string, NodePoint> held;
    for (int i = 0; i < placement.count(); ++i) {
        held[variables[i].name] = {placement.points[i].x(), placement.points[i].y()};
    }
    return held;
}

} // namespace

struct NetworkPage::Summary {
    NamedFit named;
    QString title;
    std::shared_ptr<const NetworkResult> result;
    NetworkLayout layoutAsked;
    Placement placement;
    Diagnostics diagnostics;
    DirectionVerdict directions;
};

NetworkPage::NetworkPage(Document& document)
    : ResultPage(tr("Network"), document), undo_(new QUndoStack(this)), graph_(new NetworkView),
      tables_(new NetworkTables), details_(new EdgeDetails), threshold_(new ThresholdControl(document)),
      asking_(new BackgroundWork(this)) {
    buildZoomButtons();
    buildContent();
    buildSettings();
    buildFooter();
    connectChoosing();
    connect(&document, &Document::replaced, undo_, &QUndoStack::clear);
    connect(&document, &Document::replaced, asking_, &BackgroundWork::cancel);
    connect(asking_, &BackgroundWork::failed, this, [this](const QString& detail) {
        banner().showMessage(Banner::Tone::Problem, tr("That could not be worked out"), detail);
    });
    connect(&document, &Document::currentFitChanged, this, &NetworkPage::invalidate);
    connect(&document, &Document::studiesChanged, this, &NetworkPage::invalidate);
    connect(&document, &Document::dataChanged, this, &NetworkPage::invalidate);
    connect(&document, &Document::viewChanged, this, [this] {
        const View& view = this->document().view();
        const bool same = view.layout == layoutAsked_ && readingOf(view) == readingAsked_ &&
                          view.network == networkAsked_ &&
                          std::tuple(view.band, view.moment, view.interval) == scopeAsked_;
        isVisible() && same ? showView() : invalidate();
    });
    connect(&banner(), &Banner::actionClicked, this, [this] {
        if (result_ && result_->checking == Checking::NotAsked) {
            this->document().jobs().refitWithChecks(this->document().analysis().currentFit);
        }
        emit stepRequested(Step::Fit);
    });
}

void NetworkPage::connectChoosing() {
    connect(graph_, &NetworkView::nodeChosen, this, &NetworkPage::chooseVariable);
    connect(graph_, &NetworkView::edgeChosen, this, [this](Edge edge) { chooseEdge(edge); });
    connect(graph_, &NetworkView::nothingChosen, this, [this] { chooseVariable(-1); });
    connect(graph_, &NetworkView::nodeMoved, this, &NetworkPage::moveNode);
    connect(details_, &EdgeDetails::planningWanted, this, &NetworkPage::openPlanning);
    connect(find_, &QComboBox::currentIndexChanged, this, [this] { chooseVariable(find_->variable()); });
    connect(&tables_->edges(), &NumberTableView::rowChosen, this,
            [this](const std::string& from, const std::string& to) {
                if (result_) {
                    chooseEdge(Edge{result_->indexOf(from), result_->indexOf(to)});
                }
            });
}

bool NetworkPage::canExport() const {
    return document().currentFit() != nullptr;
}

void NetworkPage::exportFigure() {
    graph_->exportFigure();
}

void NetworkPage::refresh() {
    const NamedFit* const named = document().currentFit();
    if (named == nullptr) {
        result_ = nullptr;
        graph_->setNetwork(nullptr);
        showNoFit(tr("No network yet"));
        return;
    }
    showContent();
    layoutAsked_ = document().view().layout;
    readingAsked_ = readingOf(document().view());
    networkAsked_ = document().view().network;
    scopeAsked_ = {document().view().band, document().view().moment, document().view().interval};
    // A running study refreshes the page after each refit, and Graphviz may take longer than one.
    const bool placed = named->fit == fit_ && layoutAsked_ == layoutPlaced_;
    const auto summarise = [named = *named, curves = document().analysis().curvesOf(*named),
                            title = fitTitle(document().analysis(), *named), layout = layoutAsked_,
                            view = document().view(), earlier = placed ? placement_ : Placement()](const Task& task) {
        auto result = std::make_shared<const NetworkResult>(summariseNetwork(named, *curves, view));
        return Summary{named,
                       title,
                       result,
                       layout,
                       earlier.count() > 0
                           ? earlier
                           : placeNetwork(result->kind == NetworkKind::Effects ? *result : summariseNetwork(*named.fit),
                                          layout, task),
                       diagnose(*named.fit),
                       judgeDirections(*named.fit)};
    };
    work().start(summarise, [this](Summary summary) { adopt(std::move(summary)); });
}

void NetworkPage::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape) {
        chooseVariable(-1);
    } else {
        ResultPage::keyPressEvent(event);
    }
}

void NetworkPage::adopt(Summary summary) {
    if (result_ && result_->kind != summary.result->kind) {
        chosenEdge_.reset();
    }
    const bool sameVariables = result_ && result_->variables == summary.result->variables;
    fit_ = summary.named.fit;
    result_ = summary.result;
    tooFewChains_ = summary.diagnostics.verdict == Verdict::TooFewChains;
    placement_ = std::move(summary.placement);
    layoutPlaced_ = summary.layoutAsked;
    setSubtitle(summary.title);
    showCaution(summary);
    modelSwitch_->setVisible(result_->checking != Checking::NotAsked && !fit_->dynamics);
    scope_->showFrame(fit_->pooled ? nullptr : fit_->trials());
    interval_->showFit(result_->inTime && result_->kind == NetworkKind::Effects ? fit_.get() : nullptr);
    whatIf_->setEnabled(!result_->fromTrials);
    opinions_->setVisible(!result_->fromTrials);
    networkRow_->setVisible(result_->inTime);
    if (!sameVariables) {
        find_->setVariables(result_->variables);
        // The table needs more of the page for long names.
        const bool wordy =
            std::ranges::any_of(shownNames(result_->variables), [](auto& name) { return name.size() > 10; });
        static_cast<QSplitter*>(graph_->parentWidget())->setSizes({5000, wordy ? 5200 : 4600});
        chosenEdge_.reset();
    }
    regionSwitch_->setVisible(
        std::ranges::any_of(result_->variables, [](auto& one) { return one.position.has_value(); }));
    maps_->setVisible(std::ranges::count_if(result_->variables, [](auto& one) { return one.position.has_value(); }) >
                      3);
    showView();
    chooseEdge(chosenEdge_);
    hiddenRow_->setVisible(result_->hidden.count() > 0);
    if (!result_->opinions.empty() && std::exchange(opinionsAwaited_, false)) {
        openOpinions();
    }
}

void NetworkPage::showCaution(const Summary& summary) {
    const Diagnostics& chains = summary.diagnostics;
    const bool steady = chains.verdict == Verdict::Agree || chains.verdict == Verdict::DifferentNetworks;
    // The gravest is the headline, and none hides another.
    QStringList lines;
    QString action;
    if (result_->checking == Checking::NotAsked) {
        lines << qs(summary.directions.headline) << qs(summary.directions.explanation);
        action = tr("Fit again");
    } else if (result_->checking == Checking::ModelAlone) {
        lines << tr("This is the model alone, as the paper would show it.")
              << tr("Its directions are unchecked, and on measured data many are wrong.");
    }
    if (result_->partial) {
        lines << tr("This fit is partial, so its probabilities are rough.");
        action = action.isEmpty() ? tr("See Fit") : action;
    } else if (!steady) {
        lines << qs(chains.headline);
    }
    if (chains.drifting) {
        lines << tr("The chains were still drifting, so longer ones may change the result.");
    }
    if (!placement_.notice.empty()) {
        lines << qs(placement_.notice);
    }
    const bool warns = !lines.isEmpty() || result_->assumptionsFail;
    if (result_->checking == Checking::Done && result_->directed() &&
        summary.directions.standing != DirectionVerdict::Standing::Sound) {
        lines << qs(summary.directions.headline);
    }
    if (std::ranges::max(result_->edges.probability.values()) < 0.5 && result_->kind == NetworkKind::Effects) {
        lines << (result_->fromTrials && !result_->scope.empty()
                      ? tr("No arrow stands out here. Try other frequencies or another time.")
                  : result_->fromTrials ? tr("The people share no clear delay. More people, longer recordings or fewer "
                                             "regions may show one.")
                  : result_->inTime
                      ? tr("See whose levels go together under Network, Between subjects. Effects within a subject "
                           "need more or closer visits.")
                      : tr("A lower threshold shows the likeliest candidates. More subjects would settle them."));
    }
    if (result_->assumptionsFail) {
        lines << tr("The model's assumptions fail in places.");
    }
    if (!result_->partial && chains.verdict == Verdict::DifferentNetworks) {
        lines << qs(chains.headline);
    }
    if (lines.isEmpty()) {
        banner().clear();
    } else {
        banner().showMessage(warns ? Banner::Tone::Warning : Banner::Tone::Note, lines.front(), lines.mid(1).join(' '),
                             action);
    }
}

void NetworkPage::showView() {
    if (!result_) {
        return;
    }
    const View& view = document().view();
    const auto network = std::make_shared<const NetworkFigure>(
        result_, view, withHeldNodes(placement_, result_->variables, view), tooFewChains_);
    graph_->setNetwork(network);
    tables_->showGraph(*result_, network->graph(), tooFewChains_);
    threshold_->showNetworks({{{}, *result_, network->graph(), tooFewChains_}});
    const QSignalBlocker blocker(find_);
    find_->setVariable(result_->indexOf(view.focus));
    neighbourhoodRow_->setEnabled(find_->currentIndex() > 0);
    arrange_->setEnabled(usesGraphviz(placement_.layout));
    reset_->setEnabled(view.positions.contains(placement_.layout));
    showCycle(network->graph());
    showChosen();
}

void NetworkPage::showCycle(const ShownGraph& graph) {
    constexpr std::size_t mostNamed = 6;
    // A link whose direction is unconfirmed claims no place in a cycle, and effects in time may well form one.
    std::vector<Edge> arrows = graph.whole.arrows;
    std::erase_if(arrows,
                  [this](Edge edge) { return fit_->dynamics || (result_->cautious() && !result_->confirms(edge)); });
    const std::vector<int> nodes = findCycle(result_->variableCount(), arrows);
    QStringList names;
    cycle_.clear();
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        cycle_.push_back({nodes[i], nodes[(i + 1) % nodes.size()]});
        if (i <= mostNamed) {
            names << (i < mostNamed ? qs(shownNames(result_->variables)[nodes[i]]) : "…");
        }
    }
    cycleShown_ = cycleShown_ && !nodes.empty();
    cycleText_->setText(
        nodes.empty()
            ? QString()
            : tr("These edges form a cycle, so not all can be right: %1 → %2").arg(names.join(" → "), names[0]));
    cycleRow_->setVisible(!nodes.empty());
}

void NetworkPage::showChosen() {
    if (cycleShown_) {
        graph_->setEmphasis({.edges = cycle_});
    } else if (chosenEdge_) {
        graph_->setEmphasis({.edges = {*chosenEdge_}});
    } else {
        const bool narrowed = graph_->network()->graph().narrowedTo >= 0;
        graph_->setEmphasis({.node = narrowed ? -1 : result_->indexOf(document().view().focus)});
    }
}

void NetworkPage::chooseVariable(int variable) {
    if (!result_) {
        return;
    }
    chooseEdge(std::nullopt);
    editView(document(),
             [&](View& view) { view.focus = variable < 0 ? std::string() : result_->variables[variable].name; });
    if (variable >= 0) {
        graph_->reveal(variable);
    }
}

void NetworkPage::chooseEdge(std::optional<Edge> edge) {
    chosenEdge_ = edge;
    cycleShown_ = false;
    std::optional<NumberTableView::RowKey> row;
    if (edge) {
        row = {result_->variables[edge->from].name, result_->variables[edge->to].name};
        details_->showEdge(fit_, *result_, *edge, tooFewChains_);
    }
    details_->setVisible(edge.has_value());
    tables_->edges().selectKey(row);
    showChosen();
}

void NetworkPage::moveNode(int node, QPointF point) {
    const View& view = document().view();
    const auto earlier = view.positions.find(placement_.layout);
    HeldNodes held = earlier == view.positions.end() ? HeldNodes() : earlier->second;
    if (usesGraphviz(placement_.layout)) {
        // More chains or another Graphviz would move the other nodes from around the one that was placed.
        held.merge(everyNode(placement_, result_->variables));
    }
    held[result_->variables[node].name] = {point.x(), point.y()};
    holdNodes(placement_.layout, std::move(held), tr("move node"));
}

void NetworkPage::arrangeAgain() {
    if (!result_ || work().busy()) {
        return;
    }
    const ShownGraph& graph = graph_->network()->graph();
    const auto place = [result = result_, layout = placement_.layout,
                        edges = shapingEdges(result_->values(graph.measure), graph.threshold)](const Task& task) {
        return placeNodes(result->variables, layout, edges, task);
    };
    work().start(place, [this](const Placement& placement) {
        if (placement.notice.empty()) {
            holdNodes(placement.layout, everyNode(placement, result_->variables), tr("rearrange"));
        } else {
            showError(this, tr("The network was not rearranged"), tr("It is too dense for that. Raise the threshold."));
        }
    });
}

void NetworkPage::holdNodes(NetworkLayout layout, HeldNodes held, const QString& step) {
    undo_->push(new HoldNodes(document(), layout, std::move(held), step));
}

} // namespace flingbn
