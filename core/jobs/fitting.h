#pragma once

#include "core/analysis/analysis.h"
#include "core/base/task.h"
#include "core/runs/run.h"

#include <memory>

// Running what an analysis still lacks. The window and the command line both come through here.
namespace flingbn {

using KeepWork = std::function<void(const std::function<Analysis()>&)>;

/// Starts a pending fit, or goes on with an earlier one.
std::unique_ptr<Run> startRun(std::shared_ptr<const CurveSet> curves, const Fit& fit, const RunOptions& options = {});

/// Checks the run's curves, waits for its end and adds the checks' warnings to the fit. The task's stop token stops
/// the run.
Fit finishRun(Run& run, const CurveSet& curves, const Task& task = {});

/// The fit with so many more chains planned, and so unfinished.
Fit withMoreChains(Fit fit, int chains);

/// Adds a pending fit of all subjects of the current data, whose effects may differ by the contrast, and returns its
/// id.
int addPendingJointFit(Analysis& analysis, FitSettings settings, const Contrast& contrast);

/// Adds pending fits of two groups of the current data and their comparison, and returns the comparison's id.
/// `shared` comes from sharedSettings().
int addPendingComparison(Analysis& analysis, const std::string& groupA, const std::string& groupB,
                         const FitSettings& shared);

/// Adds second opinions to each finished fit that has none. A stop is no error.
void addSecondOpinions(Analysis& analysis, const Task& task = {});

/// Runs the part's share of every unfinished fit and study. A stop is no error: the analysis keeps what was finished.
/// `keep` is called now and then, on any thread but one at a time, with a way to get the work so far.
void completeAnalysis(Analysis& analysis, int threads, const Task& task = {}, const KeepWork& keep = {});

} // namespace flingbn
