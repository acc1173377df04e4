#pragma once

#include "core/model/chain_state.h"
#include "core/model/cycle.h"
#include "core/model/free/terms.h"
#include "core/model/law.h"
#include "core/model/splines.h"
#include "core/numeric/distributions.h"
#include "core/numeric/random.h"
#include "core/pilot/reduction.h"

#include <algorithm>
#include <cmath>

namespace flingbn {

/// A model small enough for exact answers, which can draw from its own prior and likelihood.
class SmallModel {
public:
    struct Shape {
        int nodes = 3;
        int subjects = 6;
        int components = 2;
        bool uneven = false;
        LawKind law = LawKind::Independent;
        int hidden = 0;
    };

    SmallModel(Shape shape, const Priors& priors, const Knowledge& knowledge = {})
        : curves_(std::vector<Subject>(shape.subjects), std::vector<Variable>(shape.nodes)),
          model{reduced_, priors,
                EdgeRules(knowledge, namesOf(shape.nodes), priors.maxParents).withHidden(shape.hidden),
                shape.components, &lawOf(shape.law)} {
        Random random(99);
        for (int i = 0; i < shape.subjects; ++i) {
            for (int j = 0; j < shape.nodes; ++j) {
                Vector times = {0, 0.2, 0.4, 0.6, 0.8, 1};
                if (shape.uneven && i + j > 0) {
                    times.resize(random.below(5)); // Some curves are empty.
                    std::ranges::generate(times, [&] { return random.uniform(); });
                    std::ranges::sort(times);
                }
                curves_.setCurve(i, j, times, Vector(times.size()));
            }
        }
        weights_ = timeWeights(curves_, splineCount);
        reduced_ = reduce(curves_, splineCount, weights_);
    }

    /// Every parameter from the prior, and then curves given them.
    ChainState drawAll(Random& random) {
        const Priors& priors = model.priors;
        ChainState state{.nodes = std::vector<Node>(model.nodeCount())};
        drawBasis(state, random);
        state.effectVariance = random.inverseGamma(priors.effectShape, priors.effectScale);
        for (Node& node : state.nodes) {
            node.hidden = &node - state.nodes.data() >= model.measuredCount();
            node.noiseVariance = random.inverseGamma(priors.noiseShape, priors.noiseScale);
            if (!free()) {
                drawDisturbances(node, random);
            }
        }
        const std::vector<Edge> edges = drawGraph(random);
        std::vector<Matrix> effects;
        std::vector<Parents> parents(model.nodeCount());
        for (const Edge& edge : edges) {
            parents[edge.to].push_back({edge.from, random.uniform() < model.weakShare()});
        }
        effects.reserve(parents.size());
        for (const Parents& own : parents) {
            Matrix& block = effects.emplace_back(model.components, model.components * static_cast<int>(own.size()));
            for (int cell = 0; cell < std::ssize(block.values()); ++cell) {
                const Parent parent = own[cell % block.columns() / model.components];
                block.values()[cell] = std::sqrt(state.effectVariance * model.slab(parent)) * random.normal();
            }
        }
        if (free()) {
            drawFreeFamilies(state, parents, effects, random);
        }
        for (int step = 0; step < model.nodeCount() * model.nodeCount(); ++step) { // Enough passes for any order.
            const int j = step % model.nodeCount();
            state.nodes[j].scores = state.nodes[j].disturbances;
            state.applyEffects(parents[j], effects[j], Store::Add, state.nodes[j].scores);
        }
        for (int j = 0; j < model.nodeCount(); ++j) {
            state.setFamily(j, parents[j], effects[j]);
        }
        drawCurves(state, random);
        return state;
    }

    bool free() const { return model.law == &freeLaw(); }

    void drawCurves(ChainState& state, Random& random) {
        const Splines splines(splineCount);
        const Matrix coefficients = state.basis * reduced_.modes;
        for (int i = 0; i < model.subjectCount(); ++i) {
            for (int j = 0; j < model.measuredCount(); ++j) {
                const Node& node = state.nodes[j];
                std::ranges::transform(curves_.times(i, j), curves_.values(i, j).begin(), [&](double time) {
                    double value = std::sqrt(node.noiseVariance) * random.normal();
                    for (int k = 0; k < model.components; ++k) {
                        value += node.scores[k][i] * splines.evaluate(coefficients.row(k), time);
                    }
                    return value;
                });
            }
        }
        reduced_.variables = reduce(curves_, splineCount, weights_).variables;
        state.projected.project(reduced_, state.basis);
    }

private:
    static constexpr int splineCount = 5;

    static std::vector<std::string> namesOf(int count) {
        std::vector<std::string> names = {"a", "b", "c", "d"};
        names.resize(count);
        return names;
    }

    std::vector<Edge> drawGraph(Random& random) const {
        for (;;) {
            const double present = random.gamma(model.priors.edgePresent);
            const double chance = present / (present + random.gamma(model.priors.edgeAbsent));
            std::vector<Edge> edges;
            bool lawful = true;
            for (int cell = 0; cell < model.nodeCount() * model.nodeCount(); ++cell) {
                const Edge edge{cell / model.nodeCount(), cell % model.nodeCount()};
                if (std::max(edge.from, edge.to) >= model.measuredCount()) {
                    edges.insert(edges.end(), edge.to < model.measuredCount() ? 1 : 0, edge);
                } else if (edge.from != edge.to && random.uniform() < chance) {
                    edges.push_back(edge);
                    lawful = lawful && model.rules.allows(edge.from, edge.to);
                } else {
                    lawful = lawful && !model.rules.demands(edge.from, edge.to);
                }
            }
            if (lawful && findCycle(model.nodeCount(), edges).empty()) {
                return edges;
            }
        }
    }

