#include "core/sampler/chain.h"

#include "core/model/law.h"
#include "core/sampler/pruning.h"
#include "core/sampler/start.h"
#include "core/sampler/stored_draw.h"
#include "core/sampler/sweep.h"

#include <algorithm>
#include <cmath>

namespace flingbn {

Model modelOf(const ModelData& data, const FitSettings& settings, const std::vector<Variable>& variables) {
    std::vector<std::string> names(variables.size());
    std::ranges::transform(variables, names.begin(), &Variable::name);
    return {data.curves, settings.priors,
            EdgeRules(settings.knowledge, names, settings.priors.maxParents).withHidden(data.frame.hiddenCauses),
            data.frame.basisFunctions, &lawOf(data.frame.law)};
}

Chain runChain(const Model& model, const ModelData& data, const FitSettings& settings, int number, const Task& task,
               const IterationObserver& observer) {
    Chain chain{.number = number};
    SpellRecorder spells;
    try {
        Random random(settings.seed, number);
        ChainState state = plainStart(model, data, random);
        if (settings.searchedStart) {
            searchStart(model, state, random, task);
        }
        Pruning pruning(settings);
        Sweep sweep(model);
        for (int iteration = 0; iteration < settings.iterations; ++iteration) {
            task.check();
            pruning.step(iteration, model, state, random, task);
            if (iteration <= settings.warmup()) {
                sweep.tuneIfDue(iteration, state);
            }
            chain.trace.push_back(sweep.run(state, random));
            if (!std::isfinite(chain.trace.back().logPosterior)) {
                throw Error("The sampler met numbers too large or too small to compute with. Look for variables that "
                            "copy each other or have extreme values, or use the unit-free priors.");
            }
            const std::vector<Edge> edges = state.edges();
            if (iteration >= settings.warmup()) {
                spells.record(iteration, edges);
                if (storesDraw(settings, iteration)) {
                    chain.draws.push_back(drawOf(model, state));
                }
            }
            if (observer) {
                observer(chain.trace.back(), edges);
            }
        }
    } catch (const Cancelled&) { // NOLINT(bugprone-empty-catch): a stopped chain keeps what it has.
    }
    chain.spells = spells.finish(static_cast<int>(chain.trace.size()));
    return chain;
}

} // namespace flingbn
