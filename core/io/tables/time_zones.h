#pragma once

#include <optional>
#include <string_view>

namespace flingbn {

/// The seconds by which a zone is ahead of universal time: "Z", "+01:00", "UTC-5", "CEST" or "Europe/Berlin". The last
/// kind depends on the local time, in seconds from 1970. Nothing if the zone is unknown.
std::optional<double> zoneOffset(std::string_view zone, double localSeconds);

} // namespace flingbn
