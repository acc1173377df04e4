#include "core/results/sample_tables.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/variable_names.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace flingbn {
namespace {

using MembersByGroup = std::map<std::string, std::vector<int>, decltype(&naturalLess)>;

MembersByGroup analysedByGroup(const Ledger& ledger) {
    MembersByGroup groups(naturalLess);
    std::ranges::for_each(ledger.analysed(), [&](int m) { groups[ledger.members[m].group].push_back(m); });
    return groups;
}

std::vector<double> sortedNumbers(const Ledger::Column& column, const std::vector<int>& members) {
    std::vector<double> numbers;
    for (const int m : members) {
        if (const std::optional<double> number = parseNumber(column.values[m])) {
            numbers.push_back(*number);
        }
    }
    std::ranges::sort(numbers);
    return numbers;
}

// By linear interpolation, as R and NumPy do by default.
double sortedQuantile(const std::vector<double>& sorted, double share) {
    const double place = share * (sorted.size() - 1);
    const auto below = static_cast<std::size_t>(place);
    return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)], place - below);
}

/// A way to stand out: beyond 3.5 robust standard deviations (Iglewicz and Hoaglin 1993), and by enough to matter where
/// nearly all are alike.
struct Oddity {
    const char* column;
    const char* words;
    double side;
    double leastShare; ///< Of the median.
    double leastAmount;
};

std::vector<std::string> odditiesOf(const Ledger& ledger) {
    std::vector<std::string> found(ledger.members.size());
    for (const auto& [name, words, side, leastShare, leastAmount] :
         {Oddity{measure::missing, "many missing", 1, 0, 20}, Oddity{measure::epochsKept, "few epochs", -1, 0.3, 0},
          Oddity{measure::repaired, "many repairs", 1, 0, 2}, Oddity{measure::components, "many components", 1, 0, 2},
          Oddity{measure::amplitude, "large amplitude", 1, 0.5, 0},
          Oddity{measure::amplitude, "small amplitude", -1, 0.5, 0}}) {
        const Ledger::Column* const column = ledger.column(name, Ledger::Kind::Measure);
        std::vector<double> numbers = column ? sortedNumbers(*column, ledger.leftAfter(0)) : std::vector<double>();
        if (numbers.size() < 5) {
            continue;
        }
        const double median = sortedQuantile(numbers, 0.5);
        std::ranges::for_each(numbers, [=](double& number) { number = std::abs(number - median); });
        std::ranges::sort(numbers);
        const double limit = std::max({3.5 * 1.4826 * sortedQuantile(numbers, 0.5), leastShare * median, leastAmount});
        for (std::size_t m = 0; m < found.size(); ++m) {
            if (side * (parseNumber(column->values[m]).value_or(median) - median) > limit) {
                found[m].append(found[m].empty() ? "" : ", ").append(words);
            }
        }
    }
    return found;
}

// Three significant digits or one decimal, whichever says more; but from 1000 up, whole numbers.
std::string roundedText(double value) {
    return std::abs(value) >= 1000 ? fixedText(value, 0) : significantText(value, std::abs(value) >= 100 ? 4 : 3);
}

std::string shareOfKnown(long long count, long long known) {
    return known == 0 ? "–" : std::to_string(count) + " (" + fixedText(100.0 * count / known, 1) + "%)";
}

