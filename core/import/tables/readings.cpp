#include "core/import/tables/readings.h"

#include "core/base/text.h"
#include "core/import/tables/column_names.h"
#include "core/import/tables/row_subjects.h"
#include "core/io/tables/date_cells.h"
#include "core/prepare/dataset.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

constexpr std::size_t mostConditions = 6;

// How much it counts against a reading that it gives a column a part.
constexpr double headerSaysSo = 1;
constexpr double headerHints = 2;
constexpr double contentsSuggest = 3;
constexpr double merelyPossible = 4;

struct Neighbours {
    const Table& table;
    const TableReading& from;
    const InputSettings& settings;
    std::vector<TableReading> found;

    Layout& add(ColumnRole topic, double doubt, const Message& notice) {
        found.push_back({from.layout, from.timeDoubt, from.otherDoubt + doubt, from.notices});
        found.back().notices[topic] = notice;
        return found.back().layout;
    }

    std::string toldApartBy(int column) const {
        return "Values of one subject and time are told apart by " + columnPhrase(table.columns[column]);
    }

    // A part of unknown length, such as a beep, lies between days and hours.
    void extendTime(int column, double doubt) {
        std::vector<int> time = from.layout.time;
        time.push_back(column);
        std::ranges::stable_sort(time, std::greater(), [&](int c) {
            const double seconds = secondsOfHeader(table.columns[c].name);
            return holdsKind(table.columns[c], TimeLabel::Kind::Date) ? HUGE_VAL
                   : holdsDatesOrClocks(table.columns[c])             ? 3600
                   : seconds > 0                                      ? seconds
                                                                      : secondsPerDay / 2;
        });
        add(ColumnRole::Time, doubt,
            "The times are from " + inQuotes(table.joinedNames(time)) + ", because " +
                inQuotes(table.joinedNames(from.layout.time)) +
                " alone repeats within a subject. Others can be chosen" + flagHint("--time") + ".")
            .time = time;
    }

    void extendSubject(int column, double doubt) {
        Layout& layout = add(ColumnRole::Subject, doubt,
                             "The same ids recur under several values of " + columnPhrase(table.columns[column]) +
                                 ", so both together name a subject. If they are the same people, choose the id alone" +
                                 flagHint("--subject") + ".");
        layout.subject.insert(layout.subject.begin(), column);
    }

    // A country is the subject only if no ids stand beside it, but a patient stays one however many samples there are.
    void trySubject(int column) {
        const Column& own = table.columns[column];
        const std::string& current = table.columns[from.layout.subject.back()].name;
        if ((!namesSites(own.name) && !endsLikeId(own.name)) || variableNameRank(own) > 1 ||
            !changesWithin(own, from.series)) {
            return;
        }
        const std::vector<int> ids = peopleOfRows(table, {column}).ofRow;
        if (std::ranges::any_of(from.layout.subject, [&](int c) { return changesWithin(table.columns[c], ids); }) ||
            (namesSites(own.name) && subjectHeaderRank(current) > 2)) {
            if (namesSites(own.name) || subjectHeaderRank(own.name) > 1) {
                extendSubject(column, namesSites(own.name) ? 0.2 : headerHints);
            }
        } else if (subjectHeaderRank(current) <= 2) {
            add(ColumnRole::Subject, namesSites(current) ? -headerSaysSo : headerHints,
                inQuotes(own.name) + " was taken to name the subjects, since there are several in each " +
                    inQuotes(table.joinedNames(from.layout.subject)) + ". Another can be chosen" +
                    flagHint("--subject") + ".")
                .subject = {column};
        }
    }

    // One column of measurements, and one of labels beside it, are a row for each value.
    void nameVariables(int column, double doubt) {
        Layout& layout =
            add(ColumnRole::VariableName, doubt,
                toldApartBy(column) + ", so it was taken to name variables" + flagHint("--name-column") + ".");
        layout.name.push_back(column);
        layout.value = from.repeats.onlyMeasured;
        layout.unit = unitColumnOf(table, settings);
    }

    void tryTeller(int column) {
        const Column& own = table.columns[column];
        const Labels labels = labelsOf(own, table.rowCount(), LetterCase::Ignored);
        const int rank = saysTimes(own) ? timeRank(own) : 0;
        // 1, 2, 3 under an unknown header could count anything.
        const bool counts = own.texts().empty() && labels.names.size() > 2 && rank == 0 && variableNameRank(own) == 0 &&
                            !endsLikeId(own.name) && !namesSites(own.name) && !namesGroups(own.name) &&
                            !namesPartsOfTime(own.name);
        if (settings.time.empty() &&
            (counts || namesPartsOfTime(own.name) || rank == NamesUnit || holdsDatesOrClocks(own))) {
            extendTime(column, counts ? merelyPossible : 2.5);
        }
        const int measured = from.repeats.onlyMeasured;
        if (settings.nameColumn.empty() && measured >= 0 && std::ranges::none_of(table.columns, &Column::holdsDoses) &&
            !namesGroups(own.name) && rank < CountsVisits &&
            (!own.describesFile || (from.layout.name.empty() && valueRank(table.columns[measured].name) > 0))) {
            nameVariables(column, counts ? merelyPossible : variableNameRank(own) > 1 ? headerSaysSo : contentsSuggest);
        }
        if (labels.names.size() > mostConditions && counts && settings.subject.empty()) {
            extendSubject(column, merelyPossible);
        } else if (labels.names.size() <= mostConditions && settings.group.empty() && from.layout.group < 0 &&
                   !own.describesFile && 4 * std::ssize(from.repeats.pairs) >= std::min(table.rowCount(), 40'000)) {
            add(ColumnRole::Group, merelyPossible,
                toldApartBy(column) + " (" + listText(labels.names) + "), so each is a group. Keep one" +
                    flagHint("--where") + ", choose other groups" + flagHint("--group") + ", or average them" +
                    flagHint("--average-repeats") + ".")
                .group = column;
        }
    }
};

} // namespace

TableReading withTimesFrom(const Table& table, const TableReading& reading, const TimeSource& source) {
    TableReading other{reading.layout, source.doubt};
    other.layout.time = source.columns;
    other.layout.trial = std::ranges::count(source.columns, reading.layout.trial) > 0 ? -1 : reading.layout.trial;
    other.notices[ColumnRole::Time] = inQuotes(table.joinedNames(reading.layout.time)) +
                                      (reading.repeats.pairs.empty() ? " goes up and down" : " repeats") +
                                      " within subjects, so " + inQuotes(table.joinedNames(source.columns)) +
                                      " was taken for time. Another can be chosen" + flagHint("--time") + ".";
    return other;
}

std::vector<TableReading> neighbouringReadings(const Table& table, const TableReading& reading,
                                               const InputSettings& settings) {
    Neighbours neighbours{table, reading, settings};
    for (int c = 0; c < table.columnCount() && settings.subject.empty(); ++c) {
        if (!reading.layout.uses(c)) {
            neighbours.trySubject(c);
        }
    }
    std::ranges::for_each(reading.repeats.tellers, [&](int c) { neighbours.tryTeller(c); });
    return std::move(neighbours.found);
}

} // namespace flingbn
