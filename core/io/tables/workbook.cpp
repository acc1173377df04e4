#include "core/io/tables/workbook.h"

#include "core/data/limits.h"
#include "core/data/number_text.h"
#include "core/data/text.h"
#include "core/io/archive.h"
#include "core/io/tables/cell_numbers.h"
#include "core/io/tables/date_cells.h"

#include <QXmlStreamReader>
#include <cmath>

namespace flingbn {
namespace {

class Xml : public QXmlStreamReader {
public:
    explicit Xml(const std::string& text)
        : QXmlStreamReader(QByteArray::fromRawData(text.data(), std::ssize(text))), empty_(text.empty()) {}

    /// Moves to the next start tag, stopping at the end of the element `within`.
    bool nextStart(QStringView within = {}) {
        while (!empty_ && !atEnd()) {
            if (readNext() == StartElement) {
                return true;
            }
            if (isEndElement() && name() == within) {
                return false;
            }
        }
        if (hasError()) {
            throw flingbn::Error("The workbook is damaged: " + errorString().toStdString());
        }
        return false;
    }

    /// Whatever its namespace, which differs between the strict and transitional formats.
    std::string attribute(QStringView wanted) const {
        for (const QXmlStreamAttribute& entry : attributes()) {
            if (entry.name() == wanted) {
                return entry.value().toString().toStdString();
            }
        }
        return {};
    }

    int integer(QStringView wanted) const { return QByteArray::fromStdString(attribute(wanted)).toInt(); }

    /// The value or the runs of text inside an element, without formulas and phonetic guides.
    std::string textWithin(QStringView element) {
        QString text;
        while (nextStart(element)) {
            if (name() == u"t" || name() == u"v") {
                text += readElementText();
            } else if (name() == u"rPh") {
                skipCurrentElement();
            }
        }
        return text.replace("_x000D_", "").toStdString();
    }

private:
    bool empty_;
};

// The letters of a number format that stand for something: those outside quotes, escapes, colours and locales.
std::string formatLetters(const std::string& format) {
    const std::string code = lowerCase(format);
    std::string letters;
    for (std::size_t i = 0; i < code.size(); ++i) {
        if (code[i] == '"' || (code[i] == '[' && code[i + 1] != 'h')) {
            i = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
        } else if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
            ++i;
        } else {
            letters += code[i];
        }
    }
    return letters;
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
    readSheetList();
    readSharedStrings();
    readStyles();
}

const std::string& Workbook::part(const std::string& path) const {
    static const std::string none;
    const auto entry = parts_.find(lowerCase(path));
    return entry == parts_.end() ? none : entry->second;
}

void Workbook::readSheetList() {
    std::map<std::string, std::string> targets;
    for (Xml xml(part("xl/_rels/workbook.xml.rels")); xml.nextStart();) {
        const std::string target = xml.attribute(u"Target");
        targets[xml.attribute(u"Id")] = target.starts_with('/') ? target.substr(1) : "xl/" + target;
    }
    for (Xml xml(part("xl/workbook.xml")); xml.nextStart();) {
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

void Workbook::readSharedStrings() {
    for (Xml xml(part("xl/sharedStrings.xml")); xml.nextStart();) {
        if (xml.name() == u"si") {
            strings_.push_back(xml.textWithin(u"si"));
        }
    }
}

void Workbook::readStyles() {
    std::map<int, std::string> formats;
    for (Xml xml(part("xl/styles.xml")); styles_.empty() && xml.nextStart();) {
        if (xml.name() == u"numFmt") {
            formats[xml.integer(u"numFmtId")] = formatLetters(xml.attribute(u"formatCode"));
        } else if (xml.name() == u"cellXfs") {
            while (xml.nextStart(u"cellXfs")) {
                if (xml.name() != u"xf") {
                    continue;
                }
                // Formats below 164 are built in; 27 to 36 and 50 to 58 are East Asian dates.
                const int id = xml.integer(u"numFmtId");
                const auto within = [id](int first, int last) { return id >= first && id <= last; };
                const std::string& letters = formats[id];
                const bool clock = within(18, 21) || within(32, 33) || within(45, 47) ||
                                   letters.find_first_of("hs") != std::string::npos;
                const bool date = within(14, 17) || id == 22 || within(27, 31) || within(34, 36) || within(50, 58) ||
                                  letters.find_first_of("dy") != std::string::npos;
                styles_.push_back(date ? Style::Date : clock ? Style::Duration : Style::Number);
            }
        }
    }
}

int Workbook::chooseSheet(const std::string& wanted) const {
    if (!wanted.empty()) {
        const int index = findName(names_, wanted);
        if (index < 0) {
            throw Error("There is no sheet named " + inQuotes(wanted) + ". The sheets are " + listText(names_) + ".");
        }
        return index;
    }
    const auto merit = [&](int i) { return std::pair(!hidden_[i], part(paths_[i]).size()); };
    int best = 0;
    for (int i = 1; i < std::ssize(names_); ++i) {
        best = merit(i) > merit(best) ? i : best;
    }
    return best;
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
    switch (style >= 0 && style < std::ssize(styles_) ? styles_[style] : Style::Number) {
    case Style::Date:
        // Day 60 is a 29 February 1900 that never was.
        return {dateCell(*number - (countsFrom1904_ ? 24'107 : *number < 60 ? 25'568 : 25'569)), missingValue};
    case Style::Duration:
        return {durationCell(*number * 86'400), missingValue};
    default:
        return {{}, *number};
    }
}

void Workbook::readRows(const std::string& text,
                        const std::function<void(int, std::span<const TableBuilder::Cell>)>& take,
                        const Task& task) const {
    int line = 0;
    for (Xml xml(text); xml.nextStart();) {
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
                }
            }
        }
        std::vector<TableBuilder::Cell> cells(values.size());
        std::ranges::transform(values, cells.begin(),
                               [](const auto& v) { return TableBuilder::Cell{v.first, v.second}; });
        take(line, cells);
    }
}

TableFile Workbook::read(const InputSettings& settings, std::string& sheet, const Task& task) const {
    const int index = chooseSheet(settings.sheet);
    sheet = names_[index];
    DecimalMark mark = settings.decimalMark;
    if (mark == DecimalMark::Guess) {
        // Only numbers that were typed as text have a decimal mark.
        DecimalEvidence evidence;
        for (const std::string& text : strings_) {
            evidence.add(trimmed(text));
        }
        mark = evidence.verdict(',');
    }
    TableBuilder builder(mark, settings.subject);
    readRows(part(paths_[index]), [&](int line, auto cells) { builder.addRow(line, cells); }, task);
    TableFile file = builder.finish();
    if (settings.sheet.empty() && names_.size() > 1) {
        file.notices.push_back("Of the sheets " + listText(names_) + ", the largest was read: " + sheet +
                               ". Another can be chosen (--sheet).");
    }
    return file;
}

} // namespace flingbn
