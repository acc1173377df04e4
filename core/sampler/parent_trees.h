#pragma once

#include "core/model/family_law.h"

#include <cstdint>
#include <map>
#include <vector>

namespace flingbn {

/// Picks a node's parents among its predecessors by growing the set greedily and then shrinking it. Every set met is
/// remembered with its ranked extensions, so that a later order mostly walks known ground.
class ParentTrees {
public:
    struct Family {
        std::vector<int> parents;
        double score = 0;
    };

    ParentTrees(const Model& model, const ChainState& state, double surcharge);

    /// The family chosen from the variables whose position is below the node's.
    const Family& best(int node, const std::vector<int>& positions);

private:
    struct Entry;
    struct Step {
        int added = 0;
        double score = 0;
        Entry* next = nullptr;
    };
    struct Entry {
        Family family;
        bool expanded = false;
        std::vector<Step> steps; ///< The additions that improve the score, best first.
        Entry* shrunk = nullptr;
    };

    Entry& entryOf(int node, std::vector<int> parents, double score);
    void expand(int node, Entry& entry);
    Entry& shrink(int node, Entry& entry);

    const EdgeRules& rules_;
    int mostParents_;
    std::unique_ptr<SearchScores> scores_;
    std::vector<std::map<std::vector<int>, Entry>> entries_;
    std::vector<Entry*> roots_;
};

} // namespace flingbn
