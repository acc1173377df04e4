#include "core/import/tables/proposal.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/import/tables/column_names.h"
#include "core/import/tables/row_subjects.h"
#include "core/prepare/dataset.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <ranges>
#include <utility>

namespace flingbn {
namespace {

class Proposal {
public:
    Proposal(Table& table, const InputSettings& settings, InputPreview& preview, Journal& journal)
        : table_(table), settings_(settings), preview_(preview), journal_(journal) {}

    ProposedLayout run() {
        showLayout(table_, layout_, preview_);
        chooseSubject();
        chooseNameAndValue();
        chooseTime();
        layout_.group = settings_.group.empty() ? guessGroup() : table_.find(settings_.group);
        layout_.trial = best([&](int c) { return !layout_.uses(c) && namesTrials(table_.columns[c].name) ? 1 : 0; });
        showLayout(table_, layout_, preview_);
        settleNameAndValue();
        showLayout(table_, layout_, preview_);
        requireTimes();
        return {layout_, sources_};
    }

private:
    // The first of the columns with the highest rank above 0.
    int best(const std::function<int(int)>& rank) const {
        int found = -1;
        for (int c = 0, highest = 0; c < table_.columnCount(); ++c) {
            if (const int own = table_.columns[c].describesFile || table_.columns[c].empty() ? 0 : rank(c);
                own > highest) {
                found = c;
                highest = own;
            }
        }
        return found;
    }

    static std::vector<int> listOf(int column) { return std::vector(column < 0 ? 0 : 1, column); }
    std::vector<int> people() const { return peopleOfRows(table_, layout_.subject).ofRow; }

    // In a table with a row for each visit, an id that never repeats only numbers the rows.
    void chooseSubject() {
        const bool wide = !TimeColumns(table_, settings_).entries.empty();
        const int headed = best([&](int c) {
            const int rank = subjectHeaderRank(table_.columns[c].name);
            // A device's id, which some rows lack, is no subject's.
            if (rank == 0 || c == table_.find(settings_.nameColumn) ||
                (rank == 1 && table_.columns[c].display(0).empty())) {
                return 0;
            }
            const bool unique =
                !wide && rank < 4 && !anySuccession(peopleOfRows(table_, {c}).ofRow, [](int, int) { return true; });
            return unique || numbersRows(table_, c) ? 1 : 1 + rank;
        });
        layout_.subject = settings_.subject.empty() ? listOf(headed) : table_.requireAll(settings_.subject);
        headed_ = !layout_.subject.empty();
    }

    // Without a telling header, ids are words or whole numbers that repeat, in one of the first columns.
    int unheadedSubject() const {
        return best([&](int c) {
            const Column& column = table_.columns[c];
            if (c > 2 || timeRank(column) > HintsAtTime || nameKey(column.name).ends_with("type") ||
                namesGroups(column.name) || c == table_.find(settings_.time) ||
                (column.texts().empty() && column.number(0) != std::floor(column.number(0)))) {
                return 0;
            }
            const std::size_t count = labelsOf(column, table_.rowCount(), LetterCase::Matters).names.size();
            const bool inRuns = column.display(1).empty() || column.display(0) == column.display(1);
            return count > 1 && 2 * count <= table_.lines.size() && (inRuns || !column.texts().empty()) ? 1 : 0;
        });
    }

    void chooseNameAndValue() {
        if (settings_.nameColumn == "none") {
            return;
        }
        layout_.name =
            settings_.nameColumn.empty()
                ? listOf(best([&](int c) { return layout_.uses(c) ? 0 : variableNameRank(table_.columns[c]); }))
                : table_.requireAll(settings_.nameColumn);
        layout_.value = settings_.valueColumn.empty()
                            ? best([&](int c) { return layout_.uses(c) ? 0 : valueRank(table_.columns[c].name); })
                            : table_.require(settings_.valueColumn);
    }

