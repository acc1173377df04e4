#include "ui/window/rail.h"

#include "ui/document/document.h"
#include "ui/document/jobs.h"
#include "ui/figures/figure_style.h"
#include "ui/parts/results/fit_words.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QBoxLayout>
#include <QLabel>
#include <QListWidget>
#include <QPainter>
#include <QStyledItemDelegate>

namespace flingbn {
namespace {

constexpr int idRole = Qt::UserRole;
constexpr int detailRole = Qt::AccessibleDescriptionRole;

/// A rounded row with a name, and quieter lines of detail under it.
class RowDelegate : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        return {1, option.fontMetrics.height() * static_cast<int>(1 + detailOf(index).size()) + 18};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        const bool chosen = option.state.testFlag(QStyle::State_Selected);
        const bool focused = option.state.testFlag(QStyle::State_HasFocus) &&
                             option.widget->window()->testAttribute(Qt::WA_KeyboardFocusChange);
        const double tint = chosen ? 0.15 : option.state.testFlag(QStyle::State_MouseOver) ? 0.06 : 0;
        painter->save();
        painter->setRenderHint(QPainter::Antialiasing);
        painter->setPen(focused ? QPen(theme::accent(), 2) : QPen(Qt::NoPen));
        painter->setBrush(blend(option.palette.window().color(), theme::accent(), tint));
        painter->drawRoundedRect(option.rect.adjusted(1, 1, -1, -1), 5, 5);
        QRect line(option.rect.x() + 12, option.rect.y() + 9, option.rect.width() - 18, option.fontMetrics.height());
        const auto write = [&](const QString& text, const QFont& font, const QColor& colour, Qt::TextElideMode cut) {
            painter->setFont(font);
            painter->setPen(colour);
            painter->drawText(line, Qt::AlignVCenter, painter->fontMetrics().elidedText(text, cut, line.width()));
            line.translate(0, line.height());
        };
        QFont font = option.font;
        font.setBold(chosen);
        write(index.data().toString(), font, chosen ? theme::accent() : theme::text(), Qt::ElideMiddle);
        font.setBold(false);
        font.setPointSizeF(font.pointSizeF() * 0.9);
        for (const QString& detail : detailOf(index)) {
            write(detail, font, theme::mutedText(), Qt::ElideRight);
        }
        painter->restore();
    }

private:
    static QStringList detailOf(const QModelIndex& index) {
        return index.data(detailRole).toString().split('\n', Qt::SkipEmptyParts);
    }
};

QListWidget* rowList(const QString& name) {
    auto* list = new QListWidget;
    list->setAccessibleName(name);
    list->setItemDelegate(new RowDelegate(list));
    list->setFrameShape(QFrame::NoFrame);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list->viewport()->setBackgroundRole(QPalette::Window);
    list->viewport()->setAttribute(Qt::WA_Hover);
    return list;
}

} // namespace

QString stepName(Step step) {
    return QStringList{"Start", "Import", "Data", "Fit", "Basis", "Network", "Compare"}[static_cast<int>(step)];
}

Rail::Rail(Document& document, const QList<QAction*>& fitActions, QWidget* parent)
    : QWidget(parent), document_(document), steps_(rowList("Steps")), fitsHeading_(noteLabel("Fits")),
      fits_(rowList("Fits")) {
    for (int step = 0; step <= static_cast<int>(Step::Compare); ++step) {
        steps_->addItem(stepName(static_cast<Step>(step)));
    }
    steps_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    fitsHeading_->setContentsMargins(12, theme::gap, 0, 0);
    fits_->setContextMenuPolicy(Qt::ActionsContextMenu);
    fits_->addActions(fitActions);
    fits_->setEditTriggers(QAbstractItemView::DoubleClicked);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(theme::gap, 10, theme::gap, theme::gap);
    column->setSpacing(4);
    column->addWidget(steps_);
    column->addWidget(fitsHeading_);
    column->addWidget(fits_, 1);
    setFixedWidth(std::max(184, 11 * fontMetrics().height()));

    connect(steps_, &QListWidget::currentRowChanged, this,
            [this](int row) { emit stepChosen(static_cast<Step>(row)); });
    // A click selects its row after stepChosen(), even if the window went to another step.
    connect(steps_, &QListWidget::itemSelectionChanged, this, [this] { setStep(step_); }, Qt::QueuedConnection);
    connect(fits_, &QListWidget::currentItemChanged, this, [this](const QListWidgetItem* item) {
        if (item) {
            document_.selectFit(item->data(idRole).toInt());
        }
    });
    connect(fits_, &QListWidget::itemChanged, this, [this](const QListWidgetItem* item) {
        document_.renameFit(item->data(idRole).toInt(), item->text().simplified().toStdString());
        listFits();
    });
    for (const auto signal : {&Document::fitsChanged, &Document::currentFitChanged}) {
        connect(&document_, signal, this, &Rail::listFits);
    }
    setImportListed(false);
    listFits();
}

void Rail::setStep(Step step) {
    step_ = step;
    const QSignalBlocker quiet(steps_);
    steps_->setCurrentRow(static_cast<int>(step));
}

void Rail::setImportListed(bool listed) {
    steps_->setRowHidden(static_cast<int>(Step::Import), !listed);
    steps_->setFixedHeight(steps_->sizeHintForRow(0) * (steps_->count() - (listed ? 0 : 1)));
}

bool Rail::importListed() const {
    return !steps_->isRowHidden(static_cast<int>(Step::Import));
}

void Rail::renameChosenFit() {
    fits_->editItem(fits_->currentItem());
}

// Rows are updated in place, so that a running fit does not interrupt a rename.
void Rail::listFits() {
    const Analysis& analysis = document_.analysis();
    const QSignalBlocker quiet(fits_);
    while (fits_->count() > std::ssize(analysis.fits)) {
        delete fits_->takeItem(fits_->count() - 1);
    }
    int row = 0;
    for (const NamedFit& named : analysis.fits) {
        QListWidgetItem* item = row < fits_->count() ? fits_->item(row) : new QListWidgetItem(fits_);
        const QString source = dataLabel(*analysis.dataSet(named.dataSet));
        item->setFlags(item->flags() | Qt::ItemIsEditable);
        item->setText(qs(named.name));
        item->setData(idRole, named.id);
        const QString status = named.id == document_.jobs().runningFit() ? "Running…"
                               : document_.jobs().isWaiting(named.id)    ? "Waiting its turn…"
                                                                         : fitStatus(*named.fit);
        item->setData(detailRole, source + '\n' + status);
        item->setToolTip(plainToolTip(fitDescription(analysis, named) + '\n' + source));
        if (named.id == analysis.currentFit) {
            fits_->setCurrentRow(row);
        }
        ++row;
    }
    fitsHeading_->setVisible(row > 0);
    fits_->setFocusPolicy(row > 0 ? Qt::StrongFocus : Qt::NoFocus);
}

} // namespace flingbn
