#include "core/dynamics/chain.h"

#include "core/dynamics/constants.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace flingbn::dynamics {
namespace {

/// The indices of a pair's terms; -1 where one is not in question.
struct PairTerms {
    int forward = -1;
    int backward = -1;
    int sameTime = -1;
};

/// One iteration's networks.
struct Graphs {
    std::vector<DynamicArrow> arrows;
    std::vector<Edge> edges;
    std::array<std::vector<Edge>, partCount> parts;

    std::vector<Edge>& of(GraphPart part) { return parts[static_cast<int>(part)]; }
};

Vector inOwnUnits(const Network& network, const SpikeSlabSampler& sampler) {
    const std::size_t width = network.model.width;
    Vector values;
    for (std::size_t k = 0; k < network.fromGain.size(); ++k) {
        const Vector own = product(network.fromGain[k], std::span(sampler.coefficients()).subspan(k * width, width));
        values.insert(values.end(), own.begin(), own.end());
    }
    if (!network.offsets.empty()) {
        addScaled(values, 1, network.offsets);
    }
    return values;
}

/// What is sampled moves as a covariance does, and has no ends. This puts it back beside the variance that it leaves.
std::vector<float> correlationsOf(const Network& network, const SpikeSlabSampler& sampler) {
    std::vector<float> correlations;
    for (const double value : inOwnUnits(network, sampler)) {
        const std::size_t k = correlations.size();
        const double atMode = network.model.mean[k] + (network.offsets.empty() ? 0 : network.offsets[k]);
        correlations.push_back(static_cast<float>(value / std::sqrt(1 - atMode * atMode + value * value)));
    }
    return correlations;
}

class DynamicChain {
public:
    DynamicChain(const Approximation& approximation, Random& random)
        : approximation_(approximation), random_(random), delayed_(approximation.delayed.model, true, random),
          sameTime_(approximation.sameTime.model, false, random), between_(approximation.between.model, false, random) {
        const DynamicTerms& terms = approximation.frame.terms;
        for (int k = 0; k < std::ssize(terms.delayed); ++k) {
            if (const Edge edge = terms.delayed[k]; edge.from != edge.to) {
                (edge.from < edge.to ? pairs_[edge].forward : pairs_[reversed(edge)].backward) = k;
            }
        }
        for (int k = 0; k < std::ssize(terms.sameTime); ++k) {
            pairs_[terms.sameTime[k]].sameTime = k;
        }
    }

    Graphs step() {
        for (SpikeSlabSampler* sampler : {&delayed_, &sameTime_, &between_}) {
            sampler->sweep(random_);
        }
        drawNoise();
        partial_ = correlationsOf(approximation_.sameTime, sameTime_);
        Graphs graphs;
        for (const auto& [pair, terms] : pairs_) {
            addPair(graphs, pair, terms);
        }
        for (int k = 0; k < std::ssize(approximation_.frame.terms.between); ++k) {
            if (between_.has(k)) {
                graphs.of(GraphPart::Between).push_back(approximation_.frame.terms.between[k]);
            }
        }
        std::ranges::sort(graphs.arrows, {}, &DynamicArrow::edge);
        std::ranges::transform(graphs.arrows, std::back_inserter(graphs.edges), &DynamicArrow::edge);
        std::ranges::for_each(graphs.parts, std::ranges::sort);
        return graphs;
    }

    TracePoint tracePoint(const Graphs& graphs) const {
        double explained = 0;
        for (const DynamicArrow& arrow : graphs.arrows) {
            explained += arrow.explained;
        }
        double noise = 0;
        for (std::size_t j = 0; j < noise_.size(); ++j) {
            noise += approximation_.frame.spreads[j] * std::sqrt(noise_[j]) / noise_.size();
        }
        return {static_cast<float>(delayed_.logDensity() + sameTime_.logDensity() + between_.logDensity()),
                static_cast<float>(graphs.arrows.size()),
                static_cast<float>(std::sqrt(explained / std::max<std::size_t>(graphs.arrows.size(), 1))),
                static_cast<float>(noise)};
    }

