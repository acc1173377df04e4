#include "core/import/tables/row_subjects.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/visits.h"
#include "core/import/tables/cell_values.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

void requireIds(const Table& table, const Column& column, Journal& journal) {
    const Labels ids = labelsOf(column, table.rowCount(), LetterCase::Matters);
    int carried = 0;
    for (int row = 0; row < table.rowCount(); ++row) {
        if (ids.ofRow[row] >= 0) {
            continue;
        }
        if (row == 0 || !column.display(row).empty() ||
            std::ranges::binary_search(table.sources, row, {}, &Table::Source::firstRow)) {
            throw Error("The column " + inQuotes(column.name) + " names no subject on " + table.place(row) +
                        ". Fill it in or remove the row.");
        }
        ++carried;
    }
    if (carried > 0) {
        journal.notice("Where " + inQuotes(column.name) + " is empty (" + countText(carried, "row") +
                       "), the subject above was taken.");
    }
}

// Returns whether there are any.
bool handleSimilarIds(const Table& table, const Layout& layout, bool merge, Labels& people, Journal& journal) {
    std::unordered_map<std::string, int> firstLike;
    std::vector<int> first(people.names.size());
    for (int p = 0; p < std::ssize(first); ++p) {
        first[p] = firstLike.try_emplace(looseId(people.names[p]), p).first->second;
    }
    const auto similar = std::ranges::find_if(people.ofRow, [&](int person) { return first[person] != person; });
    if (similar == people.ofRow.end()) {
        return false;
    }
    journal.notice(
        "In " + inQuotes(table.joinedNames(layout.subject)) + ", " + inQuotes(people.names[*similar]) + " on " +
        table.place(static_cast<int>(similar - people.ofRow.begin())) + " differs from " +
        inQuotes(people.names[first[*similar]]) + " only in letter case or leading zeros. " +
        (merge ? "Such ids were taken for one subject."
               : "Such ids were kept apart. If they are one subject, merge them" + flagHint("--merge-ids") + "."));
    std::ranges::for_each(people.ofRow, [&](int& person) { person = merge ? first[person] : person; });
    return true;
}

// The column's labels, with a person's last carried over empty cells; or none, unless some person has several.
Labels labelsWithinPeople(const Table& table, int column, const Labels& people) {
    if (column < 0) {
        return {};
    }
    Labels labels = labelsOf(table.columns[column], table.rowCount(), LetterCase::Ignored);
    std::vector<int> last(people.names.size(), -1);
    bool several = false;
    for (int row = 0; row < table.rowCount(); ++row) {
        int& known = last[people.ofRow[row]];
        int& label = labels.ofRow[row];
        several = several || (known >= 0 && label >= 0 && label != known);
        known = label = label < 0 ? known : label;
    }
    return several ? labels : Labels();
}

int labelAt(const Labels& labels, int row) {
    return labels.ofRow.empty() ? -1 : labels.ofRow[row];
}

} // namespace

Labels peopleOfRows(const Table& table, const std::vector<int>& columns) {
    Labels people;
    for (const int column : columns) {
        Labels part = labelsOf(table.columns[column], table.rowCount(), LetterCase::Matters);
        for (std::size_t row = 1; row < part.ofRow.size(); ++row) {
            part.ofRow[row] = part.ofRow[row] < 0 ? part.ofRow[row - 1] : part.ofRow[row];
        }
        people = joinedLabels(std::move(people), part);
    }
    return people;
}

