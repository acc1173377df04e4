#include "core/sampler/order_search.h"

#include "core/model/cycle.h"
#include "core/sampler/parent_trees.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace flingbn {
namespace {

class OrderSearch {
public:
    OrderSearch(const Model& model, const ChainState& state, double surcharge, std::vector<int> order)
        : rules_(model.rules), trees_(model, state, surcharge), order_(std::move(order)), positions_(order_.size()),
          deepestDip_(model.components > 5 ? 0.125 * model.subjectCount() * model.components : HUGE_VAL) {
        renumber();
    }

    double score() {
        double sum = 0;
        for (const int node : order_) {
            sum += scoreOf(node);
        }
        return sum;
    }

    std::vector<std::vector<int>> parents() {
        std::vector<std::vector<int>> result(order_.size());
        for (const int node : order_) {
            result[node] = trees_.best(node, positions_).parents;
        }
        return result;
    }

    void reinsert(int node, double temperature, Random& random) {
        Vector logWeights(order_.size(), -std::numeric_limits<double>::infinity());
        const int start = positions_[node] / 2;
        logWeights[start] = 0;
        for (const int direction : {-1, 1}) {
            // Passing a neighbour changes the predecessors of those two alone.
            double own = scoreOf(node);
            double highest = 0;
            for (int place = start + direction; place >= 0 && place < std::ssize(order_); place += direction) {
                const int passed = order_[place];
                if (rules_.demands(passed, node) || rules_.demands(node, passed)) {
                    break;
                }
                const double before = own + scoreOf(passed);
                positions_[node] = 2 * place + direction;
                own = scoreOf(node);
                logWeights[place] = logWeights[place - direction] + (own + scoreOf(passed) - before) / temperature;
                highest = std::max(highest, logWeights[place]);
                if (temperature * (highest - logWeights[place]) > deepestDip_) {
                    break;
                }
            }
            positions_[node] = 2 * start;
        }
        order_.erase(order_.begin() + start);
        order_.insert(order_.begin() + random.choose(logWeights), node);
        renumber();
    }

private:
    double scoreOf(int node) { return trees_.best(node, positions_).score; }

    /// Positions are even, so that a node on trial can stand between two others.
    void renumber() {
        for (int place = 0; place < std::ssize(order_); ++place) {
            positions_[order_[place]] = 2 * place;
        }
    }

    const EdgeRules& rules_;
    ParentTrees trees_;
    std::vector<int> order_;
    std::vector<int> positions_;
    /// A node is taken no further once the score has fallen by this much, where scores are costly enough to matter.
    double deepestDip_;
};

/// A random order of the nodes in which every parent of the state's graph comes before its child.
std::vector<int> randomOrder(const ChainState& state, Random& random) {
    std::vector<std::vector<int>> children(state.nodes.size());
    std::ranges::transform(state.nodes, children.begin(), [](const auto& node) { return node.children; });
    return parentsFirst(children, [&](int count) { return random.below(count); });
}

} // namespace

std::vector<std::vector<int>> searchOrders(const Model& model, const ChainState& state, const Vector& temperatures,
                                           double surcharge, Random& random, const Task& task) {
    OrderSearch search(model, state, surcharge, randomOrder(state, random));
    std::vector<std::vector<int>> best = search.parents();
    double bestScore = search.score();
    for (const double temperature : temperatures) {
        for (const int node : random.permutation(model.nodeCount())) {
            task.check();
            search.reinsert(node, temperature, random);
        }
        if (const double score = search.score(); score > bestScore) {
            bestScore = score;
            best = search.parents();
        }
    }
    return best;
}

} // namespace flingbn