    /// The sampled coefficients hold at the mode's variance of each cause, so they are put back at this draw's.
    DynamicDraw draw(Graphs graphs) const {
        const Vector delayed = inOwnUnits(approximation_.delayed, delayed_);
        DynamicDraw result{.sameTime = partial_,
                           .between = correlationsOf(approximation_.between, between_),
                           .arrows = std::move(graphs.arrows)};
        const NoiseRegression& noise = approximation_.noise;
        for (std::size_t index = 0; index < delayed.size(); ++index) {
            const int cause = approximation_.frame.terms.delayed[index / approximation_.frame.lags].from;
            const double factor = 1 + (noise_[cause] - noise.mean[cause]) / noise.stateVariances[cause];
            result.delayed.push_back(static_cast<float>(delayed[index] * factor));
        }
        return result;
    }

private:
    void drawNoise() {
        const NoiseRegression& noise = approximation_.noise;
        Vector departure = delayed_.coefficients();
        addScaled(departure, -1, approximation_.delayed.model.mean);
        noise_ = product(noise.slopes, departure);
        for (std::size_t j = 0; j < noise_.size(); ++j) {
            const double change = noise_[j] + noise.spreads[j] * random_.normal();
            noise_[j] = noise.mean[j] + std::clamp(change, -noise.mean[j], noise.stateVariances[j]);
        }
    }

    // No real system is exactly this model, and misfit shows as a weak arm beside a strong one or beside a same-time
    // link. So an arm counts only if it holds its own against the strongest part of the link.
    void addPair(Graphs& graphs, Edge pair, const PairTerms& terms) {
        const auto gainOf = [](const SpikeSlabSampler& sampler, int term) {
            return term >= 0 && sampler.has(term) ? sampler.gain(term) : 0;
        };
        const std::array arms = {gainOf(delayed_, terms.forward), gainOf(delayed_, terms.backward)};
        const double together = gainOf(sameTime_, terms.sameTime);
        const double least = weakerArmShare * std::max({arms[0], arms[1], together});
        const auto counts = [&](double gain, int term) {
            return gain > 0 && (gain >= least || approximation_.delayed.model.terms[term].rule == Term::Rule::Present);
        };
        const std::array own = {counts(arms[0], terms.forward), counts(arms[1], terms.backward)};
        int quickWay = -1;
        if (together > 0) {
            const bool forward =
                own[0] != own[1] ? own[0] : random_.uniform() < approximation_.forwardChances[terms.sameTime];
            quickWay = forward ? 0 : 1;
        }
        for (const int way : {0, 1}) {
            const Edge edge = way == 0 ? pair : reversed(pair);
            if (!own[way] && way != quickWay) {
                continue;
            }
            const float partial = way == quickWay ? partial_[terms.sameTime] : 0;
            const double left = (1 - partial * partial) / (1 + arms[way]);
            graphs.arrows.push_back({edge, static_cast<float>(1 - left), partial, own[way] ? 1 : 0});
            if (arms[way] > 0) {
                graphs.of(GraphPart::Delayed).push_back(edge);
            }
            if (way == quickWay) {
                graphs.of(GraphPart::SameTime).push_back(edge);
            }
        }
        if (own[0] && own[1]) {
            graphs.of(GraphPart::Loops).push_back(pair);
        }
    }

    const Approximation& approximation_;
    Random& random_;
    SpikeSlabSampler delayed_;
    SpikeSlabSampler sameTime_;
    SpikeSlabSampler between_;
    std::map<Edge, PairTerms> pairs_;
    Vector noise_;
    std::vector<float> partial_;
};

} // namespace

Chain runChain(const Approximation& approximation, const FitSettings& settings, int number, const Task& task,
               const IterationObserver& observer) {
    Chain chain{.number = number};
    SpellRecorder spells;
    std::array<SpellRecorder, partCount> partSpells;
    Random random(settings.seed, number);
    DynamicChain state(approximation, random);
    for (int iteration = 0; iteration < settings.iterations && !task.stop.stop_requested(); ++iteration) {
        const Graphs graphs = state.step();
        chain.trace.push_back(state.tracePoint(graphs));
        if (!std::isfinite(chain.trace.back().logPosterior)) {
            throw Error("The sampler met numbers too large or too small to compute with. Look for variables that copy "
                        "each other or have extreme values.");
        }
        if (iteration >= settings.warmup()) {
            spells.record(iteration, graphs.edges);
            for (int part = 0; part < partCount; ++part) {
                partSpells[part].record(iteration, graphs.parts[part]);
            }
        }
        if (storesDraw(settings, iteration)) {
            chain.dynamicDraws.push_back(state.draw(graphs));
        }
        if (observer) {
            observer(chain.trace.back(), graphs.edges);
        }
    }
    const auto end = static_cast<int>(chain.trace.size());
    chain.spells = spells.finish(end);
    std::ranges::transform(partSpells, chain.partSpells.begin(), [end](SpellRecorder& one) { return one.finish(end); });
    return chain;
}

} // namespace flingbn::dynamics
