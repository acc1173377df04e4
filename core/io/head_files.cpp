#include "core/io/head_files.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/tables/read_tables.h"

#include <cmath>

namespace flingbn {
namespace {

constexpr int mostRegions = 64;
/// No part of a brain is further from the origin of MNI space, and some part of any list is further than the second.
constexpr double farthestMillimetres = 125;
constexpr double leastReach = 15;

Table headTableIn(const std::string& path) {
    Journal unused;
    const InputFiles inputs({path}, unused, {});
    const InputSettings settings;
    return chosenSheet(openBook(inputs.files().front(), settings, {}), "").read().table;
}

double finiteCell(const Table& table, int column, int row) {
    const double value = table.columns[column].number(row);
    if (!std::isfinite(value)) {
        throw Error("Line " + std::to_string(table.lines[row]) + " has no number under " +
                    inQuotes(table.columns[column].name) + ".");
    }
    return value;
}

/// x, y and z, and then room for so many more columns.
Grid<double> placesIn(const Table& table, int more) {
    Grid<double> places(table.rowCount(), 3 + more);
    const std::array axes = {table.require("x"), table.require("y"), table.require("z")};
    double reach = 0;
    for (int row = 0; row < places.rows(); ++row) {
        std::ranges::transform(axes, places.row(row).begin(), [&](int axis) { return finiteCell(table, axis, row); });
        reach = std::max(reach, std::hypot(places(row, 0), places(row, 1), places(row, 2)));
    }
    if (reach > farthestMillimetres || reach < leastReach) {
        throw Error("Its places do not lie in a brain. Give x, y and z in MNI millimetres.");
    }
    return places;
}

} // namespace

std::vector<Electrode> readRegions(const std::string& path) {
    const Table table = headTableIn(path);
    const Column& names = table.columns[table.require("name")];
    if (table.rowCount() < 2 || table.rowCount() > mostRegions) {
        throw Error("It has " + std::to_string(table.rowCount()) + " regions, and a network takes 2 to " +
                    std::to_string(mostRegions) + ".");
    }
    const Grid<double> places = placesIn(table, 0);
    std::vector<Electrode> regions;
    for (int row = 0; row < table.rowCount(); ++row) {
        const std::string name = names.display(row);
        if (name.empty() || findName(namesOf(regions), name) >= 0) {
            throw Error("The region on line " + std::to_string(table.lines[row]) + " needs a name of its own.");
        }
        regions.push_back({name, places(row, 0), places(row, 1), places(row, 2)});
    }
    return regions;
}

Grid<double> readLeadField(const std::string& path, const std::vector<std::string>& channels) {
    const Table table = headTableIn(path);
    Grid<double> field = placesIn(table, static_cast<int>(channels.size()));
    const std::vector<std::string> offered = electrodeKeys(namesOf(table.columns));
    const std::vector<std::string> wanted = electrodeKeys(channels);
    for (int c = 0; c < std::ssize(channels); ++c) {
        const int column = findName(offered, wanted[c]);
        if (column < 0) {
            throw Error("It has no column for the channel " + inQuotes(channels[c]) +
                        ". Add one, or leave the channel out.");
        }
        for (int row = 0; row < field.rows(); ++row) {
            field(row, 3 + c) = finiteCell(table, column, row);
        }
    }
    return field;
}

} // namespace flingbn
