// Prints the tables of docs/benchmarks.md that compare the engines, and draws its calibration plot.
#include "core/io/atomic_file.h"
#include "core/jobs/load.h"
#include "core/posterior/edges.h"
#include "core/runs/run.h"
#include "core/simulation/simulation.h"
#include "tests/support/diaries.h"
#include "tests/support/known_edges.h"
#include "tests/support/time_baselines.h"
#include "ui/figures/figure_file.h"
#include "ui/figures/plot.h"

#include <QGuiApplication>
#include <cstdio>

namespace flingbn::test {
namespace {

constexpr std::array methodNames = {"Default", "Basis engine", "Dynamics engine", "Pairwise Granger", "VAR-LiNGAM"};

struct Tally {
    int right = 0;
    int reversed = 0;
    int other = 0;
};

class Row {
public:
    void add(const CurveSet& curves, const Grid<int>& truth) {
        const auto sureOf = [](const Fit& fit) {
            const std::vector<Edge> sure = applyThreshold(summariseEdges(fit).probability, 0.9).arrows;
            return std::set<Edge>(sure.begin(), sure.end());
        };
        // The default is one of the two engines. The other's chains are limited, since they may never agree.
        const Fit chosen = fitCurves(curves, {});
        const Fit other = fitCurves(
            curves,
            {.maxChains = 8, .maxIterations = 400, .engine = chosen.dynamics ? Engine::Basis : Engine::Dynamics});
        const Histories histories(curves);
        const std::array found = {sureOf(chosen), sureOf(chosen.dynamics ? other : chosen),
                                  sureOf(chosen.dynamics ? chosen : other), pairwiseGranger(histories),
                                  varLingam(histories)};
        for (std::size_t method = 0; method < found.size(); ++method) {
            Tally& own = tallies_[method];
            for (const auto [from, to] : found[method]) {
                ++(truth(from, to) != 0 ? own.right : truth(to, from) != 0 ? own.reversed : own.other);
            }
        }
        known_ += static_cast<int>(std::ranges::count(truth.values(), 1));
    }

    void print(const std::string& name) const {
        std::printf("| %s | %d |", name.c_str(), known_);
        for (const Tally& own : tallies_) {
            std::printf(" %d/%d/%d |", own.right, own.reversed, own.other);
        }
        std::puts("");
        std::fflush(stdout);
    }

private:
    std::array<Tally, methodNames.size()> tallies_;
    int known_ = 0;
};

Grid<int> truthOf(const Diary& diary) {
    Grid<int> truth(diary.variables, diary.variables);
    for (const DailyEffect& effect : diary.effects) {
        truth(effect.edge.from, effect.edge.to) = 1;
    }
    return truth;
}

Grid<int> truthOf(const Simulation& simulation) {
    Grid<int> truth(simulation.curves.variableCount(), simulation.curves.variableCount());
    for (const auto [from, to] : simulation.truth.edges) {
        truth(from, to) = 1;
    }
    return truth;
}

void printSimulated(int repeats) {
    const std::vector<std::pair<std::string, std::function<void(Diary&)>>> kinds = {
        {"Diaries with unequal noise", [](Diary& diary) { diary.noise = {0.1, 1.2, 0.1, 1.2, 0.1, 1.2}; }},
        {"Diaries with loops, and people who differ", [](Diary& diary) {
             diary.variety = 0.08;
             for (const DailyEffect& effect : {diary.effects[0], diary.effects[1]}) {
                 diary.effects.push_back({reversed(effect.edge), -0.8 * effect.size});
             }
         }}};
    for (const auto& [name, change] : kinds) {
        Row row;
        for (int seed = 1; seed <= repeats; ++seed) {
            Diary diary = randomDiary(0.22, seed);
            change(diary);
            row.add(curvesOf(diary), truthOf(diary));
        }
        row.print(name);
    }
    Row row;
    for (int seed = 1; seed <= repeats; ++seed) {
        const Simulation simulation =
            simulate({.variables = 8, .points = 40, .components = 3, .seed = static_cast<std::uint64_t>(seed)});
        row.add(simulation.curves, truthOf(simulation));
    }
    row.print("The paper's model");
}

/// The share of true arrows among those with about the same probability.
class Calibration {
public:
    void add(const Fit& fit, const Grid<int>& truth) {
        const Grid<double> probability = summariseEdges(fit).probability;
        for (int from = 0; from < truth.rows(); ++from) {
            for (int to = 0; to < truth.rows(); ++to) {
                const auto bin = std::ranges::lower_bound(limits, probability(from, to)) - limits.begin();
                addScaled(sums_.row(static_cast<int>(bin)), from == to ? 0 : 1,
                          Vector{1, probability(from, to), 1.0 * truth(from, to)});
            }
        }
    }

