#include "core/import/tables/layout.h"

#include "core/data/error.h"
#include "core/data/text.h"
#include "core/import/tables/cell_values.h"
#include "core/import/tables/row_times.h"
#include "core/import/tables/time_columns.h"
#include "core/prepare/dataset.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace flingbn {
namespace {

constexpr int previewRows = 30;

// The first of the columns with the highest rank above 0.
int bestColumn(const Table& table, const std::function<int(int)>& rank) {
    int best = -1;
    int highest = 0;
    for (int c = 0; c < table.columnCount(); ++c) {
        if (const int own = table.columns[c].describesFile || table.columns[c].empty() ? 0 : rank(c); own > highest) {
            best = c;
            highest = own;
        }
    }
    return best;
}

int namedOr(const Table& table, const std::string& name, const std::function<int(int)>& rank) {
    return name.empty() ? bestColumn(table, rank) : table.require(name);
}

int timeHeaderRank(const Column& column) {
    const std::string key = nameKey(column.name);
    if ((axisNamed(column.name).name == "Time" && !key.starts_with("latency")) ||
        isOneOf(key, {"timepoint", "zeit", "temps", "tiempo"})) {
        return 6;
    }
    const auto isUnit = [](std::string_view word) {
        word.remove_suffix(word.size() > 3 && word.ends_with('s') ? 1 : 0);
        return isOneOf(word, {"day", "week", "month", "year", "hour", "minute", "second", "tag", "woche"});
    };
    if (isUnit(key)) {
        return 5;
    }
    if (holdsDatesOrClocks(column)) {
        return 4;
    }
    if (isOneOf(key, {"visit", "visitnum", "visitnumber", "occasion", "wave", "cycle", "sample", "samplenum", "frame",
                      "period", "session", "date", "latency"})) {
        return 3;
    }
    const std::string lower = lowerCase(column.name);
    const auto timely = [&](std::string_view word) { return isUnit(word) || isOneOf(word, {"time", "visit", "date"}); };
    return key == "age" ? 2 : std::ranges::any_of(words(lower, " _.-()[]"), timely) ? 1 : 0;
}

std::vector<int> subjectOfRows(const Table& table, int column) {
    std::vector<int> subjects = labelsOf(table.columns[column], table.rowCount(), LetterCase::Matters).ofRow;
    for (std::size_t row = 1; row < subjects.size(); ++row) {
        subjects[row] = subjects[row] < 0 ? subjects[row - 1] : subjects[row];
    }
    return subjects;
}

// Calls `test` with each row and the previous row of the same subject, until it holds.
bool anySuccession(const std::vector<int>& subjects, const std::function<bool(int, int)>& test) {
    std::vector<int> previous(subjects.size() + 1, -1);
    for (int row = 0; row < std::ssize(subjects); ++row) {
        if (const int before = std::exchange(previous[subjects[row] + 1], row); before >= 0 && test(before, row)) {
            return true;
        }
    }
    return false;
}

bool changesWithin(const Column& column, const std::vector<int>& subjects) {
    return anySuccession(subjects, [&](int a, int b) {
        const std::string before = column.display(a);
        const std::string after = column.display(b);
        return before != after && !before.empty() && !after.empty();
    });
}

// Without a telling header, ids are words or whole numbers that repeat, in one of the first columns.
int unnamedSubject(const Table& table, const InputSettings& settings) {
    return bestColumn(table, [&](int c) {
        const Column& column = table.columns[c];
        if (c > 2 || timeHeaderRank(column) > 1 || namesGroups(column.name) || c == table.find(settings.time) ||
            (column.texts().empty() && column.number(0) != std::floor(column.number(0)))) {
            return 0;
        }
        const std::size_t count = labelsOf(column, table.rowCount(), LetterCase::Matters).names.size();
        const bool inRuns = column.display(1).empty() || column.display(0) == column.display(1);
        return count > 1 && 2 * count <= table.lines.size() && (inRuns || !column.texts().empty()) ? 1 : 0;
    });
}

void findNameAndValue(const Table& table, const InputSettings& settings, Layout& layout) {
    if (settings.nameColumn == "none") {
        return;
    }
    layout.name = namedOr(table, settings.nameColumn, [&](int c) {
        const std::string key = nameKey(table.columns[c].name);
        const bool named =
            isOneOf(key, {"variable",  "var",       "variablename",   "parameter", "param",  "paramcd",  "channel",
                          "electrode", "sensor",    "sensorposition", "measure",   "test",   "testname", "analyte",
                          "marker",    "biomarker", "feature",        "item",      "region", "roi",      "gene"});
        const bool text = !table.columns[c].texts().empty();
        return c == layout.subject                              ? 0
               : named                                          ? (text ? 3 : 2)
               : text && isOneOf(key, {"name", "key", "label"}) ? 1
                                                                : 0;
    });
    layout.value = namedOr(table, settings.valueColumn, [&](int c) {
        const std::string key = nameKey(table.columns[c].name);
        return isOneOf(key, {"value", "values", "valuenum", "sensorvalue", "aval", "wert"})        ? 2
               : isOneOf(key, {"val", "result", "measurement", "reading", "amplitude", "voltage"}) ? 1
                                                                                                   : 0;
    });
}

void settleNameAndValue(const InputSettings& settings, Layout& layout) {
    if (layout.name >= 0 && layout.value >= 0) {
        return;
    }
    if (!settings.valueColumn.empty() || (!settings.nameColumn.empty() && settings.nameColumn != "none")) {
        throw Error("A table with a row for each value needs both a column of variable names (--name-column) and a "
                    "column of values (--value-column).");
    }
    layout.name = layout.value = -1;
}

void showColumns(const Table& table, const Layout& layout, InputPreview& preview) {
    preview.columns.clear();
    for (int c = 0; c < table.columnCount(); ++c) {
        if (const Column& column = table.columns[c]; !column.describesFile) {
            using enum ColumnRole;
            const ColumnRole role = c == layout.subject ? Subject
                                    : c == layout.time  ? Time
                                    : c == layout.name  ? VariableName
                                    : c == layout.value ? Value
                                                        : Ignored;
            preview.columns.push_back({column.name, role});
            for (int row = 0; row < std::min(previewRows, table.rowCount()); ++row) {
                preview.columns.back().firstCells.push_back(column.display(row));
            }
        }
    }
}

int findTime(const Table& table, const Layout& layout, const std::vector<int>& subjects) {
    return bestColumn(table, [&](int c) {
        const int rank = c == layout.subject || c == layout.value ? 0 : timeHeaderRank(table.columns[c]);
        return rank > 0 && changesWithin(table.columns[c], subjects) ? rank : 0;
    });
}

int findRisingColumn(const Table& table, const Layout& layout, const std::vector<int>& subjects) {
    return bestColumn(table, [&](int c) {
        const Column& column = table.columns[c];
        const bool candidate =
            c != layout.subject && c != layout.value && !numbersRows(table, c) && changesWithin(column, subjects);
        return candidate &&
                       !anySuccession(subjects, [&](int a, int b) { return !(column.number(b) >= column.number(a)); })
                   ? 1
                   : 0;
    });
}

// A guessed column is a group if it is fixed for each subject, or if its values are conditions that each have their own
// run of times. One that changes as time goes on is neither.
int findGroup(const Table& table, const Layout& layout, const std::vector<int>& subjects, Journal& journal) {
    const int group = bestColumn(table, [&](int c) { return namesGroups(table.columns[c].name) ? 1 : 0; });
    if (group < 0 || layout.time < 0) {
        return group;
    }
    const std::vector<int> labels = labelsOf(table.columns[group], table.rowCount(), LetterCase::Ignored).ofRow;
    if (!anySuccession(subjects,
                       [&](int a, int b) { return labels[a] != labels[b] && labels[a] >= 0 && labels[b] >= 0; })) {
        return group;
    }
    const std::vector<int> times = labelsOf(table.columns[layout.time], table.rowCount(), LetterCase::Matters).ofRow;
    std::map<std::pair<int, int>, int> labelAt;
    for (int row = 0; row < table.rowCount(); ++row) {
        if (labels[row] >= 0 &&
            labelAt.try_emplace({subjects[row], times[row]}, labels[row]).first->second != labels[row]) {
            return group;
        }
    }
    journal.notice(inQuotes(table.columns[group].name) + " changes over time within a subject, so it was not taken for "
                                                         "the groups. It can be chosen all the same (--group).");
    return -1;
}

// Reshapes the table, and returns settings under which its new shape needs no guessing.
InputSettings stack(Table& table, const Layout& layout, InputSettings settings) {
    if (layout.subject >= 0) {
        settings.subject = table.columns[layout.subject].name;
    } else if (!table.columns.front().texts().empty() && layout.name != 0) {
        settings.subject = table.columns.front().name;
    } else if (table.sources.size() > 1 || layout.name >= 0) {
        settings.subject = "file";
    } else {
        Column& rows = table.columns.emplace_back();
        settings.subject = rows.name = "(row)";
        for (int row = 0; row < table.rowCount(); ++row) {
            rows.setNumber(row, row + 1);
        }
    }
    table = stackTimeColumns(table);
    settings.time = table.columns.back().name = table.find("time") + 1 == table.columnCount() ? "time" : "(time)";
    return settings;
}

} // namespace