    // By rejection from uniform orthonormal functions and uniform ordered smoothing parameters.
    void drawBasis(ChainState& state, Random& random) const {
        const Priors& priors = model.priors;
        for (double logChance = -1e300; !random.accept(logChance);) {
            Matrix square(splineCount, splineCount);
            std::ranges::generate(square.values(), [&] { return random.normal(); });
            state.basis = topRows(nearestOrthogonal(square), model.components);
            state.smoothing.resize(model.components);
            std::ranges::generate(state.smoothing, [&] {
                return std::lerp(priors.smoothingLow, priors.smoothingHigh, random.uniform());
            });
            std::ranges::sort(state.smoothing, std::greater());
            logChance = 0;
            for (int k = 0; k < model.components; ++k) {
                logChance += 0.5 * (splineCount - 2) * std::log(state.smoothing[k] / priors.smoothingHigh) -
                             0.5 * state.smoothing[k] * reduced_.roughnessOf(state.basis.row(k));
            }
        }
    }

    void drawDisturbances(Node& node, Random& random) const {
        const Priors& priors = model.priors;
        node.scores = node.disturbances = node.dispersion.precisions = Rows(model.components, model.subjectCount());
        std::fill_n(node.dispersion.precisions[0], model.components * node.dispersion.precisions.length(), 1);
        for (int k = 0; k < model.components; ++k) {
            Mixture& mixture = node.dispersion.mixtures.emplace_back(Mixture{.size = priors.mixtureComponents});
            mixture.scale = priors.set == PriorSet::Paper ? priors.varianceScale
                                                          : random.gamma(priors.scaleShape) / priors.scaleRate;
            Vector logWeights;
            double total = 0;
            for (int m = 0; m < mixture.size; ++m) {
                total += mixture.weights[m] = random.gamma(priors.mixtureConcentration);
                logWeights.push_back(std::log(mixture.weights[m]));
                mixture.variances[m] = random.inverseGamma(priors.varianceShape, mixture.scale);
            }
            std::ranges::for_each(mixture.weights, [=](double& weight) { weight /= total; });
            for (int i = 0; i < model.subjectCount(); ++i) {
                const double variance = mixture.variances[random.choose(logWeights)];
                node.dispersion.precisions[k][i] = 1 / variance;
                node.disturbances[k][i] = std::sqrt(variance) * random.normal();
            }
        }
    }

    /// As the sum of outer products that defines it, which needs a whole number of degrees of freedom.
    static Matrix wishart(double freedom, const Matrix& rate, Random& random) {
        Matrix normals(static_cast<int>(freedom), rate.rows());
        std::ranges::generate(normals.values(), [&] { return random.normal(); });
        const Matrix rows = normals * inverseRoot(rate);
        return crossProduct(rows, rows);
    }

    void drawFreeFamilies(ChainState& state, const std::vector<Parents>& parents, std::vector<Matrix>& effects,
                          Random& random) const {
        const int k = model.components;
        const auto normals = [&](int rows, int columns) {
            Matrix values(rows, columns);
            std::ranges::generate(values.values(), [&] { return random.normal(); });
            return values;
        };
        for (Node& node : state.nodes) {
            node.dispersion.priorScale = wishart(k - 1 + 2 * model.priors.scaleShape,
                                                 2 * model.priors.scaleRate / (2 * k + 2) * identity(k), random);
        }
        for (int j = 0; j < model.nodeCount(); ++j) {
            Node& node = state.nodes[j];
            Dispersion& dispersion = node.dispersion;
            dispersion.shape = wishart(2 * k + 2 + k * std::ssize(parents[j]), dispersion.priorScale, random);
            const Matrix root = transposed(inverseRoot(dispersion.shape));
            for (int slot = 0; slot < std::ssize(parents[j]); ++slot) {
                const Matrix block =
                    root * normals(k, k) * inverseRoot(state.nodes[parents[j][slot].node].dispersion.priorScale);
                for (int row = 0; row < k; ++row) {
                    std::ranges::copy(block.row(row), &effects[j](row, slot * k));
                }
            }
            dispersion.tail = random.below(tailsOf(model).count());
            dispersion.precisions = equalWeights(model.subjectCount());
            node.scores = node.disturbances = Rows(k, model.subjectCount());
            const double heaviness = tailsOf(model).heaviness(dispersion.tail);
            const Matrix values = root * normals(k, model.subjectCount());
            for (int i = 0; i < model.subjectCount(); ++i) {
                dispersion.precisions[0][i] = heaviness == 0 ? 1 : 2 * heaviness * random.gamma(0.5 / heaviness);
                for (int row = 0; row < k; ++row) {
                    node.disturbances[row][i] = values(row, i) / std::sqrt(dispersion.precisions[0][i]);
                }
            }
        }
    }

    CurveSet curves_;
    Vector weights_;
    ReducedCurves reduced_;

public:
    Model model;
};

/// Proper and light-tailed, with smoothing that matters but does not stall rejection sampling.
inline Priors smallPriors(PriorSet set, int mixtureComponents) {
    return {.set = set,
            .mixtureComponents = mixtureComponents,
            .varianceShape = set == PriorSet::Paper ? 1.5 : 2,
            .varianceScale = 0.8,
            .scaleShape = 1.5,
            .scaleRate = 2,
            .effectShape = 4,
            .effectScale = 1.5,
            .weakShare = 0.25,
            .weakRatio = 0.15,
            .noiseShape = 4,
            .noiseScale = 6,
            .edgePresent = 2,
            .edgeAbsent = 1.5,
            .smoothingLow = 5e-5,
            .smoothingHigh = 3e-4};
}

} // namespace flingbn
