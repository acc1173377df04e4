#pragma once

#include <limits>
#include <map>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace flingbn {

constexpr double missingValue = std::numeric_limits<double>::quiet_NaN();

/// Cells that are numbers, text or empty. Each distinct text is stored once, so no cell costs a string.
class Column {
public:
    std::string name;
    std::string unit;
    std::map<double, std::string> valueLabels; ///< As statistics packages attach to codes: 1 is "boy".
    bool describesFile = false;                ///< Added by us to say where each row came from.
    bool holdsDoses = false;                   ///< Whether the table's format says that these are amounts given.

    /// Rows are set in rising order.
    void setNumber(int row, double value);
    void setText(int row, std::string_view text);
    void copyCell(int row, const Column& source, int sourceRow);

    /// missingValue unless the cell is a number.
    double number(int row) const { return row < std::ssize(numbers_) ? numbers_[row] : missingValue; }
    /// An index into texts(), or -1 unless the cell is text.
    int textIndex(int row) const { return row < std::ssize(textIndices_) ? textIndices_[row] : -1; }
    const std::vector<std::string>& texts() const { return texts_; }
    bool empty() const { return numbers_.empty() && texts_.empty(); }
    /// The cell as a user would see it.
    std::string display(int row) const;

private:
    std::vector<double> numbers_;
    std::vector<int> textIndices_;
    std::vector<std::string> texts_;
    std::unordered_map<std::string, int> indexOfText_;
};

/// The rows of one or more files under their column names.
struct Table {
    struct Source {
        std::string name;
        int firstRow = 0;
    };

    std::vector<Column> columns;
    std::vector<int> lines; ///< Each row's line in its file, counted from 1.
    std::vector<Source> sources;

    int rowCount() const { return static_cast<int>(lines.size()); }
    int columnCount() const { return static_cast<int>(columns.size()); }
    /// -1 if there is none. Letter case matters only between columns that differ in nothing else.
    int find(std::string_view name) const;
    /// Throws an Error that lists the columns if there is none.
    int require(std::string_view name) const;
    /// The column of that name, or else those of the names between plus signs.
    std::vector<int> requireAll(std::string_view names) const;
    /// "site+id"
    std::string joinedNames(const std::vector<int>& indices) const;
    int sourceOf(int row) const;
    /// "line 7 of visits.csv"
    std::string place(int row) const;
    /// Adds the rows of another table, matching columns by name.
    void append(Table other);
};

/// Adds a column with a value for each of the table's sources, unless it has one of that name.
void addSourceColumn(Table& table, const std::string& name, const std::vector<std::string>& values);

/// How strongly a header says that its column identifies subjects; 0 if it does not.
int subjectHeaderRank(std::string_view name);

} // namespace flingbn