bool numbersRows(const Table& table, int index) {
    const Column& column = table.columns[index];
    const std::string key = nameKey(column.name);
    if (isOneOf(key, {"rownames", "row", "rownumber", "rowid", "unnamed0"}) || column.name == "(column 1)") {
        return true;
    }
    for (int row = 1; row < table.rowCount(); ++row) {
        if (column.number(row) != column.number(row - 1) + 1) {
            return false;
        }
    }
    return table.rowCount() > 3 && (column.number(0) == 0 || column.number(0) == 1);
}

Layout findLayout(Table& table, const InputSettings& settings, InputPreview& preview, Journal& journal) {
    Layout layout;
    showColumns(table, layout, preview);
    const auto subjectRank = [&](int c) {
        const int rank = subjectHeaderRank(table.columns[c].name);
        return rank == 0 || c == table.find(settings.nameColumn) ? 0 : numbersRows(table, c) ? 1 : 1 + rank;
    };
    layout.subject = namedOr(table, settings.subject, subjectRank);
    findNameAndValue(table, settings, layout);
    const bool unnamed = layout.subject < 0;
    const int fallback = unnamed && table.sources.size() == 1 ? unnamedSubject(table, settings) : -1;
    const int subject = !unnamed                                   ? layout.subject
                        : fallback >= 0 && fallback != layout.name ? fallback
                                                                   : table.require("file");
    const std::vector<int> subjects = subjectOfRows(table, subject);
    if (settings.time != "header") {
        layout.time = settings.time.empty() ? findTime(table, layout, subjects) : table.require(settings.time);
    }
    const bool repeats = anySuccession(subjects, [](int, int) { return true; });
    const bool oneRowEach =
        !repeats || (layout.name >= 0 && layout.value < 0) || (unnamed && fallback < 0 && table.sources.size() == 1);
    if (settings.time == "header" || (layout.time < 0 && oneRowEach && hasTimeColumns(table))) {
        preview.timesInHeader = true;
        journal.notice("The numbers in the columns' names were taken for times.");
        return findLayout(table, stack(table, layout, settings), preview, journal);
    }
    layout.subject = subject;
    if (unnamed && !table.columns[subject].describesFile) {
        journal.notice("The column " + inQuotes(table.columns[subject].name) +
                       " was taken to name the subjects. Another can be chosen (--subject).");
    }
    if (const int rising = layout.time < 0 ? findRisingColumn(table, layout, subjects) : -1; rising >= 0) {
        layout.time = rising;
        journal.notice("The column " + inQuotes(table.columns[layout.time].name) +
                       " was taken for time. Another can be chosen (--time).");
    }
    layout.group = settings.group.empty() ? findGroup(table, layout, subjects, journal) : table.find(settings.group);
    layout.trial = bestColumn(table, [&](int c) {
        return c != subject && c != layout.time &&
                       isOneOf(nameKey(table.columns[c].name), {"trial", "trialnumber", "epoch"})
                   ? 1
                   : 0;
    });
    showColumns(table, layout, preview);
    settleNameAndValue(settings, layout);
    showColumns(table, layout, preview);
    if (layout.time < 0) {
        throw Error(repeats ? "No column of times was found. Choose one (--time)."
                            : "Each subject in the column " + inQuotes(table.columns[subject].name) +
                                  " has only one row, so there are no curves. Choose the column that names the "
                                  "subjects (--subject).");
    }
    if (layout.time == layout.subject) {
        throw Error("The column " + inQuotes(table.columns[subject].name) +
                    " cannot give both the subjects and the times.");
    }
    return layout;
}

} // namespace flingbn