RowSubjects findSubjects(const Table& table, const Layout& layout, const InputSettings& settings, Journal& journal) {
    std::ranges::for_each(layout.subject, [&](int column) { requireIds(table, table.columns[column], journal); });
    Labels people = peopleOfRows(table, layout.subject);
    const bool similarIds = handleSimilarIds(table, layout, settings.mergeIds, people, journal);
    const Labels conditions = labelsWithinPeople(table, layout.group, people);
    Labels trials = labelsWithinPeople(table, layout.trial, people);
    RowSubjects result{.similarIds = similarIds};
    result.averagesTrials =
        !trials.names.empty() &&
        (settings.sample == SampleUnit::Averages || (settings.sample == SampleUnit::Guess && people.names.size() > 1));
    if (result.averagesTrials) {
        trials = {};
    } else if (!trials.names.empty() && people.names.size() > 1) {
        journal.notice(pooledTrialsNotice);
    }
    if (!conditions.names.empty()) {
        journal.notice("Some ids appear under more than one " + inQuotes(table.columns[layout.group].name) +
                       ". Each was taken for one person under several conditions, and comparisons will be paired.");
    }

    std::map<std::array<int, 3>, int> known;
    std::vector<Subject> subjects;
    std::array<int, 3> previous = {-1, -1, -1};
    for (int row = 0; row < table.rowCount(); ++row) {
        const std::array key = {people.ofRow[row], labelAt(conditions, row), labelAt(trials, row)};
        if (std::exchange(previous, key) == key) {
            result.ofRow.push_back(result.ofRow.back());
            continue;
        }
        const auto [entry, added] = known.try_emplace(key, static_cast<int>(subjects.size()));
        if (added) {
            limits::require(known.size(), limits::subjects, "subjects");
            const std::string name = people.names[key[0]] + (key[2] < 0 ? "" : " trial " + trials.names[key[2]]);
            const std::string person = key[1] < 0 && key[2] < 0 ? "" : people.names[key[0]];
            subjects.push_back({key[1] < 0 ? name : pairedName(name, conditions.names[key[1]]), {}, person});
        }
        result.ofRow.push_back(entry->second);
    }

    // Sorted, so that the order of the rows cannot change a result.
    std::vector<int> order(subjects.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, [&](int a, int b) { return naturalLess(subjects[a].name, subjects[b].name); });
    std::vector<int> rank(order.size());
    for (const int subject : order) {
        rank[subject] = static_cast<int>(result.subjects.size());
        result.subjects.push_back(std::move(subjects[subject]));
    }
    for (int& subject : result.ofRow) {
        subject = rank[subject];
    }
    return result;
}

void cutIntoPieces(RowSubjects& subjects, RowTimes& times, std::span<const int> rows, double length, Journal& journal) {
    const std::string span =
        significantText(length, 6) +
        (times.axis.unit.empty() ? "" : " " + (length == 1 && times.dates ? "day" : times.axis.unit));
    std::vector<Subject> pieces;
    std::vector<int> pieceOfRow(subjects.ofRow.size());
    std::pair<int, double> current = {-1, 0};
    const auto timeOf = [&](int row) { return times.ofRow[row]; };
    double origin = !rows.empty() && timeOf(std::ranges::min(rows, {}, timeOf)) == 1 ? 1 : 0; // days that count from 1
    for (const int row : rows) {
        if (times.dates && subjects.ofRow[row] != current.first) {
            origin = std::floor(times.ofRow[row] / times.perUnit) * times.perUnit;
        }
        const double index = std::floor((times.ofRow[row] - origin) / (length * times.perUnit) + 1e-9);
        if (const std::pair own(subjects.ofRow[row], index); std::exchange(current, own) != own) {
            limits::require(pieces.size() + 1, limits::subjects, "pieces",
                            "Make them longer" + flagHint("--segment") + ".");
            Subject& piece = pieces.emplace_back(subjects.subjects[own.first]);
            piece.person = piece.person.empty() ? piece.name : piece.person;
            piece.name += (span == "1 day" ? " day " : " epoch ") + fixedText(index + 1, 0);
        }
        pieceOfRow[row] = static_cast<int>(pieces.size()) - 1;
        times.ofRow[row] = std::round((times.ofRow[row] - origin - index * length * times.perUnit) * 1e9) / 1e9 + 0.0;
    }
    if (pieces.size() == rows.size()) {
        throw Error("Pieces of " + span + " hold one time each, so there are no curves. Make them longer" +
                    flagHint("--segment") + ".");
    }
    if (subjects.subjects.size() > 1) {
        journal.notice(pooledTrialsNotice);
    }
    journal.step("Each record was cut into pieces of " + span + (times.dates ? ", from midnight" : "") +
                 ", and those were the sample.");
    subjects.subjects = std::move(pieces);
    std::ranges::copy(pieceOfRow, subjects.ofRow.begin());
    times.dates = false; // they have their origins now
}

} // namespace flingbn
