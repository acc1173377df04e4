#include "core/base/number_text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace flingbn {
namespace {

template <typename... Format>
std::string format(double value, Format... how) {
    std::array<char, 400> buffer; // the largest double has 309 digits
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, how...).ptr};
}

} // namespace

std::string numberText(double value) {
    return format(value);
}

std::string significantText(double value, int digits) {
    return format(value, std::chars_format::general, digits);
}

std::string fixedText(double value, int decimals) {
    return format(value, std::chars_format::fixed, decimals);
}

std::optional<double> parseNumber(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-")) {
        text.remove_prefix(1);
    }
    double value = 0;
    const char* const last = text.data() + text.size();
    const auto [end, status] = std::from_chars(last - text.size(), last, value);
    if (status != std::errc() || end != last || !std::isfinite(value)) {
        return std::nullopt;
    }
    return value;
}

std::optional<double> parseDecimal(std::string_view text) {
    std::string plain(text);
    std::ranges::replace(plain, ',', '.');
    return parseNumber(plain);
}

std::string countText(long long count, const std::string& noun) {
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

} // namespace flingbn
