#include "core/model/family_law.h"
#include "core/model/law.h"
#include "core/sampler/moves.h"

namespace flingbn {

void moveParents(const Model& model, ChainState& state, const ParentWalk& walk, Random& random) {
    const std::unique_ptr<FamilyRegression> regression = model.law->families.regression(model, state);
    const ParentWalk::LogEvidence logEvidence = [&](const Parents& parents, double needed) {
        return regression->select(parents, needed);
    };
    for (int node = 0; node < model.nodeCount(); ++node) {
        regression->reset(node);
        regression->select(walk.run(state, node, model.rules.maxParents(), logEvidence, random));
        regression->adopt(state, random);
    }
}

} // namespace flingbn
