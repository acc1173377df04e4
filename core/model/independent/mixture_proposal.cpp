#include "core/model/independent/mixture_proposal.h"

#include <cmath>

namespace flingbn {
namespace {

/// The log of the disturbances' density under the rescaled mixtures over that under the regression's Gaussians.
double logCorrection(const Model& model, const Node& node, const NodeRegression& regression, const Rows& disturbances) {
    double sum = 0;
    for (int k = 0; k < model.components; ++k) {
        Mixture mixture = node.dispersion.mixtures[k];
        mixture.rescale(regression.factor(k), model.priors);
        const double variance = regression.variance(k);
        sum += kernels().mixtureLogDensity(disturbances[k], model.subjectCount(), mixture.view()) +
               0.5 * (model.subjectCount() * std::log(variance) +
                      kernels().dot(disturbances.view(k), disturbances.view(k)) / variance);
    }
    return sum;
}

} // namespace

double MixtureProposal::propose(int node, const Parents& parents, Random& random) {
    const Node& own = state_.nodes[node];
    regression_.reset(node);
    const double before = regression_.select(own.parents) + logCorrection(model_, own, regression_, own.disturbances);
    const double evidence = regression_.select(parents);
    effects_ = regression_.drawEffects(random);
    Rows disturbances = own.scores;
    state_.applyEffects(regression_.parents(), effects_, Store::Subtract, disturbances);
    return evidence + logCorrection(model_, own, regression_, disturbances) - before;
}

} // namespace flingbn
