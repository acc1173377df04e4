#include "core/analysis/settings_file.h"

#include "core/base/error.h"
#include "core/io/input_json.h"
#include "core/model/hyperparameters.h"

#include <QFile>

namespace flingbn {
namespace {

std::vector<std::string> namesOf(PriorSet /*kind*/) {
    return {"unit-free", "paper"};
}

std::vector<std::string> namesOf(ComponentRule /*kind*/) {
    return {"above-noise", "ninety-percent"};
}

std::vector<std::string> namesOf(LawKind /*kind*/) {
    return {lawNames.begin(), lawNames.end()};
}

std::vector<std::string> namesOf(Engine /*kind*/) {
    return {engineNames.begin(), engineNames.end()};
}

// One list of keys serves both reading and writing.
template <typename Settings, typename Visit>
void forEachSetting(Settings& settings, const Visit& visit) {
    visit("basis_functions", settings.basisFunctions);
    visit("splines", settings.splines);
    visit("component_rule", settings.componentRule);
    visit("law", settings.law);
    visit("powers", settings.powers);
    visit("hidden_causes", settings.hiddenCauses);
    visit("engine", settings.engine);
    visit("lags", settings.lags);
    visit("group_a", settings.contrast.groupA);
    visit("group_b", settings.contrast.groupB);
    visit("score", settings.contrast.score);
    visit("chains", settings.chains);
    visit("max_chains", settings.maxChains);
    visit("iterations", settings.iterations);
    visit("max_iterations", settings.maxIterations);
    visit("warmup_share", settings.warmupShare);
    visit("searched_start", settings.searchedStart);
    visit("screen_spikes", settings.screenSpikes);
    visit("check_directions", settings.checkDirections);
    visit("seed", settings.seed);
    visit("forbidden", settings.knowledge.forbidden);
    visit("required", settings.knowledge.required);
    visit("tiers", settings.knowledge.tiers);
    visit("kept_curves", settings.keptCurves);
}

template <typename ThePriors, typename Visit>
void forEachPrior(ThePriors& priors, const Visit& visit) {
    visit("set", priors.set);
    visit("mixture_components", priors.mixtureComponents);
    visit("max_parents", priors.maxParents);
    for (const Hyperparameter& parameter : hyperparameters) {
        visit(parameter.key, priors.*parameter.member);
    }
}

template <typename T>
Json written(const T& value) {
    if constexpr (std::is_enum_v<T>) {
        return namesOf(value)[static_cast<int>(value)];
    } else if constexpr (std::is_same_v<T, std::uint64_t>) {
        return static_cast<std::int64_t>(value);
    } else if constexpr (std::is_same_v<T, std::vector<NamedEdge>>) {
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

template <typename Enum>
void read(const Json& json, Enum& value) {
    value = static_cast<Enum>(json.asChoice(namesOf(value)));
}

void read(const Json& json, bool& value) {
    value = json.asBool();
}

void read(const Json& json, std::string& value) {
    value = json.asText();
}

void read(const Json& json, int& value) {
    value = json.asInt();
}

void read(const Json& json, double& value) {
    value = json.asNumber();
}

void read(const Json& json, std::optional<int>& value) {
    value = json.isNull() ? std::nullopt : std::optional(json.asInt());
}

void read(const Json& json, std::optional<Powers>& powers) {
    powers = json.isNull() ? std::nullopt : std::optional(powersFromJson(json));
}

void read(const Json& json, std::uint64_t& seed) {
    if (json.asInt() < 0) {
        json.refuse("0 or more");
    }
    seed = json.asInt();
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

auto writingTo(Json& json) {
    return [&json](const char* key, const auto& value) { json.set(key, written(value)); };
}

auto readingFrom(const Json& json, std::vector<std::string>& known) {
    return [&](const char* key, auto& value) {
        known.emplace_back(key);
        if (json.has(key)) {
            read(json[key], value);
        }
    };
}

Json priorsToJson(const Priors& priors) {
    Json json = Json::object();
    forEachPrior(priors, writingTo(json));
    return json;
}

Priors priorsFromJson(const Json& json, Priors priors) {
    if (json.has("set")) {
        read(json["set"], priors.set);
        priors = priorsOf(priors.set);
    }
    std::vector<std::string> known;
    forEachPrior(priors, readingFrom(json, known));
    json.allowOnly(known);
    return priors;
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
    Json json = Json::object({{"priors", priorsToJson(settings.priors)}});
    forEachSetting(settings, writingTo(json));
    return json;
}

Json changedSettingsToJson(const FitSettings& settings) {
    Json changed = differences(settingsToJson(settings), settingsToJson({}));
    if (changed.has("iterations")) {
        changed.set("max_iterations", settings.maxIterations);
    }
    if (changed.has("priors")) {
        Json priors = differences(changed["priors"], priorsToJson(priorsOf(settings.priors.set)));
        priors.set("set", written(settings.priors.set));
        changed.set("priors", priors);
    }
    return changed;
}

FitSettings settingsFromJson(const Json& json) {
    const bool paper = json.has("preset") && json["preset"].asChoice({"default", "paper"}) == 1;
    FitSettings settings = paper ? paperSettings() : FitSettings();
    std::vector<std::string> known = {"preset", "priors", "input"};
    forEachSetting(settings, readingFrom(json, known));
    json.allowOnly(known);
    if (json.has("iterations") && !json.has("max_iterations")) {
        settings.maxIterations = 0;
    }
    if (json.has("priors")) {
        settings.priors = priorsFromJson(json["priors"], settings.priors);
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
