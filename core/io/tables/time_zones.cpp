#include "core/io/tables/time_zones.h"

#include "core/base/number_text.h"
#include "core/base/text.h"

#include <QDateTime>
#include <QTimeZone>
#include <algorithm>
#include <array>
#include <cmath>

namespace flingbn {
namespace {

// Only differences matter, so a name that several zones share has the offset that agrees with the name that its clocks
// change to: IST is Ireland's, beside GMT, and IDT an hour more.
std::optional<double> hoursOfZoneName(std::string_view name) {
    static constexpr auto zones = std::to_array<std::pair<double, std::string_view>>({
        {-10, "hst"},
        {-9, "akst hdt"},
        {-8, "pst akdt"},
        {-7, "mst pdt"},
        {-6, "cst mdt"},
        {-5, "est cdt cot pet"},
        {-4, "ast edt clt"},
        {-3.5, "nst"},
        {-3, "adt brt art clst"},
        {-2.5, "ndt"},
        {-2, "brst"},
        {0, "z ut utc gmt wet"},
        {1, "cet met mez bst west wat ist"},
        {2, "cest mest mesz eet sast cat idt"},
        {3, "eest msk eat trt"},
        {5, "pkt"},
        {7, "ict wib"},
        {8, "awst hkt sgt myt pht"},
        {9, "jst kst"},
        {9.5, "acst"},
        {10, "aest"},
        {10.5, "acdt"},
        {11, "aedt"},
        {12, "nzst"},
        {13, "nzdt"},
    });
    const auto found =
        std::ranges::find_if(zones, [&](const auto& zone) { return std::ranges::count(words(zone.second), name) > 0; });
    return found == zones.end() ? std::nullopt : std::optional(found->first);
}

std::optional<double> offsetOfPlace(std::string_view place, double localSeconds) {
    thread_local QTimeZone zone;
    if (const QByteArray id = QByteArrayView(place).toByteArray(); zone.id() != id) {
        zone = QTimeZone::isTimeZoneIdAvailable(id) ? QTimeZone(id) : QTimeZone();
    }
    const auto offsetAt = [&](double seconds) {
        return zone.offsetFromUtc(QDateTime::fromSecsSinceEpoch(std::llround(seconds), QTimeZone::utc()));
    };
    return zone.isValid() ? std::optional<double>(offsetAt(localSeconds - offsetAt(localSeconds))) : std::nullopt;
}

} // namespace

std::optional<double> zoneOffset(std::string_view zone, double localSeconds) {
    // A stated offset needs no name beside it, as in "GMT+0100 (CET)" and "+01:00[Europe/Berlin]".
    const std::vector<std::string_view> parts = words(zone, " ()[]");
    const std::string_view first = parts.empty() ? "z" : parts.front();
    if (first.find('/') != std::string_view::npos) {
        return offsetOfPlace(first, localSeconds);
    }
    const std::size_t sign = first.find_first_of("+-");
    if (sign == std::string_view::npos) {
        const std::optional<double> hours = hoursOfZoneName(lowerCase(first));
        return parts.size() > 1 && parts[1].find_first_of("+-") == 0 ? zoneOffset(parts[1], localSeconds)
               : hours                                               ? std::optional(3600 * *hours)
                                                                     : std::nullopt;
    }
    std::string digits(first.substr(sign + 1));
    std::erase(digits, ':');
    if (digits.empty() || digits.size() > 4 || !std::ranges::all_of(digits, isDigit)) {
        return std::nullopt;
    }
    const double number = parseNumber(digits).value_or(0) * (digits.size() <= 2 ? 100 : 1);
    return (first[sign] == '+' ? 60 : -60) * (std::floor(number / 100) * 60 + std::fmod(number, 100));
}

} // namespace flingbn
