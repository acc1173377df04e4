#pragma once

#include "core/analysis/analysis.h"
#include "core/runs/run.h"

#include <QString>

// Short descriptions of fits and runs.
namespace flingbn {

/// The data's name after its band, if it was filtered: "8–12.5 Hz, eeg.csv".
QString dataLabel(const DataSet& data);
/// "16 chains", or "Partial, 3 chains".
QString fitStatus(const Fit& fit);
/// "alcoholic: 62 subjects", or "All 45 epochs" for a fit that is named after its sample.
QString fitTitle(const Analysis& analysis, const NamedFit& named);
/// The title, then "5 basis functions, 16 chains of 160 iterations, seed 1".
QString fitDescription(const Analysis& analysis, const NamedFit& named);
/// "3 of 8 chains finished, about 20 s left". With `openEnded` it adds that there may be more.
QString progressText(const RunProgress& progress, bool openEnded);
/// "2 forbidden, 1 required, 3 tiers", or "None".
QString knowledgeText(const Knowledge& knowledge);

} // namespace flingbn
