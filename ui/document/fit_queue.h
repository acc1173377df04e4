#pragma once

#include <algorithm>
#include <utility>
#include <vector>

namespace flingbn {

/// The fits that are to run one after another, by their ids. The first is the one that is running.
class FitQueue {
public:
    bool empty() const { return fits_.empty(); }

    /// 0 if there is none.
    int running() const { return fits_.empty() ? 0 : fits_.front(); }
    bool holds(int fit) const { return std::ranges::count(fits_, fit) > 0; }
    void add(int fit) { fits_.push_back(fit); }

    /// Names the comparison that the last fit will complete.
    void await(int comparison) { comparison_ = comparison; }

    /// Takes off the running fit. If it was the last, returns the comparison that is now complete, and otherwise 0.
    int finishRunning() {
        fits_.erase(fits_.begin());
        return fits_.empty() ? std::exchange(comparison_, 0) : 0;
    }

    /// Empties the queue, and returns what it held.
    std::vector<int> abandon() {
        comparison_ = 0;
        return std::exchange(fits_, {});
    }

private:
    std::vector<int> fits_;
    int comparison_ = 0;
};

} // namespace flingbn
