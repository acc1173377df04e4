#include "core/analysis/settings_file.h"

#include "core/base/error.h"
#include "core/io/input_json.h"
#include "core/model/fit_options.h"

#include <QFile>

namespace flingbn {
namespace {

// The settings that are no FitOption. One list of keys serves both reading and writing.
template <typename Settings, typename Visit>
void forEachSetting(Settings& settings, const Visit& visit) {
    visit("powers", settings.powers);
    visit("group_a", settings.contrast.groupA);
    visit("group_b", settings.contrast.groupB);
    visit("score", settings.contrast.score);
    visit("forbidden", settings.knowledge.forbidden);
    visit("required", settings.knowledge.required);
    visit("tiers", settings.knowledge.tiers);
    visit("kept_curves", settings.keptCurves);
}

template <typename T>
Json written(const T& value) {
    if constexpr (std::is_same_v<T, std::vector<NamedEdge>>) {
        std::vector<std::vector<std::string>> pairs;
        pairs.reserve(value.size());
        for (const NamedEdge& edge : value) {
            pairs.push_back({edge.from, edge.to});
        }
        return pairs;
    } else if constexpr (std::is_same_v<T, std::optional<Powers>>) {
        return value ? powersToJson(*value) : Json();
    } else {
        return value;
    }
}

void read(const Json& json, std::string& value) {
    value = json.asText();
}

void read(const Json& json, std::optional<Powers>& powers) {
    powers = json.isNull() ? std::nullopt : std::optional(powersFromJson(json));
}

void read(const Json& json, std::vector<NamedEdge>& edges) {
    for (const Json& item : json.items()) {
        const std::vector<std::string> names = item.asTexts();
        if (names.size() != 2) {
            item.refuse("two names, the cause and then the effect");
        }
        edges.push_back({names[0], names[1]});
    }
}

void read(const Json& json, std::vector<std::vector<std::string>>& tiers) {
    for (const Json& item : json.items()) {
        tiers.push_back(item.asTexts());
    }
}

Json valueOf(const FitOption& option, const FitSettings& settings) {
    const FitOption::Value value = option.access.get(settings);
    return !value                                          ? Json()
           : option.access.kind == FitOption::Kind::Choice ? Json(option.choiceKeys()[static_cast<int>(*value)])
           : option.access.kind == FitOption::Kind::Switch ? Json(*value != 0)
                                                           : Json(*value);
}

FitOption::Value valueIn(const Json& json, const FitOption& option) {
    using enum FitOption::Kind;
    switch (option.access.kind) {
    case Choice:
        return json.asChoice(option.choiceKeys());
    case Switch:
        return json.asBool() ? 1 : 0;
    case Share:
    case Real:
        return json.asNumber();
    default:
        if (option.key == "seed" && json.asInt() < 0) {
            json.refuse("0 or more");
        }
        return json.isNull() && option.access.kind == WholeOrAutomatic ? FitOption::Value() : json.asInt();
    }
}

/// Reads the options of the priors, or all the others, and refuses any key but theirs and the `known`.
void readOptions(const Json& json, bool ofPriors, FitSettings& settings, std::vector<std::string> known) {
    for (const FitOption& option : fitOptions()) {
        if ((option.section == FitOption::Section::Priors) == ofPriors && json.has(known.emplace_back(option.key))) {
            option.access.set(settings, valueIn(json[option.key], option));
        }
    }
    json.allowOnly(known);
}

Json differences(const Json& json, const Json& usual) {
    Json changed = Json::object();
    for (const std::string& key : json.keys()) {
        if (json[key] != usual[key]) {
            changed.set(key, json[key]);
        }
    }
    return changed;
}

std::string settingsTextIn(const std::string& path) {
    constexpr qint64 mostBytes = 64 << 20;
    QFile file(QString::fromStdString(path));
    if (!file.open(QIODevice::ReadOnly)) {
        throw Error(file.errorString().toStdString() + ".");
    }
    if (file.size() > mostBytes) {
        throw Error("It is too large to be a settings file.");
    }
    return file.read(mostBytes).toStdString();
}

} // namespace

Json powersToJson(const Powers& powers) {
    std::vector<Json> items;
    items.reserve(powers.size());
    for (const auto& [variable, power] : powers) {
        items.push_back(Json::object({{"variable", variable}, {"power", power}}));
    }
    return items;
}

Powers powersFromJson(const Json& json) {
    Powers powers;
    for (const Json& item : json.items()) {
        item.allowOnly({"variable", "power"});
        powers.push_back({item["variable"].asText(), item["power"].asNumber()});
    }
    return powers;
}

Json settingsToJson(const FitSettings& settings) {
    Json json = Json::object();
    Json priors = Json::object();
    for (const FitOption& option : fitOptions()) {
        (option.section == FitOption::Section::Priors ? priors : json).set(option.key, valueOf(option, settings));
    }
    json.set("priors", priors);
    forEachSetting(settings, [&](const char* key, const auto& value) { json.set(key, written(value)); });
    return json;
}

Json changedSettingsToJson(const FitSettings& settings) {
    Json changed = differences(settingsToJson(settings), settingsToJson({}));
    if (changed.has("iterations")) {
        changed.set("max_iterations", settings.maxIterations);
    }
    if (changed.has("priors")) {
        Json priors =
            differences(changed["priors"], settingsToJson({.priors = priorsOf(settings.priors.set)})["priors"]);
        priors.set("set", changed["priors"]["set"]);
        changed.set("priors", priors);
    }
    return changed;
}

FitSettings settingsFromJson(const Json& json) {
    const bool paper = json.has("preset") && json["preset"].asChoice({"default", "paper"}) == 1;
    FitSettings settings = paper ? paperSettings() : FitSettings();
    std::vector<std::string> known = {"preset", "priors", "input"};
    forEachSetting(settings, [&](const char* key, auto& value) {
        if (json.has(known.emplace_back(key))) {
            read(json[key], value);
        }
    });
    readOptions(json, false, settings, known);
    if (json.has("iterations") && !json.has("max_iterations")) {
        settings.maxIterations = 0;
    }
    if (json.has("priors")) {
        readOptions(json["priors"], true, settings, {});
    }
    return settings;
}

SettingsFile readSettings(const std::string& source) {
    const bool given = source.starts_with('{');
    try {
        const Json json = Json::parse(given ? source : settingsTextIn(source));
        SettingsFile settings{settingsFromJson(json)};
        if (json.has("input") && !json["input"].keys().empty()) {
            settings.input = inputSettingsFromJson(json["input"].text());
        }
        return settings;
    } catch (const Error& error) {
        throw Error("Cannot use the settings" + (given ? "" : " in \"" + source + "\"") + ". " + error.message());
    }
}

} // namespace flingbn
