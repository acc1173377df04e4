#include "core/posterior/comparison.h"

#include "core/base/error.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

/// Probabilities are stored in single precision, and differences that are equal but for that must count as ties.
constexpr double tie = 1e-6;

/// Cut off at about the smallest probability that a short refit can tell from zero.
double logOdds(double probability) {
    constexpr double least = 0.004;
    probability = std::clamp(probability, least, 1 - least);
    return std::log(probability / (1 - probability));
}

// Groups differ by chance in borderline edges and in directions, and plain differences of probability drown in those.
// So an edge's contrast is its difference in log odds, which counts in full as far as its link's differs too, and half
// beyond that.
Grid<double> differences(const Replicate& replicate) {
    const Grid<float>& a = replicate.networks.at(0);
    const Grid<float>& b = replicate.networks.at(1);
    Grid<double> result(a.rows(), a.columns());
    for (int from = 0; from < a.rows(); ++from) {
        for (int to = 0; to < a.rows(); ++to) {
            const double arrow = std::abs(logOdds(a(from, to)) - logOdds(b(from, to)));
            const double link = std::abs(logOdds(a(from, to) + a(to, from)) - logOdds(b(from, to) + b(to, from)));
            result(from, to) = (arrow + std::min(arrow, link)) / 2;
        }
    }
    return result;
}

/// The fourth-power norm, in which a few clear differences outweigh many slight ones.
double distance(const Grid<double>& differences) {
    double sum = 0;
    for (const double difference : differences.values()) {
        sum += std::pow(difference, 4);
    }
    return std::pow(sum, 0.25);
}

double countAtLeast(const std::vector<double>& sorted, double value) {
    return static_cast<double>(sorted.end() - std::ranges::lower_bound(sorted, value - tie));
}

// The false discovery rate of a cut-off is the number of edges that pass it under an average labelling, over the number
// that pass it under the true one. Judging all edges against one reference lets a few dozen shuffles resolve it.
void adjust(DifferenceTest& test, const Grid<double>& observed, std::vector<double> reference) {
    std::vector<double> found(observed.values().begin(), observed.values().end());
    std::ranges::sort(found);
    std::ranges::sort(reference);
    std::vector<double> rates;
    double lowest = 1;
    for (const double cutOff : found) {
        const double rate = countAtLeast(reference, cutOff) / (test.shuffles + 1) / countAtLeast(found, cutOff);
        rates.push_back(lowest = cutOff > tie ? std::min(lowest, rate) : 1);
    }
    test.edgeQValue = test.edgePValue;
    for (std::size_t cell = 0; cell < found.size(); ++cell) {
        const double rate = rates[std::ranges::lower_bound(found, observed.values()[cell]) - found.begin()];
        test.edgeQValue.values()[cell] = std::max(rate, test.edgePValue.values()[cell]);
    }
}

} // namespace

NetworkComparison compareNetworks(const Grid<double>& a, const Grid<double>& b, double threshold) {
    NetworkComparison result;
    for (int from = 0; from < a.rows(); ++from) {
        for (int to = 0; to < a.columns(); ++to) {
            const bool inA = a(from, to) >= threshold && a(from, to) > 0;
            const bool inB = b(from, to) >= threshold && b(from, to) > 0;
            if (inA && inB) {
                result.common.push_back({from, to});
            } else if (inA || inB) {
                const bool clear = std::abs(a(from, to) - b(from, to)) >= clearDifference - tie;
                (!clear ? result.borderline : inA ? result.onlyA : result.onlyB).push_back({from, to});
            }
        }
    }
    return result;
}

// The true labels count as one of the labellings, which makes the p-values valid for any number of shuffles.
DifferenceTest testDifference(const Study& shuffles) {
    if (shuffles.replicates.empty() || shuffles.replicates.front().number != 0) {
        throw Error("The refit with the true group labels has not finished, so there is nothing to test yet.");
    }
    const Grid<double> observed = differences(shuffles.replicates.front());
    const double labellings = shuffles.replicates.size();
    DifferenceTest test{.shuffles = static_cast<int>(labellings) - 1,
                        .observed = distance(observed),
                        .edgePValue = Grid<double>(observed.rows(), observed.columns())};
    std::vector<double> reference;
    int asLarge = 0;
    for (const Replicate& replicate : shuffles.replicates) {
        const Grid<double> own = differences(replicate);
        if (replicate.number != 0) {
            test.shuffled.push_back(distance(own));
        }
        asLarge += distance(own) >= test.observed - tie ? 1 : 0;
        for (std::size_t cell = 0; cell < own.values().size(); ++cell) {
            test.edgePValue.values()[cell] += own.values()[cell] >= observed.values()[cell] - tie ? 1 : 0;
        }
        std::ranges::copy_if(own.values(), std::back_inserter(reference), [](double value) { return value > 0; });
    }
    test.pValue = asLarge / labellings;
    std::ranges::for_each(test.edgePValue.values(), [=](double& count) { count /= labellings; });
    adjust(test, observed, std::move(reference));
    return test;
}

std::optional<DifferenceTest> differenceTestOf(const Study* shuffles) {
    if (shuffles == nullptr || shuffles->replicates.size() < 2 || shuffles->replicates.front().number != 0) {
        return std::nullopt;
    }
    return testDifference(*shuffles);
}

std::optional<Stability> stabilityOf(const Study* study) {
    if (study == nullptr || study->replicates.empty()) {
        return std::nullopt;
    }
    return summariseStability(*study);
}

Stability summariseStability(const Study& study) {
    if (study.replicates.empty()) {
        throw Error("No refit has finished yet.");
    }
    const int count = study.replicates.front().networks.at(0).rows();
    Stability result{static_cast<int>(study.replicates.size()), Grid<double>(count, count), Grid<double>(count, count)};
    for (int from = 0; from < count; ++from) {
        for (int to = 0; to < count; ++to) {
            for (const Replicate& replicate : study.replicates) {
                const Grid<float>& network = replicate.networks[0];
                result.edge(from, to) += network(from, to) >= 0.5 - tie ? 1 : 0;
                result.link(from, to) += network(from, to) + network(to, from) >= 0.5 - tie ? 1 : 0;
            }
            result.edge(from, to) /= result.refits;
            result.link(from, to) /= result.refits;
        }
    }
    return result;
}

} // namespace flingbn
