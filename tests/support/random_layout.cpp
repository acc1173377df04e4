#include "tests/support/random_layout.h"

#include "core/base/number_text.h"
#include "core/base/text.h"

#include <QDate>
#include <algorithm>
#include <array>
#include <cmath>

namespace flingbn::test {
namespace {

constexpr std::array variables = {"sbp", "il6", "heart rate", "signal"};

template <typename Options>
auto pick(const Options& options, std::mt19937& random) {
    return options[random() % options.size()];
}

} // namespace

RandomLayout::RandomLayout(std::mt19937& random) {
    const auto [across, pieces] = pick(
        std::to_array<std::pair<int, int>>(
            {{-1, -1}, {-1, 0}, {-1, 1}, {-1, 2}, {1, -1}, {1, 0}, {1, 2}, {2, -1}, {2, 0}, {2, 1}, {3, -1}, {3, -1}}),
        random);
    across_ = across;
    pieces_ = pieces;
    spelling_ = static_cast<int>(random() % 5);
    sheets_ = pieces_ >= 0 && random() % 2 == 0;
    const char separator = pick(std::string(",;\t"), random);
    decimalComma_ = separator != ',' && random() % 2 == 0;
    capitals_ = random() % 3 == 0;
    calendar_ = across_ < 2 && pieces_ != 2 ? static_cast<int>(random() % 7) : 0;
    sizes_ = {static_cast<int>(4 + random() % 6), static_cast<int>(2 + random() % 3),
              static_cast<int>(4 + random() % 5)};
    for (double time = 0; std::ssize(times_) < sizes_[2]; time += 1 + random() % 20) {
        times_.push_back(time);
    }
    for (int i = 0; i < sizes_[0] * sizes_[1] * sizes_[2]; ++i) {
        values_.push_back(placeOf(i)[2] > 1 && random() % 12 == 0 ? NAN : (101 + 2 * (random() % 4000)) / 4.0);
    }
    const bool titled = random() % 3 == 0;
    for (int piece = 0; piece < (pieces_ < 0 ? 1 : sizes_[pieces_]); ++piece) {
        const std::string name = pieces_ < 0 ? "data" : nameOf(pieces_, piece);
        std::string& text = files_[name] = titled ? "Exported today\n\n" : "";
        for (const std::vector<std::string>& row : tables_[name] = rowsOf(piece, random)) {
            std::ranges::for_each(row, [&](const std::string& cell) { text.append(cell).append(1, separator); });
            text.back() = '\n';
        }
        text += titled ? "* Provisional values\n" : "";
    }
    shown = files_.begin()->first + (sheets_ ? " (sheet)\n" : "\n") + files_.begin()->second;
}

std::string RandomLayout::nameOf(int axis, int index) const {
    if (axis < 2) {
        return axis == 0 ? "P0" + std::to_string(index + 1) : variables[index];
    }
    const std::string number = numberText(times_[index]);
    return std::array<std::string, 5>{number, "week" + number, index == 0 ? "Baseline" : "Week " + number, number + "h",
                                      "T" + number}[spelling_];
}

// With a negative index, the headers. The study starts on 27 December 2023.
std::vector<std::string> RandomLayout::timeCells(int index) const {
    if (index < 0) {
        return calendar_ == 4   ? std::vector<std::string>{"day", "month", "year"}
               : calendar_ == 5 ? std::vector<std::string>{"time", "date"}
                                : std::vector<std::string>{"date"};
    }
    const QDate own = QDate(2023, 12, 27).addDays(static_cast<int>(times_[index]));
    const QString format = std::array{"",         "yyyy-MM-dd",       "dd.MM.yyyy",          "M/d/yy",
                                      "d|M|yyyy", "08:30|dd/MM/yyyy", "dMMMyyyy 09:15 'EST'"}[calendar_];
    std::vector<std::string> cells;
    std::ranges::transform(own.toString(format).split('|'), std::back_inserter(cells), &QString::toStdString);
    return cells;
}

RandomLayout::Rows RandomLayout::rowsOf(int piece, std::mt19937& random) const {
    const auto inColumns = [&](int axis) { return axis > 0 && (across_ == axis || across_ == 3); };
    const std::array<std::string, 3> keys = {pick(std::array{"id", "Subject", "record_id", "Patient ID"}, random),
                                             pick(std::array{"variable", "test", "what"}, random),
                                             pick(std::array{"time", "visit", "Timepoint"}, random)};
    const std::string joint = pick(std::array{"_", " ", "."}, random);
    const bool timeFirst = spelling_ > 0 && random() % 2 == 0;
    std::map<std::vector<std::string>, std::map<std::pair<int, int>, std::string>> cells;
    std::map<std::pair<int, int>, std::string> headers;
    std::vector<std::string> header;
    for (int i = 0; i < sizes_[0] * sizes_[1] * sizes_[2]; ++i) {
        const std::array<int, 3> at = placeOf(i);
        std::vector<std::string> key;
        header.clear();
        for (int axis = 0; axis < 3; ++axis) {
            if (axis == 2 && calendar_ > 0) {
                std::ranges::copy(timeCells(at[2]), std::back_inserter(key));
                std::ranges::copy(timeCells(-1), std::back_inserter(header));
            } else if (axis != pieces_ && !inColumns(axis)) {
                key.push_back(nameOf(axis, at[axis]));
                // Pieces of one study share their headers.
                header.push_back(pieces_ < 0 ? keys[axis] : std::array{"id", "variable", "time"}[axis]);
            }
        }
        const std::pair column(inColumns(1) ? at[1] : 0, inColumns(2) ? at[2] : 0);
        headers[column] = across_ < 0   ? "value"
                          : across_ < 3 ? nameOf(across_, at[across_])
                                        : nameOf(timeFirst ? 2 : 1, at[timeFirst ? 2 : 1])
                                              .append(joint)
                                              .append(nameOf(timeFirst ? 1 : 2, at[timeFirst ? 1 : 2]));
        if (pieces_ < 0 || at[pieces_] == piece) {
            std::string& cell = cells[key][column] =
                std::isnan(valueAt(at)) ? pick(std::array{"", "NA", "."}, random) : numberText(valueAt(at));
            std::ranges::replace(cell, '.', decimalComma_ && cell.size() > 1 ? ',' : '.');
        }
    }
    std::ranges::for_each(headers, [&](const auto& column) { header.push_back(column.second); });
    for (std::string& name : header) {
        name = capitals_ ? QString::fromStdString(name).toUpper().toStdString() : name;
    }
    Rows rows;
    for (const auto& [key, values] : cells) {
        rows.push_back(key);
        std::ranges::for_each(values, [&](const auto& cell) { rows.back().push_back(cell.second); });
    }
    std::shuffle(rows.begin(), random() % 2 == 0 ? rows.begin() : rows.end(), random);
    rows.insert(rows.begin(), header);
    return rows;
}

std::string RandomLayout::write(const Folder& folder) const {
    if (!sheets_) {
        std::ranges::for_each(files_, [&](const auto& file) { folder.write(file.first + ".csv", file.second); });
        return folder.path();
    }
    std::string xml = "<document>";
    for (const auto& [name, rows] : tables_) {
        xml.append("<table name='").append(name).append("'>");
        for (const std::vector<std::string>& row : rows) {
            xml += "<table-row>";
            std::ranges::for_each(row, [&](const std::string& cell) {
                xml.append("<table-cell><p>").append(cell).append("</p></table-cell>");
            });
            xml += "</table-row>";
        }
        xml += "</table>";
    }
    return folder.pack("book.ods", {{"content.xml", xml + "</document>"}});
}

bool RandomLayout::matches(const CurveSet& curves) const {
    bool same =
        curves.subjectCount() == sizes_[0] && curves.variableCount() == sizes_[1] &&
        curves.observationCount() == std::ranges::count_if(values_, [](double value) { return !std::isnan(value); });
    for (int i = 0; same && i < sizes_[0] * sizes_[1] * sizes_[2]; ++i) {
        const std::array<int, 3> at = placeOf(i);
        const int variable = findName(namesOf(curves.variables()), variables[at[1]]);
        same = variable >= 0 && curves.subjects()[at[0]].name == nameOf(0, at[0]);
        if (same) {
            const std::span<const double> times = curves.times(at[0], variable);
            const auto found = std::ranges::find(times, times_[at[2]]);
            same = found == times.end() ? std::isnan(valueAt(at))
                                        : curves.values(at[0], variable)[found - times.begin()] == valueAt(at);
        }
    }
    return same;
}

} // namespace flingbn::test
