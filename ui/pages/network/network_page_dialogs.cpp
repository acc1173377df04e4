// What the Network page opens in windows of their own.
#include "core/data/roles.h"
#include "core/data/sample_words.h"
#include "core/data/variable_names.h"
#include "core/opinions/second_opinions.h"
#include "core/results/opinion_words.h"
#include "core/runs/planning.h"
#include "ui/figures/hidden_figure.h"
#include "ui/figures/opinions_figure.h"
#include "ui/figures/planning_figure.h"
#include "ui/figures/summary_figure.h"
#include "ui/figures/value_map.h"
#include "ui/pages/network/network_page.h"
#include "ui/pages/network/network_view.h"
#include "ui/pages/network/what_if_dialog.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/exporting.h"
#include "ui/widgets/figure_dialog.h"
#include "ui/widgets/text.h"

#include <QMenu>
#include <algorithm>

namespace flingbn {

void NetworkPage::exportPanels() {
    if (const NamedFit* const named = document().currentFit()) {
        asking_->start(
            [named = *named, curves = document().analysis().curvesOf(*named), view = document().view(),
             edge = chosenEdge_](const Task& task) { return summaryFigure(named, *curves, view, edge, task); },
            [this](const FigurePointer& figure) { openExportDialog(this, figure, tr("Summary")); });
    }
}

void NetworkPage::openPlanning() {
    if (const NamedFit* const named = document().currentFit(); named != nullptr && chosenEdge_) {
        asking_->start(
            [fit = named->fit, curves = document().analysis().curvesOf(*named), edge = *chosenEdge_](const Task& task) {
                return planningFigure(*fit, planFor(*fit, summariseEdges(*fit).probability, *curves, edge,
                                                    {task.stop, task.onProgress, 0}));
            },
            [this](const FigurePointer& figure) {
                openFigureDialog(this, tr("What would settle it"), qs(figure->caption()), figure);
            });
    }
}

void NetworkPage::listMaps(QMenu& menu) {
    menu.clear();
    for (const VariableValues& values :
         result_ ? variableValues(*fit_, *result_, graph_->network()->graph()) : std::vector<VariableValues>()) {
        menu.addAction(withoutMnemonics(qs(values.title)), this, [this, values] {
            const FigurePointer map = valueMapFigure(result_->variables, values);
            openFigureDialog(this, qs(values.title), qs(map->caption()), map);
        });
    }
}

void NetworkPage::openHiddenCauses() {
    openFigureDialog(this, tr("Hidden causes"),
                     qs(hiddenCausesText(result_->hidden, shownNames(result_->variables))) + ' ' +
                         tr("A loading says how many standard deviations of a variable go directly with one of the "
                            "hidden cause. The data cannot tell what it is, nor its overall sign."),
                     hiddenCausesFigure(*result_));
}

void NetworkPage::openOpinions() {
    const NamedFit* const named = document().currentFit();
    if (!result_ || named == nullptr) {
        return;
    }
    const std::shared_ptr<const CurveSet> curves = document().analysis().curvesOf(*named);
    if (result_->opinions.empty()) {
        asking_->start([fit = named->fit, curves](const Task& task) { return secondOpinions(*fit, *curves, task); },
                       [this, asked = named->fit](std::vector<SecondOpinion> opinions) {
                           const bool inView = isVisible() && asked == fit_;
                           opinionsAwaited_ = document().setOpinions(asked, std::move(opinions)) && inView;
                       });
        return;
    }
    QString text;
    for (const SecondOpinion& opinion : result_->opinions) {
        text += qs(opinionText(opinion, *fit_, sampleNoun(*curves))) + ' ';
    }
    openFigureDialog(this, tr("Second opinions"), text + tr("The table of edges has a column for each."),
                     opinionsFigure(*graph_->network()));
}

void NetworkPage::openWhatIf() {
    if (!result_) {
        return;
    }
    int variable = chosenEdge_ ? chosenEdge_->from : result_->indexOf(document().view().focus);
    if (variable < 0 || isOutcome(result_->variables[variable])) {
        // The variable with the most direct effects makes the most telling start.
        std::vector<double> effects(result_->variableCount());
        for (int from = 0; from < result_->variableCount(); ++from) {
            for (const double probability : result_->edges.probability.row(from)) {
                effects[from] += probability;
            }
        }
        variable = static_cast<int>(std::ranges::max_element(effects) - effects.begin());
    }
    auto* dialog = new WhatIfDialog(fit_, readingAsked_, variable, this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->open();
}

} // namespace flingbn
