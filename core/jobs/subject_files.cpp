#include "core/jobs/subject_files.h"

#include "core/base/text.h"
#include "core/import/tables/cell_values.h"
#include "core/import/tables/joining.h"
#include "core/io/byte_source.h"
#include "core/io/tables/read_tables.h"
#include "core/io/text_decoding.h"

namespace flingbn {
namespace {

std::string withoutQuotes(std::string_view field) {
    field = trimmed(field);
    const bool quoted = field.size() >= 2 && field.starts_with('"') && field.ends_with('"');
    return std::string(quoted ? field.substr(1, field.size() - 2) : field);
}

} // namespace

InputSettings withListedExclusions(InputSettings settings) {
    const std::string path = std::exchange(settings.excludeFile, {});
    if (path.empty()) {
        return settings;
    }
    const std::string text = namingFile(path, [&] { return decodeText(ByteSource::ofFile(path).readAll()).text; });
    bool first = true;
    for (const std::string_view line : words(text, "\r\n")) {
        const std::size_t end = line.find_first_of(",;\t");
        const std::string name = withoutQuotes(line.substr(0, end));
        if (const bool header = std::exchange(first, false) && subjectHeaderRank(name) > 0; !header && !name.empty()) {
            settings.excludedFor.push_back({name, end == std::string::npos ? "" : withoutQuotes(line.substr(end + 1))});
        }
    }
    return settings;
}

void joinToRecordings(std::vector<ListedRecording>& recordings, const InputSettings& settings, Journal& journal,
                      const Task& task) {
    if (settings.joined.empty()) {
        return;
    }
    Table people{.sources = {{"the recordings"}}};
    people.columns.emplace_back().name = "subject";
    for (const ListedRecording& listed : recordings) {
        people.columns.front().setText(people.rowCount(), listed.recording.person);
        people.lines.push_back(people.rowCount() + 1);
    }
    const InputSettings reading{.encoding = settings.encoding, .decimalMark = settings.decimalMark};
    for (const InputFiles inputs(settings.joined, journal, task); const InputFile& file : inputs.files()) {
        TableFile details =
            namingFile(file.name, [&] { return chosenSheet(openBook(file, reading, task), {}).read(); });
        details.table.sources = {{file.name}};
        joinById(people, details.table, reading, journal);
    }
    for (const Column& column : std::span(people.columns).subspan(1)) {
        for (int row = 0; row < people.rowCount(); ++row) {
            if (const std::string value = column.display(row);
                !value.empty() && !meansMissing(value, settings.missingCodes)) {
                recordings[row].recording.attributes.push_back({column.name, value});
            }
        }
    }
}

} // namespace flingbn
