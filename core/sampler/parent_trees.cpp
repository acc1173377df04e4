#include "core/sampler/parent_trees.h"

#include "core/model/family_law.h"
#include "core/model/law.h"

#include <algorithm>

namespace flingbn {

ParentTrees::ParentTrees(const Model& model, const ChainState& state, double surcharge)
    // The scores estimate a residual variance, which needs subjects to spare.
    : rules_(model.rules),
      mostParents_(std::min(model.rules.maxParents(), 2 * model.subjectCount() / (3 * model.components))),
      scores_(model.law->families.searchScores(
          model, state, surcharge - model.addedEdgeLogPrior(model.hiddenEdgeCount() + model.measuredCount() / 2))),
      entries_(model.nodeCount()) {
    for (int node = 0; node < model.nodeCount(); ++node) {
        const std::vector<int> required = rules_.requiredParents(node);
        roots_.push_back(&entryOf(node, required, scores_->of(node, required)));
    }
}

ParentTrees::Entry& ParentTrees::entryOf(int node, std::vector<int> parents, double score) {
    std::ranges::sort(parents);
    const auto [place, added] = entries_[node].try_emplace(parents);
    if (added) {
        place->second.family = {parents, score};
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
            entry.steps.push_back({added, scores[added]});
        }
    }
    std::ranges::stable_sort(entry.steps, std::greater(), &Step::score);
}

ParentTrees::Entry& ParentTrees::shrink(int node, Entry& entry) {
    if (entry.shrunk == nullptr) {
        std::vector<int> parents = entry.family.parents;
        const Vector scores = parents.empty() ? Vector() : scores_->withEachRemoved(node, parents);
        double best = entry.family.score;
        auto dropped = parents.end();
        for (int slot = 0; slot < std::ssize(parents); ++slot) {
            if (scores[slot] > best && !rules_.demands(parents[slot], node)) {
                best = scores[slot];
                dropped = parents.begin() + slot;
            }
        }
        if (dropped == parents.end()) {
            return *(entry.shrunk = &entry);
        }
        parents.erase(dropped);
        entry.shrunk = &shrink(node, entryOf(node, std::move(parents), best));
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
            step->next = &entryOf(node, std::move(more), step->score);
        }
        entry = step->next;
    }
}

} // namespace flingbn