    void settleNameAndValue() {
        if (!layout_.name.empty() && layout_.value >= 0) {
            layout_.unit = unitColumnOf(table_, settings_);
        } else if (!settings_.valueColumn.empty() || !isOneOf(settings_.nameColumn, {"", "none"})) {
            throw Error("A table with a row for each value needs both a column of variable names" +
                        flagHint("--name-column") + " and a column of values" + flagHint("--value-column") + ".");
        } else {
            layout_.name.clear();
            layout_.value = -1;
        }
    }

    // The files, or the sheets if there is only one file.
    std::vector<int> pieceColumns() const {
        const int sheet = table_.find("sheet");
        const int file = table_.require("file");
        return {sheet >= 0 && table_.columns[sheet].describesFile && table_.columns[file].texts().size() == 1 ? sheet
                                                                                                              : file};
    }

    void chooseTime() {
        const int unheaded = headed_ || table_.sources.size() > 1 ? -1 : unheadedSubject();
        if (!headed_) {
            layout_.subject = unheaded >= 0 && !layout_.uses(unheaded) ? std::vector{unheaded} : pieceColumns();
        }
        if (settings_.time == "header") {
            stack();
        } else if (!settings_.time.empty()) {
            chooseGivenTime();
        } else {
            guessTime(!headed_ && unheaded < 0 && table_.sources.size() == 1);
        }
        if (!headed_ && !preview_.timesInHeader && !table_.columns[layout_.subject.front()].describesFile) {
            journal_.notice("The column " + inQuotes(table_.joinedNames(layout_.subject)) +
                            " was taken to name the subjects. Another can be chosen" + flagHint("--subject") + ".");
        }
    }

    void chooseGivenTime() {
        const int column = table_.find(settings_.time);
        const TimeColumns headers(table_, settings_);
        const auto isOwnTime = [&](const TimeColumns::Entry& entry) {
            return sameIgnoringCase(entry.variable, settings_.time);
        };
        if (column < 0 && settings_.time == "row") {
            layout_.time = rowOrder(table_, seriesOfRows(table_, layout_));
        } else if (column < 0 && std::ranges::any_of(headers.entries, isOwnTime)) {
            stack();
            layout_.time = table_.requireAll(settings_.time);
        } else {
            layout_.time = column >= 0 && table_.columns[column].describesFile
                               ? std::vector{addTimesOfNames(table_, column)}
                               : table_.requireAll(settings_.time);
        }
    }

    void guessTime(bool rowsAreSubjects) {
        const std::vector<int> subjects = people();
        const TimeColumns headers(table_, settings_);
        const std::vector<TimeSource> sources = timeSources(table_, layout_, subjects, headers);
        const auto take = [&](auto first) {
            sources_.assign(first, sources.end());
            layout_.time = first->columns;
        };
        const auto rising = std::ranges::find(sources, 0, [&](const TimeSource& source) {
            return source.columns.size() > 1 ? 1 : timeRank(table_.columns[source.columns.front()]);
        });
        // "Day 1" and "date2" are themselves waves, not columns of times, and "time" may head a row of times.
        if (const int first = sources.empty() || rising == sources.begin() ? -1 : sources.front().columns.front();
            first >= 0 && (!headers.holds(first) || timeRank(table_.columns[first]) > HoldsTimes) &&
            (saysTimes(table_.columns[first]) || !headers.onlyTimes())) {
            take(sources.begin());
            return;
        }
        const bool wide = !headers.entries.empty();
        if (!headers.onlyTimes()) {
            layout_.time = timesOfPieces(table_, layout_.value < 0 ? subjects : seriesOfRows(table_, layout_));
        }
        if (!layout_.time.empty()) {
            journal_.notice("The names of the files or sheets were taken for times.");
            return;
        }
        const bool oneRowEach = rowsAreSubjects || !anySuccession(subjects, [](int, int) { return true; }) ||
                                (!layout_.name.empty() && layout_.value < 0);
        if (wide && (oneRowEach || headers.onlyTimes())) {
            stack();
            return;
        }
        if (rising != sources.end()) {
            take(rising);
            journal_.notice("The column " + inQuotes(table_.joinedNames(layout_.time)) +
                            " was taken for time. Another can be chosen" + flagHint("--time") + ".");
        } else if (wide && headed_ && labelsTellRowsApart(subjects, headers)) {
            stack();
        } else if (!sources.empty()) {
            take(sources.begin());
        } else if (!headed_ && table_.sources.size() > 1 && anySuccession(subjects, [](int, int) { return true; })) {
            layout_.time = rowOrder(table_, seriesOfRows(table_, layout_));
            journal_.notice("No column gives times, so each subject's rows were taken to be evenly spaced, from 1. One "
                            "can be chosen" +
                            flagHint("--time") + ".");
        }
    }

