#include "core/sampler/hidden_choice.h"

#include "core/model/free/determinant_scores.h"
#include "core/model/law.h"
#include "core/sampler/chain.h"
#include "core/sampler/factor_fit.h"
#include "core/sampler/noise_share.h"
#include "core/sampler/pruning.h"
#include "core/sampler/start.h"
#include "core/sampler/stored_draw.h"
#include "core/sampler/sweep.h"

#include <algorithm>
#include <cmath>
#include <utility>

// A hidden cause costs as much as an edge to every variable. It is added if the best graph with it still has the
// greater Gaussian evidence, which is so only when it stands in for many edges.
namespace flingbn {
namespace {

constexpr int searchRounds = 3;
constexpr int trialWarmup = 160; // That of a default chain on an uneven grid.
constexpr double clearGain = 5;
constexpr double hopelessShare = 0.15; // Of a hidden cause's price.

using Graph = std::vector<std::vector<int>>;

struct Candidate {
    double evidence = -HUGE_VAL;
    int edgeCount = 0;
    std::vector<Rows> hidden;
};

class Trial {
public:
    Trial(const ModelData& data, const FitSettings& settings, int hiddenCount)
        : data_(data), model_(modelOf(data, settings, data.centred.variables())),
          fit_(data.scores, model_.subjectCount(), hiddenCount), random_(0) {
        model_.law = &freeLaw();
        model_.rules = model_.rules.withHidden(hiddenCount);
        withoutEdges_ = judge(Graph(model_.measuredCount())).evidence;
    }

    double withoutEdges() const { return withoutEdges_; }

    /// Searches for a graph given the hidden causes and refits them given the graph, in turn.
    Candidate best(int rounds, const Task& task) {
        Candidate best;
        for (int round = 0; round < rounds; ++round) {
            std::vector<Rows> scores = data_.scores;
            std::ranges::move(drawn(), std::back_inserter(scores));
            const ChainState state = emptyGraphState(model_, data_.basis, scores, data_.frame.noiseVariance);
            Graph graph = searchGraph(model_, state, 0, random_, task);
            graph.resize(model_.measuredCount());
            for (std::vector<int>& parents : graph) {
                std::erase_if(parents, [&](int parent) { return parent >= model_.measuredCount(); });
            }
            Candidate found = judge(graph);
            if (round == 0 || found.evidence > best.evidence) {
                best = std::move(found);
            }
        }
        return best;
    }

private:
    std::vector<Rows> drawn() { return model_.rules.hiddenCount() > 0 ? fit_.draw(random_) : std::vector<Rows>(); }

    Candidate judge(const Graph& graph) {
        Candidate candidate{.evidence = fit_.improve(graph)};
        for (const std::vector<int>& parents : graph) {
            const int count = static_cast<int>(parents.size());
            candidate.edgeCount += count;
            candidate.evidence -=
                familyPrice(model_.subjectCount(), model_.components, count + model_.rules.hiddenCount());
        }
        candidate.evidence += model_.graphLogPrior(candidate.edgeCount + model_.hiddenEdgeCount());
        candidate.hidden = drawn();
        return candidate;
    }

