#include "core/evidence/subject_terms.h"

#include "core/dynamics/blocks.h"
#include "core/model/acyclic_graph.h"
#include "core/model/dynamic_draws.h"
#include "core/model/edge_pool.h"

#include <cmath>

namespace flingbn {
namespace {

using dynamics::block;

/// Rarer links of the basis engine are not looked at.
constexpr float leastComparedLink = 0.1F;

Grid<double> partFrequencies(const Fit& fit, GraphPart part) {
    const Fit own = partOf(fit, part);
    const ChainFrequencies chains = chainFrequencies(own, own.chains);
    return squareOf(pool(chains.grids, chains.weights).mean, chains.pairs, fit.variableCount());
}

/// Some of an estimate's coefficients, of which the one at `shown` is multiplied by `unit` to be shown.
SubjectTerm termOf(const dynamics::Estimate& estimate, int first, int width, int shown, double unit) {
    const int subjects = estimate.influence.rows();
    Matrix values = scaled(block(estimate.influence, 0, first, subjects, width), subjects);
    SubjectTerm term{.noise = subjects * unit * unit * estimate.covariance(first + shown, first + shown)};
    for (int i = 0; i < subjects; ++i) {
        addScaled(values.row(i), 1, std::span(estimate.mean).subspan(first, width));
        term.own.push_back(unit * values(i, shown));
    }
    term.values = product(values, transposed(inverseRoot(block(estimate.covariance, first, first, width, width))));
    return term;
}

Matrix scoreColumns(const ModelData& data, const std::vector<int>& variables) {
    const int k = data.frame.basisFunctions;
    Matrix scores(data.curves.subjectCount, k * static_cast<int>(variables.size()));
    for (int column = 0; column < scores.columns(); ++column) {
        for (int i = 0; i < scores.rows(); ++i) {
            scores(i, column) = data.scores[variables[column / k]][column % k][i];
        }
    }
    return scores;
}

Matrix gramOf(const Matrix& columns) {
    Matrix gram = product(transposed(columns), columns);
    for (int c = 0; c < gram.rows(); ++c) {
        gram(c, c) = gram(c, c) * (1 + 1e-6) + 1e-9;
    }
    return gram;
}

Matrix lessRegression(Matrix scores, const Matrix& causes) {
    if (!causes.empty()) {
        dynamics::add(scores, -1,
                      product(causes, product(inverse(gramOf(causes)), product(transposed(causes), scores))));
    }
    return scores;
}

SubjectTerm basisTermOf(const ModelData& data, Edge edge, const std::vector<int>& others) {
    const Matrix given = scoreColumns(data, others);
    const Matrix cause = lessRegression(scoreColumns(data, {edge.from}), given);
    const Matrix effect = lessRegression(scoreColumns(data, {edge.to}), given);
    const Matrix errors = lessRegression(effect, cause);
    const Matrix errorRoot = transposed(inverseRoot(gramOf(errors)));
    const Matrix x = product(cause, transposed(inverseRoot(gramOf(cause))));
    const Matrix e = product(errors, errorRoot);
    const Matrix mean = product(transposed(product(effect, errorRoot)), x);
    const int subjects = x.rows();
    const int k = x.columns();
    const double power = dot(cause.values(), cause.values()) + 1e-300;
    const double slope = dot(effect.values(), cause.values()) / power;
    SubjectTerm term{.edge = edge,
                     .directed = false,
                     .values = Matrix(subjects, k * k),
                     .noise = dot(gramOf(errors).values(), gramOf(cause).values()) / (power * power)};
    for (int i = 0; i < subjects; ++i) {
        std::ranges::copy(mean.values(), term.values.row(i).begin());
        for (int row = 0; row < k; ++row) {
            addScaled(term.values.row(i).subspan(static_cast<std::size_t>(row) * k, k), subjects * e(i, row), x.row(i));
        }
        term.own.push_back(slope + subjects * dot(errors.row(i), cause.row(i)) / power);
    }
    return term;
}

} // namespace

std::vector<SubjectTerm> dynamicSubjectTerms(const dynamics::Approximation& approximation, const Fit& fit) {
    const DynamicFrame& frame = approximation.frame;
    const std::vector<const DynamicDraw*> draws = dynamicDraws(fit);
    const Grid<double> delayed = partFrequencies(fit, GraphPart::Delayed);
    const Grid<double> sameTime = partFrequencies(fit, GraphPart::SameTime);
    std::vector<SubjectTerm> terms;
    for (int k = 0; k < std::ssize(frame.terms.delayed); ++k) {
        if (const Edge edge = frame.terms.delayed[k]; edge.from != edge.to) {
            terms.push_back(termOf(approximation.estimates.delayed, k * frame.lags, frame.lags,
                                   delayedOnset(frame, draws, edge) - 1,
                                   frame.spreads[edge.to] / frame.spreads[edge.from]));
            terms.back().edge = edge;
            terms.back().presence = delayed(edge.from, edge.to);
        }
    }
    for (int k = 0; k < std::ssize(frame.terms.sameTime); ++k) {
        const auto [a, b] = frame.terms.sameTime[k];
        SubjectTerm& term = terms.emplace_back(termOf(approximation.estimates.sameTime, k, 1, 0, 1));
        term.edge = {a, b};
        term.directed = false;
        term.presence = sameTime(a, b) + sameTime(b, a);
        term.measure = Difference::Measure::Correlation;
    }
    return terms;
}

std::vector<SubjectTerm> basisSubjectTerms(const ModelData& data, const Grid<float>& probability, const Task& task) {
    const int p = probability.rows();
    const EdgeRules anyGraph({}, std::vector<std::string>(p), p);
    const AcyclicGraph graph = consensusGraph(probability, anyGraph);
    const std::vector<Edge> edges = likelierEdges(probability, leastComparedLink);
    std::vector<SubjectTerm> terms(edges.size());
    task.forEach(static_cast<int>(edges.size()), [&](int index) {
        const Edge edge = edges[index];
        std::vector<int> others = graph.parents()[edge.to];
        std::erase(others, edge.from);
        for (int hidden = p; hidden < std::ssize(data.scores); ++hidden) {
            others.push_back(hidden);
        }
        // Half of the subjects must be left over for the errors.
        others.resize(std::min<std::size_t>(
            others.size(), std::max(0, data.curves.subjectCount / (2 * data.frame.basisFunctions) - 1)));
        terms[index] = basisTermOf(data, edge, others);
        terms[index].presence = probability(edge.from, edge.to) + probability(edge.to, edge.from);
    });
    return terms;
}

} // namespace flingbn
