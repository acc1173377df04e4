#include "ui/pages/compare/pair_chooser.h"

#include "core/results/joint_result.h"
#include "ui/document/document.h"
#include "ui/document/jobs.h"
#include "ui/figures/groups.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QComboBox>
#include <QLabel>
#include <QPushButton>

namespace flingbn {
namespace {

using Choices = std::vector<std::pair<QString, QVariant>>;

void fill(QComboBox& box, const Choices& choices, const QVariant& wanted, int fallback) {
    const QSignalBlocker blocker(box);
    box.clear();
    for (const auto& [text, value] : choices) {
        box.addItem(text, value);
    }
    const int index = box.findData(wanted);
    box.setCurrentIndex(index >= 0 ? index : fallback);
}

} // namespace

PairChooser::PairChooser(Document& document)
    : document_(document), groups_(addPair(tr("Two groups"), tr("group"), tr("Fit both groups"))),
      score_(new QComboBox), joint_(new QPushButton(tr("Fit jointly"))) {
    addJointControls();
    fits_ = addPair(tr("Any two fits"), tr("fit"), tr("Compare these fits"));
    addWidget(fits_.button);
    obstacle_ = addNote({});
    groups_.button->setToolTip(
        tr("Also fits each group apart, with the same settings. A permutation test can follow."));
    connect(groups_.button, &QPushButton::clicked, this, [this] {
        document_.jobs().startComparison(groups_.first->currentText().toStdString(),
                                         groups_.second->currentText().toStdString());
    });
    connect(fits_.button, &QPushButton::clicked, this,
            [this] { document_.compareFits(fits_.first->currentData().toInt(), fits_.second->currentData().toInt()); });
    for (const auto signal : {&Document::dataChanged, &Document::fitsChanged, &Document::comparisonChanged}) {
        connect(&document, signal, this, &PairChooser::relist);
    }
    connect(&document, &Document::busyChanged, this, &PairChooser::check);
    relist();
}

PairChooser::Pair PairChooser::addPair(const QString& heading, const QString& what, const QString& action) {
    auto* section = new SettingsPanel;
    const Pair pair{section, new QComboBox, new QComboBox, new QPushButton(action)};
    section->addHeading(heading);
    for (QComboBox* box : {pair.first, pair.second}) {
        box->setMinimumWidth(160);
        section->addInlineRow((box == pair.first ? tr("First %1") : tr("Second %1")).arg(what), box);
        connect(box, &QComboBox::currentIndexChanged, this, &PairChooser::check);
    }
    addWidget(section);
    return pair;
}

void PairChooser::addJointControls() {
    scoreRow_ = addRow(tr("Effects may depend on"), score_,
                       tr("A fixed trait. With two groups, this asks whether their difference depends on it. "
                          "With the same group twice, it asks about the trait alone."));
    joint_->setToolTip(tr("One fit of all subjects, in which each effect is either shared or differs. Conditions "
                          "within the same people are paired."));
    addWidget(joint_);
    addWidget(groups_.button);
    connect(score_, &QComboBox::currentIndexChanged, this, &PairChooser::check);
    connect(joint_, &QPushButton::clicked, this, [this] { document_.jobs().startJointFit(contrast()); });
}

// The same group twice leaves the score alone.
Contrast PairChooser::contrast() const {
    const bool two = groups_.first->count() > 1 && groups_.first->currentIndex() != groups_.second->currentIndex();
    return {two ? groups_.first->currentText().toStdString() : "",
            two ? groups_.second->currentText().toStdString() : "", score_->currentData().toString().toStdString()};
}

bool PairChooser::hasChoice() const {
    return groups_.first->count() > 1 || score_->count() > 1 || fits_.first->count() > 1;
}

void PairChooser::relist() {
    Choices groups;
    Choices scores = {{tr("Nothing else"), QString()}};
    if (const DataSet* const data = document_.currentData()) {
        for (const std::string& group : orderedGroups(*data->curves)) {
            groups.emplace_back(qs(group), qs(group));
        }
        for (const Variable& variable : data->curves->variables()) {
            if (variable.kind == VariableKind::Fixed && variable.levels.size() <= 2) {
                scores.emplace_back(qs(variable.name), qs(variable.name));
            }
        }
    }
    fill(*groups_.first, groups, groups_.first->currentData(), 0);
    fill(*groups_.second, groups, groups_.second->currentData(), 1);
    fill(*score_, scores, score_->currentData(), groups.size() < 2 && scores.size() > 1 ? 1 : 0);
    groups_.section->setVisible(groups.size() > 1);
    groups_.button->setVisible(groups.size() > 1);
    scoreRow_->setVisible(scores.size() > 1);
    joint_->setVisible(groups.size() > 1 || scores.size() > 1);

    Choices fits;
    for (const NamedFit& named : document_.analysis().fits) {
        if (named.fit->hasDraws()) {
            fits.emplace_back(qs(named.name), named.id);
        }
    }
    const Comparison* const compared = document_.currentComparison();
    fill(*fits_.first, fits, compared != nullptr ? compared->fitA : fits_.first->currentData(), 0);
    fill(*fits_.second, fits, compared != nullptr ? compared->fitB : fits_.second->currentData(), 1);
    fits_.section->setVisible(fits.size() > 1);
    fits_.button->setVisible(fits.size() > 1);
    theme::setPrimary(joint_, compared == nullptr && jointFitInView(document_.analysis()) == nullptr);
    theme::setPrimary(fits_.button, compared == nullptr && groups.size() < 2);
    check();
}

void PairChooser::check() {
    joint_->setEnabled(!document_.busy() && !contrast().empty());
    groups_.button->setEnabled(!document_.busy() && groups_.first->currentIndex() != groups_.second->currentIndex());
    std::optional<std::string> obstacle;
    if (fits_.first->count() > 1) {
        obstacle = document_.analysis().obstacleToComparing(fits_.first->currentData().toInt(),
                                                            fits_.second->currentData().toInt());
    }
    fits_.button->setEnabled(!obstacle);
    obstacle_->setText(qs(obstacle.value_or("")));
    obstacle_->setVisible(obstacle.has_value());
}

} // namespace flingbn
