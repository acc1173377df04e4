#include "core/evidence/influence.h"

#include "core/evidence/student_regression.h"
#include "core/evidence/wald.h"
#include "core/model/acyclic_graph.h"
#include "core/model/checked.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace flingbn {
namespace {

/// The share of a link's probability that is left when its odds are multiplied by a factor. A fit has too few draws to
/// show long odds, so `roughOdds` stand in for those.
double keptShare(double probability, double roughOdds, double factor) {
    constexpr double leastCountedChance = 0.001;
    const double odds = std::max(roughOdds, probability / std::max(1 - probability, leastCountedChance));
    return std::min(1.0, chanceOf(odds * factor) / chanceOf(odds));
}

} // namespace

std::vector<Influence> influencesOf(const std::vector<SubjectTerm>& terms, const Grid<float>& probability) {
    std::map<Edge, Influence> found;
    for (const SubjectTerm& term : terms) {
        const int n = term.values.rows();
        if (term.presence < 0.5 || n < 4) {
            continue;
        }
        const Vector mean = transposed(term.values) * Vector(n, 1.0 / n);
        Matrix errors = term.values;
        for (int i = 0; i < n; ++i) {
            addScaled(errors.row(i), -1, mean);
        }
        const double squares = dot(errors.values(), errors.values()) + 1e-300;
        std::pair<double, int> least = {HUGE_VAL, 0};
        for (int i = 0; i < n; ++i) {
            Vector without = mean;
            addScaled(without, -1.0 / (n - 1), errors.row(i));
            least = std::min(least, {dot(without, without), i});
        }
        // The spread is the others', or a subject who carries the effect would hide that behind their own error.
        const std::span<double> lone = errors.row(least.second);
        const double variance = std::max(1e-9 * squares, squares - dot(lone, lone) * n / (n - 1)) / (n - 2);
        std::ranges::fill(lone, 0);
        const auto oddsOf = [&, dimensions = dimensionsOf(errors)](double size, int count) {
            return bayesFactor(size * count / variance, dimensions, n - 2) / probability.rows();
        };
        const double with = oddsOf(dot(mean, mean), n);
        const double kept = keptShare(term.presence, with, oddsOf(least.first, n - 1) / with);
        for (const Edge way : {term.edge, reversed(term.edge)}) {
            // An arrow with two terms stands on the firmer one.
            if (probability(way.from, way.to) >= 0.5 && shareOf(term, way, probability) > 0 &&
                (!found.contains(way) || kept > found[way].kept)) {
                found[way] = {way, least.second, kept};
            }
        }
    }
    std::vector<Influence> influences;
    std::ranges::transform(found, std::back_inserter(influences), [](const auto& entry) { return entry.second; });
    return influences;
}

std::vector<Influence> influencesOf(const ModelData& data, const Grid<float>& probability, const Task& task) {
    const int p = probability.rows();
    const int subjects = data.curves.subjectCount;
    const int k = data.frame.basisFunctions;
    const AcyclicGraph graph = consensusGraph(probability, EdgeRules({}, std::vector<std::string>(p), p));
    std::vector<Influence> influences;
    for (const Edge edge : likelierEdges(probability, 0.5)) {
        influences.insert(influences.end(), probability(edge.from, edge.to) >= 0.5 && subjects > 2 * k ? 1 : 0, {edge});
    }
    std::ranges::sort(influences, {}, &Influence::edge);
    task.forEach(static_cast<int>(influences.size()), [&](int index) {
        const auto [from, to] = influences[index].edge;
        std::vector<const Rows*> causes;
        for (int other = 0; other < std::ssize(data.scores); ++other) {
            // Half of the subjects must be left over for the errors.
            if (other != from && (other >= p || std::ranges::count(graph.parents()[to], other) > 0) &&
                2L * k * (std::ssize(causes) + 2) <= subjects) {
                causes.push_back(&data.scores[other]);
            }
        }
        const Vector without = studentLogDensities(data.scores[to], causes, subjects);
        causes.push_back(&data.scores[from]);
        Vector ratios = studentLogDensities(data.scores[to], causes, subjects);
        addScaled(ratios, -1, without);
        const auto largest = std::ranges::max_element(ratios);
        // Akaike's criterion charges for the effects.
        const double logOdds = std::reduce(ratios.begin(), ratios.end()) - k * k;
        influences[index].subject = static_cast<int>(largest - ratios.begin());
        if (constexpr double beyondDoubt = 30; logOdds - *largest < beyondDoubt) {
            influences[index].kept = keptShare(probability(from, to) + probability(to, from),
                                               std::exp(std::min(logOdds, 10 * beyondDoubt)), std::exp(-*largest));
        }
    });
    return influences;
}

void doubtLoneSubjects(std::vector<LinkCheck>& links, std::vector<Influence>& influences,
                       const Grid<float>& probability) {
    for (auto& [edge, subject, kept] : influences) {
        const auto link = std::ranges::find(links, edge, &LinkCheck::edge);
        if (link != links.end() && link->added == 0 && link->evidence != Evidence::Assumed && kept < 0.5 &&
            probability(edge.from, edge.to) + probability(edge.to, edge.from) >= confirmingShare) {
            link->standing = 0.5 * (1 + kept);
            link->evidence = Evidence::None;
            kept /= link->standing;
        }
    }
}

} // namespace flingbn
