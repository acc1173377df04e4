#include "ui/parts/input/check_list.h"

#include "ui/widgets/text.h"

#include <QBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QToolButton>

namespace flingbn {

CheckList::CheckList(const QString& title, int mostRows)
    : title_(title), mostRows_(mostRows), label_(plainLabel(title)), search_(searchField(title)),
      list_(new QListWidget) {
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
    column->addWidget(search_);
    column->addWidget(list_);
    search_->hide();
    connect(search_, &QLineEdit::textChanged, this, &CheckList::narrow);
    list_->setAccessibleName(title);
    list_->setSelectionMode(QAbstractItemView::NoSelection); // A highlight would look like a second kind of tick.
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
        search_->clear();
        list_->clear();
        list_->addItems(QStringList(std::ssize(items), QString()));
    }
    for (int row = 0; row < list_->count(); ++row) {
        const Item& item = items[row];
        QListWidgetItem& entry = *list_->item(row);
        const std::string& shown = item.shownAs.empty() ? item.name : item.shownAs;
        entry.setText(qs(item.remark.empty() ? shown : shown + " (" + item.remark + ")"));
        entry.setToolTip(plainToolTip(entry.text()));
        entry.setData(Qt::UserRole, qs(item.name));
        entry.setCheckState(item.ticked ? Qt::Checked : Qt::Unchecked);
    }
    const int rows = std::clamp(list_->count(), 1, mostRows_);
    list_->setFixedHeight(rows * std::max(list_->sizeHintForRow(0), 16) + 2 * list_->frameWidth() + 2);
    search_->setVisible(list_->count() > mostRows_);
    narrow();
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
            if (!list_->isRowHidden(row)) {
                list_->item(row)->setCheckState(ticked ? Qt::Checked : Qt::Unchecked);
            }
        }
    }
    updateTitle();
    emit edited();
}

void CheckList::narrow() {
    const QString typed = search_->text().trimmed();
    const QSignalBlocker blocker(list_);
    QListWidgetItem* firstFound = nullptr;
    for (int row = 0; row < list_->count(); ++row) {
        QListWidgetItem* const item = list_->item(row);
        const bool found = item->text().contains(typed, Qt::CaseInsensitive);
        item->setHidden(!found);
        // Keys would still reach a row that is merely hidden.
        item->setFlags(item->flags().setFlag(Qt::ItemIsEnabled, found));
        firstFound = firstFound == nullptr && found ? item : firstFound;
    }
    if (list_->currentItem() == nullptr ? !typed.isEmpty() : list_->currentItem()->isHidden()) {
        list_->setCurrentItem(firstFound);
    }
}

void CheckList::updateTitle() {
    label_->setText(tr("%1 (%2 of %3)").arg(title_).arg(ticked().size()).arg(count()));
}

} // namespace flingbn
