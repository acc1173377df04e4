#include "ui/pages/compare/joint_view.h"

#include "ui/figures/joint_figures.h"
#include "ui/parts/results/number_table_view.h"
#include "ui/parts/results/threshold_control.h"
#include "ui/widgets/figure_widget.h"
#include "ui/widgets/text.h"

#include <algorithm>

namespace flingbn {
namespace {

std::vector<ColumnLook> jointLooks(const JointResult& result) {
    std::vector<ColumnLook> looks = edgeEndColumns(result.shared.variables);
    looks.insert(looks.end(), {{"probability_differs", "Differs", "The probability that this arrow's effect differs."},
                               {"effect_a", qs(result.nameA), "The mean effect there.", ColumnLook::significant},
                               {"effect_b", qs(result.nameB), "The mean effect there.", ColumnLook::significant},
                               {"link_probability_differs", "Either way",
                                "The probability that the link differs, whichever way it leads."},
                               {"difference", qs(result.changeName), {}, ColumnLook::significant},
                               {"difference_lower", "95% lower", {}, ColumnLook::significant},
                               {"difference_upper", "95% upper", {}, ColumnLook::significant}});
    return looks;
}

} // namespace

JointView::JointView()
    : QSplitter(Qt::Vertical), figure_(new FigureWidget(tr("Differences and the shared network"))),
      table_(new NumberTableView(tr("Effects that differ"))),
      chosenFigure_(new FigureWidget(tr("The chosen difference"))) {
    auto* below = new QSplitter;
    below->addWidget(table_);
    below->addWidget(chosenFigure_);
    below->setSizes({5500, 4500});
    addWidget(figure_);
    addWidget(below);
    setChildrenCollapsible(false);
    setSizes({6400, 3600});
    table_->keepInView(5);
    chosenFigure_->setPlaceholder(tr("Choose a difference in the table. A lower threshold lists more."));
    connect(table_, &NumberTableView::rowChosen, this, [this](const std::string& from, const std::string& to) {
        choose(Edge{result_->shared.indexOf(from), result_->shared.indexOf(to)});
    });
}

void JointView::setResult(std::shared_ptr<const JointResult> result, Placement placement) {
    result_ = std::move(result);
    placement_ = std::move(placement);
    chosen_.reset();
    chosenFigure_->setFigure(nullptr);
}

void JointView::choose(std::optional<Edge> edge) {
    if (std::exchange(chosen_, edge) != edge) {
        chosenFigure_->setFigure(edge ? differenceFigure(*result_, *edge) : nullptr);
    }
}

void JointView::showView(const View& view, ThresholdControl* threshold) {
    const ShownDifferences shown = showDifferences(*result_, view);
    figure_->setFigure(jointFigure(result_, view, placement_));
    table_->setTable(shownTable(*result_, shown), jointLooks(*result_));
    if (std::ranges::none_of(shown.listed, [this](const Difference* one) { return one->edge == chosen_; })) {
        choose(shown.listed.empty() ? std::nullopt : std::optional(shown.listed.front()->edge));
    }
    if (threshold != nullptr) {
        const NetworkResult differing{.variables = result_->shared.variables, .edges = {.probability = shown.chances}};
        const ShownGraph graph = showGraph(differing, {.threshold = shown.threshold});
        threshold->showNetworks({{tr("Differences"), differing, graph, false}});
    }
}

} // namespace flingbn
