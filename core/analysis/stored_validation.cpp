#include "core/analysis/stored_validation.h"

#include "core/analysis/stored_checks.h"

namespace flingbn {
namespace {

Json storeBounded(const Bounded& value) {
    return std::vector{value.mean, value.lower, value.upper};
}

Bounded restoreBounded(const Json& json) {
    const std::vector<double> numbers = json.asNumbers();
    requireSound(numbers.size() == 3, "test on new subjects");
    return {numbers[0], numbers[1], numbers[2]};
}

} // namespace

void storeValidation(const Fit& fit, Json& json, ArrayWriter& arrays) {
    if (fit.validation) {
        std::vector<Json> arrows;
        arrows.reserve(fit.validation->arrows.size());
        for (const TestedArrow& arrow : fit.validation->arrows) {
            arrows.push_back(Json::object({{"from", arrow.edge.from},
                                           {"to", arrow.edge.to},
                                           {"probability", arrow.probability},
                                           {"share", storeBounded(arrow.share)},
                                           {"gain", storeBounded(arrow.gain)}}));
        }
        json.set("validation", Json::object({{"subjects", fit.validation->subjects},
                                             {"held_out", fit.validation->heldOut},
                                             {"arrows", arrows},
                                             {"over_none", storeBounded(fit.validation->overNone)},
                                             {"over_reversed", storeBounded(fit.validation->overReversed)}}));
    }
    if (fit.pooled) {
        json.set("pooled", Json::object({{"score_moments", arrays.add(fit.pooled->scoreMoments.values())},
                                         {"couplings", arrays.add(fit.pooled->couplings.values())}}));
    }
}

void restoreValidation(const Json& json, std::string_view store, Fit& fit) {
    if (json.has("validation")) {
        const Json own = json["validation"];
        Validation& validation = fit.validation.emplace(Validation{own["subjects"].asInt(),
                                                                   own["held_out"].asNumber(),
                                                                   {},
                                                                   restoreBounded(own["over_none"]),
                                                                   restoreBounded(own["over_reversed"])});
        for (const Json& item : own["arrows"].items()) {
            const Edge edge{item["from"].asInt(), item["to"].asInt()};
            requireSound(joins(edge, fit.variableCount()), "edges");
            validation.arrows.push_back(
                {edge, item["probability"].asNumber(), restoreBounded(item["share"]), restoreBounded(item["gain"])});
        }
    }
    if (json.has("pooled")) {
        const int size = fit.frame.basisFunctions;
        const auto couplings = static_cast<int>(fit.trials() != nullptr ? fit.trials()->couplings.size() : 0);
        fit.pooled = {ArrayReader(store, json["pooled"]["score_moments"])
                          .takeGrid<double>(fit.dynamics ? 0 : fit.variableCount(), size * size),
                      ArrayReader(store, json["pooled"]["couplings"]).takeGrid<double>(couplings, 3)};
    }
}

} // namespace flingbn
