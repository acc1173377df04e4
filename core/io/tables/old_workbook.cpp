#include "core/base/limits.h"
#include "core/io/byte_source.h"
#include "core/io/tables/book.h"
#include "core/io/tables/cell_formats.h"
#include "core/io/tables/compound_file.h"
#include "core/io/text_decoding.h"

#include <QString>
#include <cstdint>
#include <map>

namespace flingbn {
namespace {

// As MS-XLS names them.
enum class BiffType : std::uint16_t {
    Formula = 0x06,
    Eof = 0x0A,
    Date1904 = 0x22,
    FilePass = 0x2F,
    Continue = 0x3C,
    CodePage = 0x42,
    BoundSheet = 0x85,
    MulRk = 0xBD,
    RichLabel = 0xD6,
    Xf = 0xE0,
    Sst = 0xFC,
    LabelSst = 0xFD,
    Number = 0x203,
    Label = 0x204,
    BoolErr = 0x205,
    String = 0x207,
    Rk = 0x27E,
    Format = 0x41E,
    Bof = 0x809
};

/// A record with those that continue it, read from front to back.
class BiffRecord {
public:
    BiffType type;

    /// Moves `at` past it.
    BiffRecord(const ByteFields& stream, long long& at) : type(stream.at<BiffType>(at)) {
        do {
            parts_.push_back(stream.raw(at + 4, stream.at<std::uint16_t>(at + 2)));
            at += 4 + std::ssize(parts_.back());
        } while (at + 4 <= stream.size() && stream.at<BiffType>(at) == BiffType::Continue);
    }

    std::size_t left() const {
        return parts_[part_].size() + (part_ + 1 < parts_.size() ? parts_[part_ + 1].size() : 0);
    }

    std::string bytes(std::size_t count) {
        std::string all;
        while (all.size() < count) {
            part_ += parts_[part_].empty() ? 1 : 0;
            if (part_ == parts_.size()) {
                throw Error("The workbook is damaged: a record ends too soon.");
            }
            const std::string_view piece = parts_[part_].substr(0, count - all.size());
            all.append(piece);
            parts_[part_].remove_prefix(piece.size());
        }
        return all;
    }

    template <typename T>
    T take() {
        return decode<T>(bytes(sizeof(T)).data(), std::endian::little);
    }

    // Where characters run on into the next record, it says afresh how wide they are.
    std::string unicode(std::size_t length) {
        auto flags = take<std::uint8_t>();
        const std::size_t runs = (flags & 8) != 0 ? take<std::uint16_t>() : 0;
        const std::size_t phonetic = (flags & 4) != 0 ? take<std::uint32_t>() : 0;
        std::u16string letters;
        while (letters.size() < length) {
            flags = parts_[part_].empty() ? take<std::uint8_t>() : flags;
            letters += (flags & 1) != 0 ? take<char16_t>() : static_cast<char16_t>(take<std::uint8_t>());
        }
        bytes(4 * runs + phonetic);
        return QString::fromStdU16String(letters).remove(QChar::Null).toStdString();
    }

private:
    std::vector<std::string_view> parts_;
    std::size_t part_ = 0;
};

double rkNumber(std::uint32_t packed) {
    const double number = (packed & 2) != 0 ? static_cast<std::int32_t>(packed) >> 2
                                            : std::bit_cast<double>(static_cast<std::uint64_t>(packed & ~3U) << 32);
    return (packed & 1) != 0 ? number / 100 : number;
}

std::string errorCell(int code) {
    static const std::map<int, const char*> texts = {{0x00, "#NULL!"}, {0x07, "#DIV/0!"}, {0x0F, "#VALUE!"},
                                                     {0x17, "#REF!"},  {0x1D, "#NAME?"},  {0x24, "#NUM!"}};
    return texts.contains(code) ? texts.at(code) : "#N/A";
}

class OldWorkbook {
public:
    OldWorkbook(std::string stream, const Task& task) : stream_(std::move(stream), std::endian::little), task_(task) {}

    Book read(const InputSettings& settings) {
        readGlobals();
        Book book;
        for (const Listed& sheet : sheets_) {
            book.sheets.push_back(sheetOfRows(sheet.name, readCells(sheet.offset), settings));
            book.sheets.back().hidden = sheet.hidden;
        }
        return book;
    }

private:
    struct Listed {
        long long offset = 0;
        bool hidden = false;
        std::string name;
    };

    std::string text(BiffRecord& record, std::size_t length) const {
        return unicode_ ? record.unicode(length) : decodeLabel(record.bytes(length), codePage_.c_str());
    }

    void readGlobals() {
        std::map<int, std::string> formats;
        long long at = 0;
        for (BiffRecord record(stream_, at); record.type != BiffType::Eof; record = BiffRecord(stream_, at)) {
            switch (record.type) {
            case BiffType::Bof:
                unicode_ = record.take<std::uint16_t>() >= 0x600;
                break;
            case BiffType::FilePass:
                throw Error("This workbook has a password. Save it without one.");
            case BiffType::CodePage:
                if (const int page = record.take<std::uint16_t>();
                    page == 10'000 || (page >= 1250 && page <= 1258) || (page >= 932 && page <= 950)) {
                    codePage_ = page == 10'000 ? "MACINTOSH" : "CP" + std::to_string(page);
                }
                break;
            case BiffType::Date1904:
                countsFrom1904_ = record.take<std::uint16_t>() == 1;
                break;
            case BiffType::Format: {
                std::string& code = formats[record.take<std::uint16_t>()];
                code = text(record, unicode_ ? record.take<std::uint16_t>() : record.take<std::uint8_t>());
                break;
            }
            case BiffType::Xf: {
                const int format = static_cast<int>(record.take<std::uint32_t>() >> 16);
                styles_.push_back(styleOfFormat(format, formats[format]));
                break;
            }
            case BiffType::BoundSheet:
                addSheet(record);
                break;
            case BiffType::Sst:
                for (record.bytes(8); record.left() >= 3; task_.check()) {
                    strings_.push_back(record.unicode(record.take<std::uint16_t>()));
                }
                break;
            default:
                break;
            }
        }
    }

