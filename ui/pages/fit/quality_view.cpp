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

#include <QBoxLayout>
#include <QComboBox>
#include <QHeaderView>
#include <QKeyEvent>
#include <algorithm>

namespace flingbn {
namespace {

std::vector<ColumnLook> columnsFor(const Fit& fit, const std::string& member, bool inTime) {
    const ColumnLook worst = {"worst_subjects", qs("Worst " + member + "s"),
                              "Those furthest from the prediction, the worst first."};
    const ColumnLook causes = {"causes", "Its causes",
                               "In the likeliest network, whether or not their direction is confirmed."};
    const ColumnLook variable = {"variable", "Variable", "Click one to see its curves.", 0,
                                 edgeEndColumns(fit.variables).front().words};
    if (inTime) {
        return {variable,
                {"held_by_basis", "Course %",
                 "The share of its variance that the latent course holds. The rest is noise.", 0},
                {"explained_by_causes", "Past %", "The share that the earlier values of all variables predict.", 0},
                {"within_band", "In band %",
                 "The share of its values within their 95% bands. Far from 95, the model fits poorly.", 0},
                worst,
                causes};
    }
    return {variable,
            {"held_by_basis", "Basis %", "The share of its variance that the basis functions hold.", 0},
            {"explained_by_causes", "Causes %",
             qs("The share that its measured causes predict, in a left-out " + member + "."), 0},
            {"from_hidden_causes", "Hidden %",
             "The share that hidden causes add directly. It can overlap with that of its measured causes.", 0},
            {"residuals", "Residuals",
             "Whether what its causes leave unexplained is independent of them, as the model assumes."},
            worst,
            causes};
}

} // namespace

QualityView::QualityView(QWidget* parent)
    : QSplitter(Qt::Vertical, parent), table_(new NumberTableView(tr("How well each variable fits"))),
      figure_(new FigureWidget(tr("How well it fits"))), subject_(new QComboBox), work_(new BackgroundWork(this)) {
    auto* lower = new QWidget;
    auto* column = new QVBoxLayout(lower);
    column->setContentsMargins({});
    column->addWidget(subject_, 0, Qt::AlignRight);
    column->addWidget(figure_, 1);
    subject_->setAccessibleName(tr("Subject shown"));
    subject_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    subject_->hide();
    connect(subject_, &QComboBox::activated, this, [this] { showVariable(variable_); });
    addWidget(table_);
    addWidget(lower);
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
    subject_->hide();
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
    work_->start(
        [fit = fit_, curves = curves_](const Task& task) {
            return assessFit(*fit, summariseEdges(*fit).probability, *curves, task);
        },
        [this](FitQuality quality) {
            table_->setTable(qualityTable(*fit_, quality), columnsFor(*fit_, sampleNoun(*curves_), quality.inTime()));
            quality_ = std::move(quality);
            subject_->clear();
            subject_->addItem(tr("A typical one, and the worst"));
            std::ranges::for_each(curves_->subjects(), [this](const Subject& one) { subject_->addItem(qs(one.name)); });
            showVariable({});
        });
}

void QualityView::showVariable(std::string name) {
    if (!quality_) {
        return;
    }
    const auto found = std::ranges::find(fit_->variables, name, &Variable::name);
    variable_ = std::move(name);
    subject_->setVisible(found != fit_->variables.end());
    const std::optional<int> subject =
        subject_->currentIndex() > 0 ? std::optional(subject_->currentIndex() - 1) : std::nullopt;
    figure_->setPlaceholder(tr("This one has no values of the variable."));
    figure_->setFigure(
        found == fit_->variables.end()
            ? qualityFigure(*fit_, *quality_)
            : fittedCurvesFigure(*fit_, *quality_, static_cast<int>(found - fit_->variables.begin()), subject));
}

} // namespace flingbn
