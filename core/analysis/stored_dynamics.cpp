#include "core/analysis/stored_dynamics.h"

#include "core/analysis/stored_checks.h"
#include "core/analysis/stored_trials.h"
#include "core/data/roles.h"

#include <algorithm>

namespace flingbn {
namespace {

static_assert(sizeof(DynamicArrow) == 20 && sizeof(RoleTerm) == 16,
              "They are stored as they lie in memory: a new member needs a new version of the file.");

constexpr std::array<const char*, partCount> partKeys = {"delayed_spells", "same_time_spells", "between_spells",
                                                         "loop_spells"};

std::vector<Edge> restoreTerms(const Json& json, std::string_view store, int variableCount) {
    std::vector<Edge> terms = ArrayReader(store, json).rest<Edge>();
    const auto known = [=](Edge edge) {
        return std::min(edge.from, edge.to) >= 0 && std::max(edge.from, edge.to) < variableCount;
    };
    requireSound(std::ranges::is_sorted(terms) && std::ranges::all_of(terms, known), "terms");
    return terms;
}

void restoreRoles(const Json& json, std::string_view store, Fit& fit) {
    const int curves = curveCount(fit.variables);
    DynamicFrame& frame = *fit.dynamics;
    frame.terms.roles = ArrayReader(store, json["roles"]).rest<RoleTerm>();
    frame.hazards = restoreGrid<double>(json["hazards"], store);
    const auto sound = [&](const RoleTerm& term) {
        const bool outcome = term.kind == RoleTerm::Kind::Outcome || term.kind == RoleTerm::Kind::Usual;
        return joins(term.edge, fit.variableCount()) && term.index >= 0 && term.index < 1000 &&
               (outcome ? isOutcome(fit.variables[term.edge.to]) : term.edge.to < curves && term.edge.from >= curves);
    };
    requireSound(
        std::ranges::all_of(frame.terms.roles, sound) &&
            (frame.hazards.rows() == 0 || frame.hazards.rows() == std::ranges::count_if(fit.variables, isOutcome)),
        "roles");
}

} // namespace

void storeDynamics(const Fit& fit, Json& json, ArrayWriter& arrays) {
    if (fit.contest) {
        json.set("contest", Json::object({{"dynamics_share", fit.contest->dynamicsShare}, {"z", fit.contest->z}}));
    }
    if (!fit.dynamics) {
        return;
    }
    const DynamicFrame& frame = *fit.dynamics;
    Json own = Json::object({{"lags", frame.lags},
                             {"step", frame.step},
                             {"thinning", frame.thinning},
                             {"shapes", frame.shapes},
                             {"spreads", arrays.add(frame.spreads)},
                             {"innovations", arrays.add(frame.innovations.values())},
                             {"delayed", arrays.add(frame.terms.delayed)},
                             {"same_time", arrays.add(frame.terms.sameTime)},
                             {"between", arrays.add(frame.terms.between)}});
    own.set("roles", arrays.add(frame.terms.roles));
    own.set("hazards", storeGrid(frame.hazards, arrays));
    own.set("trials", frame.trials ? storeTrialFrame(*frame.trials, arrays) : Json());
    std::vector<Json> bends;
    std::ranges::transform(frame.bends, std::back_inserter(bends), [](const Bend& bend) {
        return Json::object({{"from", bend.edge.from},
                             {"to", bend.edge.to},
                             {"share", bend.share},
                             {"coefficients", bend.coefficients}});
    });
    own.set("bends", bends);
    storeDraws(fit.basisChain.draws, own, arrays);
    json.set("dynamics", own);
}

void restoreDynamics(const Json& json, std::string_view store, Fit& fit) {
    if (json.has("contest")) {
        fit.contest = {json["contest"]["dynamics_share"].asNumber(), json["contest"]["z"].asNumber()};
    }
    if (!json.has("dynamics")) {
        return;
    }
    const Json own = json["dynamics"];
    const int p = curveCount(fit.variables);
    fit.dynamics = {own["lags"].asInt(),
                    own["step"].asNumber(),
                    own["thinning"].asInt(),
                    own["shapes"].asTexts(),
                    ArrayReader(store, own["spreads"]).take<double>(p),
                    ArrayReader(store, own["innovations"]).takeGrid<double>(p, p),
                    {restoreTerms(own["delayed"], store, p), restoreTerms(own["same_time"], store, p),
                     restoreTerms(own["between"], store, p)}};
    const double steps = (fit.frame.timeEnd - fit.frame.timeStart) / fit.dynamics->step;
    requireSound(fit.dynamics->lags >= 1 && fit.dynamics->lags <= mostLags && steps > 0 && steps < 2e9 &&
                     fit.frame.basisFunctions > 0,
                 "dimensions");
    if (own.has("roles")) { // Format 3 has none of these.
        restoreRoles(own, store, fit);
        if (!own["trials"].isNull()) {
            fit.dynamics->trials = restoreTrialFrame(own["trials"], store, fit);
        }
    }
    for (const Json& item : own.has("bends") ? own["bends"].items() : std::vector<Json>()) { // From format 5 on.
        const Bend& bend = fit.dynamics->bends.emplace_back(Bend{
            {item["from"].asInt(), item["to"].asInt()}, item["share"].asNumber(), item["coefficients"].asNumbers()});
        requireSound(joins(bend.edge, p) && std::ssize(bend.coefficients) == fit.dynamics->lags, "terms");
    }
    fit.basisChain.draws = restoreDraws(own, store, fit);
}

void storeDynamicChain(const Chain& chain, Json& json, ArrayWriter& arrays) {
    for (int part = 0; part < partCount; ++part) {
        json.set(partKeys[part], arrays.add(chain.partSpells[part]));
    }
    std::vector<int> arrowCounts;
    for (const DynamicDraw& draw : chain.dynamicDraws) {
        arrowCounts.push_back(static_cast<int>(draw.arrows.size()));
        arrays.append(draw.delayed);
        arrays.append(draw.sameTime);
        arrays.append(draw.between);
        arrays.append(draw.arrows);
        arrays.append(draw.roles);
    }
    json.set("dynamic_draws", arrays.close());
    json.set("dynamic_arrow_counts", arrays.keep(std::move(arrowCounts)));
}

void restoreDynamicChain(const Json& json, std::string_view store, const Fit& fit, Chain& chain) {
    for (int part = 0; part < partCount; ++part) {
        chain.partSpells[part] = ArrayReader(store, json[partKeys[part]]).rest<EdgeSpell>();
    }
    const DynamicTerms& terms = fit.dynamics->terms;
    ArrayReader draws(store, json["dynamic_draws"]);
    for (const int arrowCount : ArrayReader(store, json["dynamic_arrow_counts"]).rest<int>()) {
        DynamicDraw& draw = chain.dynamicDraws.emplace_back();
        draw.delayed = draws.take<float>(std::ssize(terms.delayed) * fit.dynamics->lags);
        draw.sameTime = draws.take<float>(std::ssize(terms.sameTime));
        draw.between = draws.take<float>(std::ssize(terms.between));
        draw.arrows = draws.take<DynamicArrow>(arrowCount);
        draw.roles = draws.take<float>(std::ssize(terms.roles));
        requireSound(
            std::ranges::all_of(draw.arrows,
                                [&](const DynamicArrow& arrow) { return joins(arrow.edge, fit.variableCount()); }),
            "edges");
    }
}

} // namespace flingbn
