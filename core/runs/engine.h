#pragma once

#include "core/base/task.h"
#include "core/data/curve_set.h"
#include "core/model/spells.h"

#include <memory>

namespace flingbn {

struct Conclusions {
    std::optional<DirectionChecks> checks; ///< Empty if the settings ask for none.
    std::vector<Difference> differences;
    std::vector<Influence> influences;

    void moveInto(Fit& fit);
};

/// An engine that is prepared for some curves. Runs, merges and refits know no more of it than this. Any thread may
/// call any member.
class PreparedEngine {
public:
    virtual ~PreparedEngine() = default;

    /// Fills in what a fit has beside its settings and chains.
    virtual void describe(Fit& fit) const = 0;
    /// What a fit shows of the paper's model if its chains are another engine's; otherwise empty.
    virtual Chain basisChain(const FitSettings& settings, const Task& task) const = 0;
    virtual bool wantsLongChains() const = 0;
    /// Its draws depend only on the curves, the settings and its number. If the task is stopped, the chain comes back
    /// as far as it got.
    virtual Chain runChain(const FitSettings& settings, int number, const Task& task,
                           const IterationObserver& observer = {}) const = 0;
    /// What follows from a fit's chains once they have ended. Empty if it has no draws.
    virtual Conclusions conclude(const Fit& fit, const Task& task) const = 0;
    /// The edge probabilities that a fit would report, from its chains' own.
    virtual Grid<float> reported(const Grid<float>& frequencies, const FitSettings& settings,
                                 const Task& task) const = 0;
};

/// Chooses the engine, unless the settings do. It refers to the curves. Throws an Error that names the cause if the
/// curves cannot be fitted.
std::unique_ptr<const PreparedEngine> prepareEngine(const CurveSet& curves, const FitSettings& settings,
                                                    const Task& task);

/// The settings with the engine, the dimensions, the law, the powers and the length of the chains fixed as a fit of
/// these curves would begin. K is limited to what `subjectsInFit` support.
FitSettings resolveSettings(const CurveSet& curves, const FitSettings& settings, const Task& task = {},
                            std::optional<int> subjectsInFit = {});

} // namespace flingbn
