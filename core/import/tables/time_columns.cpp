#include "core/import/tables/time_columns.h"

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/tables/time_scale.h"

#include <algorithm>
#include <map>
#include <set>

namespace flingbn {
namespace {

using Entry = TimeColumns::Entry;
using Kind = TimeLabel::Kind;

constexpr std::string_view separators = " _.-()[]";

bool separates(char c) {
    return separators.find(c) != std::string_view::npos;
}

std::string bareName(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" _.-"), text.size()));
    return std::string(text.substr(0, text.find_last_not_of(" _.-([") + 1));
}

// No more than a time: "week 4" is, but "sbp 4" and "1 2" are not.
bool isTime(std::string_view text) {
    const std::optional<TimeLabel> label = readTimeLabel(text);
    return label && label->plain && !label->rest.starts_with(' ');
}

// The UK Biobank's "4080-1.0" and "f.4080.1.0" are a field, a visit and one of that visit's readings.
std::optional<Entry> biobankSplit(const std::string& header) {
    const std::vector<std::string_view> parts =
        words(std::string_view(header).substr(header.starts_with("f.") ? 2 : 0), ".-");
    if (parts.size() != 3 || parts[1].size() != 1 || header.find_first_not_of("f0123456789.-") != std::string::npos ||
        (!header.starts_with("f.") && (std::ranges::count(header, '-') != 1 || header.find('-') > header.find('.')))) {
        return std::nullopt;
    }
    const std::string field = header.substr(0, parts[1].data() - header.data() - 1);
    return Entry{0, parts[2] == "0" ? field : field + "." + std::string(parts[2]), std::string(parts[1])};
}

// In order of preference, which settles ties.
std::vector<Entry> splitsOf(const std::string& header) {
    if (const std::optional<Entry> field = biobankSplit(header)) {
        return {*field};
    }
    std::vector<Entry> splits;
    const auto offer = [&](std::string_view variable, std::string_view label) {
        if (isTime(label) && !bareName(variable).empty()) {
            splits.push_back(
                {0, bareName(variable), std::string(trimmed(label.substr(0, label.find_last_not_of(")]") + 1)))});
        }
    };
    const std::string_view text = header;
    if (header.starts_with("(column ") || header.size() > 200) {
        return {};
    }
    if (isTime(text)) {
        splits.push_back({0, "value", header});
    }
    // A date or a clock is one thing, whatever its parts look like.
    if (!splits.empty() && (parseNumber(text) || readTimeLabel(text)->kind >= Kind::Date)) {
        return splits;
    }
    for (std::size_t at = 1; at < text.size(); ++at) {
        if (separates(text[at - 1]) && (!separates(text[at]) || (text[at] == '-' && text[at - 1] != '-'))) {
            offer(text.substr(0, at - 1), text.substr(at));
        }
    }
    for (std::size_t at = text.size() - 1; at > 0 && at < text.size(); --at) {
        if (separates(text[at]) && !separates(text[at - 1])) {
            offer(text.substr(at + 1), text.substr(0, at));
        }
    }
    for (std::size_t at = 1; at < text.size(); ++at) {
        const bool capital = text[at] >= 'A' && text[at] <= 'Z' && text[at - 1] >= 'a';
        if ((isDigit(text[at]) && !isDigit(text[at - 1]) && !separates(text[at - 1]) && text[at - 1] != ':') ||
            capital) {
            offer(text.substr(0, at), text.substr(at)); // "read1", "readWeek1"
        }
    }
    // "r1bmi", as in panel studies
    if (const std::size_t end = text.find_first_not_of("0123456789", 1);
        end > 1 && end != std::string_view::npos && end + 1 < text.size() && isLetter(text[end]) &&
        isOneOf(lowerCase(text.substr(0, 1)), {"r", "w", "t", "v"})) {
        splits.push_back({0, std::string(text.substr(end)), std::string(text.substr(1, end - 1))});
    }
    // "sbp_w1_mean"
    for (const std::string_view word : words(text, "_ ")) {
        if (const auto at = static_cast<std::size_t>(word.data() - text.data());
            at > 0 && at + word.size() < text.size()) {
            offer(std::string(text.substr(0, at - 1)).append(text.substr(at + word.size())), word);
        }
    }
    return splits;
}

