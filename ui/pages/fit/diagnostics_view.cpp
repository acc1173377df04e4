#include "ui/pages/fit/diagnostics_view.h"

#include "core/base/number_text.h"
#include "core/posterior/diagnostics.h"
#include "ui/figures/plot.h"
#include "ui/widgets/figure_widget.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QTableWidget>
#include <cmath>
#include <set>

namespace flingbn {
namespace {

FigurePointer halvesFigure(const Diagnostics& diagnostics) {
    if (diagnostics.firstHalf.columns() == 0) {
        return nullptr;
    }
    // Most edges coincide at 0, and are drawn once.
    std::set<std::pair<double, double>> places = {{0, 0}};
    for (std::size_t i = 0; i < diagnostics.firstHalf.values().size(); ++i) {
        places.emplace(diagnostics.firstHalf.values()[i], diagnostics.secondHalf.values()[i]);
    }
    PlotSeries edges{.mark = Mark::Points};
    for (const auto& [x, y] : places) {
        edges.x.push_back(x);
        edges.y.push_back(y);
    }
    const std::pair range(-0.03, 1.03);
    return plotFigure({.title = "Edge probabilities",
                       .x = {"One half of the chains", range},
                       .y = {"The other half", range},
                       .series = {std::move(edges)},
                       .guides = {{PlotGuide::Diagonal}},
                       .aspect = 1});
}

QTableWidgetItem* numberItem(const std::optional<double>& value, int decimals) {
    auto* item = new QTableWidgetItem(!value ? "–" : std::isinf(*value) ? "∞" : qs(fixedText(*value, decimals)));
    item->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
    item->setToolTip(value ? "" : "Undefined, as for a quantity that never changed");
    return item;
}

} // namespace

DiagnosticsView::DiagnosticsView(QWidget* parent)
    : QWidget(parent), table_(new QTableWidget(0, 4)), edges_(plainLabel()),
      halves_(new FigureWidget("Agreement of the chains")) {
    table_->setAccessibleName("Convergence");
    table_->setHorizontalHeaderLabels({"Quantity", "R-hat", "Bulk ESS", "Tail ESS"});
    table_->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table_->horizontalHeader()->setSectionResizeMode(0, QHeaderView::Stretch);
    table_->horizontalHeader()->setDefaultAlignment(Qt::AlignRight | Qt::AlignVCenter);
    table_->horizontalHeaderItem(0)->setTextAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    table_->verticalHeader()->hide();
    table_->setShowGrid(false);
    table_->setEditTriggers(QAbstractItemView::NoEditTriggers);
    table_->setTabKeyNavigation(false);
    table_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    halves_->setPlaceholder("This needs at least two chains.");
    auto* column = new QVBoxLayout;
    column->setSpacing(12);
    column->addWidget(table_);
    column->addWidget(
        noteLabel("R-hat is near 1 when the chains describe the same distribution. The effective sample "
                  "size (ESS) is how many independent draws they are worth, at its centre and in its tails."));
    column->addWidget(edges_);
    column->addStretch();
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(0, 12, 0, 0);
    row->setSpacing(theme::margin);
    row->addLayout(column, 1);
    auto* side = new QVBoxLayout;
    side->addWidget(halves_, 1);
    side->addStretch();
    row->addLayout(side, 1);
}

void DiagnosticsView::resizeEvent(QResizeEvent* /*event*/) {
    halves_->setMaximumHeight(width() / 2); // Both of its axes are probabilities.
}

void DiagnosticsView::showDiagnostics(const Diagnostics& diagnostics) {
    table_->setRowCount(static_cast<int>(diagnostics.quantities.size()));
    int row = 0;
    for (const auto& [key, label, convergence] : diagnostics.quantities) {
        table_->setItem(row, 0, new QTableWidgetItem(qs(label)));
        table_->setItem(row, 1, numberItem(convergence.rHat, 2));
        table_->setItem(row, 2, numberItem(convergence.bulkSize, 0));
        table_->setItem(row++, 3, numberItem(convergence.tailSize, 0));
    }
    table_->setFixedHeight(table_->horizontalHeader()->sizeHint().height() + table_->verticalHeader()->length() + 4);
    std::string text;
    if (diagnostics.halfCorrelation) {
        text = "The two halves of the chains correlate at " + fixedText(*diagnostics.halfCorrelation, 3) + ". ";
    }
    if (diagnostics.verdict != Verdict::TooFewChains) {
        text +=
            "The largest Monte Carlo error of an edge's probability is " + fixedText(diagnostics.largestError, 3) + ".";
    }
    edges_->setText(qs(text));
    halves_->setFigure(halvesFigure(diagnostics));
}

} // namespace flingbn
