#include "core/jobs/summary.h"

#include "core/analysis/settings_file.h"
#include "core/analysis/stored_fit.h"
#include "core/base/text.h"
#include "core/base/version.h"
#include "core/data/view_names.h"
#include "core/io/input_json.h"
#include "core/io/input_record.h"
#include "core/jobs/fitting.h"
#include "core/posterior/comparison.h"
#include "core/posterior/diagnostics.h"
#include "core/results/direction_words.h"
#include "core/results/engine_words.h"
#include "core/results/opinion_words.h"
#include "core/results/validation_words.h"

namespace flingbn {
namespace {

void append(std::vector<std::string>& list, const std::vector<std::string>& more, const std::string& prefix = {}) {
    for (const std::string& text : more) {
        list.push_back(prefix + text);
    }
}

Json diagnosticsJson(const Diagnostics& diagnostics) {
    Json quantities = Json::object();
    for (const auto& [key, label, convergence] : diagnostics.quantities) {
        quantities.set(key, Json::object({{"r_hat", convergence.rHat},
                                          {"ess_bulk", convergence.bulkSize},
                                          {"ess_tail", convergence.tailSize}}));
    }
    return Json::object({{"verdict", diagnostics.verdictKey},
                         {"headline", diagnostics.headline},
                         {"explanation", diagnostics.explanation},
                         {"half_correlation", diagnostics.halfCorrelation},
                         {"largest_error", diagnostics.largestError},
                         {"disputed_edges", diagnostics.disputedEdges},
                         {"quantities", quantities}});
}

Json directionsJson(const Fit& fit) {
    if (!fit.hasDraws()) {
        return {};
    }
    const DirectionTally tally = tallyDirections(fit);
    const DirectionVerdict verdict = judgeDirections(fit);
    Json evidence = Json::object();
    for (std::size_t kind = 0; kind < evidenceNames.size(); ++kind) {
        evidence.set(nameOf(evidenceNames, kind), tally.byEvidence[kind]);
    }
    std::vector<std::string> dependent;
    for (const int variable : fit.checks ? fit.checks->dependent : std::vector<int>()) {
        dependent.push_back(fit.variables[variable].name);
    }
    return Json::object({{"checked", fit.checks.has_value()},
                         {"headline", verdict.headline},
                         {"explanation", verdict.explanation},
                         {"links", tally.links},
                         {"confirmed", tally.confirmed()},
                         {"evidence", evidence},
                         {"both_ways", tally.bothWays},
                         {"volume_conduction", tally.conducted},
                         {"dependent_residuals", dependent}});
}

Json engineJson(const Fit& fit) {
    if (fit.frame.basisFunctions == 0) {
        return {};
    }
    Json json = Json::object({{"name", nameOf(engineNames, fit.engine())},
                              {"headline", engineSentence(fit)},
                              {"dynamics_share", fit.contest ? Json(fit.contest->dynamicsShare) : Json()}});
    if (const TrialFrame* const frame = fit.trials()) {
        json.set("trials", frame->trials);
    } else if (fit.dynamics) {
        json.set("lags", fit.dynamics->lags);
        json.set("step", fit.dynamics->step);
        json.set("own_shapes", fit.dynamics->shapes);
    }
    return json;
}

Json hiddenJson(const Fit& fit) {
    const HiddenCauses hidden = fit.hasDraws() ? summariseHidden(fit) : HiddenCauses();
    std::vector<std::vector<double>> loadings(hidden.count());
    for (int cause = 0; cause < hidden.count(); ++cause) {
        loadings[cause].assign(hidden.loadings.row(cause).begin(), hidden.loadings.row(cause).end());
    }
    return Json::object({{"headline", hiddenCausesText(hidden, namesOf(fit.variables))}, {"loadings", loadings}});
}

Json opinionsJson(const Fit& fit) {
    Json json = Json::object();
    for (const SecondOpinion& opinion : fit.opinions) {
        const bool tuned = opinion.applies() && opinion.method != OtherMethod::FpcaLingam;
        json.set(nameOf(otherMethodKeys, opinion.method),
                 Json::object({{"applies", opinion.applies()},
                               {"links", opinion.applies() ? Json(linkCount(opinion)) : Json()},
                               {"tuning", tuned ? Json(opinion.tuning) : Json()},
                               {"headline", opinionText(opinion, fit, "subject")}}));
    }
    return json;
}

Json validationJson(const Fit& fit) {
    if (!fit.validation) {
        return {};
    }
    const auto bounded = [](const Bounded& gain) { return std::vector{gain.mean, gain.lower, gain.upper}; };
    return Json::object({{"headline", validationSentence(fit)},
                         {"n_subjects", fit.validation->subjects},
                         {"held_out", fit.validation->heldOut},
                         {"over_none", bounded(fit.validation->overNone)},
                         {"over_reversed", bounded(fit.validation->overReversed)}});
}

Json studyJson(const Study* study) {
    if (!study) {
        return {};
    }
    return Json::object({{"planned", study->planned},
                         {"finished", static_cast<int>(study->replicates.size())},
                         {"settings", settingsToJson(study->settings)}});
}

Json fitJson(const NamedFit& named, std::vector<std::string> warnings) {
    const Fit& fit = *named.fit;
    Json diagnostics;
    append(warnings, withFlags(messagesOf(fit.warnings)));
    if (fit.hasDraws()) {
        const Diagnostics found = diagnose(fit);
        diagnostics = diagnosticsJson(found);
        append(warnings, found.warnings);
    }
    return Json::object({{"group", named.group.empty() ? Json() : Json(named.group)},
                         {"n_subjects", fit.subjectCount},
                         {"settings", settingsToJson(resolvedSettings(fit))},
                         {"n_chains", static_cast<int>(fit.chains.size())},
                         {"variance_kept", fit.frame.varianceKept},
                         {"noise_correlation", fit.frame.noiseCorrelation},
                         {"noise_within_basis", fit.frame.noiseWithinBasis},
                         {"engine", engineJson(fit)},
                         {"directions", directionsJson(fit)},
                         {"hidden_causes", hiddenJson(fit)},
                         {"second_opinions", opinionsJson(fit)},
                         {"validation", validationJson(fit)},
                         {"termination", terminationKey(fit.termination)},
                         {"diagnostics", diagnostics},
                         {"subsets", studyJson(named.subsets.get())},
                         {"sensitivity", studyJson(named.sensitivity.get())},
                         {"warnings", warnings}});
}

Json withData(Json json, const DataSet& data) {
    std::vector<std::string> names;
    for (const Variable& variable : data.curves->variables()) {
        names.push_back(variable.name);
    }
    json.set("version", version());
    json.set("input", Json::parse(inputSettingsToJson(data.input)));
    json.set("checksums", checksumsToJson(data.checksums));
    json.set("preparation", data.steps);
    json.set("variables", names);
    return json;
}

} // namespace

Json summaryOf(const Analysis& analysis, const NamedFit& named) {
    const DataSet& data = *analysis.dataSet(named.dataSet);
    return withData(fitJson(named, withFlags(data.notices)), data);
}

Json summaryOf(const Analysis& analysis, const Comparison& compared, const DifferenceTest* test) {
    const DataSet& data = *analysis.dataSet(analysis.fit(compared.fitA)->dataSet);
    std::vector<std::string> warnings = withFlags(data.notices);
    std::vector<Json> fits;
    for (const NamedFit* named : {analysis.fit(compared.fitA), analysis.fit(compared.fitB)}) {
        append(warnings, fits.emplace_back(fitJson(*named, {}))["warnings"].asTexts(), named->name + ": ");
    }
    return withData(Json::object({{"fit_a", fits[0]},
                                  {"fit_b", fits[1]},
                                  {"p_value", test ? Json(test->pValue) : Json()},
                                  {"distance", test ? Json(test->observed) : Json()},
                                  {"permutations", test ? test->shuffles : 0},
                                  {"refits", studyJson(compared.shuffles.get())},
                                  {"warnings", warnings}}),
                    data);
}

} // namespace flingbn
