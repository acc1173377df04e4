#pragma once

#include <optional>
#include <string>
#include <string_view>

// Numbers to and from text, the same in every locale.
namespace flingbn {

/// The shortest text that reads back as exactly `value`.
std::string numberText(double value);

/// `value` rounded to so many significant digits, without trailing zeros.
std::string significantText(double value, int digits);

/// `value` with exactly so many decimals.
std::string fixedText(double value, int decimals);

/// The finite number that the whole of `text` spells with a decimal point, if it spells one.
std::optional<double> parseNumber(std::string_view text);

/// The same with a decimal point or a decimal comma, where a comma cannot be marking thousands.
std::optional<double> parseDecimal(std::string_view text);

/// "1 subject", "98 subjects".
std::string countText(long long count, const std::string& noun);

} // namespace flingbn
