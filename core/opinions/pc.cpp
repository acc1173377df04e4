#include "core/opinions/pc.h"

#include "core/numeric/distributions.h"
#include "core/opinions/regression.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

namespace flingbn {
namespace {

/// Larger sets are very many, and with few subjects their tests would remove true edges.
constexpr int mostGiven = 3;

/// An edge a -> b is marks(a, b) alone, and one without a direction has both marks.
class Pattern {
public:
    Pattern(int size, char mark) : marks_(size, size, mark) {
        for (int node = 0; node < size; ++node) {
            marks_(node, node) = 0;
        }
    }

    int size() const { return marks_.rows(); }
    bool has(int a, int b) const { return marks_(a, b) != 0; }
    bool joins(int a, int b) const { return has(a, b) || has(b, a); }
    bool points(int a, int b) const { return has(a, b) && !has(b, a); }
    bool open(int a, int b) const { return has(a, b) && has(b, a); }
    void mark(int a, int b) { marks_(a, b) = 1; }
    void direct(int from, int to) { marks_(to, from) = 0; }
    void part(int a, int b) { marks_(a, b) = marks_(b, a) = 0; }

    std::vector<std::vector<int>> neighbours() const {
        std::vector<std::vector<int>> lists(size());
        for (int a = 0; a < size(); ++a) {
            for (int b = 0; b < size(); ++b) {
                if (joins(a, b)) {
                    lists[a].push_back(b);
                }
            }
        }
        return lists;
    }

private:
    Grid<char> marks_;
};

double partialCorrelation(const Matrix& correlations, int a, int b, const std::vector<int>& given) {
    std::array<int, mostGiven + 2> members = {a, b};
    std::ranges::copy(given, members.begin() + 2);
    std::array<std::array<double, mostGiven + 2>, mostGiven + 2> left = {};
    const int size = static_cast<int>(given.size()) + 2;
    for (int i = 0; i < size; ++i) {
        for (int j = 0; j <= i; ++j) {
            left[i][j] = correlations(members[i], members[j]);
        }
    }
    for (int last = size - 1; last >= 2; --last) {
        for (int i = 0; i < last && left[last][last] > 1e-12; ++i) {
            for (int j = 0; j <= i; ++j) {
                left[i][j] -= left[last][i] * left[last][j] / left[last][last];
            }
        }
    }
    return left[1][0] / std::sqrt(std::max(left[0][0] * left[1][1], 1e-24));
}

/// Extends `given` to `depth` of the candidates so that a and b correlate by less than `least`, if that can be done.
bool separate(const Matrix& correlations, Edge pair, std::span<const int> candidates, int depth, double least,
              std::vector<int>& given) {
    if (std::ssize(given) == depth) {
        return std::abs(partialCorrelation(correlations, pair.from, pair.to, given)) < least;
    }
    for (std::size_t next = 0; next < candidates.size(); ++next) {
        given.push_back(candidates[next]);
        if (given.back() != pair.to &&
            separate(correlations, pair, candidates.subspan(next + 1), depth, least, given)) {
            return true;
        }
        given.pop_back();
    }
    return false;
}

using Separators = std::map<Edge, std::vector<int>>; // Only those that are not empty.

Separators thin(Pattern& pattern, const Matrix& correlations, int subjects, double level, const Task& task) {
    Separators separators;
    for (int depth = 0; depth <= std::min(mostGiven, subjects - 4); ++depth) {
        const double least = std::tanh(normalCutOff(level / 2) / std::sqrt(subjects - depth - 3));
        const std::vector<std::vector<int>> neighbours = pattern.neighbours();
        for (int a = 0; a < pattern.size(); ++a) {
            for (const int b : neighbours[a]) {
                task.check();
                if (std::vector<int> given;
                    pattern.joins(a, b) && separate(correlations, {a, b}, neighbours[a], depth, least, given)) {
                    pattern.part(a, b);
                    if (depth > 0) {
                        separators[{std::min(a, b), std::max(a, b)}] = given;
                    }
                }
            }
        }
    }
    return separators;
}

/// A collider that would reverse an earlier one is passed over.
void directColliders(Pattern& pattern, const Separators& separators) {
    const std::vector<std::vector<int>> neighbours = pattern.neighbours();
    for (int middle = 0; middle < pattern.size(); ++middle) {
        for (const int a : neighbours[middle]) {
            for (const int b : neighbours[middle]) {
                const auto found = separators.find({a, b});
                if (a < b && !pattern.joins(a, b) && pattern.has(a, middle) && pattern.has(b, middle) &&
                    (found == separators.end() || std::ranges::count(found->second, middle) == 0)) {
                    pattern.direct(a, middle);
                    pattern.direct(b, middle);
                }
            }
        }
    }
}

/// Meek's three rules: the other way would make a new collider or a cycle.
bool isImplied(const Pattern& pattern, const std::vector<int>& neighboursOfA, int a, int b) {
    const auto feeds = [&](int c) { return pattern.open(a, c) && pattern.points(c, b); };
    return std::ranges::any_of(neighboursOfA, [&](int c) {
        const auto apart = [&](int d) { return d != c && feeds(d) && !pattern.joins(c, d); };
        return (pattern.points(c, a) && !pattern.joins(c, b)) || (pattern.points(a, c) && pattern.points(c, b)) ||
               (feeds(c) && std::ranges::any_of(neighboursOfA, apart));
    });
}

void directImplied(Pattern& pattern) {
    const std::vector<std::vector<int>> neighbours = pattern.neighbours();
    for (bool changed = true; std::exchange(changed, false);) {
        for (int a = 0; a < pattern.size(); ++a) {
            for (const int b : neighbours[a]) {
                if (pattern.open(a, b) && isImplied(pattern, neighbours[a], a, b)) {
                    pattern.direct(a, b);
                    changed = true;
                }
            }
        }
    }
}

/// How much it would go against the pattern to make all of a node's neighbours its causes.
int objectionsToSink(const Pattern& pattern, const std::vector<int>& neighbours, int node) {
    int objections = 0;
    for (const int other : neighbours) {
        const auto apart = [&](int third) { return third != other && !pattern.joins(other, third); };
        objections +=
            pattern.points(node, other) || (pattern.open(node, other) && std::ranges::any_of(neighbours, apart)) ? 1
                                                                                                                 : 0;
    }
    return objections;
}

} // namespace

std::vector<Edge> pcEdges(const Matrix& correlations, int subjects, double level, const Task& task) {
    Pattern pattern(correlations.rows(), 1);
    directColliders(pattern, thin(pattern, correlations, subjects, level, task));
    directImplied(pattern);
    std::vector<Edge> edges;
    for (int a = 0; a < pattern.size(); ++a) {
        for (int b = 0; b < pattern.size(); ++b) {
            if (pattern.has(a, b)) {
                edges.push_back({a, b});
            }
        }
    }
    return edges;
}

// The pattern becomes a graph by taking away sinks, as Dor and Tarsi do. Sampling error can leave none, so the node
// that comes nearest is taken.
double patternScore(const Matrix& correlations, int subjects, const std::vector<Edge>& edges) {
    Pattern pattern(correlations.rows(), 0);
    for (const auto [from, to] : edges) {
        pattern.mark(from, to);
    }
    std::vector<std::vector<int>> neighbours = pattern.neighbours();
    std::vector<int> objections(pattern.size());
    for (int node = 0; node < pattern.size(); ++node) {
        objections[node] = objectionsToSink(pattern, neighbours[node], node);
    }
    double score = 0;
    for (int taken = 0; taken < pattern.size(); ++taken) {
        const auto sink = static_cast<int>(std::ranges::min_element(objections) - objections.begin());
        score -= 0.5 * subjects * std::log(residualShare(correlations, sink, neighbours[sink])) +
                 coefficientPrice(subjects, pattern.size()) * static_cast<double>(neighbours[sink].size());
        objections[sink] = pattern.size();
        for (const int other : neighbours[sink]) {
            std::erase(neighbours[other], sink);
            objections[other] = objectionsToSink(pattern, neighbours[other], other);
        }
    }
    return score;
}

} // namespace flingbn
