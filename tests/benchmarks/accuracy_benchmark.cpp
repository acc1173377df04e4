// Prints the accuracy tables of docs/benchmarks.md. Every fit has the default settings.
#include "core/jobs/load.h"
#include "core/opinions/second_opinions.h"
#include "core/posterior/edges.h"
#include "core/runs/run.h"
#include "core/simulation/simulation.h"
#include "tests/support/known_edges.h"
#include "tests/support/recovery.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <functional>
#include <map>

namespace flingbn {
namespace {

void printRecovery(SimulationDesign design, double paper, int repeats) {
    test::Recovery mean;
    const std::clock_t start = std::clock();
    for (int repeat = 1; repeat <= repeats; ++repeat) {
        design.seed = repeat + 1000 * (design.subjects + design.variables + design.points);
        const Simulation simulation = simulate(design);
        const test::Recovery one =
            test::recovery(summariseEdges(fitCurves(simulation.curves, {})).probability, simulation.truth.edges);
        mean.truePositiveRate += one.truePositiveRate / repeats;
        mean.falseDiscoveryRate += one.falseDiscoveryRate / repeats;
        mean.matthews += one.matthews / repeats;
    }
    std::printf("| %d | %d | %d | %.2f | %.2f | %.2f | %.2f | %.0f |\n", design.variables, design.points,
                design.subjects, paper, mean.matthews, mean.truePositiveRate, mean.falseDiscoveryRate,
                static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / repeats);
    std::fflush(stdout);
}

void printPaperDesigns(bool uneven, int repeats) {
    std::puts("| p | d | n | Paper's MCC | MCC | TPR | FDR | Processor seconds |\n|---|---|---|---|---|---|---|---|");
    const double even[] = {.72, .75, .79, .73, .74, .79, .80, .75, .82, .77, .79, .85, .75, .74, .76, .68, .73, .78};
    const double sparse[] = {.80, .89, .65, .79};
    for (int cell = 0; cell < (uneven ? 4 : 18); ++cell) {
        if (uneven) {
            printRecovery({cell % 2 == 0 ? 500 : 800, cell < 2 ? 20 : 50, 10, true}, sparse[cell], repeats);
        } else {
            printRecovery({50 << cell % 3, 30 * (1 + cell / 6), 125 << cell / 3 % 2}, even[cell], repeats);
        }
    }
}

/// Counts for this program and each other method, over the data sets that the method applies to.
class Contest {
public:
    void add(const CurveSet& curves, const Grid<int>& truth) {
        const Fit fit = fitCurves(curves, {});
        const EdgeSummary edges = summariseEdges(fit);
        const auto found = [&](int from, int to) {
            return edges.link(from, to) >= 0.5 && edges.probability(to, from) < 0.9;
        };
        count("FLiNG-BN", found, truth);
        for (const SecondOpinion& opinion : secondOpinions(fit, curves)) {
            const auto has = [&](int from, int to) {
                return std::ranges::binary_search(opinion.edges, Edge{from, to});
            };
            if (opinion.applies()) {
                count(std::string(otherMethodNames[static_cast<int>(opinion.method)]), has, truth);
            }
        }
    }

    void print() const {
        std::puts("| Method | Known edges | Right | Reversed | No direction | Missed | Other links "
                  "|\n|---|---|---|---|---|---|---|");
        for (const auto& [name, own] : tallies_) {
            std::printf("| %s | %d | %d | %d | %d | %d | %d |\n", name.c_str(),
                        own.right + own.reversed + own.open + own.missed, own.right, own.reversed, own.open, own.missed,
                        own.other);
        }
    }

private:
    struct Tally {
        int right = 0;
        int reversed = 0;
        int open = 0;
        int missed = 0;
        int other = 0;
    };

    /// A link without a direction is had both ways.
    void count(const std::string& name, const std::function<bool(int, int)>& has, const Grid<int>& truth) {
        Tally& own = tallies_[name];
        for (int a = 0; a < truth.rows(); ++a) {
            for (int b = 0; b < truth.rows(); ++b) {
                if (truth(a, b) != 0) {
                    ++(has(a, b) ? (has(b, a) ? own.open : own.right) : (has(b, a) ? own.reversed : own.missed));
                } else if (a < b && truth(b, a) == 0 && (has(a, b) || has(b, a))) {
                    ++own.other;
                }
            }
        }
    }

    std::map<std::string, Tally> tallies_;
};

void printContestOnPaperDesign(int repeats) {
    Contest contest;
    for (int repeat = 1; repeat <= repeats; ++repeat) {
        const Simulation simulation =
            simulate({.subjects = 200, .points = 250, .seed = static_cast<std::uint64_t>(repeat)});
        Grid<int> truth(simulation.curves.variableCount(), simulation.curves.variableCount());
        for (const auto [from, to] : simulation.truth.edges) {
            truth(from, to) = 1;
        }
        contest.add(simulation.curves, truth);
    }
    contest.print();
}

void printContestOnFiles(std::span<char*> paths) {
    Contest contest;
    for (const std::string path : paths) {
        const CurveSet curves = loadCurves({.paths = {path}}).curves;
        contest.add(curves, test::truthOf(path, curves));
    }
    contest.print();
}

void printKnownGraph(const std::string& path) {
    const CurveSet curves = loadCurves({.paths = {path}}).curves;
    const Grid<int> truth = test::truthOf(path, curves);
    const Fit fit = fitCurves(curves, {});
    const EdgeSummary edges = summariseEdges(fit);
    int links = 0;
    int found = 0;
    int invented = 0;
    int directed = 0;
    for (int a = 0; a < truth.rows(); ++a) {
        for (int b = 0; b < a; ++b) {
            const bool real = truth(a, b) + truth(b, a) > 0;
            links += real ? 1 : 0;
            if (edges.link(a, b) >= 0.5) {
                ++(real ? found : invented);
                directed += edges.probability(a, b) > edges.probability(b, a) ? truth(a, b) : truth(b, a);
            }
        }
    }
    std::printf("| %s | %d | %d | %d | %d of %d | %d | %d of %d |\n", path.substr(path.rfind('/') + 1).c_str(),
                curves.subjectCount(), curves.variableCount(), fit.frame.basisFunctions, found, links, invented,
                directed, found);
}

} // namespace
} // namespace flingbn

int main(int argc, char** argv) try {
    const std::string table = argc >= 3 ? argv[1] : "";
    if (table == "even" || table == "uneven") {
        flingbn::printPaperDesigns(table == "uneven", std::atoi(argv[2]));

    } else if (table == "methods") {
        flingbn::printContestOnPaperDesign(std::atoi(argv[2]));
    } else if (table == "measured") {
        flingbn::printContestOnFiles(std::span(argv, argc).subspan(2));
    } else if (table == "known") {
        flingbn::printKnownGraph(argv[2]);
    } else {
        std::fputs("Usage: accuracy_benchmark even|uneven|methods REPEATS, known FILE, or measured FILE...\n", stderr);
        return 2;
    }
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
