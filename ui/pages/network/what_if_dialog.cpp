#include "ui/pages/network/what_if_dialog.h"

#include "core/base/number_text.h"
#include "core/data/roles.h"
#include "core/posterior/course.h"
#include "ui/figures/effect_figures.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/figure_widget.h"
#include "ui/widgets/settings_panel.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"
#include "ui/widgets/variable_box.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QLabel>
#include <QPushButton>
#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

constexpr int descendantsAtOnce = 8;

// Gives a box the digits and the step that suit values of about this size, and returns the step.
double suit(QDoubleSpinBox& box, double size, const std::string& unit) {
    const int power = std::isnormal(size) ? static_cast<int>(std::floor(std::log10(size))) : 0;
    box.setDecimals(std::clamp(2 - power, 0, 20));
    box.setSingleStep(std::pow(10, power - 1));
    box.setSuffix(unit.empty() ? QString() : " " + qs(unit));
    box.setKeyboardTracking(false);
    return box.singleStep();
}

} // namespace

WhatIfDialog::WhatIfDialog(std::shared_ptr<const Fit> fit, Reading reading, int variable, QWidget* parent)
    : QDialog(parent), fit_(std::move(fit)), reading_(reading), work_(new BackgroundWork(this)),
      figure_(new FigureWidget(tr("What if"))), variable_(new VariableBox), amount_(new QDoubleSpinBox),
      start_(new QDoubleSpinBox), end_(new QDoubleSpinBox), shown_(new QComboBox), level_(new QComboBox) {
    setWindowTitle(tr("What if"));
    variable_->setVariables(fit_->variables);
    variable_->setVariable(variable);
    const FitFrame& frame = fit_->frame;
    for (QDoubleSpinBox* box : {start_, end_}) {
        suit(*box, frame.timeEnd - frame.timeStart, fit_->timeAxis.unit);
        box->setRange(frame.timeStart, frame.timeEnd);
        box->setValue(std::lerp(frame.timeStart, frame.timeEnd, box == start_ ? 0.25 : 0.5));
    }
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->setSpacing(0);
    row->addWidget(figure_, 1);
    row->addWidget(theme::divider(Qt::Vertical));
    row->addWidget(buildControls());
    resize(1060, 630);
    variable_->setFocus();

    connect(variable_, &QComboBox::currentIndexChanged, this, &WhatIfDialog::chooseVariable);
    for (QDoubleSpinBox* box : {amount_, start_, end_}) {
        connect(box, &QDoubleSpinBox::valueChanged, this, &WhatIfDialog::compute);
    }
    connect(level_, &QComboBox::currentIndexChanged, this, &WhatIfDialog::compute);
    connect(shown_, &QComboBox::currentIndexChanged, this, &WhatIfDialog::draw);
    connect(work_, &BackgroundWork::failed, this, [this](const QString& message) {
        figure_->setFigure(nullptr);
        figure_->setPlaceholder(message);
    });
    chooseVariable();
}

// Hiding confirms a number being typed, which must not wait until only the QDialog is left.
WhatIfDialog::~WhatIfDialog() {
    hide();
}

QWidget* WhatIfDialog::buildControls() {
    auto* panel = new SettingsPanel;
    panel->addRow(tr("Raise"), variable_, tr("The variable that is intervened on."));
    levelRow_ = panel->addRow(tr("Switch"), level_);
    panel->addInlineRow(tr("By"), amount_,
                        tr("In the units that the variable was fitted in. A negative amount lowers the curve."));
    panel->addInlineRow(tr("From"), start_);
    panel->addInlineRow(tr("Until"), end_);
    shownRow_ = panel->addRow(tr("Descendants shown"), shown_);
    summary_ = panel->addNote({});
    panel->addNote(tr("These are total effects, averaged over networks drawn from the edges' probabilities, whatever "
                      "the threshold. ") +
                   (fit_->dynamics
                        ? tr("The variable is held up over the interval, and then left to itself. An input is given "
                             "once, and a trait differs throughout.")
                        : tr("The model links whole curves, so a change can appear before the raise begins.")));
    QPushButton* const exportButton = theme::primaryButton(tr("&Export figure…"));
    auto* close = new QPushButton(tr("Close"));
    connect(exportButton, &QPushButton::clicked, figure_, &FigureWidget::exportFigure);
    connect(close, &QPushButton::clicked, this, &QDialog::reject);
    auto* side = new QWidget;
    side->setFixedWidth(std::max(280, 17 * fontMetrics().height()));
    auto* column = new QVBoxLayout(side);
    column->setContentsMargins(theme::margin, theme::margin, theme::margin, theme::margin);
    column->addWidget(panel, 1);
    for (QPushButton* button : {close, exportButton}) {
        button->setAutoDefault(false);
        column->addWidget(button);
    }
    return side;
}

