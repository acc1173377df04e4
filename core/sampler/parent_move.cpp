#include "core/sampler/moves.h"
#include "core/sampler/node_regression.h"

namespace flingbn {

void moveParents(const Model& model, ChainState& state, const ParentWalk& walk, Random& random) {
    NodeRegression regression(model, state, NodeRegression::Errors::Labelled);
    const ParentWalk::LogEvidence logEvidence = [&](const Parents& parents, double needed) {
        return regression.select(parents, needed);
    };
    for (int node = 0; node < model.nodeCount(); ++node) {
        regression.reset(node);
        regression.select(walk.run(state, node, model.rules.maxParents(), logEvidence, random));
        adopt(model, state, node, regression, regression.drawEffects(random));
    }
}

} // namespace flingbn
