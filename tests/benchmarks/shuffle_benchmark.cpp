// How often the test of two groups rejects when their graphs are the same, and when a few edges differ.
#include "core/posterior/comparison.h"
#include "core/runs/refits.h"
#include "core/simulation/simulation.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>

namespace flingbn {
namespace {

constexpr int sizeA = 70;
constexpr int sizeB = 45;
constexpr int shuffles = 39;

struct Groups {
    CurveSet curves;
    std::vector<Edge> changed;
};

/// The second group lacks `dropped` of the first one's edges.
Groups drawGroups(std::uint64_t seed, int dropped) {
    SimulationDesign design{.subjects = sizeA + sizeB,
                            .variables = 8,
                            .points = 20,
                            .components = 2,
                            .degree = 2.5,
                            .effectSize = 0.7,
                            .equalVariances = true,
                            .seed = seed};
    TrueModel model = drawModel(design);
    Groups groups{drawCurves(model, design)};
    for (int drop = 0; drop < dropped && !model.edges.empty(); ++drop) {
        const auto index = static_cast<std::ptrdiff_t>((seed + 3 * drop) % model.edges.size());
        groups.changed.push_back(model.edges[index]);
        model.edges.erase(model.edges.begin() + index);
        model.effects.erase(model.effects.begin() + index);
    }
    const CurveSet second = drawCurves(model, design);
    for (int i = 0; i < design.subjects; ++i) {
        groups.curves.subject(i).group = std::string(i < sizeA ? "a" : "b");
        for (int j = 0; i >= sizeA && j < design.variables; ++j) {
            std::ranges::copy(second.values(i, j), groups.curves.values(i, j).begin());
        }
    }
    return groups;
}

void printRates(int dropped, int repeats) {
    int rejected = 0;
    int changed = 0;
    int found = 0;
    int invented = 0;
    for (int repeat = 1; repeat <= repeats; ++repeat) {
        const Groups groups = drawGroups(100 + repeat, dropped);
        const FitSettings settings = sharedSettings(groups.curves, "a", "b", {});
        const DifferenceTest test = testDifference(runStudy(groups.curves, planShuffles(settings, "a", "b", shuffles)));
        rejected += test.pValue <= 0.05 ? 1 : 0;
        changed += static_cast<int>(groups.changed.size());
        for (int a = 0; a < test.edgeQValue.rows(); ++a) {
            for (int b = 0; b < a; ++b) {
                const bool real =
                    std::ranges::count(groups.changed, Edge{a, b}) + std::ranges::count(groups.changed, Edge{b, a}) > 0;
                (real ? found : invented) += std::min(test.edgeQValue(a, b), test.edgeQValue(b, a)) <= 0.1 ? 1 : 0;
            }
        }
    }
    std::printf("| %d | %d of %d | %d of %d | %d |\n", dropped, rejected, repeats, found, changed, invented);
}

} // namespace
} // namespace flingbn

int main(int argc, char** argv) try {
    if (argc != 3) {
        std::fputs("Usage: shuffle_benchmark EDGES_CHANGED REPEATS\n", stderr);
        return 2;
    }
    flingbn::printRates(std::atoi(argv[1]), std::atoi(argv[2]));
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
