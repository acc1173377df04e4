#include "core/io/tables/read_tables.h"

#include "core/base/text.h"
#include "core/io/archive.h"
#include "core/io/byte_source.h"
#include "core/io/tables/delimited.h"
#include "core/io/tables/statistics_files.h"
#include "core/io/tables/workbook.h"

#include <algorithm>

namespace flingbn {

Book openBook(const InputFile& file, const InputSettings& settings, const Task& task) {
    const ByteSource source = ByteSource::ofFile(file.path);
    if (source.size() == 0) {
        throw Error("The file is empty.");
    }
    if (file.format == FileFormat::RData) {
        ArchiveReader reader(file.path, ArchiveReader::Kind::CompressedFile);
        return readRData(reader.next() ? reader.readAll(task) : "", task);
    }
    if (file.format != FileFormat::Delimited && file.format != FileFormat::Workbook) {
        return {{{.read = [file, &settings, task] { return readStatisticsFile(file, settings, task); }}}};
    }
    // Workbooks get renamed to .csv and the reverse, so the contents decide.
    const std::string start = source.read(0, std::min(source.size(), 4LL));
    if (start == "\xD0\xCF\x11\xE0") {
        return readOldWorkbook(source.readAll(), settings, task);
    }
    if (start != "PK\3\4") {
        return {{{.read = [source, &settings, task] { return readDelimited(source.readAll(), settings, task); }}}};
    }
    WorkbookParts parts = workbookParts(file.path, task);
    return parts.contains("content.xml") ? readOpenDocument(parts["content.xml"], settings, task)
                                         : Workbook::book(std::move(parts), settings, task);
}

const Book::Sheet& chosenSheet(const Book& book, const std::string& name) {
    if (book.sheets.empty()) {
        throw Error("The workbook has no sheets.");
    }
    if (name.empty() || book.sheets.front().name.empty()) {
        return *std::ranges::max_element(book.sheets, {},
                                         [](const Book::Sheet& sheet) { return std::pair(!sheet.hidden, sheet.size); });
    }
    const int index = findName(namesOf(book.sheets), name);
    if (index < 0) {
        throw Error("There is no sheet named " + inQuotes(name) + ". The sheets are " + listText(namesOf(book.sheets)) +
                    ".");
    }
    return book.sheets[index];
}

} // namespace flingbn
