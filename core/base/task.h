#pragma once

#include "core/base/error.h"

#include <functional>
#include <stop_token>
#include <string>

namespace flingbn {

/// How long work reports its progress and learns that it should stop. A default Task does neither.
struct Task {
    std::stop_token stop;
    /// Called on a working thread, with the share done (0 to 1) and what is being done.
    std::function<void(double, const std::string&)> onProgress;
    int threads = 1; ///< For forEach(); 0 for one on each core.

    /// Throws Cancelled if a stop was asked for.
    void check() const {
        if (stop.stop_requested()) {
            throw Cancelled();
        }
    }

    /// Checks for a stop, then reports.
    void report(double fraction, const std::string& step) const {
        check();
        if (onProgress) {
            onProgress(fraction, step);
        }
    }

    /// Calls step(i) for 0 <= i < count, in any order and on any of the threads, checking for a stop before each.
    /// The first exception ends it and is passed on.
    void forEach(int count, const std::function<void(int)>& step) const;
};

/// A step's own progress, as a part of the whole.
Task partOf(const Task& task, double from, double to);

} // namespace flingbn
