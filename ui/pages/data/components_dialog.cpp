#include "ui/pages/data/components_dialog.h"

#include "core/jobs/recording_set.h"
#include "core/prepare/components.h"
#include "ui/figures/signals/signal_figures.h"
#include "ui/parts/input/input_form.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/figure_widget.h"
#include "ui/widgets/settings_panel.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QComboBox>
#include <QGridLayout>
#include <QPushButton>

namespace flingbn {

ComponentsDialog::ComponentsDialog(InputForm& form, QWidget* parent)
    : QDialog(parent), form_(form), person_(new QComboBox), list_(new CheckList(tr("Remove"), 15)),
      figure_(new FigureWidget(tr("Independent components"))), work_(new BackgroundWork(this)) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Components to remove"));
    auto* side = new SettingsPanel;
    side->addRow(tr("Person"), person_);
    side->addWidget(list_);
    side->addNote(
        tr("Click a component to remove or keep it. Blinks are strongest on the forehead and come as separate peaks. "
           "Glances are opposite at the two temples and come as steps."));
    auto* cancel = new QPushButton(tr("Cancel"));
    QPushButton* const apply = theme::primaryButton(tr("Apply"));
    auto* grid = new QGridLayout(this);
    side->setFixedWidth(230);
    grid->addWidget(figure_, 0, 0, 2, 1);
    grid->addWidget(side, 0, 1, 1, 2, Qt::AlignTop);
    grid->addWidget(cancel, 1, 1);
    grid->addWidget(apply, 1, 2);
    grid->setColumnStretch(0, 1);
    grid->setRowStretch(0, 1);
    resize(0.92 * parent->window()->size());

    figure_->setHint([](const Pointed& part) { return qs(part.name); });
    connect(figure_, &FigureWidget::partClicked, this, [this](const Pointed& part) {
        std::vector<int> removed = found_.at(person_->currentText().toStdString()).removed;
        if (std::erase(removed, part.index) == 0) {
            removed.push_back(part.index);
        }
        choose(removed);
    });
    connect(list_, &CheckList::edited, this, [this] {
        std::vector<int> removed;
        std::ranges::for_each(list_->ticked(),
                              [&](const std::string& number) { removed.push_back(std::stoi(number) - 1); });
        choose(removed);
    });
    connect(person_, &QComboBox::currentIndexChanged, this, &ComponentsDialog::findComponents);
    connect(work_, &BackgroundWork::failed, this, [this](const QString& message) { figure_->setPlaceholder(message); });
    connect(cancel, &QPushButton::clicked, this, &QDialog::reject);
    connect(apply, &QPushButton::clicked, this, [this] {
        InputSettings chosen = form_.settings();
        std::ranges::for_each(found_, [&](const auto& own) { storeChoice(own.second, chosen); });
        if (chosen != form_.settings()) {
            form_.edit([&](InputSettings& s) { s = chosen; });
        }
        accept();
    });
    draw();
    const auto open = [settings = form.settings()](const Task& task) { return RecordingSet::open(settings, task); };
    work_->start(open, [this](std::shared_ptr<RecordingSet> set) {
        set_ = std::move(set);
        std::ranges::for_each(set_->people(), [this](const std::string& person) { person_->addItem(qs(person)); });
    });
}

void ComponentsDialog::findComponents() {
    draw();
    if (const std::string person = person_->currentText().toStdString(); !found_.contains(person)) {
        work_->start(
            [set = set_, person](const Task& task) { return set->components(person, task); },
            [this, person](IndependentComponents components) { found_[person] = std::move(components), draw(); });
    }
}

void ComponentsDialog::choose(std::vector<int> removed) {
    std::ranges::sort(removed);
    found_.at(person_->currentText().toStdString()).removed = std::move(removed);
    draw();
}

void ComponentsDialog::draw() {
    const auto found = found_.find(person_->currentText().toStdString());
    std::vector<CheckList::Item> items;
    for (int k = 0; found != found_.end() && k < found->second.maps.rows(); ++k) {
        items.push_back({std::to_string(k + 1), std::ranges::count(found->second.removed, k) > 0,
                         found->second.kinds[k] == ComponentKind::Brain
                             ? ""
                             : std::string(componentKindNames[static_cast<int>(found->second.kinds[k])]),
                         "Component " + std::to_string(k + 1)});
    }
    list_->setItems(items);
    list_->setEnabled(!items.empty());
    figure_->setPlaceholder(tr("Finding the components…"));
    figure_->setFigure(items.empty() ? nullptr : independentComponentsFigure(found->second));
}

} // namespace flingbn
