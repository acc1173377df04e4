#include "core/analysis/stored_fit.h"

#include "core/analysis/settings_file.h"
#include "core/analysis/stored_checks.h"
#include "core/analysis/stored_curves.h"
#include "core/analysis/stored_differences.h"
#include "core/analysis/stored_dynamics.h"
#include "core/analysis/stored_notices.h"
#include "core/analysis/stored_validation.h"
#include "core/data/view_names.h"
#include "core/model/checked.h"

#include <algorithm>
#include <set>

namespace flingbn {
namespace {

static_assert(sizeof(TracePoint) == 16 && sizeof(EdgeSpell) == 16 && sizeof(Edge) == 8,
              "These are stored as they lie in memory: a new member needs a new version of the file.");

std::vector<std::string> terminationKeys() {
    return {"running", "agreed", "budget_spent", "completed", "stopped"};
}

Json storeFrame(const FitFrame& frame, ArrayWriter& arrays) {
    if (frame.basisFunctions == 0) {
        return {};
    }
    return Json::object({{"basis_functions", frame.basisFunctions},
                         {"splines", frame.splines},
                         {"time_start", frame.timeStart},
                         {"time_end", frame.timeEnd},
                         {"variance_kept", frame.varianceKept},
                         {"noise_correlation", frame.noiseCorrelation},
                         {"noise_within_basis", frame.noiseWithinBasis},
                         {"law", nameOf(lawNames, frame.law)},
                         {"powers", powersToJson(frame.powers)},
                         {"hidden_causes", frame.hiddenCauses},
                         {"time_weights", arrays.add(frame.timeWeights)},
                         {"scales", arrays.add(frame.scales)},
                         {"means", arrays.add(frame.means.values())},
                         {"noise_variance", arrays.add(frame.noiseVariance)}});
}

FitFrame restoreFrame(const Json& json, std::string_view store, int variableCount) {
    FitFrame frame;
    if (json.isNull()) {
        return frame;
    }
    frame.basisFunctions = json["basis_functions"].asInt();
    frame.splines = json["splines"].asInt();
    frame.timeStart = json["time_start"].asNumber();
    frame.timeEnd = json["time_end"].asNumber();
    frame.varianceKept = json["variance_kept"].asNumber();
    requireSound(frame.basisFunctions > 0 && frame.basisFunctions <= std::min(frame.splines, 1000) &&
                     frame.splines >= 4 && frame.timeStart < frame.timeEnd,
                 "dimensions");
    frame.scales = ArrayReader(store, json["scales"]).take<double>(variableCount);
    frame.means = ArrayReader(store, json["means"]).takeGrid<double>(variableCount, frame.splines);
    frame.noiseVariance = ArrayReader(store, json["noise_variance"]).take<double>(variableCount);
    frame.noiseCorrelation = json["noise_correlation"].asNumber();
    frame.timeWeights = ArrayReader(store, json["time_weights"]).rest<double>();
    if (json.has("law")) { // Format 1 has none of these.
        frame.noiseWithinBasis = json["noise_within_basis"].asNumber();
        frame.law = static_cast<LawKind>(json["law"].asChoice({lawNames.begin(), lawNames.end()}));
        frame.powers = powersFromJson(json["powers"]);
        frame.hiddenCauses = json["hidden_causes"].asInt();
        requireSound(frame.hiddenCauses >= 0 && frame.hiddenCauses <= mostHiddenCauses, "dimensions");
    }
    return frame;
}

Json storeChain(const Chain& chain, const Fit& fit, ArrayWriter& arrays) {
    Json json = Json::object(
        {{"number", chain.number}, {"trace", arrays.add(chain.trace)}, {"spells", arrays.add(chain.spells)}});
    storeDraws(chain.draws, json, arrays);
    if (fit.dynamics) {
        storeDynamicChain(chain, json, arrays);
    }
    return json;
}

Chain restoreChain(const Json& json, std::string_view store, const Fit& fit) {
    const int k = fit.frame.basisFunctions;
    Chain chain{json["number"].asInt(), ArrayReader(store, json["trace"]).rest<TracePoint>(),
                ArrayReader(store, json["spells"]).rest<EdgeSpell>()};
    requireSound(k > 0 && !chain.trace.empty() && chain.number > (fit.chains.empty() ? -1 : fit.chains.back().number),
                 "chains");
    if (fit.dynamics) {
        restoreDynamicChain(json, store, fit, chain);
    }
    const auto sound = [&](const EdgeSpell& spell) {
        return joins(spell.edge, fit.variableCount()) && fit.settings.warmup() <= spell.first &&
               spell.first <= spell.end && spell.end <= std::ssize(chain.trace);
    };
    std::set<Edge> linked;
    for (const EdgeSpell& spell : chain.spells) {
        requireSound(sound(spell), "edges");
        linked.insert(unordered(spell.edge));
    }
    for (const std::vector<EdgeSpell>& spells : chain.partSpells) {
        requireSound(std::ranges::all_of(spells, sound), "edges");
    }
    std::set<Edge> delayed;
    for (const EdgeSpell& spell : chain.partSpells[static_cast<int>(GraphPart::Delayed)]) {
        delayed.insert(spell.edge);
    }
    for (const EdgeSpell& spell : chain.partSpells[static_cast<int>(GraphPart::Loops)]) {
        requireSound(linked.contains(spell.edge) && delayed.contains(spell.edge), "loops");
    }
    chain.draws = restoreDraws(json, store, fit);
    return chain;
}

Json storeOpinions(const std::vector<SecondOpinion>& opinions, ArrayWriter& arrays) {
    std::vector<Json> items;
    items.reserve(opinions.size());
    for (const SecondOpinion& opinion : opinions) {
        items.push_back(Json::object({{"method", nameOf(otherMethodKeys, opinion.method)},
                                      {"edges", arrays.add(opinion.edges)},
                                      {"tuning", opinion.tuning},
                                      {"subjects_needed", opinion.subjectsNeeded}}));
    }
    return items;
}

std::vector<SecondOpinion> restoreOpinions(const Json& json, std::string_view store, int variableCount) {
    std::vector<SecondOpinion> opinions;
    for (const Json& item : json.items()) {
        const int method = item["method"].asChoice({otherMethodKeys.begin(), otherMethodKeys.end()});
        const std::vector<Edge> edges = ArrayReader(store, item["edges"]).rest<Edge>();
        requireSound(method == std::ssize(opinions) && std::ranges::is_sorted(edges) &&
                         std::ranges::all_of(edges, [=](Edge edge) { return joins(edge, variableCount); }),
                     "second opinions");
        opinions.push_back(
            {static_cast<OtherMethod>(method), edges, item["tuning"].asNumber(), item["subjects_needed"].asInt()});
    }
    requireSound(opinions.empty() || opinions.size() == otherMethodKeys.size(), "second opinions");
    return opinions;
}

} // namespace

std::string terminationKey(Termination termination) {
    return terminationKeys()[static_cast<int>(termination)];
}

FitSettings restoreSettings(const Json& json) {
    FitSettings settings = settingsFromJson(json);
    if (!json.has("law")) {
        settings.law = LawKind::Independent;
        settings.powers = Powers();
        settings.hiddenCauses = 0;
        settings.checkDirections = false;
    }
    return settings;
}

Json storeFit(const Fit& fit, ArrayWriter& arrays) {
    std::vector<Json> chains;
    chains.reserve(fit.chains.size());
    for (const Chain& chain : fit.chains) {
        chains.push_back(storeChain(chain, fit, arrays));
    }
    Json json = Json::object({{"settings", settingsToJson(fit.settings)},
                              {"variables", storeVariables(fit.variables)},
                              {"time_axis", storeTimeAxis(fit.timeAxis)},
                              {"n_subjects", fit.subjectCount},
                              {"frame", storeFrame(fit.frame, arrays)},
                              {"chains", chains},
                              {"checks", fit.checks ? storeChecks(*fit.checks, arrays) : Json()},
                              {"second_opinions", storeOpinions(fit.opinions, arrays)},
                              {"termination", terminationKey(fit.termination)},
                              {"warnings", withFlags(messagesOf(fit.warnings))},
                              {"warning_details", storeDetails(fit.warnings)}});
    storeDynamics(fit, json, arrays);
    storeDifferences(fit, json, arrays);
    storeValidation(fit, json, arrays);
    return json;
}

Fit restoreFit(const Json& json, std::string_view store) {
    Fit fit;
    fit.settings = restoreSettings(json["settings"]);
    requireSound(fit.settings.iterations > 0 && fit.settings.warmupShare >= 0 && fit.settings.warmupShare < 1,
                 "settings");
    fit.variables = restoreVariables(json["variables"]);
    fit.timeAxis = restoreTimeAxis(json["time_axis"]);
    fit.subjectCount = json["n_subjects"].asInt();
    fit.frame = restoreFrame(json["frame"], store, fit.variableCount());
    fit.termination = static_cast<Termination>(json["termination"].asChoice(terminationKeys()));
    fit.warnings = restoreFitNotices(json);
    if (fit.frame.basisFunctions > 0 &&
        !json["settings"].has("engine")) { // Formats 1 and 2 have the paper's model only.
        fit.settings.engine = engineOn(fit.variables, fit.settings, Engine::Basis);
    }
    restoreDynamics(json, store, fit);
    for (const Json& chain : json["chains"].items()) {
        fit.chains.push_back(restoreChain(chain, store, fit));
    }
    if (json.has("checks") && !json["checks"].isNull()) {
        fit.checks = restoreChecks(json["checks"], store, fit);
    }
    if (json.has("second_opinions")) {
        fit.opinions = restoreOpinions(json["second_opinions"], store, fit.variableCount());
    }
    restoreDifferences(json, store, fit);
    restoreValidation(json, store, fit);
    return fit;
}

Json storeStudy(const Study* study, ArrayWriter& arrays) {
    if (!study) {
        return {};
    }
    std::vector<int> numbers;
    for (const Replicate& replicate : study->replicates) {
        numbers.push_back(replicate.number);
        for (const Grid<float>& network : replicate.networks) {
            arrays.append(network.values());
        }
    }
    return Json::object({{"networks", arrays.close()},
                         {"numbers", arrays.keep(std::move(numbers))},
                         {"settings", settingsToJson(study->settings)},
                         {"planned", study->planned},
                         {"group_a", study->groupA},
                         {"group_b", study->groupB},
                         {"subset_share", study->subsetShare}});
}

std::shared_ptr<const Study> restoreStudy(const Json& json, std::string_view store, StudyKind kind, int variableCount) {
    if (json.isNull()) {
        return nullptr;
    }
    auto study = std::make_shared<Study>();
    study->kind = kind;
    study->settings = restoreSettings(json["settings"]);
    study->planned = json["planned"].asInt();
    study->groupA = json["group_a"].asText();
    study->groupB = json["group_b"].asText();
    study->subsetShare = json["subset_share"].asNumber();
    ArrayReader networks(store, json["networks"]);
    int previous = -1;
    for (const int number : ArrayReader(store, json["numbers"]).rest<int>()) {
        requireSound(std::exchange(previous, number) < number && number < study->planned, "refits");
        Replicate& replicate = study->replicates.emplace_back(Replicate{number});
        for (int count = kind == StudyKind::Shuffles ? 2 : 1; count > 0; --count) {
            replicate.networks.push_back(networks.takeGrid<float>(variableCount, variableCount));
        }
    }
    return study;
}

} // namespace flingbn
