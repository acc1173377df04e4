#pragma once

#include "core/data/curve_set.h"
#include "core/results/number_table.h"

#include <QTableView>
#include <map>
#include <optional>

namespace flingbn {

/// How one column of a NumberTable is shown.
struct ColumnLook {
    static constexpr int significant = -1; ///< For `decimals`: two significant digits.

    std::string key; ///< The table's name for it.
    QString header;
    QString toolTip;
    int decimals = 2;
    std::map<std::string, QString> words; ///< What to show for texts that are keys.
    double factor = 1;                    ///< From the table's unit to the header's.
};

/// The columns "from" and "to", which name these variables.
std::vector<ColumnLook> edgeEndColumns(const std::vector<Variable>& variables);

/// A sortable table whose rows copy into a spreadsheet. A row is known by the texts in its first two cells, so it
/// stays selected when the table is replaced or sorted. Taking the focus selects nothing. Escape clears the selection,
/// and is passed on to the page.
class NumberTableView : public QTableView {
    Q_OBJECT
public:
    using RowKey = std::pair<std::string, std::string>;

    explicit NumberTableView(const QString& name, QWidget* parent = nullptr);

    /// Shows the columns that have a look, in the order of the looks.
    void setTable(NumberTable table, const std::vector<ColumnLook>& looks);
    /// Narrows the first two columns, which hold names, until so many columns need no scrolling. Of the others, those
    /// that do not fit are hidden.
    void keepInView(int columns);

    /// Scrolls rather than hides.
    void showEveryColumn(bool every);
    /// Selects that row if there is one, without rowChosen().
    void selectKey(const std::optional<RowKey>& key);
    /// Puts the headers and the selected rows, or all if none is, on the clipboard: in full for a spreadsheet.
    void copy(bool all = false);

signals:
    void rowChosen(const std::string& first, const std::string& second);

protected:
    void resizeEvent(QResizeEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void currentChanged(const QModelIndex& current, const QModelIndex& previous) override;
    void selectionChanged(const QItemSelection& selected, const QItemSelection& deselected) override;

private:
    class Model;

    int headerWidth(int column) const;
    int roomForText() const;
    void fitColumns();
    void shareRoom(std::vector<int> widths);
    void announceChoice();

    Model* model_;
    std::optional<RowKey> chosen_;
    int keptInView_ = 0;
    bool everyColumn_ = false;
    int fittedWidth_ = 0;
    bool selecting_ = false;
};

} // namespace flingbn
