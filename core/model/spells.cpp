#include "core/model/spells.h"

#include <algorithm>

namespace flingbn {

void SpellRecorder::record(int iteration, const std::vector<Edge>& edges) {
    std::vector<Edge> changed;
    std::ranges::set_symmetric_difference(edges, present_, std::back_inserter(changed));
    for (const Edge& edge : changed) {
        if (const auto [place, opened] = since_.try_emplace(edge, iteration); !opened) {
            spells_.push_back({edge, place->second, iteration});
            since_.erase(place);
        }
    }
    present_ = edges;
}

std::vector<EdgeSpell> SpellRecorder::finish(int end) {
    record(end, {});
    return std::move(spells_);
}

bool storesDraw(const FitSettings& settings, int iteration) {
    const int kept = settings.iterations - settings.warmup();
    const int spacing = std::max({1, std::min(15, kept / 20), kept / 200});
    return iteration >= settings.warmup() && (iteration - settings.warmup()) % spacing == 0;
}

} // namespace flingbn
