#pragma once

#include "core/analysis/analysis.h"
#include "core/platform/system.h"

#include <chrono>
#include <functional>

namespace flingbn {

/// The folder of one run, which no other run may use while this object lives. Only one thread may use it at a time.
class OutputFolder {
public:
    /// Creates it. Throws an Error, before any work is done, if another run holds it, if a result in it cannot be
    /// replaced, or if one of the `inputs` is among the files that a run writes.
    OutputFolder(std::string path, const std::vector<std::string>& inputs);

    /// Takes over the work that the folder holds, if it was asked for just as `fresh` is, and is unfinished or may be
    /// `finished`. Returns whether there was any.
    bool continueInto(Analysis& fresh, bool finished = false) const;
    /// Saves the work so far, unless that was done less than `gap` ago.
    void checkpoint(const std::function<Analysis()>& snapshot, std::chrono::duration<double> gap);
    /// Once the result is written.
    void dropCheckpoint() const;

private:
    std::string path_;
    std::optional<FolderLock> lock_;
    std::chrono::steady_clock::time_point saved_ = std::chrono::steady_clock::now();
};

} // namespace flingbn
