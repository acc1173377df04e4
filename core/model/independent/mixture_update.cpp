#include "core/model/independent/updates.h"
#include "core/numeric/log_product.h"

#include <cmath>

namespace flingbn {
namespace {

double mixtureLogPrior(const Mixture& mixture, const Priors& priors) {
    LogProduct variances;
    double logPrior = 0;
    for (int m = 0; m < mixture.size; ++m) {
        variances.multiply(mixture.variances[m]);
        logPrior -= mixture.scale / mixture.variances[m];
        if (priors.mixtureConcentration != 1) {
            logPrior += (priors.mixtureConcentration - 1) * std::log(mixture.weights[m]);
        }
    }
    if (priors.set == PriorSet::UnitFree) {
        logPrior += (mixture.size * priors.varianceShape + priors.scaleShape - 1) * std::log(mixture.scale) -
                    priors.scaleRate * mixture.scale;
    }
    return logPrior - (priors.varianceShape + 1) * variances.value();
}

// pi ~ Dirichlet(alpha + counts), tau_m ~ IG(a + count / 2, b + squares / 2), and where it is learned
// b ~ Gamma(shape + M a, rate + the sum of 1 / tau).
void drawMixture(Mixture& mixture, const LabelTally& tally, const Priors& priors, Random& random) {
    double totalWeight = 0;
    double totalPrecision = 0;
    for (int m = 0; m < mixture.size; ++m) {
        totalWeight += mixture.weights[m] = random.gamma(priors.mixtureConcentration + tally.counts[m]);
        mixture.variances[m] =
            random.inverseGamma(priors.varianceShape + 0.5 * tally.counts[m], mixture.scale + 0.5 * tally.squares[m]);
        totalPrecision += 1 / mixture.variances[m];
    }
    for (int m = 0; m < mixture.size; ++m) {
        mixture.weights[m] /= totalWeight;
    }
    if (priors.set == PriorSet::UnitFree) {
        mixture.scale =
            random.gamma(priors.scaleShape + mixture.size * priors.varianceShape) / (priors.scaleRate + totalPrecision);
    }
}

} // namespace

double updateMixtures(const Model& model, ChainState& state, Random& random) {
    std::vector<std::int32_t> labels(paddedLength(model.subjectCount()));
    std::array<double, maxMixtureComponents> precisions = {};
    LabelTally tally = {};
    double logDensity = 0;
    for (Node& node : state.nodes) {
        for (int k = 0; k < model.components; ++k) {
            Mixture& mixture = node.dispersion.mixtures[k];
            kernels().drawLabels(node.disturbances[k], model.subjectCount(), mixture.view(), random.lanes(),
                                 labels.data(), tally);
            logDensity += tally.logDensity + mixtureLogPrior(mixture, model.priors);
            drawMixture(mixture, tally, model.priors, random);
            for (int m = 0; m < mixture.size; ++m) {
                precisions[m] = 1 / mixture.variances[m];
            }
            std::ranges::transform(labels, node.dispersion.precisions[k],
                                   [&](std::int32_t label) { return precisions[label]; });
        }
    }
    return logDensity;
}

} // namespace flingbn
