#include "ui/pages/fit/knowledge_dialog.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/variable_names.h"
#include "core/model/edge_rules.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"
#include "ui/widgets/variable_box.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QSpinBox>
#include <QTableWidget>
#include <map>

namespace flingbn {
namespace {

template <typename Act>
void addButton(QBoxLayout* row, const QString& text, Act act) {
    auto* button = new QPushButton(text);
    button->setAutoDefault(false);
    QObject::connect(button, &QPushButton::clicked, button, act);
    row->addWidget(button);
}

} // namespace

KnowledgeDialog::KnowledgeDialog(FitSettings settings, std::vector<Variable> variables, QWidget* parent)
    : QDialog(parent), settings_(std::move(settings)), variables_(std::move(variables)),
      shownNames_(shownNames(variables_)), from_(new VariableBox), to_(new VariableBox), edges_(new QListWidget),
      tiers_(new QTableWidget(0, 2)), problem_(new Banner), accept_(theme::primaryButton("Use this knowledge")) {
    setWindowTitle("Prior knowledge");
    auto* row = new QHBoxLayout;
    row->setSpacing(24);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(theme::margin, theme::margin, theme::margin, theme::margin);
    column->addLayout(row, 1);
    row->addLayout(buildEdges(), 4);
    row->addLayout(buildTiers(), 3);
    column->addWidget(problem_);
    column->addWidget(theme::dialogButtons(*this, accept_));
    resize(780, 520);
    refresh();
}

QBoxLayout* KnowledgeDialog::buildEdges() {
    for (VariableBox* box : {from_, to_}) {
        box->setAccessibleName(box == from_ ? "Cause" : "Effect");
        box->setVariables(variables_);
    }
    to_->setCurrentIndex(std::min(1, to_->count() - 1));
    edges_->setAccessibleName("Known edges");
    edges_->setSelectionMode(QAbstractItemView::ExtendedSelection);
    auto* pair = new QHBoxLayout;
    pair->addWidget(from_, 1);
    pair->addWidget(plainLabel("→"));
    pair->addWidget(to_, 1);
    auto* actions = new QHBoxLayout;
    Knowledge& known = settings_.knowledge;
    addButton(actions, "&Forbid", [this, &known] { addEdge(known.forbidden, known.required); });
    addButton(actions, "&Require", [this, &known] { addEdge(known.required, known.forbidden); });
    actions->addStretch();
    addButton(actions, "Re&move", [this] { removeChosenEdges(); });
    auto* column = new QVBoxLayout;
    column->setSpacing(theme::gap);
    column->addWidget(headingLabel("Single edges"));
    column->addWidget(noteLabel("Choose a cause and its effect, then rule that direct edge out or insist on it."));
    column->addLayout(pair);
    column->addLayout(actions);
    column->addWidget(edges_, 1);
    return column;
}

QBoxLayout* KnowledgeDialog::buildTiers() {
    // Names that these data lack are listed too, so that they can be taken out of their tier.
    std::vector<std::string> names = namesOf(variables_);
    std::map<std::string, int> tierOf;
    for (int tier = 0; tier < std::ssize(knowledge().tiers); ++tier) {
        for (const std::string& name : knowledge().tiers[tier]) {
            tierOf[name] = tier + 1;
            if (std::ranges::find(names, name) == names.end()) {
                names.push_back(name);
            }
        }
    }
    tiers_->setAccessibleName("Tiers");
    tiers_->setHorizontalHeaderLabels({"Variable", "Tier"});
    tiers_->horizontalHeader()->setSectionResizeMode(0, QHeaderView::Stretch);
    tiers_->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    tiers_->verticalHeader()->hide();
    tiers_->setShowGrid(false);
    tiers_->setSelectionMode(QAbstractItemView::NoSelection);
    tiers_->setEditTriggers(QAbstractItemView::NoEditTriggers);
    tiers_->setFocusPolicy(Qt::NoFocus);
    tiers_->setTabKeyNavigation(false);
    tiers_->setRowCount(static_cast<int>(names.size()));
    for (int row = 0; row < tiers_->rowCount(); ++row) {
        const QString shown = shownName(names[row]);
        auto* tier = new QSpinBox;
        tier->setAccessibleName("Tier of " + shown);
        tier->setRange(0, tiers_->rowCount());
        tier->setSpecialValueText("Any");
        tier->setValue(tierOf[names[row]]);
        connect(tier, &QSpinBox::valueChanged, this, &KnowledgeDialog::readTiers);
        tiers_->setItem(row, 0, new QTableWidgetItem(shown));
        tiers_->item(row, 0)->setData(Qt::UserRole, qs(names[row]));
        tiers_->item(row, 0)->setToolTip(plainToolTip(shown));
        tiers_->setCellWidget(row, 1, tier);
    }
    QLineEdit* const search = searchField("Tiers");
    connect(search, &QLineEdit::textChanged, this, [this](const QString& typed) {
        for (int row = 0; row < tiers_->rowCount(); ++row) {
            tiers_->setRowHidden(row, !tiers_->item(row, 0)->text().contains(typed.trimmed(), Qt::CaseInsensitive));
        }
    });
    auto* column = new QVBoxLayout;
    column->setSpacing(theme::gap);
    column->addWidget(headingLabel("Order"));
    column->addWidget(noteLabel("No edge may lead from a later tier back to an earlier one."));
    column->addWidget(search);
    column->addWidget(tiers_, 1);
    return column;
}

QString KnowledgeDialog::shownName(const std::string& name) const {
    const auto found = std::ranges::find(variables_, name, &Variable::name);
    return qs(found == variables_.end() ? name : shownNames_[found - variables_.begin()]);
}

void KnowledgeDialog::addEdge(std::vector<NamedEdge>& list, std::vector<NamedEdge>& opposite) {
    const NamedEdge edge{from_->variableName(), to_->variableName()};
    if (edge.from == edge.to) {
        problem_->showMessage(Banner::Tone::Warning, "Choose two different variables.");
        return;
    }
    std::erase(opposite, edge);
    std::erase(list, edge);
    list.push_back(edge);
    refresh();
}

void KnowledgeDialog::removeChosenEdges() {
    Knowledge& known = settings_.knowledge;
    const int required = static_cast<int>(known.required.size());
    for (int row = edges_->count() - 1; row >= 0; --row) {
        if (edges_->item(row)->isSelected()) {
            std::vector<NamedEdge>& list = row < required ? known.required : known.forbidden;
            list.erase(list.begin() + (row < required ? row : row - required));
        }
    }
    refresh();
}

void KnowledgeDialog::readTiers() {
    std::map<int, std::vector<std::string>> byNumber;
    for (int row = 0; row < tiers_->rowCount(); ++row) {
        if (const int tier = static_cast<QSpinBox*>(tiers_->cellWidget(row, 1))->value(); tier > 0) {
            byNumber[tier].push_back(tiers_->item(row, 0)->data(Qt::UserRole).toString().toStdString());
        }
    }
    settings_.knowledge.tiers.clear();
    for (auto& [number, names] : byNumber) {
        settings_.knowledge.tiers.push_back(std::move(names));
    }
    refresh();
}

void KnowledgeDialog::refresh() {
    edges_->clear();
    for (const NamedEdge& edge : knowledge().required) {
        edges_->addItem("Required: " + shownName(edge.from) + " → " + shownName(edge.to));
    }
    for (const NamedEdge& edge : knowledge().forbidden) {
        edges_->addItem("Forbidden: " + shownName(edge.from) + " → " + shownName(edge.to));
    }
    try {
        [[maybe_unused]] const EdgeRules consistent(knowledge(), namesOf(variables_), settings_.priors.maxParents);
        problem_->clear();
        if (knowledge().tiers.size() == 1) {
            problem_->showMessage(Banner::Tone::Warning, "One tier alone orders nothing.",
                                  "Give the variables that come later a higher tier. Those with none are free.");
        }
    } catch (const Error& error) {
        problem_->showMessage(Banner::Tone::Problem, {}, qs(error.message().plain()));
    }
    accept_->setEnabled(problem_->text().isEmpty());
}

} // namespace flingbn