std::vector<Entry> agreedSplits(const Table& table) {
    std::vector<std::vector<Entry>> splits;
    std::map<std::string, std::set<std::string>> labelsOf;
    std::map<std::string, std::set<std::string>> variablesOf;
    for (const Column& column : table.columns) {
        for (const Entry& split :
             splits.emplace_back(column.describesFile ? std::vector<Entry>() : splitsOf(column.name))) {
            labelsOf[lowerCase(split.variable)].insert(split.label);
            variablesOf[lowerCase(split.label)].insert(split.variable);
        }
    }
    // The size of the rectangle of variables and times that a split would belong to.
    const auto agreement = [&](const Entry& split) {
        const std::size_t labels = labelsOf[lowerCase(split.variable)].size();
        return labels < 2 ? 0 : labels * variablesOf[lowerCase(split.label)].size();
    };
    std::vector<Entry> chosen;
    for (int c = 0; c < table.columnCount(); ++c) {
        if (const auto best = std::ranges::max_element(splits[c], {}, agreement);
            best != splits[c].end() && agreement(*best) > 0) {
            chosen.push_back({c, best->variable, best->label});
        }
    }
    return chosen;
}

// Exports often leave the first wave without a number, as in sbp, sbp_2, sbp_3. Beside sbp_1 such a column is a
// summary, and beside other numbers it could as well be a baseline.
void adoptUnnumbered(const Table& table, TimeColumns& columns) {
    for (int c = 0; c < table.columnCount(); ++c) {
        const std::string& name = table.columns[c].name;
        const auto first = std::ranges::find(columns.entries, name, &Entry::variable);
        if (first == columns.entries.end() || columns.holds(c)) {
            continue;
        }
        const double time = readTimeLabel(first->label).value_or(TimeLabel()).value;
        if (time > 2) {
            throw Error("The column " + inQuotes(name) + " stands beside " +
                        inQuotes(table.columns[first->column].name) +
                        " and others, but its name gives no time. Give it one, or none" +
                        flagHint("--time-of " + name + "=TIME") + ".");
        }
        if (time == 2) {
            std::string label = first->label;
            std::ranges::replace(label, '2', '1');
            columns.entries.insert(first, {c, name, label});
        }
    }
}

// 96, 98, 00, 02 are years. Other columns that are not in the order of their times get a notice.
void checkColumnOrder(const Table& table, std::vector<Entry>& entries, Journal& journal) {
    std::vector<const Entry*> run;
    for (const Entry& entry : entries) {
        run.insert(run.end(), entry.variable == entries.front().variable && parseNumber(entry.label) ? 1 : 0, &entry);
    }
    const auto number = [](const Entry* entry) { return *parseNumber(entry->label); };
    if (std::ranges::is_sorted(run, {}, number) || std::ranges::is_sorted(run, std::greater(), number) ||
        std::ranges::is_sorted(run, {}, &Entry::label)) {
        return;
    }
    const auto year = [first = number(run.front())](double digits) { return digits + (digits >= first ? 1900 : 2000); };
    const bool twoDigits = std::ranges::all_of(
        entries, [](const Entry& e) { return e.label.size() == 2 && isDigit(e.label[0]) && isDigit(e.label[1]); });
    if (twoDigits && number(run.front()) >= 40 &&
        std::ranges::is_sorted(run, {}, [&](const Entry* entry) { return year(number(entry)); })) {
        std::ranges::for_each(entries,
                              [&](Entry& entry) { entry.label = fixedText(year(*parseNumber(entry.label)), 0); });
        journal.notice("The two digits in the columns' names were taken for the years " + run.front()->label + " to " +
                       run.back()->label + ".");
    } else {
        journal.notice("The columns are not in the order of their times, from " +
                       inQuotes(table.columns[(*std::ranges::is_sorted_until(run, {}, number))->column].name) +
                       " on. Check that those are right" + flagHint("--time-of") + ".");
    }
}

} // namespace

TimeColumns::TimeColumns(const Table& table, const InputSettings& settings) : entries(agreedSplits(table)) {
    // Scores before and after, beside others at numbered times, describe the subjects.
    std::set<std::string> numbered;
    for (const Entry& entry : entries) {
        if (std::ranges::any_of(entry.label, isDigit)) {
            numbered.insert(entry.variable);
        }
    }
    std::erase_if(entries, [&](const Entry& entry) { return !numbered.empty() && !numbered.contains(entry.variable); });
    for (int c = 0; c < table.columnCount(); ++c) {
        const std::string& name = table.columns[c].name;
        const auto variable = std::ranges::find(settings.variableOf, name, &NamedValue::name);
        const bool timed = givenTime(name, settings.timeOf).has_value();
        if (!holds(c) && (timed || variable != settings.variableOf.end())) {
            entries.push_back({c, name, name});
        }
        if (const auto entry = std::ranges::find(entries, c, &Entry::column); entry != entries.end()) {
            entry->variable = variable != settings.variableOf.end() ? variable->value : entry->variable;
            entry->label = timed ? name : entry->label;
        }
    }
    std::erase_if(entries, [](const Entry& entry) { return entry.variable.empty(); });
}

