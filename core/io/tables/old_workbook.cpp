#include "core/base/limits.h"
#include "core/io/tables/book.h"
#include "core/io/text_decoding.h"

#include <freexl.h>
#include <memory>

namespace flingbn {

Book readOldWorkbook(const std::string& path, const InputSettings& settings, const Task& task) {
    const void* handle = nullptr;
    const int status = freexl_open(path.c_str(), &handle);
    const std::unique_ptr<const void, int (*)(const void*)> closer(handle, freexl_close);
    unsigned protection = 0;
    unsigned count = 0;
    if (status != FREEXL_OK || freexl_get_info(handle, FREEXL_BIFF_PASSWORD, &protection) != FREEXL_OK ||
        protection == FREEXL_BIFF_OBFUSCATED || freexl_get_info(handle, FREEXL_BIFF_SHEET_COUNT, &count) != FREEXL_OK) {
        throw Error("This workbook has a password, or is damaged. Save it as xlsx without a password.");
    }
    Book book;
    for (unsigned sheet = 0; sheet < count; ++sheet) {
        const char* name = nullptr;
        unsigned height = 0;
        unsigned short width = 0;
        freexl_get_worksheet_name(handle, sheet, &name);
        freexl_select_active_worksheet(handle, sheet);
        freexl_worksheet_dimensions(handle, &height, &width);
        limits::require(1.0 * height * width, limits::values / 10, "cells");
        std::vector<HeldRow> rows;
        for (unsigned r = 0; r < height; ++r) {
            task.check();
            HeldRow& row = rows.emplace_back(HeldRow{static_cast<int>(r) + 1});
            for (unsigned short c = 0; c < width; ++c) {
                FreeXL_CellValue cell = {FREEXL_CELL_NULL};
                freexl_get_cell_value(handle, r, c, &cell);
                const bool text = cell.type >= FREEXL_CELL_TEXT && cell.value.text_value != nullptr; // dates too
                row.cells.emplace_back(text ? decodeLabel(cell.value.text_value) : "",
                                       cell.type == FREEXL_CELL_INT      ? cell.value.int_value
                                       : cell.type == FREEXL_CELL_DOUBLE ? cell.value.double_value
                                                                         : missingValue);
            }
        }
        Book::Sheet& added =
            book.sheets.emplace_back(sheetOfRows(decodeLabel(name != nullptr ? name : ""), std::move(rows), settings));
        added.read = [read = added.read] {
            TableFile file = read();
            file.notices.emplace_back("In the old xls format, cells with formulas cannot be read and count as missing. "
                                      "If it has any, save it as xlsx.");
            return file;
        };
    }
    return book;
}

} // namespace flingbn
