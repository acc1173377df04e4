#include "core/import/tables/row_selection.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/import/tables/value_checks.h"
#include "core/prepare/selection.h"

#include <cmath>

namespace flingbn {
namespace {

/// Which cells of a column meet its criteria.
struct Judged {
    Labels labels;
    std::vector<signed char> verdicts; ///< For each label: 1 if it passes, 0 if not, and -1 if it means unknown.

    Judged(const Table& table, std::span<const NamedValue> criteria, const InputSettings& settings)
        : labels(labelsOf(table.columns[table.require(criteria[0].name)], table.rowCount(), LetterCase::Ignored)) {
        for (const std::string& label : labels.names) {
            const std::optional<double> number = parseNumber(label);
            const bool unknown = meansMissing(label, settings.missingCodes) ||
                                 (number && isRuledOut(*number, criteria[0].name, settings));
            verdicts.push_back(unknown ? -1 : isWanted(label, criteria[0].name, criteria) ? 1 : 0);
        }
    }
    bool isKnown(int row) const { return labels.ofRow[row] >= 0 && verdicts[labels.ofRow[row]] >= 0; }
    bool passes(int row) const { return labels.ofRow[row] >= 0 && verdicts[labels.ofRow[row]] > 0; }
};

// Each draw may have a row of its own, so a subject's first visit shows in the first row that has a value.
void judgeFirstVisits(std::span<const int> rows, const Table& table, const RowSubjects& subjects,
                      const InputSettings& settings, RowSelection& selection) {
    for (const std::vector<NamedValue>& criteria : criteriaByColumn(settings.whereFirst)) {
        const Judged judged(table, criteria, settings);
        std::vector<char> unknown(subjects.subjects.size(), 1);
        std::vector<char> fails(unknown.size());
        for (const int row : rows) {
            if (const int subject = subjects.ofRow[row];
                judged.isKnown(row) && std::exchange(unknown[subject], 0) != 0) {
                fails[subject] = judged.passes(row) ? 0 : 1;
            }
        }
        selection.failures.push_back({"whose " + criteria[0].name + " was unknown", unknown, Expected::No});
        selection.failures.push_back({"not meeting " + criteriaText(criteria) + " when first measured", fails});
    }
}

std::vector<double> originsInColumn(const Table& table, const RowSubjects& subjects, const RowTimes& times,
                                    const InputSettings& settings, Journal& journal) {
    const RowTimes own = readTimes(table, table.requireAll(settings.timeFrom), settings);
    if (own.dates != times.dates || own.clocks != times.clocks || settings.timeOrigin != TimeOrigin::Guess) {
        throw Error("Time cannot count from " + inQuotes(settings.timeFrom) +
                    (settings.timeOrigin != TimeOrigin::Guess
                         ? " and from another origin too."
                         : ". It and the times must both be dates, or both numbers."));
    }
    std::ranges::for_each(own.notices, [&](const Message& notice) { journal.notice(notice); });
    std::vector<double> origins(subjects.subjects.size(), missingValue);
    for (int row = 0; row < table.rowCount(); ++row) {
        double& origin = origins[subjects.ofRow[row]];
        if (std::abs(origin - own.ofRow[row]) > 0) {
            throw Error("Time cannot count from " + inQuotes(settings.timeFrom) + ", because subject " +
                        inQuotes(subjects.subjects[subjects.ofRow[row]].name) + " has a second value on " +
                        table.place(row) + ".");
        }
        origin = std::isnan(origin) ? own.ofRow[row] : origin;
    }
    journal.step("Time was counted from each subject's " + settings.timeFrom + ".");
    return origins;
}

std::vector<double> usualOrigins(std::span<const int> rows, const RowSubjects& subjects, const RowTimes& times,
                                 const InputSettings& settings, Journal& journal) {
    const bool own =
        settings.timeOrigin == TimeOrigin::FirstVisit || (times.dates && settings.timeOrigin == TimeOrigin::Guess);
    std::vector<double> origins(subjects.subjects.size(), own || times.dates ? HUGE_VAL : 0);
    if (own || times.dates) {
        for (const int row : rows) {
            origins[subjects.ofRow[row]] = std::min(origins[subjects.ofRow[row]], times.ofRow[row]);
        }
        journal.step(own ? "Time was counted from each subject's first visit."
                         : "Time was counted from the earliest date.");
    }
    if (!own && !origins.empty()) {
        origins.assign(origins.size(), std::ranges::min(origins));
    }
    return origins;
}

} // namespace

RowSelection selectRows(std::vector<int>& rows, const Table& table, const RowSubjects& subjects, RowTimes& times,
                        const InputSettings& settings, Journal& journal,
                        const std::function<bool(int)>& describesSubjects) {
    RowSelection selection;
    const long long untimed = std::ranges::count_if(times.ofRow, [](double time) { return std::isnan(time); });
    journal.remove({"row", "without a time", untimed, table.rowCount()}, Expected::Yes);
    const auto dropRowless = [&](const std::string& reason, Expected expected) {
        std::vector<char> rowless(subjects.subjects.size(), 1);
        std::ranges::for_each(rows, [&](int row) { rowless[subjects.ofRow[row]] = 0; });
        selection.failures.push_back({reason, rowless, expected});
    };
    dropRowless("with no row that has a time", Expected::No);
    judgeFirstVisits(rows, table, subjects, settings, selection);
    std::vector<NamedValue> ofRows;
    for (const NamedValue& criterion : settings.where) {
        const int column = table.find(criterion.name);
        (column < 0 || describesSubjects(column) ? selection.ofSubjects : ofRows).push_back(criterion);
    }
    for (const std::vector<NamedValue>& criteria : criteriaByColumn(ofRows)) {
        const Judged judged(table, criteria, settings);
        const long long before = std::ssize(rows);
        if (std::erase_if(rows, [&](int row) { return !judged.passes(row); }); rows.empty()) {
            throw Error("No row has " + criteriaText(criteria) + ". Its values are " + listText(judged.labels.names) +
                        ".");
        }
        journal.remove({"row", "not meeting " + criteriaText(criteria), before - std::ssize(rows), before},
                       Expected::Yes);
        dropRowless("with no row that met " + criteriaText(criteria), Expected::Yes);
        if (std::ssize(rows) < before) {
            journal.notice(inQuotes(criteria[0].name) + " changes within subjects, so single rows were kept. " +
                           "Whole subjects can be chosen by their first visit instead" + flagHint("--where-first") +
                           ".");
        }
    }
    const std::vector<double> origins = settings.timeFrom.empty()
                                            ? usualOrigins(rows, subjects, times, settings, journal)
                                            : originsInColumn(table, subjects, times, settings, journal);
    std::vector<char> unplaced(origins.size());
    std::ranges::transform(origins, unplaced.begin(), [](double origin) { return std::isnan(origin); });
    selection.failures.push_back({"whose " + settings.timeFrom + " was unknown", unplaced, Expected::No});
    for (const int row : rows) {
        const int subject = subjects.ofRow[row];
        times.ofRow[row] = (times.ofRow[row] - (unplaced[subject] != 0 ? 0 : origins[subject])) / times.perUnit;
    }
    return selection;
}

void selectSubjects(Dataset& data, const RowSelection& rows, const InputSettings& settings, Journal& journal) {
    dropRuledOutTraits(data, settings, journal);
    for (const Attribute& trait : data.attributes) {
        CurveSet values(std::vector<Subject>(1), {{trait.name}});
        std::vector<double> numbers;
        for (const std::string& text : subjectHeaderRank(trait.name) > 0 ? std::vector<std::string>() : trait.values) {
            if (const std::optional<double> number = parseNumber(text)) {
                numbers.push_back(*number);
            }
        }
        if (numbers.size() >= 10) {
            values.setCurve(0, 0, std::vector<double>(numbers.size()), numbers);
            noteMissingCodes(values, 0, settings, journal);
        }
    }
    Selection selection(data, journal);
    recordTraits(data, settings, journal.ledger);
    noteUnknownExclusions(selection.exclude(settings), journal);
    // Those without rows go first, since nothing else is known of them.
    for (const RowSelection::Failure& failure : rows.failures) {
        selection.leaveOut(failure.reason, [&](int s) { return failure.subjects[s] != 0; }, failure.expected);
    }
    selection.keepWhere(rows.ofSubjects);
    data.keepSubjects(selection.kept());
}

void noteMissingCodes(const CurveSet& curves, int variable, const InputSettings& settings, Journal& journal) {
    const std::string& name = curves.variables()[variable].name;
    std::vector<std::string> codes;
    std::string argument;
    for (const double code : likelyMissingCodes(curves, variable)) {
        if (!isRuledOut(code, name, settings)) {
            argument.append(codes.empty() ? "" : ",").append(significantText(code, 12));
            codes.push_back(significantText(code, 12));
        }
    }
    if (!codes.empty()) {
        journal.notice(inQuotes(name) + (codes.size() == 1 ? " has the value " : " has the values ") + fullList(codes) +
                       ", far from its others. If that means unknown, name " +
                       (codes.size() == 1 ? "it as a code" : "them as codes") + " for missing values" +
                       missingCodeHint(name, argument) + ".");
    }
}

void noteRepeats(long long count, const InputSettings& settings, Journal& journal) {
    const std::string text = "Values of the same subject, variable and time were " + repeatsText(settings) + " (" +
                             countText(count, "repeat") + ").";
    journal.notice(text);
    journal.step(text);
}

} // namespace flingbn
