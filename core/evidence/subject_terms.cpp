#include "core/evidence/subject_terms.h"

#include "core/model/acyclic_graph.h"
#include "core/model/dynamic_draws.h"
#include "core/model/edge_pool.h"

#include <cmath>

namespace flingbn {
namespace {

/// Rarer links of the basis engine are looked at only for what the groups do not share.
constexpr float leastComparedLink = 0.1F;

Grid<double> partFrequencies(const Fit& fit, GraphPart part) {
    const Fit own = partOf(fit, part);
    const ChainFrequencies chains = chainFrequencies(own, own.chains);
    return squareOf(pool(chains.grids, chains.weights).mean, chains.pairs, fit.variableCount());
}

/// Some of an estimate's coefficients, of which the one at `shown` is multiplied by `unit` to be shown.
SubjectTerm termOf(const dynamics::Estimate& estimate, int first, int width, int shown, double unit) {
    const int subjects = estimate.influence.rows();
    Matrix values = subjects * block(estimate.influence, 0, first, subjects, width);
    SubjectTerm term{.noise = subjects * unit * unit * estimate.covariance(first + shown, first + shown)};
    for (int i = 0; i < subjects; ++i) {
        addScaled(values.row(i), 1, std::span(estimate.mean).subspan(first, width));
        term.own.push_back(unit * values(i, shown));
    }
    term.values = values * transposed(inverseRoot(block(estimate.covariance, first, first, width, width)));
    return term;
}

using Strata = std::vector<std::vector<int>>;

Matrix scoreColumns(const ModelData& data, const std::vector<int>& variables, const std::vector<int>& subjects) {
    const int k = data.frame.basisFunctions;
    Matrix scores(static_cast<int>(subjects.size()), k * static_cast<int>(variables.size()));
    for (int column = 0; column < scores.columns(); ++column) {
        for (int i = 0; i < scores.rows(); ++i) {
            scores(i, column) = data.scores[variables[column / k]][column % k][subjects[i]];
        }
    }
    return scores;
}

Matrix gramOf(const Matrix& columns) {
    return ridged(crossProduct(columns, columns));
}

/// The regression is fitted in each stratum, so that a difference between them is not taken for noise.
SubjectTerm basisTermOf(const ModelData& data, Edge edge, const std::vector<int>& others, const Strata& strata) {
    const int k = data.frame.basisFunctions;
    std::vector<Matrix> causes;
    std::vector<Matrix> effects;
    std::vector<Matrix> residuals;
    Matrix causeGram(k, k);
    Matrix errorGram(k, k);
    // Subjects differ in amplitude, so those with large causes are weighted down, as Student's t would.
    const Vector sizes = LeastSquares(scoreColumns(data, {edge.from}, data.centred.subjectsOf(""))).leverages();
    std::vector<Vector> leverages;
    for (const std::vector<int>& subjects : strata) {
        const auto weighted = [&](const std::vector<int>& variables) {
            Matrix scores = scoreColumns(data, variables, subjects);
            for (int i = 0; i < scores.rows(); ++i) {
                const double weight = 1 / std::sqrt(1 + sizes[subjects[i]] * std::ssize(sizes) / k);
                std::ranges::for_each(scores.row(i), [=](double& score) { score *= weight; });
            }
            return scores;
        };
        const LeastSquares given(weighted(others));
        causes.push_back(given.residuals(weighted({edge.from})));
        effects.push_back(given.residuals(weighted({edge.to})));
        const LeastSquares own(causes.back());
        addScaled(leverages.emplace_back(given.leverages()), 1, own.leverages());
        causeGram += gramOf(causes.back());
        errorGram += gramOf(residuals.emplace_back(own.residuals(effects.back())));
    }
    const Matrix errorRoot = transposed(inverseRoot(errorGram));
    const double allPower = dot(causeGram.values(), identity(k).values());
    SubjectTerm term{.edge = edge,
                     .directed = false,
                     .values = Matrix(data.curves.subjectCount, k * k),
                     .own = Vector(data.curves.subjectCount),
                     .noise = dot(errorGram.values(), causeGram.values()) / (allPower * allPower)};
    for (std::size_t s = 0; s < strata.size(); ++s) {
        const int n = causes[s].rows();
        const Matrix x = causes[s] * transposed(inverseRoot(causeGram));
        const Matrix weights = x * inverse(gramOf(x));
        const Matrix& errors = residuals[s];
        const Matrix e = errors * errorRoot;
        const Matrix mean = transposed(effects[s] * errorRoot) * weights;
        const double power = dot(causes[s].values(), causes[s].values()) + 1e-300;
        const double slope = dot(effects[s].values(), causes[s].values()) / power;
        for (int i = 0; i < n; ++i) {
            const double factor = n / std::max(0.01, 1 - leverages[s][i] - 1.0 / n); // The jackknife's.
            const std::span<double> values = term.values.row(strata[s][i]);
            std::ranges::copy(mean.values(), values.begin());
            for (int row = 0; row < k; ++row) {
                addScaled(values.subspan(static_cast<std::size_t>(row) * k, k), factor * e(i, row), weights.row(i));
            }
            term.own[strata[s][i]] = slope + factor * dot(errors.row(i), causes[s].row(i)) / power;
        }
    }
    return term;
}

/// The F ratio of the strata's means.
double heterogeneityOf(const SubjectTerm& term, const Strata& strata) {
    const int n = term.values.rows();
    const Vector whole = transposed(term.values) * Vector(n, 1.0 / n);
    double explained = 0;
    for (const std::vector<int>& subjects : strata) {
        Vector sum(whole.size());
        std::ranges::for_each(subjects, [&](int i) { addScaled(sum, 1, term.values.row(i)); });
        explained += dot(sum, sum) / std::ssize(subjects);
    }
    const double left = dot(term.values.values(), term.values.values()) - explained;
    return (explained - n * dot(whole, whole)) / (std::ssize(strata) - 1) / (left / n + 1e-300);
}

/// The groups, if each can bear a regression of its own.
Strata strataOf(const ModelData& data, bool byGroup) {
    Strata strata;
    int covered = 0;
    for (const std::string& group : data.centred.groups()) {
        if (std::vector<int> subjects = data.centred.subjectsOf(group);
            !group.empty() && std::ssize(subjects) >= 3 * data.frame.basisFunctions) {
            covered += static_cast<int>(strata.emplace_back(std::move(subjects)).size());
        }
    }
    return byGroup && covered == data.curves.subjectCount ? strata : Strata{data.centred.subjectsOf("")};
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
            if (const Bend* const bend = bendOf(frame, edge)) {
                const auto first = static_cast<int>(bend - frame.bends.data()) * frame.lags;
                Matrix both(terms.back().values.rows(), 2 * frame.lags);
                addBlock(both, 0, 0, 1, terms.back().values);
                addBlock(both, 0, frame.lags, 1, termOf(approximation.bends, first, frame.lags, 0, 1).values);
                terms.back().values = std::move(both);
            }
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

std::vector<SubjectTerm> basisSubjectTerms(const ModelData& data, const Grid<float>& probability, bool byGroup,
                                           const Task& task) {
    const int p = probability.rows();
    const EdgeRules anyGraph({}, std::vector<std::string>(p), p);
    const AcyclicGraph graph = consensusGraph(probability, anyGraph);
    const Strata strata = strataOf(data, byGroup);
    const auto fewest = std::ssize(std::ranges::min(strata, {}, &std::vector<int>::size));
    const auto termOfEdge = [&](Edge edge) {
        std::vector<int> others = graph.parents()[edge.to];
        std::erase(others, edge.from);
        for (int hidden = p; hidden < std::ssize(data.scores); ++hidden) {
            others.push_back(hidden);
        }
        // Half of the subjects must be left over for the errors.
        others.resize(std::clamp<long>(fewest / (2 * data.frame.basisFunctions) - 1, 0, std::ssize(others)));
        SubjectTerm term = basisTermOf(data, edge, others, strata);
        term.presence = probability(edge.from, edge.to) + probability(edge.to, edge.from);
        return term;
    };
    const std::vector<Edge> edges = likelierEdges(probability, strata.size() > 1 ? 0 : leastComparedLink);
    std::vector<SubjectTerm> terms(edges.size());
    task.forEach(static_cast<int>(edges.size()), [&](int index) {
        const Edge edge = edges[index];
        if (probability(edge.from, edge.to) + probability(edge.to, edge.from) >= leastComparedLink) {
            terms[index] = termOfEdge(edge);
        } else if (heterogeneityOf(basisTermOf(data, edge, {}, strata), strata) > dynamics::clearZ) {
            // Opposite effects cancel in the shared network. Such a link must differ whichever end is the effect.
            terms[index] = std::ranges::min({termOfEdge(edge), termOfEdge(reversed(edge))}, {},
                                            [&](const SubjectTerm& term) { return heterogeneityOf(term, strata); });
        }
    });
    std::erase_if(terms, [](const SubjectTerm& term) { return term.own.empty(); });
    return terms;
}

} // namespace flingbn
