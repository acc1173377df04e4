#include "ui/pages/network/edge_details.h"

#include "core/base/number_text.h"
#include "core/data/variable_names.h"
#include "core/model/checked.h"
#include "core/results/direction_words.h"
#include "core/results/effect_words.h"
#include "core/runs/planning.h"
#include "ui/figures/effect_figures.h"
#include "ui/figures/lag_figure.h"
#include "ui/parts/results/result_page.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/figure_widget.h"
#include "ui/widgets/text.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QTabWidget>
#include <cmath>

namespace flingbn {

EdgeDetails::EdgeDetails(QWidget* parent)
    : QWidget(parent), heading_(headingLabel()), reason_(plainLabel()), facts_(noteLabel()),
      lags_(new FigureWidget(tr("Lead and lag"))), effect_(new FigureWidget(tr("Direct effect"))),
      chains_(new FigureWidget(tr("Edge in each chain"))), tabs_(new QTabWidget),
      planning_(new QPushButton(tr("What would settle it?"))), work_(new BackgroundWork(this)) {
    setAccessibleName(tr("Edge details"));
    heading_->setMinimumWidth(1);
    reason_->setMinimumWidth(1);
    reason_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    facts_->setMinimumWidth(1);
    facts_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    facts_->setToolTip(plainToolTip(
        tr("Probabilities, each with its Monte Carlo standard error if that is 0.005 or more. A run (a chain) finds "
           "an edge if it gives it a probability of 0.5 or more.")));
    lags_->setToolTip(
        plainToolTip(tr("How the changes in the two curves that their own past did not predict go together, with a 95% "
                        "band. More weight to the right of zero means that the first one leads.")));
    lags_->setPlaceholder(tr("Time order was not checked for this pair."));
    chains_->setPlaceholder(tr("This link comes from one test of time order, not from the runs."));

    tabs_->setDocumentMode(true);
    tabs_->setAccessibleName(tr("Figures of the edge"));
    tabs_->addTab(lags_, tr("Lead and lag"));
    tabs_->addTab(effect_, tr("Effect"));
    tabs_->addTab(chains_, tr("Each run"));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 4, 0, 0);
    column->setSpacing(2);
    auto* top = new QHBoxLayout;
    top->addWidget(heading_, 1);
    top->addWidget(planning_);
    planning_->setToolTip(tr("Simulates studies with more subjects or closer visits."));
    connect(planning_, &QPushButton::clicked, this, &EdgeDetails::planningWanted);
    column->addLayout(top);
    column->addWidget(reason_);
    column->addWidget(facts_);
    column->addWidget(tabs_, 1);
    connect(work_, &BackgroundWork::failed, effect_, &FigureWidget::setPlaceholder);
}

void EdgeDetails::arrangeTabs(const NetworkResult& result) {
    const int effect = tabs_->indexOf(effect_);
    tabs_->setTabText(effect, result.fromTrials ? tr("Spectrum and people")
                              : result.inTime   ? tr("Response")
                                                : tr("Effect"));
    tabs_->setTabVisible(tabs_->indexOf(lags_), !result.fromTrials);
    effect_->setToolTip(plainToolTip(
        result.fromTrials ? tr("The delay's gain at each frequency, with a 95% band, and each person's value.")
        : result.inTime   ? tr("What follows a single push on the cause, along every path, with a 95% band.")
                          : tr("Red where raising the cause at one time (across) raises the effect at another "
                                 "(up), and blue where it lowers it.")));
    if (const bool inTime = result.inTime || result.fromTrials; std::exchange(inTime_, inTime) != inTime) {
        tabs_->setCurrentWidget(inTime ? effect_ : lags_);
    }
    tabs_->setVisible(result.directed());
}

void EdgeDetails::showEdge(const std::shared_ptr<const Fit>& fit, const NetworkResult& result, Edge edge,
                           bool tooFewChains) {
    if (std::exchange(shown_, {fit, edge, result.checking, networkTitle(result)}) ==
        std::tuple(fit, edge, result.checking, networkTitle(result))) {
        return;
    }
    const EdgeSummary& edges = result.edges;
    const auto [from, to] = edge;
    const auto estimate = [tooFewChains](double value, double error) -> QString {
        if (tooFewChains || !std::isfinite(error)) {
            return localNumber(value, 2);
        }
        return error < 0.005 ? localNumber(value, 2) : localNumber(value, 2) + " ± " + localNumber(error, 2);
    };
    const auto chains = std::ssize(edges.byChain);
    const std::vector<std::string> names = markedNames(result.variables);
    heading_->setText(qs(result.directed() ? edgeName(result.variables, edge) : names[from] + " – " + names[to]));
    arrangeTabs(result);
    planning_->setVisible(result.directed() && canPlanFor(*fit, edge) && edges.probability(from, to) < confirmingShare);
    const EdgeSlope* const slope = result.slopes.of(edge);
    reason_->setText(qs((result.fromTrials && slope != nullptr
                             ? ""
                             : directionReason(result, shownNames(result.variables), fit->timeAxis, edge)) +
                        (slope != nullptr ? " " + effectSentence(result.variables, edge, *slope, fit->timeAxis) : ""))
                         .trimmed());
    facts_->setVisible(!result.assumes(edge));
    lags_->setFigure(lagFigure(*fit, edge));
    const bool added = result.addedByTimeOrder(edge);
    const QString finders =
        added
            ? tr("Added by time order; the model alone gives the link %1.").arg(localNumber(result.modelLink(edge), 2))
            : tr("Found by %1 of %2%3.")
                  .arg(localNumber(edges.agreement(from, to) * static_cast<double>(chains), 0),
                       qs(countText(chains, "independent run")), tooFewChains ? tr(" (too few)") : QString());
    facts_->setText(tr("This direction: %1. The reverse: %2.\nEither way: %3. %4")
                        .arg(estimate(edges.probability(from, to), edges.error(from, to)),
                             estimate(edges.probability(to, from), edges.error(to, from)),
                             estimate(edges.link(from, to), edges.linkError(from, to)), finders));
    if (const auto influence = std::ranges::find(fit->influences, edge, &Influence::edge);
        influence != fit->influences.end() && influence->kept < 0.95) {
        facts_->setText(facts_->text() + tr(" Without the subject that matters most: %1.")
                                             .arg(localNumber(influence->kept * edges.probability(from, to), 2)));
    }
    if (!result.directed()) {
        facts_->setText(
            tr("Probability: %1. %2").arg(estimate(edges.link(from, to), edges.linkError(from, to)), finders));
    }
    chains_->setFigure(added ? nullptr : chainAgreementFigure(edges, result.variables, edge));
    effect_->setPlaceholder({});
    effect_->setFigure(nullptr);
    const Reading reading = result.checking == Checking::ModelAlone ? Reading::ModelAlone : Reading::Checked;
    work_->start([fit, edge, reading](const Task&) { return effectFigure(*fit, edge, reading); },
                 [this](FigurePointer figure) {
                     effect_->setPlaceholder(
                         tr("This edge is too rare among the draws for its effect to be estimated."));
                     effect_->setFigure(std::move(figure));
                 });
}

} // namespace flingbn
