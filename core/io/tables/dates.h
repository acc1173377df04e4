#pragma once

#include "core/data/input_settings.h"

#include <optional>
#include <string_view>

namespace flingbn {

/// The seconds in "47:30", "47:30:15.5" or "2:30 PM".
std::optional<double> clockSeconds(std::string_view text);

/// The seconds from 1970 to a date such as "2024-03-01T08:30Z", "01.03.2024 08:30" or "1 Mar 2024". `order` is
/// followed only where the year comes last, the month is a number and the separators are not dots. NaN if it
/// has a time zone that is not known. With `local`, the zone is ignored.
std::optional<double> dateSeconds(std::string_view text, DateOrder order, bool local = false);

/// 1 to 12 if the lower-case word is a month's English name or its start, and otherwise 0.
int monthNamed(std::string_view word);

} // namespace flingbn
