#include "core/import/tables/pieces.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/import/tables/cell_values.h"
#include "core/import/tables/column_names.h"
#include "core/import/tables/joining.h"
#include "core/import/tables/value_checks.h"
#include "core/io/tables/read_tables.h"

#include <algorithm>
#include <map>
#include <set>

namespace flingbn {
namespace {

std::set<std::string> headersOf(const Table& table) {
    std::set<std::string> headers;
    std::ranges::for_each(table.columns, [&](const Column& column) { headers.insert(lowerCase(column.name)); });
    return headers;
}

std::set<std::string> measuredHeaders(const Table& table, const InputSettings& settings) {
    std::set<std::string> headers;
    for (const Column& column : table.columns) {
        if (&column - table.columns.data() != idColumn(table, settings) && timeRank(column) == 0) {
            headers.insert(lowerCase(column.name));
        }
    }
    return headers;
}

// Whether a sheet goes on where the main one ends, and is not another version of it or a page of notes.
bool belongsWith(const Table& main, const Table& other, const InputSettings& settings) {
    const int mainId = idColumn(main, settings);
    const int otherId = idColumn(other, settings);
    if (mainId < 0 || otherId < 0) {
        return headersOf(main) == headersOf(other) || (otherId >= 0 && hasOneRowEach(other, otherId));
    }
    const std::vector<std::string> ids = labelsOf(main.columns[mainId], main.rowCount(), LetterCase::Matters).names;
    const std::set<std::string> known(ids.begin(), ids.end());
    const bool shared =
        std::ranges::any_of(labelsOf(other.columns[otherId], other.rowCount(), LetterCase::Matters).names,
                            [&](const std::string& id) { return known.contains(id); });
    const std::set<std::string> measured = measuredHeaders(main, settings);
    const std::set<std::string> own = measuredHeaders(other, settings);
    const bool hasTime = measured.size() + 1 < main.columns.size();
    if (headersOf(main) == headersOf(other)) {
        return !shared || !hasTime || measured.size() == 1 ||
               (hasOneRowEach(main, mainId) && hasOneRowEach(other, otherId));
    }
    const auto alsoMeasured = [&](const std::string& header) { return measured.contains(header); };
    const bool sameKeys = std::ranges::all_of(
        headersOf(main), [&](const auto& header) { return measured.contains(header) || other.find(header) >= 0; });
    return shared && ((hasOneRowEach(other, otherId) &&
                       (!hasTime || 2 * std::ranges::count_if(own, alsoMeasured) < std::ssize(own))) ||
                      (sameKeys && std::ranges::none_of(own, alsoMeasured)));
}

class PieceReader {
public:
    PieceReader(const InputSettings& settings, InputPreview& preview) : settings_(settings), preview_(preview) {}

    std::vector<Piece> pieces;
    FileNotices notices;

    void add(const InputFile& file, bool joined, const Task& task) {
        const InputSettings plain;
        const InputSettings& settings = joined ? plain : settings_;
        const Book book = openBook(file, settings, task);
        const bool all = settings.sheet == "all" && findName(namesOf(book.sheets), "all") < 0;
        const std::string asked = all ? "" : settings.sheet;
        const Book::Sheet& main = chosenSheet(book, asked);
        if (!joined) {
            preview_.sheets = main.name.empty() ? std::vector<std::string>() : namesOf(book.sheets);
            preview_.sheet = main.name;
        }
        std::map<const Book::Sheet*, TableFile> taken;
        const Table& first = (taken[&main] = main.read()).table;
        std::vector<std::string> unread;
        for (const Book::Sheet& sheet :
             std::span(book.sheets).first(all || (settings.sheet.empty() && !joined) ? book.sheets.size() : 0)) {
            if (std::optional<TableFile> other = &sheet == &main || sheet.hidden ? std::nullopt : tableOf(sheet);
                other && (all || belongsWith(first, other->table, settings))) {
                taken[&sheet] = std::move(*other);
            } else if (&sheet != &main) {
                unread.push_back(sheet.name);
            }
        }
        std::vector<std::string> names;
        for (auto& [sheet, read] : taken) {
            names.push_back(sheet->name);
            addPiece(file, taken.size() > 1 ? sheet->name : "", joined, std::move(read));
        }
        if (!unread.empty() || (names.size() > 1 && !all)) {
            notices.add(file.name, {(names.size() == 1 ? "Of the sheets " + fullList(namesOf(book.sheets)) +
                                                             ", the largest visible one was read: " + main.name
                                                       : "The sheets " + listText(names) + " were read together" +
                                                             (unread.empty() ? "" : ", and not " + listText(unread))) +
                                    ". Another can be chosen" + flagHint("--sheet") + "."});
        }
        preview_.sheet = names.size() > 1 ? "all" : preview_.sheet;
    }

private:
    // A sheet of notes or charts is no table, and the notice names it as unread.
    static std::optional<TableFile> tableOf(const Book::Sheet& sheet) {
        try {
            return sheet.read();
        } catch (const Error&) {
            return std::nullopt;
        }
    }

