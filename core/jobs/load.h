#pragma once

#include "core/base/ledger.h"
#include "core/base/message.h"
#include "core/base/task.h"
#include "core/data/curve_set.h"
#include "core/data/input_preview.h"
#include "core/data/signal_views.h"
#include "core/io/input_summary.h"
#include "core/simulation/examples.h"

#include <string>
#include <vector>

namespace flingbn {

/// Curves ready to be fitted, and how they came to be.
struct LoadedCurves {
    CurveSet curves; ///< Prepared as asked, but not centred or scaled.
    /// Whatever was dropped, repaired or assumed on the way, each a sentence or two for the user.
    std::vector<Message> notices;
    /// What was done, in order, as sentences in the past tense for a methods paragraph.
    std::vector<std::string> steps;
    Ledger ledger;
    bool operator==(const LoadedCurves&) const = default;
};

/// Reads and prepares the inputs. Throws an Error that names the file, the place and the cause. One subject or one
/// variable is no error here: see requireFittable() in core/prepare/checks.h.
LoadedCurves loadCurves(const InputSettings& settings, const Task& task = {});

/// An example as it is fitted.
DataSet loadExample(Example example);

/// The spectra and grand averages of the recordings that are analysed, by group. Throws an Error for tables.
GroupSignals loadGroupSignals(const InputSettings& settings, const Task& task = {});

enum class Depth {
    Headers, ///< Tables are read, but of recordings only the headers.
    Survey,  ///< Of recordings, also enough of the signals to find artefacts.
    Curves,  ///< Everything is read.
    Checks,  ///< Everything but uncut recordings is read, and checked as before a fit.
};

/// Says what the inputs hold. If it throws, `summary.preview` has what was understood until then.
void summariseInputs(const InputSettings& settings, Depth depth, InputSummary& summary, const Task& task = {});

/// "98 subjects, 64 channels, 64 points each, 2 groups"
std::string describeCurves(const CurveSet& curves);

} // namespace flingbn
