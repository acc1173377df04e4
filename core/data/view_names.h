#pragma once

#include "core/data/view.h"

#include <array>
#include <optional>
#include <string_view>

// The words for a view's choices in files and on the command line, in the order of each enumeration.
namespace flingbn {

inline constexpr auto layoutNames =
    std::to_array<std::string_view>({"automatic", "scalp", "layered", "force", "circle", "matrix", "brain-side"});
inline constexpr auto measureNames = std::to_array<std::string_view>({"probability", "stability", "sensitivity"});
inline constexpr auto networkNames = std::to_array<std::string_view>({"effects", "delayed", "same-time", "between"});
inline constexpr auto sizingNames = std::to_array<std::string_view>({"equal", "in-degree", "out-degree"});
inline constexpr auto neighbourhoodNames =
    std::to_array<std::string_view>({"everything", "causes", "effects", "causes-and-effects"});
inline constexpr auto presetNames = std::to_array<std::string_view>({"custom", "nature", "plos", "elsevier"});
inline constexpr auto formatNames = std::to_array<std::string_view>({"pdf", "svg", "png", "tiff"});

template <typename Choice, std::size_t Count>
std::optional<Choice> choiceNamed(const std::array<std::string_view, Count>& names, std::string_view name) {
    for (std::size_t i = 0; i < Count; ++i) {
        if (names[i] == name) {
            return static_cast<Choice>(i);
        }
    }
    return std::nullopt;
}

template <typename Choice, std::size_t Count>
std::string nameOf(const std::array<std::string_view, Count>& names, Choice choice) {
    return std::string(names[static_cast<std::size_t>(choice)]);
}

} // namespace flingbn
