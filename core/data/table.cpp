#include "core/data/table.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
void Column::setNumber(int row, double value) {
    if (row != std::ssize(numbers_)) {
        numbers_.resize(row, missingValue);
    }
    numbers_.push_back(value);
}

void Column::setText(int row, std::string_view text) {
    int index = textIndices_.empty() ? -1 : textIndices_.back();
    if (index < 0 || texts_[index] != text) {
        const auto [entry, added] = indexOfText_.try_emplace(std::string(text), static_cast<int>(texts_.size()));
        if (added) {
            texts_.emplace_back(text);
        }
        index = entry->second;
    }
    textIndices_.resize(row, -1);
    textIndices_.push_back(index);
}

void Column::copyCell(int row, const Column& source, int sourceRow) {
    if (const int text = source.textIndex(sourceRow); text >= 0) {
        setText(row, source.texts_[text]);
    } else if (!std::isnan(source.number(sourceRow))) {
        setNumber(row, source.number(sourceRow));
    }
}

std::string Column::display(int row) const {
    if (const int index = textIndex(row); index >= 0) {
        return texts_[index];
    }
    const double value = number(row);
    if (std::isnan(value)) {
        return {};
    }
    if (const auto label = valueLabels.find(value); label != valueLabels.end()) {
        return label->second;
    }
    // The shortest text for an id of 100000 would be 1e+05.
    return value == std::floor(value) && std::abs(value) < 1e15 ? fixedText(value, 0) : numberText(value);
}

int Table::find(std::string_view name) const {
    return findName(namesOf(columns), name);
}

int Table::require(std::string_view name) const {
    const int index = find(name);
    if (index < 0) {
        std::vector<std::string> names;
        for (const Column& column : columns) {
            if (!column.describesFile) {
                names.push_back(column.name);
            }
        }
        throw Error("There is no column named " + inQuotes(name) + ". The columns are " + listText(names, 20) + ".");
    }
    return index;
}

std::vector<int> Table::requireAll(std::string_view names) const {
    std::vector<int> indices;
    for (const std::string_view name : find(names) >= 0 ? std::vector{names} : split(names, '+')) {
        indices.push_back(require(name));
    }
    return indices;
}

std::string Table::joinedNames(const std::vector<int>& indices) const {
    std::string text;
    for (const int index : indices) {
        text.append(text.empty() ? "" : "+").append(columns[index].name);
    }
    return text;
}

int Table::sourceOf(int row) const {
    return static_cast<int>(std::ranges::upper_bound(sources, row, {}, &Source::firstRow) - sources.begin()) - 1;
}

std::string Table::place(int row) const {
    const auto after = std::ranges::upper_bound(sources, row, {}, &Source::firstRow);
    return "line " + std::to_string(lines[row]) + (after == sources.begin() ? "" : " of " + std::prev(after)->name);
}

void Table::append(Table other) {
    if (sources.empty()) {
        *this = std::move(other);
        return;
    }
    const int offset = rowCount();
    std::vector<std::string> names = namesOf(columns);
    for (Column& from : other.columns) {
        int index = findName(names, from.name);
        if (index < 0) {
            index = columnCount();
            columns.emplace_back().name = from.name;
            columns.back().describesFile = from.describesFile;
            columns.back().unit = from.unit;
            names.push_back(from.name);
        }
        names[index] = "\n"; // taken: two columns of one file never merge
        limits::require(columnCount(), limits::columns, "columns");
        limits::require(1.0 * columnCount() * (offset + other.rowCount()), limits::values, "cells");
        Column& to = columns[index];
        to.valueLabels.merge(from.valueLabels);
        for (int row = 0; row < other.rowCount(); ++row) {
            to.copyCell(offset + row, from, row);
        }
    }
    lines.insert(lines.end(), other.lines.begin(), other.lines.end());
    for (const Source& source : other.sources) {
        sources.push_back({source.name, source.firstRow + offset});
    }
}

void addSourceColumn(Table& table, const std::string& name, const std::vector<std::string>& values) {
    if (table.find(name) >= 0) {
        return;
    }
    Column& column = table.columns.emplace_back();
    column.name = name;
    column.describesFile = true;
    for (std::size_t file = 0; file < values.size(); ++file) {
        const int end = file + 1 < values.size() ? table.sources[file + 1].firstRow : table.rowCount();
        for (int row = table.sources[file].firstRow; row < end; ++row) {
            column.setText(row, values[file]);
        }
    }
}

int subjectHeaderRank(std::string_view name) {
    const std::string key = nameKey(name);
    if (isOneOf(key, {"subject", "subjectid", "participant", "participantid", "patient", "patientid", "usubjid"})) {
        return 4;
    }
    if (isOneOf(key,
                {"id", "pid", "subj", "subjid", "sub", "ptid", "patid", "person", "personid", "recordid", "case",
                 "proband", "vp", "individual", "eid", "studysubjectid", "participantcode", "participantnumber"})) {
        return 3;
    }
    if (isOneOf(key,
                {"name", "child", "animal", "mouse", "rat", "station", "state", "country", "countryname", "firm"})) {
        return 2;
    }
    const std::string lower = lowerCase(name);
    return lower.ends_with("_id") || lower.ends_with(" id") || lower.ends_with(".id") || name.ends_with("ID") ? 1 : 0;
}

} // namespace flingbn