    // Charts and macros are sheets too, but hold no table.
    void addSheet(BiffRecord& record) {
        const long long offset = record.take<std::uint32_t>();
        const bool hidden = (record.take<std::uint8_t>() & 3) != 0;
        if (record.take<std::uint8_t>() == 0) {
            limits::require(sheets_.size(), limits::variables, "sheets");
            sheets_.push_back({offset, hidden, text(record, record.take<std::uint8_t>())});
        }
    }

    std::vector<HeldRow> readCells(long long at) {
        rows_.clear();
        int depth = 0; // a chart on the sheet has records of its own, with copies of cells
        do {
            BiffRecord record(stream_, at);
            depth += record.type == BiffType::Bof ? 1 : record.type == BiffType::Eof ? -1 : 0;
            if (depth == 1) {
                readCell(record);
            }
        } while (depth > 0);
        std::vector<HeldRow> rows;
        rows.reserve(rows_.size());
        for (auto& [line, cells] : rows_) {
            rows.push_back({line + 1, std::move(cells)});
        }
        return rows;
    }

    void readCell(BiffRecord& record) {
        using enum BiffType;
        const BiffType type = record.type;
        if (type == String) { // the result of the formula before it
            put({text(record, record.take<std::uint16_t>()), missingValue});
        }
        if (type != Number && type != Rk && type != MulRk && type != Formula && type != BoolErr && type != LabelSst &&
            type != Label && type != RichLabel) {
            return;
        }
        task_.check();
        row_ = record.take<std::uint16_t>();
        column_ = record.take<std::uint16_t>();
        const auto style = record.take<std::uint16_t>();
        if (type == Number) {
            putNumber(record.take<double>(), style);
        } else if (type == Rk || type == MulRk) {
            putNumber(rkNumber(record.take<std::uint32_t>()), style);
            while (type == MulRk && record.left() >= 8) {
                const auto next = record.take<std::uint16_t>();
                ++column_;
                putNumber(rkNumber(record.take<std::uint32_t>()), next);
            }
        } else if (type == Formula) {
            const auto result = record.take<std::uint64_t>();
            if (result >> 48 != 0xFFFF) {
                putNumber(std::bit_cast<double>(result), style);
            } else if (const auto kind = result & 0xFF; kind == 1 || kind == 2) {
                putTruthOrError(static_cast<int>(result >> 16 & 0xFF), kind == 2);
            }
        } else if (type == BoolErr) {
            const int value = record.take<std::uint8_t>();
            putTruthOrError(value, record.take<std::uint8_t>() != 0);
        } else if (type == LabelSst) {
            const auto index = record.take<std::uint32_t>();
            if (index >= strings_.size()) {
                throw Error("The workbook is damaged: a cell refers to text that is not there.");
            }
            put({strings_[index], missingValue});
        } else {
            put({text(record, record.take<std::uint16_t>()), missingValue});
        }
    }

    void putTruthOrError(int value, bool error) { put({error ? errorCell(value) : "", error ? missingValue : value}); }

    void putNumber(double number, std::size_t style) {
        if (std::isfinite(number)) {
            put(styledCell(number, style < styles_.size() ? styles_[style] : CellStyle::Number, countsFrom1904_));
        }
    }

    void put(std::pair<std::string, double> cell) {
        auto& cells = rows_[row_];
        const std::size_t width = std::max(cells.size(), column_ + 1);
        held_ += width - cells.size() + cell.first.size() / 40; // a long text takes the room of several
        limits::require(held_, limits::values / 10, "cells");
        cells.resize(width, {{}, missingValue});
        cells[column_] = std::move(cell);
    }

    ByteFields stream_;
    const Task& task_;
    bool unicode_ = true; ///< Excel 5 and 95 use a code page.
    std::string codePage_ = "WINDOWS-1252";
    bool countsFrom1904_ = false;
    std::vector<CellStyle> styles_;
    std::vector<std::string> strings_;
    std::vector<Listed> sheets_;
    std::map<int, std::vector<std::pair<std::string, double>>> rows_;
    int row_ = 0;
    std::size_t column_ = 0;
    std::size_t held_ = 0;
};

} // namespace

Book readOldWorkbook(std::string bytes, const InputSettings& settings, const Task& task) {
    std::map<std::string, std::string> streams =
        compoundStreams(std::move(bytes), {"workbook", "book", "encryptedpackage"});
    if (streams.empty() || streams.contains("encryptedpackage")) {
        throw Error(streams.empty() ? "This file holds no workbook, or it is damaged."
                                    : "This workbook has a password. Save it without one.");
    }
    return OldWorkbook(std::move(streams[streams.contains("workbook") ? "workbook" : "book"]), task).read(settings);
}

} // namespace flingbn
