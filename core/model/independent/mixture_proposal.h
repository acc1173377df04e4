#pragma once

#include "core/model/independent/node_regression.h"

namespace flingbn {

/// Proposes effects from Gaussian regressions, and corrects each Gaussian to its mixture in the ratio.
class MixtureProposal : public FamilyProposal {
public:
    MixtureProposal(const Model& model, const ChainState& state)
        : model_(model), state_(state), regression_(model, state, NodeRegression::Errors::Equal) {}

    double propose(int node, const Parents& parents, Random& random) override;
    void adopt(ChainState& state) override { regression_.adopt(state, std::move(effects_)); }

private:
    const Model& model_;
    const ChainState& state_;
    NodeRegression regression_;
    Matrix effects_;
};

} // namespace flingbn