void addDescription(const Ledger::Column& column, const std::string& title, const std::vector<std::vector<int>>& groups,
                    NumberTable& table) {
    constexpr std::size_t mostCodes = 5;
    constexpr std::size_t mostWords = 12;
    const auto addRow = [&](const std::string& name, const auto& cellOf) {
        std::vector<NumberCell>& row = table.rows.emplace_back(1, name);
        std::ranges::transform(groups, std::back_inserter(row), cellOf);
    };
    const auto countOf = [&](const std::vector<int>& members, const std::string& value) {
        return std::ranges::count(members, value, [&](int m) -> const std::string& { return column.values[m]; });
    };
    std::set<std::string, decltype(&naturalLess)> levels(naturalLess);
    for (const std::vector<int>& members : groups) {
        std::ranges::for_each(members, [&](int m) { levels.insert(column.values[m]); });
    }
    const bool incomplete = levels.erase("") > 0;
    const bool numeric = std::ranges::all_of(levels, [](const auto& level) { return parseNumber(level).has_value(); });
    const bool whole = numeric && std::ranges::all_of(
                                      levels, [](const auto& level) { return std::fmod(*parseNumber(level), 1) == 0; });
    if (levels.empty() || (column.kind == Ledger::Kind::Trait && numeric && levels.size() == 1) ||
        (!numeric && levels.size() > mostWords)) {
        return;
    }
    if (!numeric || (whole && levels.size() <= mostCodes && column.kind != Ledger::Kind::Measure)) {
        for (const std::string& level : levels) {
            addRow(std::string(title).append(": ").append(level), [&](const std::vector<int>& members) {
                return shareOfKnown(countOf(members, level), std::ssize(members) - countOf(members, ""));
            });
        }
    } else {
        addRow(title, [&](const std::vector<int>& members) {
            const std::vector<double> numbers = sortedNumbers(column, members);
            const auto at = [&](double share) { return roundedText(sortedQuantile(numbers, share)); };
            return numbers.empty() ? "–" : at(0.5) + " (" + at(0.25) + " to " + at(0.75) + ")";
        });
    }
    if (incomplete) {
        addRow(title + ": unknown",
               [&](const std::vector<int>& members) { return std::to_string(countOf(members, "")); });
    }
}

std::vector<std::string> membersLines(const Ledger& ledger, const std::vector<int>& members) {
    const int people = ledger.peopleAmong(members);
    const bool recordings = ledger.column(measure::amplitude, Ledger::Kind::Measure) != nullptr;
    // The conditions of those who were left out before their events were read are not known.
    const bool known = std::ranges::none_of(members, [&](int m) { return ledger.members[m].group.empty(); });
    return {
        (recordings || ledger.paired() ? peopleText(people) : countText(people, "subject")) +
        (people < std::ssize(members) && known ? " (" + countText(std::ssize(members), "person-condition") + ")" : "")};
}

std::vector<std::string> analysedLines(const Ledger& ledger, const std::vector<int>& members) {
    std::vector<std::string> lines = membersLines(ledger, members);
    for (const auto& [name, noun] : {std::pair(measure::epochsKept, "epoch"), std::pair(measure::visits, "visit")}) {
        if (const Ledger::Column* const column = ledger.column(name, Ledger::Kind::Measure)) {
            const std::vector<double> counts = sortedNumbers(*column, members);
            lines.push_back(countText(std::llround(std::accumulate(counts.begin(), counts.end(), 0.0)), noun));
        }
    }
    return lines;
}

} // namespace

NumberTable ledgerTable(const Ledger& ledger) {
    NumberTable table{.columns = {"subject", "group", "status", "reason", "stands_out"}};
    const std::vector<std::string> odd = odditiesOf(ledger);
    for (const auto& [person, group, removal] : ledger.members) {
        table.rows.push_back({person, group, removal < 0 ? "analysed" : "excluded",
                              removal < 0 ? "" : ledger.removals[removal].reason, odd[table.rows.size()]});
    }
    for (const Ledger::Kind kind : {Ledger::Kind::Measure, Ledger::Kind::Trait}) {
        for (const Ledger::Column& column : ledger.columns) {
            if (column.kind != kind) {
                continue;
            }
            table.columns.push_back(column.name + (findName(table.columns, column.name) < 0 ? "" : " (in the files)"));
            const bool numeric = std::ranges::all_of(column.values, [](const std::string& value) {
                return value.empty() ||
                       (parseNumber(value) && !(value.size() > 1 && value[0] == '0' && isDigit(value[1])));
            });
            for (std::size_t m = 0; m < table.rows.size(); ++m) {
                table.rows[m].push_back(numeric ? NumberCell(parseNumber(column.values[m]).value_or(NAN))
                                                : column.values[m]);
            }
        }
    }
    std::ranges::stable_sort(table.rows, naturalLess,
                             [](const auto& row) -> const std::string& { return std::get<std::string>(row[0]); });
    return table;
}

