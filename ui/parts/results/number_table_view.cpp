#include "ui/parts/results/number_table_view.h"

#include "core/data/variable_names.h"
#include "core/io/csv_field.h"
#include "core/results/graph_files.h"
#include "ui/widgets/text.h"

#include <QAction>
#include <QClipboard>
#include <QGuiApplication>
#include <QHeaderView>
#include <QKeyEvent>
#include <QPainter>
#include <QScrollBar>
#include <QStyledItemDelegate>
#include <algorithm>
#include <cmath>

namespace flingbn {

namespace {

constexpr int cellPadding = 12;

// Shortens a text to a width. In a row with room for two lines, it first breaks after as many words as fit.
QString fittedText(const QString& text, const QFontMetrics& metrics, QSize room) {
    if (room.height() >= 2 * metrics.height() && metrics.horizontalAdvance(text) > room.width()) {
        for (qsizetype space = text.lastIndexOf(' '); space > 0; space = text.lastIndexOf(' ', space - 1)) {
            if (metrics.horizontalAdvance(text.left(space)) <= room.width()) {
                return text.left(space) + '\n' + metrics.elidedText(text.mid(space + 1), Qt::ElideMiddle, room.width());
            }
        }
    }
    return metrics.elidedText(text, Qt::ElideMiddle, room.width());
}

// The style lays out each cell's text several times over, which took a fifth of every frame of a threshold drag.
class PlainCellDelegate : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        const QVariant alignment = index.data(Qt::TextAlignmentRole);
        const bool selected = option.state.testFlag(QStyle::State_Selected);
        if (selected) {
            painter->fillRect(option.rect, option.palette.highlight());
        }
        painter->setPen(option.palette.color(selected ? QPalette::HighlightedText : QPalette::Text));
        const QRect room = option.rect.adjusted(4, 0, -4, 0);
        const QString text = index.data().toString();
        const bool surelyFits = text.size() * option.fontMetrics.height() / 2 < room.width() && text.size() <= 5;
        painter->drawText(room, static_cast<int>(alignment.value<Qt::Alignment>()),
                          surelyFits ? text : fittedText(text, option.fontMetrics, room.size()));
        if (option.state.testFlag(QStyle::State_HasFocus)) {
            painter->drawLine(room.bottomLeft() - QPoint(0, 1), room.bottomRight() - QPoint(0, 1));
        }
    }
};

} // namespace

std::vector<ColumnLook> edgeEndColumns(const std::vector<Variable>& variables) {
    const std::vector<std::string> shown = markedNames(variables);
    std::map<std::string, QString> words;
    for (std::size_t i = 0; i < shown.size(); ++i) {
        words[variables[i].name] = qs(singleLine(shown[i]));
    }
    return {{"from", "From", "The cause.", 0, words}, {"to", "To", "The effect.", 0, words}};
}

class NumberTableView::Model : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;

    int rowCount(const QModelIndex& parent = {}) const override {
        return parent.isValid() ? 0 : std::ssize(table_.rows);
    }
    int columnCount(const QModelIndex& parent = {}) const override { return parent.isValid() ? 0 : std::ssize(looks_); }

    QVariant data(const QModelIndex& index, int role) const override {
        const bool number = std::holds_alternative<double>(cell(index.row(), index.column()));
        if (role == Qt::DisplayRole) {
            return text(index.row(), index.column(), looks_[index.column()].decimals);
        }
        if (role == Qt::ToolTipRole && !number) {
            return plainToolTip(text(index.row(), index.column(), 0));
        }
        return role == Qt::TextAlignmentRole ? QVariant(Qt::AlignVCenter | (number ? Qt::AlignRight : Qt::AlignLeft))
                                             : QVariant();
    }

    QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
        if (orientation != Qt::Horizontal || section >= columnCount()) {
            return {};
        }
        if (role == Qt::ToolTipRole) {
            return plainToolTip(looks_[section].toolTip);
        }
        if (role == Qt::TextAlignmentRole) {
            return rowCount() > 0 ? data(index(0, section), role) : QVariant(Qt::AlignLeft | Qt::AlignVCenter);
        }
        return role == Qt::DisplayRole ? looks_[section].header : QVariant();
    }

    void sort(int column, Qt::SortOrder order) override {
        beginResetModel();
        sortKey_ = column >= 0 && column < columnCount() ? looks_[column].key : std::string();
        order_ = order;
        sortRows();
        endResetModel();
    }

    void replace(NumberTable table, const std::vector<ColumnLook>& looks) {
        beginResetModel();
        table_ = std::move(table);
        looks_.clear();
        places_.clear();
        for (const ColumnLook& look : looks) {
            if (const std::size_t place = placeOf(look.key); place < table_.columns.size()) {
                looks_.push_back(look);
                places_.push_back(place);
            }
        }
        sortRows();
        endResetModel();
    }

    const NumberCell& cell(int row, int column) const { return table_.rows[row][places_[column]]; }
    const ColumnLook& look(int column) const { return looks_[column]; }

    QString text(int row, int column, int decimals) const {
        if (const auto* number = std::get_if<double>(&cell(row, column))) {
            if (decimals == ColumnLook::significant) {
                decimals = std::isnormal(*number)
                               ? std::clamp(1 - static_cast<int>(std::floor(std::log10(std::abs(*number)))), 0, 8)
                               : 0;
            }
            return std::isfinite(*number) ? QLocale().toString(*number * looks_[column].factor, 'f', decimals)
                                          : QString();
        }
        const auto& words = std::get<std::string>(cell(row, column));
        const auto found = looks_[column].words.find(words);
        return found == looks_[column].words.end() ? qs(singleLine(words)) : found->second;
    }

    RowKey key(int row) const {
        const auto textOf = [](const NumberCell& one) { return one.index() == 0 ? std::get<0>(one) : std::string(); };
        return {textOf(table_.rows[row][0]), textOf(table_.rows[row][1])};
    }

