#include "core/dynamics/recording.h"

#include <algorithm>
#include <cmath>

namespace flingbn::dynamics {
namespace {

TracePoint tracePointOf(const GraphSampler& sampler, const Graphs& graphs) {
    double explained = 0;
    for (const DynamicArrow& arrow : graphs.arrows) {
        explained += arrow.explained;
    }
    return {static_cast<float>(sampler.logDensity()), static_cast<float>(graphs.arrows.size()),
            static_cast<float>(std::sqrt(explained / std::max<std::size_t>(graphs.arrows.size(), 1))),
            static_cast<float>(sampler.noise())};
}

} // namespace

Chain recordChain(GraphSampler& sampler, const FitSettings& settings, int number, const Task& task,
                  const IterationObserver& observer) {
    Chain chain{.number = number};
    SpellRecorder spells;
    std::array<SpellRecorder, partCount> partSpells;
    for (int iteration = 0; iteration < settings.iterations && !task.stop.stop_requested(); ++iteration) {
        Graphs graphs = sampler.step();
        std::ranges::sort(graphs.arrows, {}, &DynamicArrow::edge);
        std::ranges::for_each(graphs.parts, std::ranges::sort);
        std::vector<Edge> edges(graphs.arrows.size());
        std::ranges::transform(graphs.arrows, edges.begin(), &DynamicArrow::edge);
        chain.trace.push_back(tracePointOf(sampler, graphs));
        if (!std::isfinite(chain.trace.back().logPosterior)) {
            throw Error("The sampler met numbers too large or too small to compute with. Look for variables that copy "
                        "each other or have extreme values.");
        }
        if (iteration >= settings.warmup()) {
            spells.record(iteration, edges);
            for (int part = 0; part < partCount; ++part) {
                partSpells[part].record(iteration, graphs.parts[part]);
            }
        }
        if (storesDraw(settings, iteration)) {
            chain.dynamicDraws.push_back(sampler.draw());
            chain.dynamicDraws.back().arrows = std::move(graphs.arrows);
        }
        if (observer) {
            observer(chain.trace.back(), edges);
        }
    }
    const auto end = static_cast<int>(chain.trace.size());
    chain.spells = spells.finish(end);
    std::ranges::transform(partSpells, chain.partSpells.begin(), [end](SpellRecorder& one) { return one.finish(end); });
    return chain;
}

} // namespace flingbn::dynamics
