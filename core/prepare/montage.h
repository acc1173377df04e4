#pragma once

#include "core/data/curve_set.h"

namespace flingbn {

/// The channels that are read for preparation.
struct Montage {
    std::vector<Variable> channels; ///< Those from `kept` on serve only to prepare the others.
    int kept = 0;
    std::vector<int> scalp; ///< The sound EEG channels, whether or not they are kept.

    /// Those of `rows` that have a position.
    std::vector<int> placed(std::vector<int> rows) const {
        std::erase_if(rows, [this](int row) { return !channels[row].position; });
        return rows;
    }

    std::vector<Position> positionsOf(std::span<const int> rows) const {
        std::vector<Position> positions;
        for (const int row : rows) {
            positions.push_back(channels[row].position.value());
        }
        return positions;
    }
};

} // namespace flingbn