    // As where a subject has a row for each variable, eye or condition.
    bool labelsTellRowsApart(const std::vector<int>& subjects, const TimeColumns& headers) const {
        return std::ranges::any_of(std::views::iota(0, table_.columnCount()), [&](int c) {
            const Column& column = table_.columns[c];
            return !headers.holds(c) &&
                   (!column.texts().empty() || namesGroups(column.name) || namesSites(column.name) ||
                    namesTrials(column.name)) &&
                   changesWithin(column, subjects);
        });
    }

    void stack() {
        std::string subject = table_.joinedNames(layout_.subject);
        if (!headed_ && !table_.columns.front().texts().empty() && layout_.roleOf(0) != ColumnRole::VariableName &&
            (timeRank(table_.columns.front()) < NamesTime || table_.sources.size() == 1)) {
            subject = table_.columns.front().name;
        } else if (!headed_ && (table_.sources.size() > 1 || !layout_.name.empty())) {
            subject = table_.joinedNames(pieceColumns());
        } else if (!headed_) {
            rowOrder(table_, std::vector<int>(table_.rowCount()));
            subject = table_.columns.back().name = "(row)";
        }
        const TimeColumns headers(table_, settings_);
        preview_.timesInHeader = true;
        for (int c = 0; c < table_.columnCount() && table_.columnCount() <= 500; ++c) {
            const auto entry = std::ranges::find(headers.entries, c, &TimeColumns::Entry::column);
            if (!table_.columns[c].describesFile && layout_.roleOf(c) != ColumnRole::Subject) {
                preview_.variableOf.push_back(
                    {table_.columns[c].name, entry == headers.entries.end() ? "" : entry->variable});
                preview_.timeOf.insert(preview_.timeOf.end(),
                                       entry == headers.entries.end() &&
                                               std::ranges::count(headers.entries, table_.columns[c].name,
                                                                  &TimeColumns::Entry::variable) > 0
                                           ? 1
                                           : 0,
                                       {table_.columns[c].name});
            }
        }
        table_ = stackTimeColumns(table_, headers, settings_, journal_);
        layout_ = {.subject = table_.requireAll(subject), .time = {table_.columnCount() - 1}};
        chooseNameAndValue();
        const std::vector<int> own =
            settings_.time.empty() ? ownTimes(table_, layout_, seriesOfRows(table_, layout_)) : std::vector<int>();
        if (!own.empty() || !isOneOf(settings_.time, {"", "header"})) {
            table_.columns.back().describesFile = true;
        }
        if (own.empty() && isOneOf(settings_.time, {"", "header"})) {
            journal_.notice("The numbers in the columns' names were taken for times.");
        } else if (!own.empty()) {
            layout_.time = own;
            journal_.notice("Each wave's own " + inQuotes(table_.joinedNames(own)) +
                            " was taken for its time. The waves' numbers can be used instead" +
                            flagHint("--time header") + ".");
        }
    }