private:
    std::size_t placeOf(const std::string& key) const {
        return std::ranges::find(table_.columns, key) - table_.columns.begin();
    }

    void sortRows() {
        const std::size_t place = placeOf(sortKey_);
        if (place == table_.columns.size()) {
            return;
        }
        const auto less = [](const NumberCell& a, const NumberCell& b) {
            if (a.index() == 1 && b.index() == 1 && (std::isnan(std::get<1>(a)) || std::isnan(std::get<1>(b)))) {
                return !std::isnan(std::get<1>(b));
            }
            return a.index() == 0 && b.index() == 0
                       ? qs(std::get<0>(a)).compare(qs(std::get<0>(b)), Qt::CaseInsensitive) < 0
                       : a < b;
        };
        std::ranges::sort(table_.rows, [&](const auto& a, const auto& b) {
            const bool before = less(a[place], b[place]);
            if (before || less(b[place], a[place])) {
                return before == (order_ == Qt::AscendingOrder);
            }
            return std::tie(a[0], a[1]) < std::tie(b[0], b[1]);
        });
    }

    NumberTable table_;
    std::vector<ColumnLook> looks_;
    std::vector<std::size_t> places_;
    std::string sortKey_;
    Qt::SortOrder order_ = Qt::AscendingOrder;
};

NumberTableView::NumberTableView(const QString& name, QWidget* parent) : QTableView(parent), model_(new Model(this)) {
    setAccessibleName(name);
    setModel(model_);
    setItemDelegate(new PlainCellDelegate(this));
    setSelectionBehavior(SelectRows);
    setShowGrid(false);
    setCornerButtonEnabled(false);
    setWordWrap(false);
    setTabKeyNavigation(false);
    setHorizontalScrollMode(ScrollPerPixel);
    verticalHeader()->hide();
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    horizontalHeader()->setHighlightSections(false);
    horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    setSortingEnabled(true);
    connect(model_, &QAbstractItemModel::modelReset, this, [this] { selectKey(chosen_); });

    setContextMenuPolicy(Qt::ActionsContextMenu);
    addAction(tr("&Copy selected rows"), this, [this] { copy(); });
    addAction(tr("Copy the &whole table"), this, [this] { copy(true); });
    addAction(tr("&Sort by this column"), this, [this] {
        const int column = std::max(0, currentIndex().column());
        const bool rising = horizontalHeader()->sortIndicatorSection() == column &&
                            horizontalHeader()->sortIndicatorOrder() == Qt::AscendingOrder;
        sortByColumn(column, rising ? Qt::DescendingOrder : Qt::AscendingOrder);
    });
}

void NumberTableView::setTable(NumberTable table, const std::vector<ColumnLook>& looks) {
    const int columns = model_->columnCount();
    model_->replace(std::move(table), looks);
    if (model_->columnCount() != columns || model_->rowCount() < 200) {
        fitColumns();
    }
}

void NumberTableView::keepInView(int columns) {
    keptInView_ = columns;
}

void NumberTableView::resizeEvent(QResizeEvent* event) {
    QTableView::resizeEvent(event);
    // The viewport also changes with the scroll bars, which fitting can make come and go.
    if (keptInView_ > 0 && std::exchange(fittedWidth_, width()) != width()) {
        fitColumns();
    }
    if (selectionModel()->isSelected(currentIndex())) {
        scrollTo(currentIndex());
    }
}

int NumberTableView::headerWidth(int column) const {
    return std::max(fontMetrics().horizontalAdvance(model_->look(column).header) + 17,
                    fontMetrics().horizontalAdvance(model_->look(column).decimals < 0 ? "-0.00000" : "0.000"));
}

