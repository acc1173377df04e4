#include "ui/pages/fit/quality_view.h"

#include "core/data/sample_words.h"
#include "core/evidence/quality.h"
#include "core/posterior/edges.h"
#include "core/results/quality_table.h"
#include "ui/figures/quality_figures.h"
#include "ui/parts/results/number_table_view.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/figure_widget.h"
#include "ui/widgets/text.h"

#include <QHeaderView>
#include <QKeyEvent>
#include <algorithm>

namespace flingbn {
namespace {

std::vector<ColumnLook> columnsFor(const Fit& fit, const std::string& member) {
    return {{"variable", "Variable", "Click one to see its curves.", 0, edgeEndColumns(fit.variables).front().words},
            {"held_by_basis", "Basis %", "The share of its variance that the basis functions hold.", 0},
            {"explained_by_causes", "Causes %",
             qs("The share that its measured causes predict, in a left-out " + member + "."), 0},
            {"from_hidden_causes", "Hidden %",
             "The share that hidden causes add directly. It can overlap with that of its measured causes.", 0},
            {"residuals", "Residuals",
             "Whether what its causes leave unexplained is independent of them, as the model assumes."},
            {"worst_subjects", qs("Worst " + member + "s"), "Those furthest from the prediction, the worst first."},
            {"causes", "Its causes", "In the likeliest network, whether or not their direction is confirmed."}};
}

} // namespace

QualityView::QualityView(QWidget* parent)
    : QSplitter(Qt::Vertical, parent), table_(new NumberTableView(tr("How well each variable fits"))),
      figure_(new FigureWidget(tr("How well it fits"))), work_(new BackgroundWork(this)) {
    addWidget(table_);
    addWidget(figure_);
    setChildrenCollapsible(false);
    setSizes({3500, 6500});
    table_->horizontalHeader()->setStretchLastSection(true);
    connect(table_, &NumberTableView::rowChosen, this, &QualityView::showVariable);
    connect(work_, &BackgroundWork::failed, figure_, &FigureWidget::setPlaceholder);
}

void QualityView::showFit(std::shared_ptr<const Fit> fit, std::shared_ptr<const CurveSet> curves) {
    work_->cancel();
    fit_ = std::move(fit);
    curves_ = std::move(curves);
    quality_.reset();
    table_->selectKey(std::nullopt);
    table_->setTable({}, {});
    figure_->setFigure(nullptr);
    if (isVisible()) {
        assess();
    }
}

void QualityView::showEvent(QShowEvent* /*event*/) {
    assess();
}

void QualityView::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape && quality_) {
        showVariable({});
    } else {
        QSplitter::keyPressEvent(event);
    }
}

void QualityView::assess() {
    if (!fit_ || quality_ || work_->busy()) {
        return;
    }
    figure_->setPlaceholder(tr("Comparing the fit with the curves…"));
    work_->start([fit = fit_, curves = curves_](
                     const Task& task) { return assessFit(*fit, summariseEdges(*fit).probability, *curves, task); },
                 [this](FitQuality quality) {
                     table_->setTable(qualityTable(*fit_, quality), columnsFor(*fit_, sampleNoun(*curves_)));
                     quality_ = std::move(quality);
                     showVariable({});
                 });
}

void QualityView::showVariable(const std::string& name) {
    if (!quality_) {
        return;
    }
    const auto found = std::ranges::find(fit_->variables, name, &Variable::name);
    figure_->setFigure(found == fit_->variables.end()
                           ? qualityFigure(*fit_, *quality_)
                           : fittedCurvesFigure(*fit_, *quality_, static_cast<int>(found - fit_->variables.begin())));
}

} // namespace flingbn