ColumnWords ledgerColumnWords(const std::string& column) {
    static const std::map<std::string, ColumnWords> known = {
        {"subject", {"Subject"}},
        {"group", {"Group"}},
        {"status", {"Status"}},
        {"reason", {"Reason"}},
        {"stands_out", {"Stands out", "More than 3.5 robust standard deviations from the others."}},
        {measure::visits, {"Visits", "Measurements are one visit until a variable is measured again.", 0}},
        {measure::followUp, {"Follow-up", "Follow-up runs from the first measurement to the last."}},
        {measure::missing, {"Missing (%)", "Missing is the share of variables not measured at the visits."}},
        {measure::epochs, {"Epochs", "", 0}},
        {measure::epochsKept, {"Epochs kept", "", 0}},
        {measure::threshold, {"Threshold (µV)", "The threshold is the person's own, for rejecting epochs.", 0}},
        {measure::repaired, {"Channels repaired", "", 0}},
        {measure::components, {"Components removed", "", 0}},
        {measure::amplitude,
         {"Amplitude (µV)",
          "Amplitude is the median channel's robust standard deviation from 1 to 40 Hz, before cleaning."}}};
    const auto found = known.find(column);
    return found == known.end() ? ColumnWords{column, {}, 2} : found->second;
}

PaperTable printedLedger(const Ledger& ledger) {
    const NumberTable all = ledgerTable(ledger);
    const auto measures = std::ranges::count(ledger.columns, Ledger::Kind::Measure, &Ledger::Column::kind);
    PaperTable printed{{{"Subject", "Group"}}};
    for (const std::string& column : std::span(all.columns).subspan(5, measures)) {
        const ColumnWords words = ledgerColumnWords(column);
        printed.table.columns.push_back(words.heading);
        printed.note.append(words.meaning).append(words.meaning.empty() ? "" : " ");
    }
    printed.table.columns.emplace_back("Remark");
    for (const std::vector<NumberCell>& row : all.rows) {
        std::vector<NumberCell>& cells = printed.table.rows.emplace_back(row.begin(), row.begin() + 2);
        for (int c = 5; c < 5 + measures; ++c) {
            const double* const value = std::get_if<double>(&row[c]);
            cells.emplace_back(
                !value || std::isnan(*value) ? "–" : fixedText(*value, ledgerColumnWords(all.columns[c]).decimals));
        }
        const auto& reason = std::get<std::string>(row[3]);
        cells.push_back(reason.empty() ? row[4] : "Excluded: " + reason);
    }
    return printed;
}

