#pragma once

#include "core/model/fit.h"
#include "core/numeric/dense.h"

namespace flingbn {

/// [effect, cause]: the regression of each innovation on those that the draw's same-time arrows lead from. `precision`
/// is the inverse of the frame's innovations.
Matrix sameTimeEffects(const DynamicFrame& frame, const Matrix& precision, const DynamicDraw& draw);

/// A variable's fitted unit in one of the state; 1 for a node that is no curve.
double stateUnit(const Fit& fit, int variable);

/// Each node's standard deviation within subjects, in units of the state. That unit comes from the values as read, so
/// it is 1 unless they are coarse readings of something latent.
Vector stateDeviations(const Fit& fit);

/// What follows from changing one node, in one draw. All values are changes, in units of the state.
class Course {
public:
    /// It refers to the frame and the draw. `level` says which value a trait with several is switched to.
    Course(const DynamicFrame& frame, const Matrix& precision, const DynamicDraw& draw, int changed, int level = 1);

    /// Takes one step, in which the changed node is a trait or an input of this amount, or else gets 0.
    const Vector& advance(double amount = 0);
    /// Raises the changed variable in the latest state, and with it those that follow within the step.
    void push(double amount) { addScaled(states_.back(), amount, spread_); }

    /// A variable's latest value, with its level; or an outcome's log hazard, log odds or value.
    double valueOf(int node) const;

private:
    const DynamicFrame& frame_;
    const DynamicDraw& draw_;
    int changed_;
    int level_;
    Vector spread_;
    Vector levels_;
    Vector amounts_;
    std::vector<Vector> states_;
};

} // namespace flingbn