    const ModelData& data_;
    Model model_;
    FactorFit fit_;
    Random random_;
    double withoutEdges_ = 0;
};

/// Fewer variables than 2F + 3 cannot tell F hidden causes from edges, and the search needs room for two parents.
int mostSupported(const ModelData& data) {
    const int searchable = 2 * data.curves.subjectCount / (3 * data.frame.basisFunctions);
    return std::min({mostHiddenCauses, (data.curves.variableCount() - 3) / 2, searchable - 2});
}

std::vector<Rows> chosenCauses(const ModelData& data, const FitSettings& settings, const Task& task) {
    const int subjects = data.curves.subjectCount;
    const int components = data.frame.basisFunctions;
    const double price =
        data.curves.variableCount() * (familyPrice(subjects, components, 1) - familyPrice(subjects, components, 0));
    Trial none(data, settings, 0);
    Candidate best;
    double withoutEdges = none.withoutEdges();
    for (int count = 1; count <= mostSupported(data); ++count) {
        Trial trial(data, settings, count);
        // A cause that does not pay for itself with no edges to compete with is not worth a search.
        if (std::exchange(withoutEdges, trial.withoutEdges()) >= trial.withoutEdges()) {
            break;
        }
        Candidate found;
        task.forEach(count == 1 ? 2 : 1,
                     [&](int which) { (which == 0 ? found : best) = (which == 0 ? trial : none).best(1, task); });
        if (found.evidence < best.evidence - hopelessShare * price) {
            break;
        }
        found = std::ranges::max(found, trial.best(searchRounds - 1, task), {}, &Candidate::evidence);
        const auto wins = [&](const Candidate& other) { return found.evidence > other.evidence + clearGain; };
        // The best of several searches must not be held against a single one.
        if (!wins(best) || (count == 1 && !wins(none.best(searchRounds - 1, task)))) {
            break;
        }
        best = std::move(found);
    }
    return best.hidden;
}

/// The state after so many iterations of warm-up, with the searches that blurred scores call for.
ChainState warmedUp(const Model& model, const ModelData& data, int iterations, const Task& task) {
    Random random(0);
    ChainState state = plainStart(model, data, random);
    searchStart(model, state, random, task);
    Pruning pruning({.iterations = 2 * trialWarmup, .warmupShare = 0.5});
    Sweep sweep(model);
    for (int iteration = 0; iteration < iterations; ++iteration) {
        task.check();
        pruning.step(iteration, model, state, random, task);
        sweep.tuneIfDue(iteration, state);
        sweep.run(state, random);
    }
    return state;
}

/// A blurred variable is a poor stand-in for its own true curve, which then passes for a hidden cause of its effects.
/// Returns the data with the scores that a warm-up without hidden causes leaves, if they were blurred.
std::optional<ModelData> sharpened(const ModelData& data, const FitSettings& settings, const Task& task) {
    const Model model = modelOf(data, settings, data.centred.variables());
    if (!blurred(model, warmedUp(model, data, trialWarmup / 10, task))) {
        return std::nullopt;
    }
    const ChainState state = warmedUp(model, data, trialWarmup, task);
    ModelData result = data;
    result.basis = state.basis;
    std::ranges::transform(state.nodes, result.scores.begin(), &Node::scores);
    return result;
}

void append(ModelData& data, std::vector<Rows> causes) {
    data.frame.hiddenCauses = static_cast<int>(causes.size());
    std::ranges::move(causes, std::back_inserter(data.scores));
}

/// Whether even the weakest cause drives a quarter of the variables, and at least three. A slighter one can gain
/// evidence where neighbours explain nearly all of each other, but removes hardly a link.
bool areNotable(const Grid<float>& loadings) {
    const auto notable = [](double loading) { return loading * loading >= notableHiddenShare; };
    return std::ranges::count_if(loadings.row(loadings.rows() - 1), notable) >= std::max(3, loadings.columns() / 4);
}

/// The Gaussian fit can take a few large subjects for a cause, which the model's tails then account for.
bool lastThroughWarmup(ModelData data, const FitSettings& settings, const std::vector<Rows>& causes, const Task& task) {
    append(data, causes);
    const Model model = modelOf(data, settings, data.centred.variables());
    return areNotable(drawOf(model, warmedUp(model, data, trialWarmup / 2, task)).loadings);
}

std::vector<Rows> givenCauses(const ModelData& data, const FitSettings& settings, int count, const Task& task) {
    return count == 0 ? std::vector<Rows>() : Trial(data, settings, count).best(searchRounds, task).hidden;
}

std::vector<Rows> confirmedCauses(const ModelData& data, const FitSettings& settings, const Task& task) {
    std::vector<Rows> causes = chosenCauses(data, settings, task);
    if (const std::optional<ModelData> sharper = causes.empty() ? std::nullopt : sharpened(data, settings, task)) {
        if (const std::size_t count = chosenCauses(*sharper, settings, task).size(); count < causes.size()) {
            causes = givenCauses(data, settings, static_cast<int>(count), task);
        }
    }
    while (!causes.empty() && !lastThroughWarmup(data, settings, causes, task)) {
        causes = givenCauses(data, settings, static_cast<int>(causes.size()) - 1, task);
    }
    return causes;
}

} // namespace

void addHiddenCauses(ModelData& data, const FitSettings& settings, const Task& task) {
    if (settings.priors.set == PriorSet::Paper) {
        // The variables are in their own units, and one prior covers all effects, so the causes must be of like size.
        std::vector<Rows> causes = givenCauses(data, settings, settings.hiddenCauses.value_or(0), task);
        double squares = 0;
        for (const Rows& scores : data.scores) {
            squares += kernels().dot(scores, scores) / data.curves.subjectCount / data.curves.variableCount();
        }
        for (Rows& cause : causes) {
            kernels().scale(cause, Store::Replace, std::sqrt(squares), cause);
        }
        append(data, std::move(causes));
        return;
    }
    append(data, settings.hiddenCauses ? givenCauses(data, settings, *settings.hiddenCauses, task)
                                       : confirmedCauses(data, settings, task));
}

} // namespace flingbn
