#include "core/data/scalp_regions.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace flingbn {
namespace {

ScalpRegion temporalOnSide(const Position& position) {
    return position.x < 0 ? ScalpRegion::LeftTemporal : ScalpRegion::RightTemporal;
}

// The letters that name an electrode's row: "FC" of "EEG Fc3." and "F" of "Fz".
std::string rowLetters(std::string name) {
    std::ranges::transform(name, name.begin(), [](char c) { return c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c; });
    const std::size_t start = name.starts_with("EEG ") ? 4 : 0;
    return name.substr(start, name.find_first_of("Z0123456789", start) - start);
}

std::optional<ScalpRegion> regionByName(const Variable& variable) {
    const std::string row = rowLetters(variable.name);
    const auto among = [&row](std::initializer_list<std::string_view> rows) {
        return std::ranges::find(rows, row) != rows.end();
    };
    if (among({"N", "NFP", "FP", "AFP", "AF", "AFF", "F", "FFC", "FFT"})) {
        return ScalpRegion::Frontal;
    }
    if (among({"FC", "FCC", "C", "CCP"})) {
        return ScalpRegion::Central;
    }
    if (among({"CP", "CPP", "P", "PPO"})) {
        return ScalpRegion::Parietal;
    }
    if (among({"PO", "POO", "O", "OI", "I"})) {
        return ScalpRegion::Occipital;
    }
    if (among({"FT", "FTT", "T", "TTP", "TP", "TPP", "A", "M"})) {
        return temporalOnSide(*variable.position);
    }
    return std::nullopt;
}

// The borders lie between the rows of the 10-10 system, which are 18 degrees apart on the midline.
ScalpRegion regionByPosition(const Position& position) {
    if (std::abs(position.x) > 0.86) {
        return temporalOnSide(position);
    }
    const double forwards = std::asin(std::clamp(position.y, -1.0, 1.0)) * 180 / std::numbers::pi;
    if (forwards > 27) {
        return ScalpRegion::Frontal;
    }
    if (forwards > -9) {
        return ScalpRegion::Central;
    }
    return forwards > -45 ? ScalpRegion::Parietal : ScalpRegion::Occipital;
}

} // namespace

std::string regionName(ScalpRegion region) {
    constexpr std::array<const char*, regionCount> names = {
        "Frontal", "Central", "Parietal", "Occipital", "Left temporal", "Right temporal", "No position"};
    return names[static_cast<int>(region)];
}

std::vector<ScalpRegion> scalpRegions(const std::vector<Variable>& variables) {
    // Some caps number their electrodes A1 to D32, where C3 is not the C3 of the 10-05 system.
    const bool named = std::ranges::all_of(
        variables, [](const Variable& variable) { return !variable.position || regionByName(variable); });
    std::vector<ScalpRegion> regions;
    for (const Variable& variable : variables) {
        if (!variable.position) {
            regions.push_back(ScalpRegion::Unplaced);
        } else {
            regions.push_back(named ? *regionByName(variable) : regionByPosition(*variable.position));
        }
    }
    return regions;
}

} // namespace flingbn
