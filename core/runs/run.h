#pragma once

#include "core/base/grid.h"
#include "core/base/task.h"
#include "core/data/curve_set.h"
#include "core/model/fit.h"
#include "core/model/study.h"

#include <memory>
#include <optional>
#include <vector>

namespace flingbn {

/// How a run uses the machine. None of it changes a chain's draws.
struct RunOptions {
    int threads = 0; ///< 0 for one on each core.
    Part part;       ///< A divided run with no fixed number of chains runs its share of maxChains.
};

/// Iterations of one chain that have not been reported before.
struct TraceUpdate {
    int chain = 0;
    int firstIteration = 0;
    std::vector<TracePoint> points;
};

struct RunProgress {
    enum class Stage { Preparing, Sampling, Checking, Finished };
    Stage stage = Stage::Preparing;
    std::string step; ///< What is being prepared, if the engine says.
    bool paused = false;
    int iterations = 0;      ///< Of each chain. When it grows, all chains start again.
    bool lengthened = false; ///< Shorter chains were found to drift.
    int chainsFinished = 0;
    int chainsPlanned = 0;             ///< Grows when more rounds are seen to be needed.
    double fraction = 0;               ///< Of the chains planned.
    std::optional<double> secondsLeft; ///< For the chains planned, once it can be told.
    std::vector<TraceUpdate> traces;   ///< New since the last poll.
    Grid<double> network; ///< Edge probabilities so far [from, to]; empty until a first chain has its start.
};

/// Chains running in the background, from construction on. Any thread may call any member.
class Run {
public:
    /// Returns at once. Bad settings or curves end the run, and result() throws the Error.
    Run(std::shared_ptr<const CurveSet> curves, const FitSettings& settings, const RunOptions& options = {});
    /// Goes on from an earlier fit of the same curves. Its finished chains are kept, and whatever its settings still
    /// call for is run: for more chains, first set `earlier.settings.chains` to the new total.
    Run(std::shared_ptr<const CurveSet> curves, Fit earlier, const RunOptions& options = {});
    /// Stops the workers and waits for them, which takes at most an iteration.
    ~Run();
    Run(const Run&) = delete;
    Run& operator=(const Run&) = delete;

    void pause();
    void resume();
    /// Returns at once. The draws so far are kept, and the result is marked Stopped.
    void stop();
    /// The same for a run whose result nobody wants, so its directions are not checked either.
    void abandon();

    /// Drains the traces gathered since the last call.
    RunProgress poll();
    /// The finished chains so far, for autosaving. Empty while preparing.
    std::optional<Fit> snapshot() const;
    /// Waits for the end and hands over the fit; call it once. Throws what ended a failed run, and Cancelled if it was
    /// stopped while preparing.
    Fit result();

private:
    class Pool;
    std::unique_ptr<Pool> pool_;
};

/// Runs to the end and returns the fit.
Fit fitCurves(const CurveSet& curves, const FitSettings& settings, const RunOptions& options = {});

/// Joins the parts of a divided run into what one machine would have produced, which means running longer chains if
/// these drift. Throws an Error if they come from different settings or data, or a chain is missing or repeated.
Fit mergeFits(std::vector<Fit> parts, const CurveSet& curves, const Task& task = {});

} // namespace flingbn
