#pragma once

#include "core/model/fit.h"

#include <functional>
#include <map>

// What the chains of every engine record as they go.
namespace flingbn {

/// Turns a graph at each iteration into spells.
class SpellRecorder {
public:
    /// The edges are sorted.
    void record(int iteration, const std::vector<Edge>& edges);
    std::vector<EdgeSpell> finish(int end);

private:
    std::vector<Edge> present_;
    std::map<Edge, int> since_;
    std::vector<EdgeSpell> spells_;
};

/// Called after every iteration, with the graph's sorted edges.
using IterationObserver = std::function<void(const TracePoint&, const std::vector<Edge>&)>;

/// Whether a chain stores a draw at this iteration: every 15th after warm-up, but from about 20 to 200 in all.
bool storesDraw(const FitSettings& settings, int iteration);

} // namespace flingbn
