#include "core/analysis/stored_checks.h"

#include "core/data/view_names.h"
#include "core/model/checked.h"

#include <algorithm>

namespace flingbn {
namespace {

std::vector<std::string> doubtKeys() {
    return {"none", "dependent", "conduction", "contradicted", "feedback", "indirect"};
}

double shareIn(const Json& json) {
    const double share = json.asNumber();
    requireSound(share >= 0 && share <= 1, "checks of direction");
    return share;
}

Json storeLink(const LinkCheck& link, ArrayWriter& arrays) {
    return Json::object({{"from", link.edge.from},
                         {"to", link.edge.to},
                         {"trust", link.trust},
                         {"lean", link.lean},
                         {"added", link.added},
                         {"evidence", nameOf(evidenceNames, link.evidence)},
                         {"doubt", doubtKeys()[static_cast<int>(link.doubt)]},
                         {"time_order", link.timeOrder},
                         {"both_ways", link.bothWays},
                         {"delay", link.delay},
                         {"return_delay", link.returnDelay},
                         {"standing", link.standing},
                         {"lag_step", link.profile.step},
                         {"lag_correlations", arrays.add(link.profile.correlations)},
                         {"lag_errors", arrays.add(link.profile.errors)}});
}

LinkCheck restoreLink(const Json& json, std::string_view store) {
    LinkCheck link{.edge = {json["from"].asInt(), json["to"].asInt()},
                   .trust = shareIn(json["trust"]),
                   .lean = shareIn(json["lean"]),
                   .added = shareIn(json["added"]),
                   .evidence =
                       static_cast<Evidence>(json["evidence"].asChoice({evidenceNames.begin(), evidenceNames.end()})),
                   .doubt = static_cast<Doubt>(json["doubt"].asChoice(doubtKeys())),
                   .timeOrder = json["time_order"].asNumber(),
                   .bothWays = json["both_ways"].asBool(),
                   .delay = json["delay"].isNull() ? std::nullopt : std::optional(json["delay"].asNumber()),
                   .profile = {json["lag_step"].asNumber(), ArrayReader(store, json["lag_correlations"]).rest<float>(),
                               ArrayReader(store, json["lag_errors"]).rest<float>()}};
    if (json.has("return_delay") && !json["return_delay"].isNull()) {
        link.returnDelay = json["return_delay"].asNumber();
    }
    link.standing = json.has("standing") ? json["standing"].asNumber() : 1;
    requireSound(link.standing >= 0 && link.standing <= 1, "checks");
    const std::size_t lags = link.profile.correlations.size();
    requireSound(link.profile.errors.size() == lags && (lags % 2 == 1 || lags == 0), "lags");
    return link;
}

} // namespace

bool joins(Edge edge, int variableCount) {
    return std::min(edge.from, edge.to) >= 0 && std::max(edge.from, edge.to) < variableCount && edge.from != edge.to;
}

void storeDraws(const std::vector<Draw>& draws, Json& json, ArrayWriter& arrays) {
    std::vector<int> edgeCounts;
    for (const Draw& draw : draws) {
        edgeCounts.push_back(static_cast<int>(draw.edges.size()));
        arrays.append(draw.basis.values());
        arrays.append(draw.componentVariance);
        arrays.append(draw.edges);
        arrays.append(draw.effects.values());
        arrays.append(draw.loadings.values());
    }
    json.set("draws", arrays.close());
    json.set("draw_edge_counts", arrays.keep(std::move(edgeCounts)));
}

std::vector<Draw> restoreDraws(const Json& json, std::string_view store, const Fit& fit) {
    const int k = fit.frame.basisFunctions;
    std::vector<Draw> restored;
    ArrayReader draws(store, json["draws"]);
    for (const int edgeCount : ArrayReader(store, json["draw_edge_counts"]).rest<int>()) {
        Draw& draw = restored.emplace_back();
        draw.basis = draws.takeGrid<float>(k, fit.frame.splines);
        draw.componentVariance = draws.take<float>(k);
        draw.edges = draws.take<Edge>(edgeCount);
        draw.effects = draws.takeGrid<float>(edgeCount, k * k);
        if (fit.frame.hiddenCauses > 0) {
            draw.loadings = draws.takeGrid<float>(fit.frame.hiddenCauses, fit.variableCount());
        }
        requireSound(std::ranges::all_of(draw.edges, [&](Edge edge) { return joins(edge, fit.variableCount()); }),
                     "edges");
    }
    return restored;
}

Json storeChecks(const DirectionChecks& checks, ArrayWriter& arrays) {
    std::vector<Json> links;
    links.reserve(checks.links.size());
    for (const LinkCheck& link : checks.links) {
        links.push_back(storeLink(link, arrays));
    }
    Json json = Json::object({{"links", links}, {"dependent", arrays.add(checks.dependent)}});
    storeDraws(checks.draws, json, arrays);
    return json;
}

DirectionChecks restoreChecks(const Json& json, std::string_view store, const Fit& fit) {
    requireSound(fit.hasDraws(), "checks of direction");
    DirectionChecks checks{.dependent = ArrayReader(store, json["dependent"]).rest<int>(),
                           .draws = restoreDraws(json, store, fit)};
    for (const Json& item : json["links"].items()) {
        LinkCheck link = restoreLink(item, store);
        requireSound(joins(link.edge, fit.variableCount()) &&
                         (checks.links.empty() || unordered(checks.links.back().edge) < unordered(link.edge)),
                     "checks of direction");
        checks.links.push_back(std::move(link));
    }
    requireSound(std::ranges::all_of(checks.dependent, [&](int j) { return j >= 0 && j < fit.variableCount(); }),
                 "checks of direction");
    return checks;
}

} // namespace flingbn
