#include "core/io/tables/workbook.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/archive.h"
#include "core/io/tables/cell_numbers.h"
#include "core/io/tables/sheet_xml.h"

#include <QDir>
#include <QXmlStreamReader>
#include <cmath>

namespace flingbn {
namespace {

// The parts that a list of relationships leads to, by id and by the last word of their type.
std::map<std::string, std::string> relatedParts(const std::string& list, const std::string& folder) {
    std::map<std::string, std::string> parts;
    for (SheetXml xml(list); xml.nextStart();) {
        const std::string target = xml.attribute(u"Target");
        const std::string type = xml.attribute(u"Type");
        const QString path = QString::fromStdString(target.starts_with('/') ? target.substr(1) : folder + target);
        parts[xml.attribute(u"Id")] = parts[type.substr(std::min(type.rfind('/'), type.size()))] =
            QDir::cleanPath(path).toStdString();
    }
    return parts;
}

// "AB12" is in column 27, counting from 0.
std::size_t columnOf(const std::string& reference, std::size_t otherwise) {
    std::size_t number = 0;
    for (std::size_t i = 0; i < 4 && i < reference.size() && isLetter(reference[i]); ++i) {
        number = number * 26 + (reference[i] & 0x1F);
    }
    limits::require(std::max(number, otherwise), limits::columns, "columns");
    return number == 0 ? otherwise : number - 1;
}

} // namespace

WorkbookParts workbookParts(const std::string& path, const Task& task) {
    WorkbookParts parts;
    ArchiveReader reader(path, ArchiveReader::Kind::Archive);
    std::size_t bytes = 0;
    while (const std::optional<std::string> name = reader.next()) {
        if (const std::string key = lowerCase(*name); key.ends_with(".xml") || key.ends_with(".rels")) {
            limits::require(1.0 * bytes + reader.statedSize(), limits::wholeFileBytes,
                            "bytes in the unpacked workbook");
            bytes += (parts[key] = reader.readAll(task)).size();
        }
    }
    return parts;
}

Workbook::Workbook(WorkbookParts parts) : parts_(std::move(parts)) {
    const auto orElse = [](const std::string& path, const char* usual) { return path.empty() ? usual : path; };
    const std::string book = orElse(relatedParts(part("_rels/.rels"), "")["/officeDocument"], "xl/workbook.xml");
    const std::string folder = book.substr(0, book.rfind('/') + 1);
    std::map<std::string, std::string> related =
        relatedParts(part(folder + "_rels/" + book.substr(folder.size()) + ".rels"), folder);
    readSheetList(part(book), related);
    readSharedStrings(part(orElse(related["/sharedStrings"], "xl/sharedStrings.xml")));
    readStyles(part(orElse(related["/styles"], "xl/styles.xml")));
}

const std::string& Workbook::part(const std::string& path) const {
    static const std::string none;
    const auto entry = parts_.find(lowerCase(path));
    return entry == parts_.end() ? none : entry->second;
}

void Workbook::readSheetList(const std::string& text, std::map<std::string, std::string> targets) {
    for (SheetXml xml(text); xml.nextStart();) {
        if (xml.name() == u"sheet") {
            names_.push_back(xml.attribute(u"name"));
            paths_.push_back(targets[xml.attribute(u"id")]);
            hidden_.push_back(!isOneOf(xml.attribute(u"state"), {"", "visible"}));
        } else if (xml.name() == u"workbookPr") {
            countsFrom1904_ = countsFrom1904_ || isOneOf(xml.attribute(u"date1904"), {"1", "true"});
        }
    }
    if (names_.empty()) {
        throw Error("This is not an xlsx workbook, or it has no sheets.");
    }
}

void Workbook::readSharedStrings(const std::string& text) {
    for (SheetXml xml(text); xml.nextStart();) {
        if (xml.name() == u"si") {
            strings_.push_back(xml.textWithin(u"si"));
        }
    }
}

void Workbook::readStyles(const std::string& text) {
    std::map<int, std::string> formats;
    for (SheetXml xml(text); styles_.empty() && xml.nextStart();) {
        if (xml.name() == u"numFmt") {
            formats[xml.integer(u"numFmtId")] = xml.attribute(u"formatCode");
        } else if (xml.name() == u"cellXfs") {
            while (xml.nextStart(u"cellXfs")) {
                if (const int id = xml.integer(u"numFmtId"); xml.name() == u"xf") {
                    styles_.push_back(styleOfFormat(id, formats[id]));
                }
            }
        }
    }
}

std::pair<std::string, double> Workbook::cellValue(const std::string& type, int style, std::string text) const {
    const std::optional<double> number = isOneOf(type, {"", "n", "s", "b"}) ? parseNumber(trimmed(text)) : std::nullopt;
    if (!number) {
        return {std::move(text), missingValue};
    }
    if (type == "s") {
        if (*number < 0 || *number >= strings_.size()) {
            throw Error("The workbook is damaged: a cell refers to text that is not there.");
        }
        return {strings_[static_cast<std::size_t>(*number)], missingValue};
    }
    return styledCell(*number, style >= 0 && style < std::ssize(styles_) ? styles_[style] : CellStyle::Number,
                      countsFrom1904_);
}

int Workbook::readRows(const std::string& text,
                       const std::function<void(int, std::span<const TableBuilder::Cell>)>& take,
                       const Task& task) const {
    int line = 0;
    int uncalculated = 0;
    for (SheetXml xml(text); xml.nextStart();) {
        if (xml.name() != u"row") {
            continue;
        }
        line = std::clamp(xml.integer(u"r"), line + 1, std::max(line + 1, 1 << 24));
        if (line % 256 == 0) {
            task.report(std::min(1.0, 1.0 * xml.characterOffset() / text.size()), "Reading rows");
        }
        std::vector<std::pair<std::string, double>> values;
        for (std::size_t column = 0; xml.nextStart(u"row");) {
            if (xml.name() == u"c") {
                column = columnOf(xml.attribute(u"r"), column) + 1;
                const std::string type = xml.attribute(u"t");
                const int style = xml.integer(u"s");
                if (std::string content = xml.textWithin(u"c"); !content.empty()) {
                    values.resize(std::max(values.size(), column), {{}, missingValue});
                    values[column - 1] = cellValue(type, style, std::move(content));
                } else if (xml.sawFormula() && type != "str") {
                    ++uncalculated;
                }
            }
        }
        std::vector<TableBuilder::Cell> cells(values.size());
        std::ranges::transform(values, cells.begin(),
                               [](const auto& v) { return TableBuilder::Cell{v.first, v.second}; });
        take(line, cells);
    }
    return uncalculated;
}

TableFile Workbook::read(int index, const InputSettings& settings, const Task& task) const {
    DecimalMark mark = settings.decimalMark;
    if (mark == DecimalMark::Guess) {
        // Only numbers that were typed as text have a decimal mark.
        DecimalEvidence evidence;
        for (const std::string& text : strings_) {
            evidence.add(trimmed(text));
        }
        const auto addCells = [&](int, std::span<const TableCell> cells) {
            std::ranges::for_each(cells, [&](const TableCell& cell) { evidence.add(trimmed(cell.text)); });
        };
        if (const std::string& xml = part(paths_[index]);
            xml.find("inlineStr") != std::string::npos || xml.find("t=\"str\"") != std::string::npos) {
            readRows(xml, addCells, task);
        }
        mark = evidence.verdict(',');
    }
    TableBuilder builder(mark, settings);
    const int uncalculated =
        readRows(part(paths_[index]), [&](int line, auto cells) { builder.addRow(line, cells); }, task);
    TableFile file = builder.finish();
    if (uncalculated > 0) {
        file.notices.push_back("No result is stored for " + countText(uncalculated, "formula") +
                               ", so those cells are missing. Open the workbook in a spreadsheet program and save it.");
    }
    return file;
}

Book Workbook::book(WorkbookParts parts, const InputSettings& settings, const Task& task) {
    const auto workbook = std::make_shared<const Workbook>(std::move(parts));
    Book book;
    for (int i = 0; i < std::ssize(workbook->names_); ++i) {
        book.sheets.push_back({workbook->names_[i], workbook->hidden_[i], workbook->part(workbook->paths_[i]).size(),
                               [workbook, i, &settings, task] { return workbook->read(i, settings, task); }});
    }
    return book;
}

} // namespace flingbn
