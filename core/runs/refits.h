#pragma once

#include "core/base/task.h"
#include "core/data/curve_set.h"
#include "core/model/study.h"
#include "core/runs/run.h"

#include <functional>
#include <string>
#include <vector>

namespace flingbn {

/// The settings with the engine, K, L, the law and the powers fixed at values that suit both groups, chosen without
/// regard to who is in which.
FitSettings sharedSettings(const CurveSet& curves, const std::string& groupA, const std::string& groupB,
                           FitSettings settings, const Task& task = {});

// Each plan takes the settings of a full fit with K and L fixed, and shortens its schedule.

/// The true labels and `shuffles` shuffled ones. Labels are swapped within a person who is in both groups.
Study planShuffles(const FitSettings& settings, const std::string& groupA, const std::string& groupB, int shuffles);
Study planSubsets(const FitSettings& settings, int subsets);
Study planSensitivity(const FitSettings& settings, const std::vector<Variable>& variables);

/// Runs the replicates that the study lacks and the part owns. For shuffles `curves` holds both groups; otherwise it
/// holds just the subjects that were fitted. A stop is no error: the study comes back with what was finished.
/// `onReplicate` sees the study after each new replicate, on a working thread, one call at a time.
Study runStudy(const CurveSet& curves, Study study, const RunOptions& options = {}, const Task& task = {},
               const std::function<void(const Study&)>& onReplicate = {});

/// Joins the parts of a divided study. Throws an Error if their plans differ, or a replicate is missing or repeated.
Study mergeStudies(std::vector<Study> parts);

} // namespace flingbn
