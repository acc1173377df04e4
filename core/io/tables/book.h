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

/// An Excel 97-2003 workbook, through FreeXL.
Book readOldWorkbook(const std::string& path, const InputSettings& settings, const Task& task = {});

/// The data frames of an .rds or .RData file, through librdata. Throws an Error if the build lacks that.
Book readRData(const std::string& path, const Task& task = {});

} // namespace flingbn
