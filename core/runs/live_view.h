#pragma once

#include "core/runs/run.h"

#include <map>
#include <vector>

namespace flingbn {

/// What a window shows of a run while it goes on. It has no lock of its own.
class LiveView {
public:
    explicit LiveView(int variableCount) : totals_(variableCount, variableCount) {}

    void addIteration(int chain, const TracePoint& point, const std::vector<Edge>& edges);
    /// Takes a finished chain into the network, in place of its latest graph.
    void addFinished(const Chain& chain, int warmup);

    /// Hands over the new traces, and fills in the network.
    void drainInto(RunProgress& progress);
    /// Of the chains under way.
    long long runningIterations() const;

private:
    struct Running {
        int iterations = 0;
        std::vector<Edge> edges;
    };

    std::map<int, Running> running_;
    std::map<int, TraceUpdate> unreported_;
    Grid<double> totals_;
    int finished_ = 0;
};

} // namespace flingbn
