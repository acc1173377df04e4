#include "core/base/limits.h"
#include "core/io/archive.h"
#include "core/io/tables/book.h"
#include "core/io/tables/date_cells.h"
#include "core/io/text_decoding.h"

#include <QTemporaryFile>

#include <cmath>
#include <memory>

#ifdef FLINGBN_WITH_RDATA
extern "C" {
#include <rdata.h>
}

namespace flingbn {
namespace {

struct RFrames {
    const Task& task;
    std::vector<std::pair<std::string, Table>> frames;
    std::vector<std::string> levels; ///< A factor's come before its codes.
    std::exception_ptr failure;

    Table& table() { return (frames.empty() ? frames.emplace_back() : frames.back()).second; }

    void addColumn(rdata_type_t type, const void* data, long count) {
        task.check();
        limits::require((table().columnCount() + 1.0) * count, limits::values, "cells");
        Column& column = table().columns.emplace_back();
        while (table().rowCount() < count) {
            table().lines.push_back(table().rowCount() + 1);
        }
        for (int row = 0; data != nullptr && row < count; ++row) {
            const bool whole = type == RDATA_TYPE_INT32 || type == RDATA_TYPE_LOGICAL;
            const double value =
                whole ? static_cast<const std::int32_t*>(data)[row] : static_cast<const double*>(data)[row];
            if (!std::isfinite(value) || (whole && value == INT32_MIN)) {
                continue;
            }
            if (value >= 1 && value <= levels.size()) {
                column.setText(row, levels[static_cast<std::size_t>(value) - 1]);
            } else if (type == RDATA_TYPE_DATE || type == RDATA_TYPE_TIMESTAMP) {
                column.setText(row, dateCell(type == RDATA_TYPE_DATE ? value : value / secondsPerDay));
            } else {
                column.setNumber(row, value);
            }
        }
        levels.clear();
    }

    void addText(const std::string& text, int row) {
        if (!text.empty() && !table().columns.empty() && row < table().rowCount()) {
            table().columns.back().setText(row, text);
        }
    }

    void nameColumn(const std::string& name, int index) {
        if (index < table().columnCount()) {
            table().columns[index].name = name;
        }
    }

    // Exceptions must not pass through the C library.
    static int guarded(void* context, const std::function<void(RFrames&)>& work) {
        auto& own = *static_cast<RFrames*>(context);
        try {
            work(own);
            return 0;
        } catch (...) {
            own.failure = std::current_exception();
            return 1;
        }
    }

    static std::string textOf(const char* text) { return composedText(decodeLabel(text != nullptr ? text : "")); }

    static void listen(rdata_parser_t* parser) {
        rdata_set_table_handler(parser, [](const char* name, void* context) {
            return guarded(context, [&](RFrames& own) { own.frames.emplace_back(textOf(name), Table()); });
        });
        rdata_set_column_handler(parser, [](const char*, rdata_type_t type, void* data, long count, void* context) {
            return guarded(context, [&](RFrames& own) { own.addColumn(type, data, count); });
        });
        rdata_set_text_value_handler(parser, [](const char* text, int row, void* context) {
            return guarded(context, [&](RFrames& own) { own.addText(textOf(text), row); });
        });
        rdata_set_value_label_handler(parser, [](const char* text, int, void* context) {
            return guarded(context, [&](RFrames& own) { own.levels.push_back(textOf(text)); });
        });
        rdata_set_column_name_handler(parser, [](const char* text, int index, void* context) {
            return guarded(context, [&](RFrames& own) { own.nameColumn(textOf(text), index); });
        });
    }
};

} // namespace

Book readRData(const std::string& path, const Task& task) {
    const std::unique_ptr<rdata_parser_t, void (*)(rdata_parser_t*)> parser(rdata_parser_init(), rdata_parser_free);
    RFrames::listen(parser.get());
    RFrames found{task};
    // R compresses by default, and librdata is often built without the means to undo that.
    QTemporaryFile plain;
    bool written = plain.open();
    if (ArchiveReader reader(path, ArchiveReader::Kind::CompressedFile); written && reader.next()) {
        const auto write = [&](std::string_view piece) {
            written = written && plain.write(piece.data(), piece.size()) == std::ssize(piece);
        };
        reader.stream(write, task);
    }
    if (!written || !plain.flush()) {
        throw Error("The R file cannot be unpacked: " + plain.errorString().toStdString() + ".");
    }
    const rdata_error_t status = rdata_parse(parser.get(), QFile::encodeName(plain.fileName()).constData(), &found);
    if (found.failure) {
        std::rethrow_exception(found.failure);
    }
    if (status != RDATA_OK) {
        throw Error(std::string("The R file cannot be read: ") + rdata_error_message(status) +
                    ". Save the table as CSV, with write.csv().");
    }
    Book book;
    for (auto& [name, table] : found.frames) {
        if (table.columnCount() > 1 && table.rowCount() > 0 && !table.columns.back().name.empty()) {
            const std::size_t size = table.lines.size() * table.columns.size();
            book.sheets.push_back({name, false, size, [own = std::move(table)] { return TableFile{own}; }});
        }
    }
    if (book.sheets.empty()) {
        throw Error("This R file holds no data frame. Save the table as one, or as xlsx or CSV.");
    }
    return book;
}

} // namespace flingbn
#else
flingbn::Book flingbn::readRData(const std::string& /*path*/, const Task& /*task*/) {
    throw Error(
        "This copy of the program was built without the library for R files. Save the table as CSV, with write.csv().");
}
#endif
