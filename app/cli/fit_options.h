#pragma once

#include "app/cli/verb.h"
#include "core/analysis/analysis.h"
#include "core/jobs/recipe.h"

#include <functional>

namespace flingbn::cli {

/// What every verb that runs chains takes.
struct RunRequest {
    int threads = 0;
    bool secondOpinions = false;
    std::string out;
    double checkpointSeconds = 30;
};

/// What `fit` and `compare` both take.
struct FitOptions : RunRequest {
    InputSettings input;
    std::string settingsSource;
    /// The flags, which are applied after the settings file wherever they stand on the line.
    std::vector<std::function<void(FitSettings&)>> changes;
    int subsets = 0;
    bool sensitivity = false;
    std::vector<Interval> bands;
    Part part;
    std::optional<Recipe> recipe;
    double heldOut = 0;
    bool keepsFinished = false; ///< This is one band of a run that has not ended, so a finished result stands.
};

void declareFitOptions(Verb& verb, FitOptions& options);
/// All but --out.
void declareRunRequest(Verb& verb, RunRequest& request);
/// Declares a flag that takes a whole number of at least `least`.
void declareCount(Verb& verb, const std::string& flag, int least, std::function<void(int)> take,
                  const std::string& help);

/// Reads the settings and the data into an analysis that has no fit yet.
Analysis beginAnalysis(const FitOptions& options, const std::stop_token& stop);

/// Plans the studies that were asked for, for each of the analysis's fits.
void planStudies(Analysis& analysis, const FitOptions& options, const std::stop_token& stop);

} // namespace flingbn::cli