void WhatIfDialog::chooseVariable() {
    const int variable = variable_->variable();
    const double scale = fit_->dynamics ? stateUnit(*fit_, variable) : fit_->frame.scales[variable];
    const Variable& own = fit_->variables[variable];
    const bool switched = own.kind == VariableKind::Fixed && !own.levels.empty();
    levelRow_->setVisible(switched);
    amount_->parentWidget()->setVisible(!switched);
    start_->parentWidget()->setVisible(own.kind != VariableKind::Fixed);
    end_->parentWidget()->setVisible(isCurve(own));
    {
        const QSignalBlocker blockers[] = {QSignalBlocker(amount_), QSignalBlocker(level_)};
        level_->clear();
        for (std::size_t level = 1; switched && level < own.levels.size(); ++level) {
            level_->addItem(tr("from %1 to %2").arg(qs(own.levels[0]), qs(own.levels[level])));
        }
        const double step = 10 * suit(*amount_, scale, fit_->fittedUnit(variable));
        amount_->setRange(-1000 * step, 1000 * step);
        amount_->setValue(step * std::max(1.0, std::round(scale / step)));
    }
    compute();
}

void WhatIfDialog::compute() {
    const Intervention asked{variable_->variable(), start_->value(),
                             isCurve(fit_->variables[variable_->variable()]) ? end_->value() : fit_->frame.timeEnd,
                             amount_->value(), 1 + std::max(0, level_->currentIndex())};
    if (asked.end <= asked.start) {
        work_->cancel();
        figure_->setFigure(nullptr);
        figure_->setPlaceholder(tr("The raise must end after it begins."));
        return;
    }
    work_->start([fit = fit_, reading = reading_, asked](const Task&) { return whatIf(*fit, asked, 301, reading); },
                 [this, asked](WhatIf outcome) {
                     const bool same = asked.variable == intervention_.variable && shown_->count() > 0;
                     intervention_ = asked;
                     outcome_ = std::move(outcome);
                     if (!same) {
                         listDescendants();
                     }
                     draw();
                 });
}

void WhatIfDialog::listDescendants() {
    const QSignalBlocker blocker(shown_);
    const int count = static_cast<int>(outcome_.responses.size());
    shown_->clear();
    for (int first = 0; first < count; first += descendantsAtOnce) {
        shown_->addItem(tr("%1 to %2 of %3").arg(first + 1).arg(std::min(count, first + descendantsAtOnce)).arg(count));
    }
    shownRow_->setVisible(shown_->count() > 1);
    const auto likely =
        std::ranges::count_if(outcome_.responses, [](auto& one) { return one.descendantProbability >= 0.5; });
    summary_->setText(count == 0 ? tr("No variable descends from this one in any draw, so nothing else changes.")
                                 : tr("A causal path more likely than not leads to %1. The most probable come first.")
                                       .arg(qs(countText(likely, "variable"))));
}

void WhatIfDialog::draw() {
    figure_->setFigure(whatIfFigure(*fit_, intervention_, outcome_,
                                    std::max(0, shown_->currentIndex()) * descendantsAtOnce, descendantsAtOnce));
}

} // namespace flingbn
