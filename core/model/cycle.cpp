#include "core/model/cycle.h"

#include <algorithm>

namespace flingbn {
namespace {

enum class Visit { NotYet, OnPath, Done };

bool extend(int node, const std::vector<std::vector<int>>& children, std::vector<Visit>& visits,
            std::vector<int>& path) {
    if (visits[node] == Visit::OnPath) {
        path.erase(path.begin(), std::ranges::find(path, node));
        return true;
    }
    if (visits[node] == Visit::Done) {
        return false;
    }
    visits[node] = Visit::OnPath;
    path.push_back(node);
    if (std::ranges::any_of(children[node], [&](int child) { return extend(child, children, visits, path); })) {
        return true;
    }
    path.pop_back();
    visits[node] = Visit::Done;
    return false;
}

} // namespace

std::vector<int> findCycle(int nodeCount, std::span<const Edge> edges) {
    std::vector<std::vector<int>> children(nodeCount);
    for (const Edge edge : edges) {
        children[edge.from].push_back(edge.to);
    }
    std::vector<Visit> visits(nodeCount, Visit::NotYet);
    std::vector<int> path;
    for (int node = 0; node < nodeCount; ++node) {
        if (extend(node, children, visits, path)) {
            break;
        }
    }
    return path;
}

std::vector<int> parentsFirst(const std::vector<std::vector<int>>& children, const std::function<int(int)>& choose) {
    std::vector<int> waitingFor(children.size());
    for (const std::vector<int>& own : children) {
        std::ranges::for_each(own, [&](int child) { ++waitingFor[child]; });
    }
    std::vector<int> ready;
    for (int node = 0; node < std::ssize(children); ++node) {
        if (waitingFor[node] == 0) {
            ready.push_back(node);
        }
    }
    std::vector<int> order;
    while (!ready.empty()) {
        if (choose) {
            std::swap(ready[choose(static_cast<int>(ready.size()))], ready.back());
        }
        order.push_back(ready.back());
        ready.pop_back();
        std::ranges::copy_if(children[order.back()], std::back_inserter(ready),
                             [&](int child) { return --waitingFor[child] == 0; });
    }
    return order;
}

} // namespace flingbn
