#pragma once

#include "core/model/chain_state.h"

#include <algorithm>
#include <vector>

namespace flingbn {

/// Remembers cross-products between the variables that one node's proposals have involved. Each variable gets a slot
/// in order of appearance, and each pair of slots a block of rows.
class BlockCache {
public:
    BlockCache(int rowCount, int width) : rowCount_(rowCount), width_(width) {}

    void clear() {
        variables_.clear();
        known_.clear();
    }

    Parent parent(int slot) const { return variables_[slot]; }

    Parents parentsOf(const std::vector<int>& slots) const {
        Parents parents(slots.size());
        std::ranges::transform(slots, parents.begin(), [this](int slot) { return parent(slot); });
        return parents;
    }

    /// The variables' slots, rising.
    std::vector<int> slotsOf(const Parents& variables) {
        std::vector<int> found;
        found.reserve(variables.size());
        for (const Parent& variable : variables) {
            found.push_back(static_cast<int>(std::ranges::find(variables_, variable) - variables_.begin()));
            if (found.back() == std::ssize(variables_)) {
                variables_.push_back(variable);
            }
        }
        std::ranges::sort(found);
        // One more row of pairs, for each slot with the response.
        known_.resize(packedSize(static_cast<int>(variables_.size()) + 1));
        blocks_.resize(std::max(blocks_.size(), known_.size()));
        return found;
    }

    /// Stands for the response as the second of a pair.
    static constexpr int response = -1;

    /// The block of slots first >= second, calling fill(rows) if it is not yet known.
    template <typename Fill>
    const Rows& block(int first, int second, Fill fill) {
        const int index = packedIndex(first + 1, second + 1);
        if (known_[index] == 0) {
            blocks_[index].reshape(rowCount_, width_);
            fill(blocks_[index]);
            known_[index] = 1;
        }
        return blocks_[index];
    }

private:
    int rowCount_;
    int width_;
    Parents variables_;
    std::vector<char> known_;
    std::vector<Rows> blocks_;
};

} // namespace flingbn
