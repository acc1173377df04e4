#include "core/import/tables/joining.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/import/tables/cell_values.h"
#include "core/import/tables/row_subjects.h"

#include <algorithm>
#include <functional>
#include <map>
#include <set>

namespace flingbn {
namespace {

// With no ids of their own, rows belong to their file or sheet.
std::vector<int> keyColumns(const Table& table, const InputSettings& settings) {
    const int id = idColumn(table, settings);
    return !settings.subject.empty()
               ? table.requireAll(settings.subject)
               : std::vector{id >= 0 ? id : table.require(table.find("sheet") >= 0 ? "sheet" : "file")};
}

} // namespace

int idColumn(const Table& table, const InputSettings& settings) {
    if (const int named = table.find(split(settings.subject, '+').back()); named >= 0 && !settings.subject.empty()) {
        return named;
    }
    const auto best = std::ranges::max_element(table.columns, {},
                                               [](const Column& column) { return subjectHeaderRank(column.name); });
    return subjectHeaderRank(best->name) > 0 ? static_cast<int>(best - table.columns.begin()) : -1;
}

int columnHolding(const Table& details, const std::vector<std::string>& ids) {
    std::set<std::string> known;
    std::ranges::transform(ids, std::inserter(known, known.end()), looseId);
    std::vector<int> found;
    for (int c = 0; c < details.columnCount(); ++c) {
        const Labels labels = labelsOf(details.columns[c], details.rowCount(), LetterCase::Matters);
        const auto shared =
            std::ranges::count_if(labels.names, [&](const auto& id) { return known.contains(looseId(id)); });
        const bool holds = std::ssize(labels.names) == details.rowCount() &&
                           2 * shared > std::min(std::ssize(known), std::ssize(labels.names));
        found.insert(found.end(), holds ? 1 : 0, c);
    }
    if (found.size() != 1) {
        throw Error("No column of " + details.sources.front().name + " was recognised as the subjects' ids, such as " +
                    inQuotes(ids.front()) + ". Its columns are " + listText(namesOf(details.columns)) +
                    ". Head the right one \"id\".");
    }
    return found.front();
}

bool hasOneRowEach(const Table& table, int idColumn) {
    return std::ssize(labelsOf(table.columns[idColumn], table.rowCount(), LetterCase::Matters).names) ==
           table.rowCount();
}

std::vector<Piece> takeSubjectTables(std::vector<Piece>& pieces, const InputSettings& settings) {
    std::map<std::string, int> uses;
    for (const Piece& piece : pieces) {
        std::ranges::for_each(piece.table.columns, [&](const Column& column) { ++uses[lowerCase(column.name)]; });
    }
    const auto describesSubjects = [&](const Piece& piece) {
        const int id = idColumn(piece.table, settings);
        const auto own = std::ranges::count_if(piece.table.columns, [&](const Column& column) {
            return &column - piece.table.columns.data() != id && uses[lowerCase(column.name)] == 1;
        });
        return piece.joined || (id >= 0 && 2 * own >= piece.table.columnCount() && hasOneRowEach(piece.table, id));
    };
    auto details = pieces.size() > 1 ? std::ranges::stable_partition(pieces, std::not_fn(describesSubjects)).begin()
                                     : pieces.end();
    if (details == pieces.begin()) { // the widest is then the main one
        std::iter_swap(details++, std::ranges::max_element(pieces, {}, [](const Piece& p) {
                           return std::pair(!p.joined, p.table.columnCount());
                       }));
    }
    std::vector<Piece> taken(std::make_move_iterator(details), std::make_move_iterator(pieces.end()));
    pieces.erase(details, pieces.end());
    return taken;
}

void joinById(Table& table, const Table& details, const InputSettings& settings, Journal& journal) {
    const std::string& name = details.sources.front().name;
    std::vector<int> keys = keyColumns(table, settings);
    std::vector<int> own(keys.size());
    std::ranges::transform(keys, own.begin(), [&](int key) { return details.find(table.columns[key].name); });
    if (std::ranges::count(own, -1) > 0) {
        keys = {keys.back()};
        own = {idColumn(details, settings)};
    }
    const Labels ids = peopleOfRows(table, keys);
    if (own.front() < 0) {
        own = {columnHolding(details, ids.names)};
    }
    const Labels listed = peopleOfRows(details, own);
    std::map<std::string, int> exact;
    std::map<std::string, int> loose;
    for (int row = 0; row < details.rowCount(); ++row) {
        const std::string id = listed.ofRow[row] < 0 ? "" : listed.names[listed.ofRow[row]];
        if (!exact.try_emplace(id, row).second) {
            throw Error("A table of subjects has one row for each, but " + inQuotes(id) + " comes again on " +
                        details.place(row) + ".");
        }
        loose.try_emplace(looseId(id), row);
    }
    std::vector<int> rowOf;
    std::vector<std::string> lacking;
    for (const std::string& id : ids.names) {
        rowOf.push_back(exact.contains(id) ? exact[id] : loose.contains(looseId(id)) ? loose[looseId(id)] : -1);
        lacking.insert(lacking.end(), rowOf.back() < 0 ? 1 : 0, id);
    }
    if (lacking.size() == ids.names.size()) {
        throw Error(name + " has a row for each of " + listText(listed.names, 3) + ", by its column " +
                    inQuotes(details.joinedNames(own)) + ", but the subjects are " + listText(ids.names, 3) +
                    ". If another column holds the ids, head it as in the main table. Otherwise give both tables "
                    "the same ids, or leave it out.");
    }
    limits::require(1.0 * table.rowCount() * (table.columnCount() + details.columnCount()), limits::values, "cells");
    std::vector<std::string> added;
    for (const Column& from : details.columns) {
        if (std::ranges::count(own, &from - details.columns.data()) > 0) {
            continue;
        }
        added.push_back(table.find(from.name) < 0 ? from.name : from.name + " (" + name + ")");
        Column& to = table.columns.emplace_back();
        to.name = added.back();
        to.valueLabels = from.valueLabels;
        for (int row = 0; row < table.rowCount(); ++row) {
            if (const int source = ids.ofRow[row] < 0 ? -1 : rowOf[ids.ofRow[row]]; source >= 0) {
                to.copyCell(row, from, source);
            }
        }
    }
    journal.notice(
        name + " was joined by " + inQuotes(details.joinedNames(own)) + ", and adds " + fullList(added) + "." +
        (lacking.empty() ? ""
                         : " It lacks " + countText(std::ssize(lacking), "subject") + ": " + fullList(lacking) + "."));
}

} // namespace flingbn
