#include "ui/pages/input/check_list.h"

#include "ui/widgets/text.h"

#include <QBoxLayout>
#include <QLabel>
#include <QListWidget>
#include <QToolButton>

namespace flingbn {

CheckList::CheckList(const QString& title, int mostRows)
    : title_(title), mostRows_(mostRows), label_(plainLabel(title)), list_(new QListWidget) {
    auto* header = new QHBoxLayout;
    header->setSpacing(0);
    header->addWidget(label_, 1);
    label_->setWordWrap(false);
    for (const bool ticked : {true, false}) {
        auto* button = new QToolButton;
        button->setText(ticked ? tr("All") : tr("None"));
        button->setAccessibleName(title + ": " + button->text());
        button->setAutoRaise(true);
        header->addWidget(button);
        connect(button, &QToolButton::clicked, this, [this, ticked] { tickAll(ticked); });
    }
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(2);
    column->addLayout(header);
    column->addWidget(list_);
    list_->setAccessibleName(title);
    list_->setUniformItemSizes(true);
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    // A click anywhere on a row ticks it. One on the box itself has done so already.
    connect(list_, &QListWidget::itemPressed, this,
            [this](const QListWidgetItem* item) { stateWhenPressed_ = item->checkState(); });
    connect(list_, &QListWidget::itemClicked, this, [this](QListWidgetItem* item) {
        if (std::exchange(stateWhenPressed_, Qt::PartiallyChecked) == item->checkState()) {
            item->setCheckState(item->checkState() == Qt::Checked ? Qt::Unchecked : Qt::Checked);
        }
    });
    connect(list_, &QListWidget::itemChanged, this, [this] {
        updateTitle();
        emit edited();
    });
}

void CheckList::setItems(const std::vector<Item>& items) {
    const QSignalBlocker blocker(list_);
    if (list_->count() != std::ssize(items)) {
        list_->clear();
        list_->addItems(QStringList(std::ssize(items), QString()));
    }
    for (int row = 0; row < list_->count(); ++row) {
        const Item& item = items[row];
        QListWidgetItem& entry = *list_->item(row);
        entry.setText(qs(item.remark.empty() ? item.name : item.name + " (" + item.remark + ")"));
        entry.setToolTip(plainToolTip(entry.text()));
        entry.setData(Qt::UserRole, qs(item.name));
        entry.setCheckState(item.ticked ? Qt::Checked : Qt::Unchecked);
    }
    const int rows = std::clamp(list_->count(), 1, mostRows_);
    list_->setFixedHeight(rows * std::max(list_->sizeHintForRow(0), 16) + 2 * list_->frameWidth() + 2);
    updateTitle();
}

std::vector<std::string> CheckList::ticked() const {
    std::vector<std::string> names;
    for (int row = 0; row < list_->count(); ++row) {
        if (list_->item(row)->checkState() == Qt::Checked) {
            names.push_back(list_->item(row)->data(Qt::UserRole).toString().toStdString());
        }
    }
    return names;
}

int CheckList::count() const {
    return list_->count();
}

void CheckList::tickAll(bool ticked) {
    {
        const QSignalBlocker blocker(list_);
        for (int row = 0; row < list_->count(); ++row) {
            list_->item(row)->setCheckState(ticked ? Qt::Checked : Qt::Unchecked);
        }
    }
    updateTitle();
    emit edited();
}

void CheckList::updateTitle() {
    label_->setText(tr("%1 (%2 of %3)").arg(title_).arg(ticked().size()).arg(count()));
}

} // namespace flingbn