bool TimeColumns::holds(int column) const {
    return std::ranges::count(entries, column, &Entry::column) > 0;
}

bool TimeColumns::onlyTimes() const {
    return !entries.empty() && std::ranges::count(entries, "value", &Entry::variable) == std::ssize(entries);
}

Table stackTimeColumns(const Table& table, TimeColumns columns, const InputSettings& settings, Journal& journal) {
    if (columns.entries.empty()) {
        throw Error("No columns are named as one measurement at several times, such as score1, score2 and score3. Say "
                    "which variable each has" +
                    flagHint("--variable-of") + ", or choose another source of times" + flagHint("--time") + ".");
    }
    adoptUnnumbered(table, columns);
    if (settings.timeOf.empty()) {
        checkColumnOrder(table, columns.entries, journal);
    }
    std::vector<std::string> labels;
    std::vector<std::string> variables;
    std::map<std::string, int> labelIndex;
    std::map<std::string, int> variableIndex;
    std::map<std::pair<int, int>, int> columnAt;
    std::vector<char> timed(table.columnCount());
    for (const auto& [column, variable, label] : columns.entries) {
        const auto indexIn = [](std::map<std::string, int>& known, std::vector<std::string>& names,
                                const std::string& name) {
            const auto [entry, added] = known.try_emplace(lowerCase(name), static_cast<int>(names.size()));
            names.insert(names.end(), added ? 1 : 0, name);
            return entry->second;
        };
        const std::pair place(indexIn(variableIndex, variables, variable), indexIn(labelIndex, labels, label));
        if (const int earlier = columnAt.try_emplace(place, column).first->second; earlier != column) {
            throw Error("The columns " + inQuotes(table.columns[earlier].name) + " and " +
                        inQuotes(table.columns[column].name) +
                        " would be the same variable at the same time. Say what each is" +
                        flagHint("--variable-of, --time-of") + ".");
        }
        timed[column] = 1;
    }
    const int count = static_cast<int>(labels.size());
    limits::require(1.0 * table.rowCount() * count *
                        (table.columnCount() - columns.entries.size() + variables.size() + 1),
                    limits::values, "cells");

    Table stacked;
    const auto add = [&](std::string name, const std::vector<const Column*>& sources) {
        Column& column = stacked.columns.emplace_back();
        column.name = std::move(name);
        for (int row = 0; row < table.rowCount() * count; ++row) {
            if (const Column* const source = sources[row % count]) {
                column.copyCell(row, *source, row / count);
            }
        }
        const Column& first = **std::ranges::find_if(sources, std::identity());
        column.unit = first.unit;
        column.valueLabels = first.valueLabels;
        column.describesFile = first.describesFile;
    };
    for (int c = 0; c < table.columnCount(); ++c) {
        if (const Column& column = table.columns[c]; timed[c] == 0) {
            add(variableIndex.contains(lowerCase(column.name)) ? column.name + " (no time)" : column.name,
                std::vector(count, &column));
        }
    }
    for (int v = 0; v < std::ssize(variables); ++v) {
        std::vector<const Column*> sources(count);
        for (auto entry = columnAt.lower_bound({v, 0}); entry != columnAt.end() && entry->first.first == v; ++entry) {
            sources[entry->first.second] = &table.columns[entry->second];
        }
        add(variables[v], sources);
    }
    Column times;
    times.name = stacked.find("time") < 0 ? "time" : "(time)";
    for (const int line : table.lines) {
        for (const std::string& label : labels) {
            times.setText(stacked.rowCount(), label);
            stacked.lines.push_back(line);
        }
    }
    stacked.columns.push_back(std::move(times));
    for (const Table::Source& source : table.sources) {
        stacked.sources.push_back({source.name, source.firstRow * count});
    }
    return stacked;
}

} // namespace flingbn
