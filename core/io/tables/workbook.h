#pragma once

#include "core/base/task.h"
#include "core/io/tables/book.h"
#include "core/io/tables/cell_formats.h"
#include "core/io/tables/table_builder.h"

#include <map>

namespace flingbn {

/// The XML files inside an xlsx file, by their paths there.
using WorkbookParts = std::map<std::string, std::string>;

WorkbookParts workbookParts(const std::string& path, const Task& task);

/// An Office Open XML workbook (ECMA-376). A formula gives the value that was last saved with it.
class Workbook {
public:
    explicit Workbook(WorkbookParts parts);

    /// The settings must outlive the book.
    static Book book(WorkbookParts parts, const InputSettings& settings, const Task& task);

private:
    const std::string& part(const std::string& path) const;
    void readSheetList(const std::string& text, std::map<std::string, std::string> targets);
    void readSharedStrings(const std::string& text);
    void readStyles(const std::string& text);
    TableFile read(int index, const InputSettings& settings, const Task& task) const;
    std::pair<std::string, double> cellValue(const std::string& type, int style, std::string text) const;
    /// Returns how many formulas have no stored result.
    int readRows(const std::string& xml, const std::function<void(int, std::span<const TableBuilder::Cell>)>& take,
                 const Task& task) const;

    WorkbookParts parts_;
    std::vector<std::string> names_;
    std::vector<std::string> paths_;
    std::vector<bool> hidden_;
    std::vector<std::string> strings_;
    std::vector<CellStyle> styles_;
    bool countsFrom1904_ = false;
};

} // namespace flingbn
