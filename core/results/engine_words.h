#pragma once

#include "core/model/fit.h"

#include <string>

// Which engine made a fit, and what it did, in plain words.
namespace flingbn {

/// One sentence on which engine counts, and why. The fit must have been prepared.
std::string engineSentence(const Fit& fit);

/// "2 lags of 1 day", for a fit with effects in time.
std::string lagsText(const Fit& fit);

/// For the methods paragraph of such a fit: its model, and how directions follow from it.
std::string dynamicModelSentences(const Fit& fit);
std::string dynamicDirectionSentences(const Fit& fit);
/// How differences were estimated, or nothing for a fit that has none.
std::string contrastSentences(const Fit& fit);

} // namespace flingbn
