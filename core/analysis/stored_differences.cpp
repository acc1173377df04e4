#include "core/analysis/stored_differences.h"

#include "core/analysis/stored_checks.h"

#include <algorithm>

namespace flingbn {

void storeDifferences(const Fit& fit, Json& json, ArrayWriter& arrays) {
    std::vector<Json> differences;
    differences.reserve(fit.differences.size());
    for (const Difference& one : fit.differences) {
        differences.push_back(
            Json::object({{"from", one.edge.from},
                          {"to", one.edge.to},
                          {"probabilities", std::vector{one.probability, one.linkProbability}},
                          {"among_all", one.amongAll},
                          {"sized", one.sized},
                          {"correlation", one.measure == Difference::Measure::Correlation},
                          {"sizes", std::vector{one.effectA, one.effectB, one.change, one.lower, one.upper}},
                          {"own", arrays.add(one.own)}}));
    }
    json.set("differences", differences);
    std::vector<Json> influences;
    influences.reserve(fit.influences.size());
    for (const auto& [edge, subject, kept] : fit.influences) {
        influences.push_back(
            Json::object({{"from", edge.from}, {"to", edge.to}, {"subject", subject}, {"kept", kept}}));
    }
    json.set("influences", influences);
}

void restoreDifferences(const Json& json, std::string_view store, Fit& fit) {
    if (!json.has("differences")) { // Formats 1 to 3 have none.
        return;
    }
    const auto edgeIn = [&](const Json& item) {
        const Edge edge{item["from"].asInt(), item["to"].asInt()};
        requireSound(joins(edge, fit.variableCount()), "edges");
        return edge;
    };
    for (const Json& item : json["differences"].items()) {
        const std::vector<double> chances = item["probabilities"].asNumbers();
        const std::vector<double> sizes = item["sizes"].asNumbers();
        std::vector<double> own = ArrayReader(store, item["own"]).rest<double>();
        requireSound(chances.size() == 2 && sizes.size() == 5 && (own.empty() || std::ssize(own) == fit.subjectCount),
                     "differences");
        fit.differences.push_back(
            {edgeIn(item), chances[0], chances[1], item["sized"].asBool(),
             item["correlation"].asBool() ? Difference::Measure::Correlation : Difference::Measure::Slope, sizes[0],
             sizes[1], sizes[2], sizes[3], sizes[4], std::move(own)});
        if (item.has("among_all") && !item["among_all"].isNull()) {
            fit.differences.back().amongAll = item["among_all"].asNumber();
        }
    }
    for (const Json& item : json["influences"].items()) {
        const Influence& one =
            fit.influences.emplace_back(Influence{edgeIn(item), item["subject"].asInt(), item["kept"].asNumber()});
        requireSound(one.subject >= 0 && one.subject < fit.subjectCount, "influences");
    }
    requireSound(std::ranges::is_sorted(fit.differences, {}, &Difference::edge) &&
                     std::ranges::is_sorted(fit.influences, {}, &Influence::edge),
                 "differences");
}

} // namespace flingbn