int NumberTableView::roomForText() const {
    if (keptInView_ == 0) {
        return QWIDGETSIZE_MAX;
    }
    int room = width() - 2 * frameWidth() - verticalScrollBar()->sizeHint().width();
    for (int column = 2; column < std::min(keptInView_, model_->columnCount()); ++column) {
        room -= columnWidth(column);
    }
    return std::max(room / 2 - cellPadding, 9 * fontMetrics().height() / 2);
}

// Qt's own measuring of every cell would take too long for a table that changes as the threshold is dragged.
void NumberTableView::fitColumns() {
    const QFontMetrics metrics = fontMetrics();
    int lines = 1;
    std::vector<int> widths(model_->columnCount());
    // From the right, because the names get the room that the other columns leave.
    for (int column = model_->columnCount() - 1; column >= 0; --column) {
        const int limit = std::min(column < 2 ? roomForText() : QWIDGETSIZE_MAX, 18 * metrics.height());
        int width = headerWidth(column);
        for (int row = 0; row < std::min(model_->rowCount(), 200) && model_->cell(row, column).index() == 0; ++row) {
            const QString text = model_->text(row, column, 0);
            const int needed = metrics.horizontalAdvance(text);
            width = std::max(width, std::min(needed, limit));
            lines = needed > limit && text.contains(' ') ? 2 : lines;
        }
        widths[column] = width + cellPadding;
        setColumnHidden(column, false);
        setColumnWidth(column, widths[column]);
    }
    if (keptInView_ > 0 && !everyColumn_) {
        shareRoom(std::move(widths));
    }
    verticalHeader()->setDefaultSectionSize(lines * metrics.height() + 6);
}

void NumberTableView::shareRoom(std::vector<int> widths) {
    int room = width() - 2 * frameWidth() - verticalScrollBar()->sizeHint().width();
    int shown = 0;
    while (shown < std::ssize(widths) && (shown < keptInView_ || widths[shown] <= room)) {
        room -= widths[shown++];
    }
    // Where room is short, the numbers give up their padding, but for the column whose header holds the mark of
    // sorting.
    const auto extra = [&](int column) {
        return room >= 0 ? room / shown
               : column < 2 || column == horizontalHeader()->sortIndicatorSection()
                   ? 0
                   : std::max(-cellPadding, room / std::max(1, shown - 3) - 1);
    };
    for (int column = 0; column < std::ssize(widths); ++column) {
        setColumnWidth(column, widths[column] + extra(column));
        setColumnHidden(column, column >= shown);
    }
}

void NumberTableView::showEveryColumn(bool every) {
    everyColumn_ = every;
    fitColumns();
}

void NumberTableView::selectKey(const std::optional<RowKey>& key) {
    chosen_ = key;
    if (key && selectionModel()->isSelected(currentIndex()) && model_->key(currentIndex().row()) == *key) {
        return;
    }
    selecting_ = true;
    selectionModel()->clear();
    for (int row = 0; key && row < model_->rowCount(); ++row) {
        if (model_->key(row) == *key) {
            selectionModel()->setCurrentIndex(model_->index(row, 0),
                                              QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
            break;
        }
    }
    selecting_ = false;
}

void NumberTableView::copy(bool all) {
    std::vector<std::string> fields(model_->columnCount());
    for (int column = 0; column < model_->columnCount(); ++column) {
        fields[column] = model_->look(column).header.toStdString();
    }
    std::string text = csvLine(fields, '\t');
    for (int row = 0; row < model_->rowCount(); ++row) {
        if (all || !selectionModel()->hasSelection() || selectionModel()->isRowSelected(row)) {
            for (int column = 0; column < model_->columnCount(); ++column) {
                // A spreadsheet reads pasted numbers in the user's locale.
                fields[column] = model_->text(row, column, model_->look(column).decimals == 0 ? 0 : 6).toStdString();
            }
            text += csvLine(fields, '\t');
        }
    }
    QGuiApplication::clipboard()->setText(qs(text));
}

void NumberTableView::keyPressEvent(QKeyEvent* event) {
    if (event->matches(QKeySequence::Copy)) {
        copy();
    } else if (event->key() == Qt::Key_Escape) {
        selectKey(std::nullopt);
        event->ignore();
    } else if (event->key() == Qt::Key_Down && currentIndex().isValid() && !selectionModel()->hasSelection()) {
        selectRow(currentIndex().row());
    } else {
        QTableView::keyPressEvent(event);
    }
}

void NumberTableView::currentChanged(const QModelIndex& current, const QModelIndex& previous) {
    QTableView::currentChanged(current, previous);
    announceChoice();
}

void NumberTableView::selectionChanged(const QItemSelection& selected, const QItemSelection& deselected) {
    QTableView::selectionChanged(selected, deselected);
    announceChoice();
}

void NumberTableView::announceChoice() {
    if (selecting_ || !selectionModel()->isSelected(currentIndex())) {
        return;
    }
    if (const RowKey key = model_->key(currentIndex().row()); key != chosen_) {
        chosen_ = key;
        emit rowChosen(key.first, key.second);
    }
}

} // namespace flingbn
