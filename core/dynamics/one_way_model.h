#pragma once

#include "core/dynamics/mode.h"
#include "core/model/planning.h"
#include "core/numeric/random.h"

namespace flingbn::dynamics {

/// A few variables whose every link within subjects is a delayed effect. Its steps are finer than the visits, so that
/// closer ones could show them.
class OneWayModel {
public:
    /// Fits these effects to centred curves, which it refers to.
    OneWayModel(const CurveSet& centred, const std::vector<Edge>& effects, const Task& task);

    /// New subjects, who take the real ones' times in turn.
    CurveSet simulate(const StudyDesign& design, Random& random) const;

private:
    std::vector<int> indicesOf(int subject, int variable, int closer) const;

    const CurveSet& centred_;
    Lattice lattice_;
    Mode mode_;
};

} // namespace flingbn::dynamics
