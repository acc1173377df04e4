#include "ui/pages/fit/doubts_dialog.h"

#include "core/base/number_text.h"
#include "ui/figures/plot.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/figure_widget.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QGridLayout>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <cmath>

namespace flingbn {

DoubtsDialog::DoubtsDialog(std::shared_ptr<const CurveSet> curves, Kept kept, QWidget* parent)
    : QDialog(parent), curves_(std::move(curves)), before_(std::move(kept)), list_(new QListWidget),
      figure_(new FigureWidget(tr("Doubted curve"))) {
    setWindowTitle(tr("Doubted values"));
    list_->setAccessibleName(tr("Doubted curves"));
    figure_->setPlaceholder(tr("Looking for slips…"));
    connect(list_, &QListWidget::currentRowChanged, this, &DoubtsDialog::draw);
    auto* grid = new QGridLayout(this);
    grid->addWidget(noteLabel(tr("These look like slips, so a fit leaves the values out and brings the scales to the "
                                 "usual one. Tick any that is right, to fit it as it is.")),
                    0, 0, 1, 2);
    grid->addWidget(list_, 1, 0);
    grid->addWidget(figure_, 1, 1);
    grid->addWidget(theme::dialogButtons(*this, theme::primaryButton(tr("OK"))), 2, 0, 1, 2);
    grid->setColumnStretch(0, 1);
    grid->setColumnStretch(1, 2);
    grid->setRowStretch(1, 1);
    resize(0.7 * parent->window()->size());
    const auto search = [all = curves_](const Task& task) {
        Doubts doubts{*all};
        doubts.slips = mendSlips(doubts.mended, task);
        return doubts;
    };
    (new BackgroundWork(this))->start(search, [this](Doubts doubts) { list(std::move(doubts)); });
}

DoubtedValue DoubtsDialog::doubtOfRow(int row) const {
    const auto& [scales, values, zeros] = doubts_.slips;
    return row < std::ssize(scales)
               ? DoubtedValue{scales[row].subject, scales[row].variable, std::nan(""), scales[row].ratio}
               : values[row - scales.size()];
}

std::vector<std::string> DoubtsDialog::namesOfRow(int row) const {
    const DoubtedValue doubt = doubtOfRow(row);
    std::vector<std::string> names = {curves_->subjects()[doubt.subject].name,
                                      curves_->variables()[doubt.variable].name};
    if (!std::isnan(doubt.time)) {
        names.push_back(numberText(doubt.time));
    }
    return names;
}

DoubtsDialog::Kept DoubtsDialog::kept() const {
    Kept all = before_;
    for (int row = 0; row < list_->count(); ++row) {
        const std::vector<std::string> names = namesOfRow(row);
        std::erase(all, names);
        std::erase(all, std::vector(names.begin(), names.begin() + 2));
    }
    for (int row = 0; row < list_->count(); ++row) {
        all.insert(all.end(), list_->item(row)->checkState() == Qt::Checked ? 1 : 0, namesOfRow(row));
    }
    return all;
}

void DoubtsDialog::list(Doubts doubts) {
    doubts_ = std::move(doubts);
    figure_->setPlaceholder(tr("No value looks like a slip."));
    for (int row = 0; row < std::ssize(doubts_.slips.scales) + std::ssize(doubts_.slips.values); ++row) {
        const std::vector<std::string> names = namesOfRow(row);
        const DoubtedValue doubt = doubtOfRow(row);
        const std::string what =
            std::isnan(doubt.time) ? ", " + significantText(doubt.value, 2) + " times the usual scale"
                                   : " = " + significantText(doubt.value, 6) + " at " + significantText(doubt.time, 6);
        auto* item = new QListWidgetItem(qs(names[0] + ": " + names[1] + what), list_);
        const bool kept = std::ranges::count(before_, names) +
                              std::ranges::count(before_, std::vector(names.begin(), names.begin() + 2)) >
                          0;
        item->setCheckState(kept ? Qt::Checked : Qt::Unchecked);
    }
    list_->setCurrentRow(0);
}

void DoubtsDialog::draw(int row) {
    if (row < 0) {
        return;
    }
    const auto [subject, variable, time, value] = doubtOfRow(row);
    const auto seriesOf = [&, i = subject, j = variable](const CurveSet& curves, const char* label, Mark mark) {
        return PlotSeries{.label = label,
                          .mark = mark,
                          .x = {curves.times(i, j).begin(), curves.times(i, j).end()},
                          .y = {curves.values(i, j).begin(), curves.values(i, j).end()},
                          .colour = mark == Mark::Points ? 1 : 0};
    };
    const Variable& own = curves_->variables()[variable];
    figure_->setFigure(plotFigure({.title = curves_->subjects()[subject].name,
                                   .x = {.label = labelWithUnit(curves_->timeAxis().name, curves_->timeAxis().unit)},
                                   .y = {.label = labelWithUnit(own.name, own.unit)},
                                   .series = {seriesOf(doubts_.mended, "Without the slips", Mark::Line),
                                              seriesOf(*curves_, "As read", Mark::Points)}}));
}

} // namespace flingbn
