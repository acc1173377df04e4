#include "core/io/tables/read_tables.h"

#include "core/data/text.h"
#include "core/io/byte_source.h"
#include "core/io/tables/delimited.h"
#include "core/io/tables/statistics_files.h"
#include "core/io/tables/workbook.h"

#include <set>

namespace flingbn {

TableFile readTable(const InputFile& file, const InputSettings& settings, InputPreview& preview, const Task& task) {
    const ByteSource source = ByteSource::ofFile(file.path);
    if (source.size() == 0) {
        throw Error("The file is empty.");
    }
    if (file.format != FileFormat::Delimited && file.format != FileFormat::Workbook) {
        return readStatisticsFile(file, settings, task);
    }
    // Workbooks get renamed to .csv and the reverse, so the contents decide.
    const std::string start = source.read(0, std::min(source.size(), 4LL));
    if (start == "\xD0\xCF\x11\xE0") {
        throw Error("This workbook has a password or is in the old xls format. Save it as xlsx without a password.");
    }
    if (start != "PK\3\4") {
        return readDelimited(source.readAll(), settings, task);
    }
    const Workbook workbook(workbookParts(file.path, task));
    preview.sheets = workbook.sheets();
    return workbook.read(settings, preview.sheet, task);
}

Table readTables(const std::vector<InputFile>& files, const InputSettings& settings, InputPreview& preview,
                 Journal& journal, const Task& task) {
    Table table;
    FileNotices notices;
    std::vector<std::string> stems;
    std::vector<std::string> folders;
    for (const InputFile& file : files) {
        const double done = stems.size();
        const auto report = [&](double share, const std::string&) {
            task.report((done + share) / files.size(), "Reading " + file.name);
        };
        report(0, {});
        TableFile read = namingFile(file.name, [&] { return readTable(file, settings, preview, {task.stop, report}); });
        notices.add(file.name, read.notices);
        read.table.sources = {{file.name}};
        table.append(std::move(read.table));
        stems.push_back(file.stem());
        folders.push_back(file.folder);
    }
    notices.flush(journal);
    if (std::set(stems.begin(), stems.end()).size() < stems.size()) {
        stems = namesOf(files);
    }
    addFileColumns(table, stems, folders);
    return table;
}

} // namespace flingbn
