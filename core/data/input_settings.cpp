#include "core/data/input_settings.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"

#include <algorithm>

namespace flingbn {

InputSettings withoutPreparation(InputSettings settings) {
    settings.rejectAbove = settings.resample = settings.notch = settings.highPass = settings.mergeWithin = std::nullopt;
    settings.band = settings.baseline = settings.window = std::nullopt;
    settings.reference = settings.logVariables = settings.covariates = std::vector<std::string>();
    settings.rejectFlat = settings.removeBlinks = settings.laplacian = false;
    settings.standardRegions = settings.envelope = settings.rejectOutliers = settings.completePairs = false;
    settings.interpolate = settings.removeAlso = settings.categories = std::vector<std::string>();
    settings.badChannels = settings.badStretches = settings.components = settings.regions = std::vector<NamedValue>();
    settings.componentMaps = settings.required = settings.plausible = settings.conversions = std::vector<NamedValue>();
    settings.timeOrigin = TimeOrigin::Guess;
    settings.minVisits.reset();
    return settings;
}

void chooseOnly(InputSettings& settings, const std::vector<std::string>& variables) {
    settings.variables = variables;
    std::erase_if(settings.logVariables,
                  [&](const std::string& name) { return std::ranges::count(variables, name) == 0; });
    for (auto* const pairs : {&settings.conversions, &settings.repeats}) {
        std::erase_if(*pairs, [&](const NamedValue& pair) { return findName(variables, pair.name) < 0; });
    }
}

void requireRisingRanges(const InputSettings& settings) {
    for (const auto& [range, name] :
         {std::pair(settings.epoch, "epoch"), std::pair(settings.band, "band"),
          std::pair(settings.baseline, "baseline"), std::pair(settings.window, "time window")}) {
        if (range && range->from >= range->to) {
            throw Error(std::string("The ") + name + " must end after it starts.");
        }
    }
}

std::optional<Interval> parseInterval(std::string_view text) {
    const std::size_t colon = text.find(':');
    const auto from = parseNumber(text.substr(0, colon));
    const auto to = colon == std::string::npos ? std::nullopt : parseNumber(text.substr(colon + 1));
    return from && to && *from < *to ? std::optional(Interval{*from, *to}) : std::nullopt;
}

std::optional<Interval> parseBand(std::string_view text) {
    const auto named = std::ranges::find(namedBands(), text, &NamedBand::name);
    return named == namedBands().end() ? parseInterval(text) : named->hertz;
}

std::string bandName(Interval hertz) {
    const auto named = std::ranges::find(namedBands(), hertz, &NamedBand::hertz);
    return named == namedBands().end() ? numberText(hertz.from) + "-" + numberText(hertz.to) + " Hz" : named->name;
}

bool isBroad(Interval hertz) {
    return hertz.from <= 2 && hertz.to >= 30;
}

const std::string* valueFor(const std::vector<NamedValue>& pairs, std::string_view name) {
    const auto found = std::find_if(pairs.rbegin(), pairs.rend(),
                                    [&](const NamedValue& pair) { return sameIgnoringCase(trimmed(pair.name), name); });
    return found == pairs.rend() ? nullptr : &found->value;
}

bool repairsBadChannels(const InputSettings& settings) {
    return std::ranges::any_of(settings.interpolate, [](const auto& name) { return name == "bad" || name == "auto"; });
}

const std::vector<NamedBand>& namedBands() {
    static const std::vector<NamedBand> bands = {
        {"delta", {1, 4}}, {"theta", {4, 8}}, {"alpha", {8, 12.5}}, {"beta", {13, 30}}, {"gamma", {30, 45}}};
    return bands;
}

} // namespace flingbn
