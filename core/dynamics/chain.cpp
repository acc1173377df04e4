#include "core/dynamics/chain.h"

#include "core/dynamics/constants.h"
#include "core/dynamics/recording.h"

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
    std::array<int, 2> bends = {-1, -1}; ///< Forward and backward.
};

Vector inOwnUnits(const Network& network, const SpikeSlabSampler& sampler) {
    const std::size_t width = network.model.width;
    Vector values;
    for (std::size_t k = 0; k < network.fromGain.size(); ++k) {
        const Vector own = network.fromGain[k] * std::span(sampler.coefficients()).subspan(k * width, width);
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

class DynamicChain : public GraphSampler {
public:
    DynamicChain(const Approximation& approximation, Random& random)
        : approximation_(approximation), random_(random), delayed_(approximation.delayed.model, true, random),
          sameTime_(approximation.sameTime.model, false, random), between_(approximation.between.model, false, random),
          bent_(approximation.bent.model, true, random) {
        const DynamicTerms& terms = approximation.frame.terms;
        for (int k = 0; k < std::ssize(terms.delayed); ++k) {
            if (const Edge edge = terms.delayed[k]; edge.from != edge.to) {
                (edge.from < edge.to ? pairs_[edge].forward : pairs_[reversed(edge)].backward) = k;
            }
        }
        for (int k = 0; k < std::ssize(terms.sameTime); ++k) {
            pairs_[terms.sameTime[k]].sameTime = k;
        }
        for (int k = 0; k < std::ssize(approximation.bent.model.terms); ++k) {
            const Edge edge = approximation.bent.model.terms[k].edge;
            pairs_[unordered(edge)].bends[edge.from < edge.to ? 0 : 1] = k;
        }
        roles_.reserve(approximation.roles.size());
        for (const Network& network : approximation.roles) {
            roles_.emplace_back(network.model, true, random);
        }
    }

    Graphs step() override {
        for (SpikeSlabSampler* sampler : {&delayed_, &sameTime_, &between_, &bent_}) {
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
        addRoleArrows(graphs);
        return graphs;
    }

    double logDensity() const override {
        double sum = delayed_.logDensity() + sameTime_.logDensity() + between_.logDensity() + bent_.logDensity();
        std::ranges::for_each(roles_, [&](const SpikeSlabSampler& sampler) { sum += sampler.logDensity(); });
        return sum;
    }

    double noise() const override {
        double mean = 0;
        for (std::size_t j = 0; j < noise_.size(); ++j) {
            mean += approximation_.frame.spreads[j] * std::sqrt(noise_[j]) / noise_.size();
        }
        return mean;
    }

    /// The sampled coefficients hold at the mode's variance of each cause, so they are put back at this draw's.
    DynamicDraw draw() const override {
        const Vector delayed = inOwnUnits(approximation_.delayed, delayed_);
        DynamicDraw result{.sameTime = partial_, .between = correlationsOf(approximation_.between, between_)};
        for (std::size_t k = 0; k < roles_.size(); ++k) {
            std::ranges::copy(inOwnUnits(approximation_.roles[k], roles_[k]), std::back_inserter(result.roles));
        }
        const NoiseRegression& noise = approximation_.noise;
        for (std::size_t index = 0; index < delayed.size(); ++index) {
            const int cause = approximation_.frame.terms.delayed[index / approximation_.frame.lags].from;
            const double factor = 1 + (noise_[cause] - noise.mean[cause]) / noise.stateVariances[cause];
            result.delayed.push_back(static_cast<float>(delayed[index] * factor));
        }
        return result;
    }

private:
    /// An arrow from a trait or an input, or into an outcome, is there if any of its terms is.
    void addRoleArrows(Graphs& graphs) {
        std::map<Edge, double> gains;
        auto term = approximation_.frame.terms.roles.begin();
        for (std::size_t network = 0; network < roles_.size(); ++network) {
            roles_[network].sweep(random_);
            for (int k = 0; k < std::ssize(approximation_.roles[network].model.terms); ++k, ++term) {
                if (roles_[network].has(k)) {
                    gains[term->edge] += roles_[network].gain(k);
                }
            }
        }
        for (const auto& [edge, gain] : gains) {
            graphs.arrows.push_back({edge, static_cast<float>(gain / (1 + gain)), 0, 1});
            graphs.of(GraphPart::Delayed).push_back(edge);
        }
    }

    void drawNoise() {
        const NoiseRegression& noise = approximation_.noise;
        Vector departure = delayed_.coefficients();
        addScaled(departure, -1, approximation_.delayed.model.mean);
        noise_ = noise.slopes * departure;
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
        const auto required = [&](int term) {
            return term >= 0 && approximation_.delayed.model.terms[term].rule == Term::Rule::Present;
        };
        const double together = gainOf(sameTime_, terms.sameTime);
        const Orientation link = together > 0 ? approximation_.orientations[terms.sameTime] : Orientation();
        const bool shared = link.shared > 0 && random_.uniform() < link.shared;
        const auto armOf = [&](int term, int bend) {
            return (shared && !required(term) ? 0 : gainOf(delayed_, term)) + gainOf(bent_, bend);
        };
        const std::array arms = {armOf(terms.forward, terms.bends[0]), armOf(terms.backward, terms.bends[1])};
        const double least = weakerArmShare * std::max({arms[0], arms[1], together});
        const auto counts = [&](double gain, int term) { return gain > 0 && (gain >= least || required(term)); };
        const std::array own = {counts(arms[0], terms.forward), counts(arms[1], terms.backward)};
        int quickWay = -1;
        if (together > 0) {
            const double chance = shared ? link.forwardIfShared : link.forwardIfOrdered;
            const bool forward = own[0] != own[1] ? own[0] : random_.uniform() < chance;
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
    SpikeSlabSampler bent_;
    std::vector<SpikeSlabSampler> roles_;
    std::map<Edge, PairTerms> pairs_;
    Vector noise_;
    std::vector<float> partial_;
};

} // namespace

Chain runChain(const Approximation& approximation, const FitSettings& settings, int number, const Task& task,
               const IterationObserver& observer) {
    Random random(settings.seed, number);
    DynamicChain sampler(approximation, random);
    return recordChain(sampler, settings, number, task, observer);
}

} // namespace flingbn::dynamics
