#include "core/sampler/parent_trees.h"

#include <algorithm>

namespace flingbn {

ParentTrees::ParentTrees(const Model& model, const ChainState& state, double surcharge)
    // The scores estimate a residual variance, which needs subjects to spare.
    : rules_(model.rules),
      mostParents_(std::min(model.rules.maxParents(), 2 * model.subjectCount() / (3 * model.components))),
      scores_(model.law->searchScores(model, state, surcharge - model.addedEdgeLogPrior(model.nodeCount() / 2))),
      entries_(model.nodeCount()) {
    for (int node = 0; node < model.nodeCount(); ++node) {
        roots_.push_back(&entryOf(node, rules_.requiredParents(node)));
    }
}

ParentTrees::Entry& ParentTrees::entryOf(int node, std::vector<int> parents) {
    std::ranges::sort(parents);
    const auto [place, added] = entries_[node].try_emplace(parents);
    if (added) {
        place->second.family = {parents, scores_->of(node, parents)};
    }
    return place->second;
}

void ParentTrees::expand(int node, Entry& entry) {
    entry.expanded = true;
    const std::vector<int>& parents = entry.family.parents;
    if (std::ssize(parents) >= mostParents_) {
        return;
    }
    const Vector& scores = scores_->withEachAdded(node, parents);
    for (int added = 0; added < std::ssize(scores); ++added) {
        if (scores[added] > entry.family.score && added != node && rules_.allows(added, node) &&
            !std::ranges::binary_search(parents, added)) {
            entry.steps.push_back({added});
        }
    }
    std::ranges::stable_sort(entry.steps, std::greater(), [&](const Step& step) { return scores[step.added]; });
}

ParentTrees::Entry& ParentTrees::shrink(int node, Entry& entry) {
    if (entry.shrunk == nullptr) {
        Entry* best = &entry;
        for (const int parent : entry.family.parents) {
            if (!rules_.demands(parent, node)) {
                std::vector<int> fewer = entry.family.parents;
                std::erase(fewer, parent);
                Entry& smaller = entryOf(node, std::move(fewer));
                best = smaller.family.score > best->family.score ? &smaller : best;
            }
        }
        entry.shrunk = best == &entry ? best : &shrink(node, *best);
    }
    return *entry.shrunk;
}

const ParentTrees::Family& ParentTrees::best(int node, const std::vector<int>& positions) {
    for (Entry* entry = roots_[node];;) {
        if (!entry->expanded) {
            expand(node, *entry);
        }
        const auto step =
            std::ranges::find_if(entry->steps, [&](const Step& s) { return positions[s.added] < positions[node]; });
        if (step == entry->steps.end()) {
            return shrink(node, *entry).family;
        }
        if (step->next == nullptr) {
            std::vector<int> more = entry->family.parents;
            more.push_back(step->added);
            step->next = &entryOf(node, std::move(more));
        }
        entry = step->next;
    }
}

} // namespace flingbn
