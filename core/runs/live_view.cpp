#include "core/runs/live_view.h"

#include "core/model/edge_pool.h"

#include <algorithm>

namespace flingbn {

void LiveView::addIteration(int chain, const TracePoint& point, const std::vector<Edge>& edges) {
    Running& running = running_[chain];
    unreported_.try_emplace(chain, TraceUpdate{chain, running.iterations}).first->second.points.push_back(point);
    running.iterations += 1;
    running.edges = edges;
}

void LiveView::addFinished(const Chain& chain, int warmup) {
    if (running_.erase(chain.number) == 0) {
        unreported_[chain.number] = {chain.number, 0, chain.trace}; // It comes from an earlier run.
    }
    const Grid<float> frequencies =
        edgeFrequencies(chain, totals_.rows(), warmup, static_cast<int>(chain.trace.size()));
    std::ranges::transform(totals_.values(), frequencies.values(), totals_.values().begin(), std::plus());
    ++finished_;
}

void LiveView::drainInto(RunProgress& progress) {
    for (auto& [chain, update] : unreported_) {
        progress.traces.push_back(std::move(update));
    }
    unreported_.clear();
    const double count = finished_ + running_.size();
    if (count == 0) {
        return;
    }
    progress.network = totals_;
    for (const auto& [chain, running] : running_) {
        for (const Edge& edge : running.edges) {
            progress.network(edge.from, edge.to) += 1;
        }
    }
    std::ranges::for_each(progress.network.values(), [=](double& total) { total /= count; });
}

long long LiveView::runningIterations() const {
    long long sum = 0;
    for (const auto& [chain, running] : running_) {
        sum += running.iterations;
    }
    return sum;
}

} // namespace flingbn
