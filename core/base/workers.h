#pragma once

#include <algorithm>
#include <functional>
#include <thread>
#include <vector>

namespace flingbn {

/// Runs `work` on the calling thread and on others, `threads` in all (0 for one on each core), and waits for them.
/// `work` must not throw.
inline void runOnThreads(int threads, const std::function<void()>& work) {
    const int count = threads > 0 ? threads : std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
    std::vector<std::jthread> others;
    for (int started = 1; started < count; ++started) {
        others.emplace_back(work);
    }
    work();
}

} // namespace flingbn
