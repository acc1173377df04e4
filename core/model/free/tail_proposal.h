#pragma once

#include "core/model/free/joint_regression.h"

namespace flingbn {

/// Proposes a family's tail, effects and covariance from a regression with weights that suit its parents, and corrects
/// that regression's Gaussians to Student's t in the ratio. The weights depend on the scores, the parents and the tail
/// alone, so the reverse move finds its own again.
class TailProposal : public FamilyProposal {
public:
    TailProposal(const Model& model, const ChainState& state)
        : model_(model), state_(state), regression_(model, state) {}

    double propose(int node, const Parents& parents, Random& random) override;
    void adopt(ChainState& state) override;

private:
    /// Fits the parents roughly, and returns the log chance of proposing each tail.
    Vector survey(const Parents& parents);
    /// Sets the weights that a tail gives the last fit's distances, and fits again. Returns the log evidence.
    double refit(const Parents& parents, int tail);
    Vector distancesUnder(const JointRegression::Parameters& parameters) const;
    double logCorrection(int tail, const Vector& distances) const;

    const Model& model_;
    const ChainState& state_;
    JointRegression regression_;
    int node_ = 0;
    Rows weights_;
    Vector distances_;
    Vector factors_; ///< That suit the distances to each tail.
    int tail_ = 0;
    JointRegression::Parameters drawn_;
};

} // namespace flingbn
