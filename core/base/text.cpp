#include "core/base/text.h"

#include <algorithm>
#include <map>
#include <set>

namespace flingbn {
namespace {

char lower(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

bool isBlank(char c) {
    return static_cast<unsigned char>(c) <= ' ';
}

// Removes a run of digits from the front and returns it without its leading zeros.
std::string_view takeDigits(std::string_view& text) {
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(digits.size());
    return digits.substr(std::min(digits.find_first_not_of('0'), digits.size()));
}

} // namespace

std::string_view trimmed(std::string_view text) {
    for (std::size_t before = 0; before != text.size();) {
        while (!text.empty() && isBlank(text.front())) {
            text.remove_prefix(1);
        }
        while (!text.empty() && isBlank(text.back())) {
            text.remove_suffix(1);
        }
        before = text.size();
        if (!text.empty() && ((text.front() | text.back()) & 0x80) != 0) {
            for (const std::string_view space : {"\u00a0", "\u200b", "\u202f", "\ufeff"}) {
                text.remove_prefix(text.starts_with(space) ? space.size() : 0);
                text.remove_suffix(text.ends_with(space) ? space.size() : 0);
            }
        }
    }
    return text;
}

std::string lowerCase(std::string_view text) {
    std::string result(text);
    std::ranges::transform(result, result.begin(), lower);
    return result;
}

bool sameIgnoringCase(std::string_view a, std::string_view b) {
    return std::ranges::equal(a, b, {}, lower, lower);
}

std::string nameKey(std::string_view text) {
    std::string key = lowerCase(text);
    std::erase_if(key, [](char c) { return !isDigit(c) && !isLetter(c) && (c & 0x80) == 0; });
    return key;
}

bool isOneOf(std::string_view text, std::initializer_list<std::string_view> choices) {
    return std::ranges::find(choices, text) != choices.end();
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
        end = text.find(separator);
        parts.push_back(text.substr(0, end));
    }
    return parts;
}

std::vector<std::string_view> words(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> parts;
    for (std::size_t start = text.find_first_not_of(separators); start != std::string_view::npos;) {
        const std::size_t end = text.find_first_of(separators, start);
        parts.push_back(text.substr(start, end - start));
        start = text.find_first_not_of(separators, end);
    }
    return parts;
}

bool naturalLess(std::string_view a, std::string_view b) {
    const bool tieBreak = a < b;
    while (!a.empty() && !b.empty()) {
        if (isDigit(a.front()) && isDigit(b.front())) {
            const std::string_view x = takeDigits(a);
            const std::string_view y = takeDigits(b);
            if (x != y) {
                return x.size() != y.size() ? x.size() < y.size() : x < y;
            }
        } else if (lower(a.front()) != lower(b.front())) {
            return static_cast<unsigned char>(lower(a.front())) < static_cast<unsigned char>(lower(b.front()));
        } else {
            a.remove_prefix(1);
            b.remove_prefix(1);
        }
    }
    return a.empty() && b.empty() ? tieBreak : a.empty();
}

int findName(std::span<const std::string> names, std::string_view name) {
    auto found = std::ranges::find(names, name);
    if (found == names.end()) {
        found = std::ranges::find_if(names, [&](const auto& other) { return sameIgnoringCase(other, trimmed(name)); });
    }
    return found == names.end() ? -1 : static_cast<int>(found - names.begin());
}

std::vector<std::string> makeUnique(std::vector<std::string>& names) {
    std::set<std::string> taken(names.begin(), names.end());
    std::map<std::string, int> uses;
    std::vector<std::string> repeated;
    for (std::string& name : names) {
        int& count = uses[name];
        if (++count == 2) {
            repeated.push_back(name);
        }
        if (count > 1) {
            while (!taken.insert(name + "-" + std::to_string(count)).second) {
                ++count;
            }
            name += "-" + std::to_string(count);
        }
    }
    return repeated;
}

std::string inQuotes(std::string_view text) {
    std::size_t length = std::min<std::size_t>(text.size(), 80);
    while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) {
        --length;
    }
    return std::string("\"").append(text.substr(0, length)).append(length < text.size() ? "…\"" : "\"");
}

std::string listText(std::span<const std::string> names, std::size_t most) {
    const std::size_t shown = names.size() <= most ? names.size() : most - 1;
    std::string text;
    for (std::size_t i = 0; i < shown; ++i) {
        text.append(i == 0 ? "" : i + 1 == names.size() ? " and " : ", ").append(names[i]);
    }
    return shown < names.size() ? text + " and " + std::to_string(names.size() - shown) + " more" : text;
}

} // namespace flingbn
