#include "core/io/tables/time_scale.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/table.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

namespace flingbn {
namespace {

using Kind = TimeLabel::Kind;
using Readings = std::vector<std::optional<TimeLabel>>;

constexpr std::size_t mostWords = 30;

// The unit in which amounts are given, or the word that most counts share.
std::pair<Kind, std::string> commonMeasure(Readings& readings, bool besideNumbers) {
    std::map<std::pair<Kind, std::string>, int> uses;
    std::set<std::string> units;
    for (const std::optional<TimeLabel>& label : readings) {
        if (label && (label->kind == Kind::Amount || label->kind == Kind::Count) && !label->word.empty()) {
            ++uses[{label->kind, label->word}];
            units.insert(label->kind == Kind::Amount ? label->word : "m");
        }
        besideNumbers =
            besideNumbers || (label && label->kind == Kind::Count && label->word.empty() && label->value != 0);
    }
    units.erase("m");
    if (uses.empty()) {
        return {Kind::Count, ""};
    }
    if (units.empty() || besideNumbers || units.contains("%")) {
        return std::ranges::max_element(uses, {}, [](const auto& use) { return use.second; })->first;
    }
    const std::string lone =
        std::ranges::all_of(units, [](const auto& unit) { return secondsPerUnit(unit) <= 3600; }) ? "min" : "months";
    for (std::optional<TimeLabel>& label : readings) {
        if (label && label->kind == Kind::Amount && label->word == "m") {
            units.insert(label->word = lone);
        }
    }
    const std::string smallest = *std::ranges::min_element(units, {}, secondsPerUnit);
    return {Kind::Amount, smallest == "weeks" && units.size() > 1 ? "days" : smallest};
}

void placeByOrder(const Readings& readings, TimeScale& scale) {
    scale.byAppearance = !std::ranges::all_of(readings, &std::optional<TimeLabel>::has_value);
    std::vector<std::size_t> order(readings.size() <= mostWords ? readings.size() : 0);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return scale.byAppearance ? 0 : readings[i]->value; });
    for (std::size_t rank = 0; rank < order.size(); ++rank) {
        scale.times[order[rank]] = rank + 1.0;
    }
    scale.assumed = true;
}

void placeByMeasure(Readings& readings, bool besideNumbers, TimeScale& scale) {
    const auto [kind, word] = commonMeasure(readings, besideNumbers);
    scale.unit = kind == Kind::Amount && word != "m" ? word : "";
    for (std::size_t i = 0; i < readings.size(); ++i) {
        const TimeLabel label = readings[i].value_or(TimeLabel{Kind::Stage});
        if ((label.kind == kind && label.word == word) || (label.kind == Kind::Count && label.word.empty())) {
            scale.times[i] = label.value;
        } else if (label.kind == Kind::Start && word != "year") {
            scale.times[i] = 0;
            scale.assumed = true;
        } else if (const double ratio = secondsPerUnit(label.word) / secondsPerUnit(scale.unit);
                   label.kind == Kind::Amount && ratio >= 1 && std::isfinite(ratio) && !besideNumbers) {
            scale.times[i] = word == "days" && ratio > 7 ? std::round(label.value * ratio) : label.value * ratio;
            scale.assumed = true;
        }
    }
    // "Week 4" is "4 weeks", but "Cycle 1 Day 8" is not "Cycle 2 Day 8", nor "Baseline" "Visit 0".
    std::map<double, std::size_t> firstAt;
    for (std::size_t i = 0; i < readings.size(); ++i) {
        if (const std::size_t first = scale.times[i] ? firstAt.try_emplace(*scale.times[i], i).first->second : i;
            first != i && (readings[first]->rest != readings[i]->rest ||
                           (readings[first]->kind == Kind::Start) != (readings[i]->kind == Kind::Start))) {
            scale.times[readings[first]->kind == Kind::Start ? first : i].reset();
        }
    }
}

} // namespace

std::optional<double> givenTime(std::string_view label, std::span<const NamedValue> timeOf) {
    for (const auto& [name, text] : timeOf) {
        if (sameIgnoringCase(trimmed(name), label)) {
            const std::optional<double> time = text == "none" ? missingValue : parseDecimal(std::string(trimmed(text)));
            return time ? time
                        : throw Error("The time of " + inQuotes(name) +
                                      " must be a number, or none to leave it out, not " + inQuotes(text) + ".");
        }
    }
    return std::nullopt;
}

TimeScale placeLabels(std::span<const std::string> labels, bool besideNumbers, std::span<const NamedValue> timeOf) {
    Readings readings(labels.size());
    std::ranges::transform(labels, readings.begin(), readTimeLabel);
    TimeScale scale{std::vector<std::optional<double>>(labels.size())};
    const auto numbered = [](const std::optional<TimeLabel>& label) {
        return label && label->kind != Kind::Start && label->kind != Kind::Stage;
    };
    if (besideNumbers || std::ranges::any_of(readings, numbered)) {
        placeByMeasure(readings, besideNumbers, scale);
    } else if (!labels.empty()) {
        placeByOrder(readings, scale);
    }
    std::size_t given = 0;
    for (std::size_t i = 0; i < labels.size(); ++i) {
        if (const std::optional<double> time = givenTime(labels[i], timeOf)) {
            scale.times[i] = time;
            ++given;
        }
    }
    scale.byAppearance = scale.byAppearance && given < labels.size();
    scale.assumed = scale.assumed && given < labels.size();
    return scale;
}

std::vector<NamedValue> labelledTimes(std::span<const std::string> labels, const TimeScale& scale) {
    std::vector<std::size_t> order(labels.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t i) {
        return !scale.times[i] ? -HUGE_VAL : std::isnan(*scale.times[i]) ? HUGE_VAL : *scale.times[i];
    });
    std::vector<NamedValue> rows;
    for (const std::size_t i : order) {
        const std::optional<double> time = scale.times[i];
        rows.push_back({labels[i], !time ? "" : std::isnan(*time) ? "none" : significantText(*time, 8)});
    }
    return rows;
}

} // namespace flingbn