    void addPiece(const InputFile& file, const std::string& sheet, bool joined, TableFile read) {
        const std::string name = sheet.empty() ? file.name : "sheet " + inQuotes(sheet) + " of " + file.name;
        std::ranges::for_each(read.table.columns, [&](Column& column) {
            dropLabelledCodes(column, read.table.rowCount(), settings_, read.notices);
        });
        notices.add(name, read.notices);
        read.table.sources = {{name}};
        pieces.push_back({std::move(read.table), file, sheet, joined});
    }

    const InputSettings& settings_;
    InputPreview& preview_;
};

// A code means what its own file says. Where files disagree, the labels take the codes' place.
void spellOutConflictingLabels(std::vector<Piece>& pieces, Journal& journal) {
    std::map<std::pair<std::string, double>, std::string> labelOf;
    std::map<std::pair<std::string, std::string>, double> codeOf;
    std::set<std::string> conflicting;
    for (const Piece& piece : pieces) {
        for (const Column& column : piece.table.columns) {
            for (const auto& [code, label] : column.valueLabels) {
                if (const std::string key = lowerCase(column.name);
                    !sameIgnoringCase(labelOf.try_emplace({key, code}, label).first->second, label) ||
                    codeOf.try_emplace({key, label}, code).first->second != code) {
                    conflicting.insert(key);
                }
            }
        }
    }
    for (Piece& piece : pieces) {
        for (Column& column : piece.table.columns) {
            if (conflicting.contains(lowerCase(column.name))) {
                journal.notice("The files give the codes of " + inQuotes(column.name) +
                               " different labels, so each file's own labels were used.");
                Column spelled;
                spelled.name = column.name;
                for (int row = 0; row < piece.table.rowCount(); ++row) {
                    const std::string text = column.display(row);
                    text.empty() ? void() : spelled.setText(row, text);
                }
                column = std::move(spelled);
            }
        }
    }
}

Table stacked(std::vector<Piece> pieces, const InputSettings& settings, Journal& journal) {
    std::vector<std::string> stems;
    std::vector<std::string> names;
    std::vector<std::string> sheets;
    std::vector<std::string> folders;
    Table table;
    for (Piece& piece : pieces) {
        if (const int id = idColumn(piece.table, settings),
            known = table.sources.empty() ? -1 : idColumn(table, settings);
            id >= 0 && known >= 0 && table.find(piece.table.columns[id].name) < 0 &&
            piece.table.find(table.columns[known].name) < 0) {
            journal.notice(inQuotes(piece.table.columns[id].name) + " was taken for the same ids as " +
                           inQuotes(table.columns[known].name) + ".");
            piece.table.columns[id].name = table.columns[known].name;
        }
        for (const Column& column : piece.table.columns) {
            if (const int same = column.unit.empty() ? -1 : table.find(column.name);
                same >= 0 && !table.columns[same].unit.empty() &&
                !sameIgnoringCase(table.columns[same].unit, column.unit)) {
                journal.notice(inQuotes(column.name) + " is in " + table.columns[same].unit + ", but in " +
                               column.unit + " in " + piece.table.sources.front().name + ". Convert them to one unit.");
            }
        }
        table.append(std::move(piece.table));
        stems.push_back(piece.file.stem());
        names.push_back(piece.file.name);
        sheets.push_back(piece.sheet);
        folders.push_back(piece.file.folder);
    }
    addSourceColumn(table, "file",
                    std::set(stems.begin(), stems.end()).size() < std::set(names.begin(), names.end()).size() ? names
                                                                                                              : stems);
    addSourceColumn(table, "folder", folders);
    if (std::ranges::count(sheets, "") < std::ssize(sheets)) {
        addSourceColumn(table, "sheet", sheets);
    }
    return table;
}

} // namespace

Table readPieces(const std::vector<InputFile>& files, const InputSettings& settings, InputPreview& preview,
                 Journal& journal, const Task& task) {
    const auto joined =
        settings.joined.empty() ? nullptr : std::make_unique<InputFiles>(settings.joined, journal, task);
    const std::vector<InputFile> none;
    const std::vector<InputFile>& sides = joined ? joined->files() : none;
    PieceReader reader(settings, preview);
    for (const InputFile& file : files) {
        const auto report = [&](double share, const std::string&) {
            task.report((&file - files.data() + share) / files.size(), "Reading " + file.name);
        };
        report(0, {});
        if (std::ranges::count(sides, file.path, &InputFile::path) == 0 || files.size() == 1) {
            namingFile(file.name, [&] { reader.add(file, false, {task.stop, report}); });
        }
    }
    std::ranges::for_each(
        sides, [&](const InputFile& file) { namingFile(file.name, [&] { reader.add(file, true, {task.stop}); }); });
    reader.notices.flush(journal);

    std::vector<Piece> pieces = std::move(reader.pieces);
    const std::vector<Piece> details = takeSubjectTables(pieces, settings);
    spellOutConflictingLabels(pieces, journal);
    Table table = stacked(std::move(pieces), settings, journal);
    std::ranges::for_each(details, [&](const Piece& piece) { joinById(table, piece.table, settings, journal); });
    return table;
}

} // namespace flingbn