    // "control." on one line is "control", if nothing but case and punctuation tells them apart.
    void unifySpellings(Column& column) {
        std::vector<int> uses(column.texts().size() + 1);
        std::ranges::for_each(std::views::iota(0, table_.rowCount()),
                              [&](int row) { ++uses[column.textIndex(row) + 1]; });
        std::map<std::string, int> usual;
        const auto keyOf = [&](int text) {
            return lowerCase(trimmed(column.texts()[text].substr(0, column.texts()[text].find_last_not_of(".,;") + 1)));
        };
        for (int text = 0; text < std::ssize(column.texts()); ++text) {
            int& known = usual.try_emplace(keyOf(text), text).first->second;
            known = uses[text + 1] > uses[known + 1] ? text : known;
        }
        if (usual.size() == column.texts().size()) {
            return;
        }
        Column unified;
        unified.name = column.name;
        for (int row = 0; row < table_.rowCount(); ++row) {
            const int text = column.textIndex(row);
            const int meant = text < 0 ? text : usual[keyOf(text)];
            if (text < 0 || sameIgnoringCase(column.texts()[text], column.texts()[meant])) {
                unified.copyCell(row, column, row);
                continue;
            }
            unified.setText(row, column.texts()[meant]);
            if (std::exchange(uses[text + 1], 0) > 0) {
                journal_.notice("In " + inQuotes(column.name) + ", " + inQuotes(column.texts()[text]) + " on " +
                                table_.place(row) + " was taken for " + inQuotes(column.texts()[meant]) + ".");
            }
        }
        column = std::move(unified);
    }

    // A guessed column is a group if it is fixed for each subject, or if its values are conditions that each have their
    // own run of times. One that changes as time goes on is neither.
    int guessGroup() {
        const int group = best([&](int c) { return !layout_.uses(c) && namesGroups(table_.columns[c].name) ? 1 : 0; });
        if (group < 0 || layout_.time.empty()) {
            return group;
        }
        unifySpellings(table_.columns[group]);
        const std::vector<int> subjects = people();
        const Labels groups = labelsOf(table_.columns[group], table_.rowCount(), LetterCase::Ignored);
        const std::vector<int>& labels = groups.ofRow;
        std::pair<int, int> change;
        if (!anySuccession(subjects, [&](int a, int b) {
                return change = {a, b}, labels[a] != labels[b] && labels[a] >= 0 && labels[b] >= 0;
            })) {
            return group;
        }
        const std::vector<int> times = peopleOfRows(table_, layout_.time).ofRow;
        std::map<std::pair<int, int>, int> labelAt;
        for (int row = 0; row < table_.rowCount(); ++row) {
            if (labels[row] >= 0 &&
                labelAt.try_emplace({subjects[row], times[row]}, labels[row]).first->second != labels[row]) {
                return group;
            }
        }
        journal_.notice(inQuotes(table_.columns[group].name) + " changes over time within a subject, first from " +
                        inQuotes(groups.names[labels[change.first]]) + " on " + table_.place(change.first) + " to " +
                        inQuotes(groups.names[labels[change.second]]) +
                        ", so it was not taken for the groups. It can be chosen all the same" + flagHint("--group") +
                        ".");
        return -1;
    }

    void requireTimes() const {
        const std::string subject = inQuotes(table_.joinedNames(layout_.subject));
        if (layout_.time.empty()) {
            throw Error(anySuccession(people(), [](int, int) { return true; })
                            ? "No column of times was found. Choose one, or the order of the rows" +
                                  flagHint("--time COLUMN or --time row") + "."
                            : "Each subject in the column " + subject +
                                  " has only one row, and no headers name times, so there are no curves. Choose the "
                                  "column that names the subjects" +
                                  flagHint("--subject") + ", or say what each column holds" +
                                  flagHint("--time header, --variable-of") + ".");
        }
        if (std::ranges::find_first_of(layout_.time, layout_.subject) != layout_.time.end()) {
            throw Error("The column " + subject + " cannot give both the subjects and the times.");
        }
    }

    Table& table_;
    const InputSettings& settings_;
    InputPreview& preview_;
    Journal& journal_;
    Layout layout_;
    std::vector<TimeSource> sources_;
    bool headed_ = false; ///< Whether the settings or a header name the subjects' column.
};

} // namespace

ProposedLayout proposeLayout(Table& table, const InputSettings& settings, InputPreview& preview, Journal& journal) {
    return Proposal(table, settings, preview, journal).run();
}

} // namespace flingbn
