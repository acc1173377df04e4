#pragma once

#include "core/base/task.h"
#include "core/io/tables/table_builder.h"

#include <functional>

namespace flingbn {

/// A file that can hold several tables.
struct Book {
    struct Sheet {
        std::string name;
        bool hidden = false;
        std::size_t size = 0; ///< In any measure that tells the largest.
        std::function<TableFile()> read;
    };

    std::vector<Sheet> sheets;
};

/// A sheet whose cells are in memory. The settings must outlive it.
Book::Sheet sheetOfRows(std::string name, std::vector<HeldRow> rows, const InputSettings& settings);

/// The XML of an OpenDocument spreadsheet.
Book readOpenDocument(const std::string& content, const InputSettings& settings, const Task& task = {});

/// An Excel 5 to 2003 workbook (MS-XLS). A formula gives the value that was last saved with it.
Book readOldWorkbook(std::string bytes, const InputSettings& settings, const Task& task = {});

/// The data frames of an .rds or .RData file that has been unpacked.
Book readRData(std::string bytes, const Task& task = {});

} // namespace flingbn