PaperTable descriptiveTable(const Ledger& ledger, const CurveSet& curves) {
    PaperTable described{{{"Characteristic"}},
                         "Median (first to third quartile), or number (percentage of those for whom it is known)."};
    std::vector<std::vector<int>> groups;
    const auto addGroup = [&](const std::string& name, const std::vector<int>& members) {
        described.table.columns.push_back(name + " (n = " + std::to_string(members.size()) + ")");
        groups.push_back(members);
    };
    const MembersByGroup byGroup = analysedByGroup(ledger);
    for (const auto& [name, members] : byGroup) {
        addGroup(!name.empty() ? name : byGroup.size() > 1 ? "No group" : "All", members);
    }
    if (const std::vector<int> all = ledger.analysed();
        byGroup.size() > 1 && ledger.peopleAmong(all) == std::ssize(all)) {
        addGroup("All", all);
    }
    const std::vector<std::string> names = namesOf(curves.variables());
    const std::vector<std::string> shown = shownNames(curves.variables());
    const TimeAxis& axis = curves.timeAxis();
    const std::string timeUnit = axis.unit.empty() && !sameIgnoringCase(axis.name, "time") ? axis.name : axis.unit;
    const auto withUnit = [](const std::string& name, const std::string& unit) {
        return unit.empty() ? name : name + " (" + unit + ")";
    };
    for (const Ledger::Kind kind : {Ledger::Kind::Trait, Ledger::Kind::FirstValue, Ledger::Kind::Measure}) {
        for (const Ledger::Column& column : ledger.columns) {
            const int v = findName(names, column.name);
            if (column.kind == kind && kind == Ledger::Kind::Measure) {
                const ColumnWords words = ledgerColumnWords(column.name);
                addDescription(column, withUnit(words.heading, column.name == measure::followUp ? timeUnit : ""),
                               groups, described.table);
                described.note.append(words.meaning.empty() ? "" : " ").append(words.meaning);
            } else if (column.kind == kind) {
                const std::string title = v < 0 ? column.name : withUnit(shown[v], measuredUnit(curves.variables()[v]));
                addDescription(column, kind == Ledger::Kind::Trait ? title : title + ", first value", groups,
                               described.table);
            }
        }
    }
    return described;
}

SampleFlow sampleFlow(const Ledger& ledger) {
    SampleFlow flow{.counts = {{"step", "unit", "reason", "before", "removed", "after", "people_after"}}};
    const std::vector<Ledger::Removal>& removals = ledger.removals;
    for (std::size_t r = 0; r < removals.size(); ++r) {
        const auto& [unit, reason, count, among] = removals[r];
        if (r == 0 || unit != removals[r - 1].unit) {
            std::vector<std::string> lines = membersLines(ledger, ledger.leftAfter(r));
            if (r > 0 && !removals[r - 1].unit.empty()) {
                lines.push_back(countText(removals[r - 1].among - removals[r - 1].count, removals[r - 1].unit));
            }
            lines.insert(lines.end(), unit.empty() ? 0 : 1, countText(among, unit));
            flow.stages.push_back({lines});
        }
        flow.stages.back().removed.push_back(unit.empty() ? removalText(ledger, r)
                                                          : countText(count, unit) + " " + reason);
        if (const Ledger::Column* const kept = ledger.column(measure::epochsKept, Ledger::Kind::Measure);
            kept && unit.empty()) {
            const std::vector<double> counts = sortedNumbers(*kept, ledger.removedBy(r));
            if (const long long lost = std::llround(std::accumulate(counts.begin(), counts.end(), 0.0)); lost > 0) {
                flow.stages.back().removed.back().append(", with ").append(countText(lost, "epoch"));
            }
        }
        flow.counts.rows.push_back({r + 1.0,
                                    !unit.empty()     ? unit
                                    : ledger.paired() ? "person-condition"
                                                      : "subject",
                                    reason, 1.0 * among, 1.0 * count, 1.0 * (among - count),
                                    1.0 * ledger.peopleAmong(ledger.leftAfter(r + 1))});
    }
    if (flow.stages.empty()) {
        flow.stages.push_back({membersLines(ledger, ledger.analysed())});
    }
    flow.stages.push_back({analysedLines(ledger, ledger.analysed())});
    flow.stages.front().left.front().insert(0, "In the files: ");
    flow.stages.back().left.front().insert(0, "Analysed: ");
    if (const MembersByGroup groups = analysedByGroup(ledger); groups.size() > 1) {
        for (const auto& [name, members] : groups) {
            std::vector<std::string>& lines = flow.groups.emplace_back(analysedLines(ledger, members));
            lines.insert(lines.begin(), name.empty() ? "No group" : name);
        }
    }
    return flow;
}

} // namespace flingbn