    void addTo(Plot& plot, const std::string& label, int colour) const {
        PlotSeries line{.label = label, .colour = colour};
        for (int bin = 0; bin < sums_.rows(); ++bin) {
            line.x.push_back(sums_(bin, 1) / sums_(bin, 0));
            line.y.push_back(sums_(bin, 2) / sums_(bin, 0));
            std::printf("%s: %.0f arrows, stated %.2f, true %.2f\n", label.c_str(), sums_(bin, 0), line.x.back(),
                        line.y.back());
        }
        plot.series.insert(plot.series.end(),
                           {line, {.mark = Mark::Points, .x = line.x, .y = line.y, .colour = colour}});
    }

private:
    static constexpr std::array limits = {0.1, 0.3, 0.5, 0.7, 0.9};
    Matrix sums_{limits.size() + 1, 3};
};

void drawCalibration(int repeats, const std::string& path) {
    Calibration diaries;
    Calibration curves;
    for (std::uint64_t seed = 1; seed <= static_cast<std::uint64_t>(repeats); ++seed) {
        Diary diary = randomDiary(0.13, seed);
        diary.people = 40;
        diary.skipped = 0;
        diary.variety = 0.05;
        diary.push = [](Random& random) { return random.laplace(0.7); };
        diaries.add(fitCurves(curvesOf(diary), {}), truthOf(diary));
        const Simulation simulation = simulate({.subjects = 40,
                                                .variables = 10,
                                                .points = 30,
                                                .components = 2,
                                                .degree = 3,
                                                .effectSize = 0.35,
                                                .equalVariances = true,
                                                .seed = seed});
        curves.add(fitCurves(simulation.curves, {}), truthOf(simulation));
    }
    Plot plot{.x = {.label = "Stated probability", .range = {{0, 1}}},
              .y = {.label = "Share of true arrows", .range = {{0, 1}}},
              .guides = {{PlotGuide::Diagonal}},
              .aspect = 0.9};
    diaries.addTo(plot, "Diaries", 0);
    curves.addTo(plot, "The paper's model", 1);
    writeFileAtomically(path, figureFile(*plotFigure(plot), {.format = ImageFormat::Png, .widthMm = 85, .dpi = 150}));
}

} // namespace
} // namespace flingbn::test

int main(int argc, char** argv) try {
    using namespace flingbn;
    if (argc < 3) {
        std::fputs("Usage: engines_benchmark REPEATS PLOT.png [MEASURED.csv...]\n", stderr);
        return 2;
    }
    qputenv("QT_QPA_PLATFORM", "offscreen");
    const QGuiApplication application(argc, argv);
    std::printf("| Data | Known |");
    for (const char* const name : test::methodNames) {
        std::printf(" %s |", name);
    }
    std::puts("\n|---|---|---|---|---|---|---|");
    for (const std::string path : std::span(argv, argc).subspan(3)) {
        const CurveSet curves = loadCurves({.paths = {path}}).curves;
        test::Row row;
        row.add(curves, test::truthOf(path, curves));
        row.print(path.substr(path.rfind('/') + 1));
    }
    test::printSimulated(std::atoi(argv[1]));
    test::drawCalibration(12 * std::atoi(argv[1]), argv[2]);
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
