#pragma once

#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Small text tools that behave the same in every locale. Only ASCII letters have a case here.
namespace flingbn {

constexpr bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

constexpr bool isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/// Without spaces, control characters, no-break and zero-width spaces at either end.
std::string_view trimmed(std::string_view text);
std::string lowerCase(std::string_view text);
bool sameIgnoringCase(std::string_view a, std::string_view b);
/// Lower case without ASCII punctuation or spaces, so that "Patient ID" and "patient_id" agree.
std::string nameKey(std::string_view text);
bool isOneOf(std::string_view text, std::initializer_list<std::string_view> choices);

std::vector<std::string_view> split(std::string_view text, char separator);
/// The non-empty stretches between any of the separators.
std::vector<std::string_view> words(std::string_view text, std::string_view separators = " \t\r\n");

/// The order in which "s2" comes before "s10".
bool naturalLess(std::string_view a, std::string_view b);
/// The index of `name`, or failing that of a name that differs only in case or padding, or -1.
int findName(std::span<const std::string> names, std::string_view name);
/// Numbers the repeats of a name ("Fz", "Fz-2"), and returns the names that were repeated.
std::vector<std::string> makeUnique(std::vector<std::string>& names);

/// In double quotes, and cut short if it is long.
std::string inQuotes(std::string_view text);
/// "a, b and c", or "a, b and 7 more".
std::string listText(std::span<const std::string> names, std::size_t most = 8);
/// The same with every name, for whatever is saved.
inline std::string fullList(std::span<const std::string> names) {
    return listText(names, names.size());
}

/// The `name` member of each item.
template <typename Items>
std::vector<std::string> namesOf(const Items& items) {
    std::vector<std::string> names;
    names.reserve(items.size());
    for (const auto& item : items) {
        names.push_back(item.name);
    }
    return names;
}

} // namespace flingbn
