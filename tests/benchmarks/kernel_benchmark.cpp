// Rates of the hot kernels at the paper's sizes (K = 5, 200 subjects), and how an iteration's cost scales.
#include "core/sampler/chain.h"
#include "core/sampler/start.h"
#include "core/sampler/sweep.h"
#include "core/simulation/simulation.h"

#include <benchmark/benchmark.h>

namespace flingbn {
namespace {

constexpr int components = 5;
constexpr int subjects = 200;

Rows randomRows(int count, int width = subjects) {
    Rows rows(count, width);
    Random(1).normals(rows, width);
    return rows;
}

void countRate(benchmark::State& state, const char* name, double perCall) {
    state.counters[name] = benchmark::Counter(perCall, benchmark::Counter::kIsIterationInvariantRate);
}

void weightedCross(benchmark::State& state) {
    const int weightCount = static_cast<int>(state.range(0));
    const Rows weights = randomRows(weightCount);
    const Rows a = randomRows(components);
    const Rows b = randomRows(components);
    Rows out(components * components, weightCount);
    for ([[maybe_unused]] auto repeat : state) {
        kernels().weightedCross(weights, a, b, out[0], out.length());
    }
    countRate(state, "flops", (2.0 * weightCount + 1) * components * components * subjects);
}
BENCHMARK(weightedCross)->Arg(components)->Arg(packedSize(components));

void cross(benchmark::State& state) {
    const Rows a = randomRows(components);
    const Rows b = randomRows(10);
    Matrix out(a.count(), b.count());
    for ([[maybe_unused]] auto repeat : state) {
        kernels().cross(a, b, &out(0, 0));
    }
    countRate(state, "flops", 2.0 * a.count() * b.count() * subjects);
}
BENCHMARK(cross);

void combine(benchmark::State& state) {
    const Rows in = randomRows(components);
    Rows out = randomRows(packedSize(components));
    const Matrix map(out.count(), in.count(), 1e-3);
    for ([[maybe_unused]] auto repeat : state) {
        kernels().combine(out, Store::Add, coefficientsOf(map), in);
    }
    countRate(state, "flops", (2.0 * in.count() + 1) * out.count() * subjects);
}
BENCHMARK(combine);

void factor(benchmark::State& state) {
    const int dimension = static_cast<int>(state.range(0));
    const int lanes = static_cast<int>(state.range(1));
    Rows matrices(packedSize(dimension), lanes);
    kernels().outer(matrices, Store::Replace, randomRows(2 * dimension * dimension, lanes), dimension);
    Rows factored = matrices;
    for ([[maybe_unused]] auto repeat : state) {
        kernels().scale(factored, Store::Replace, 1, matrices);
        kernels().factor(factored, dimension);
    }
    countRate(state, "flops", dimension * dimension * dimension / 3.0 * lanes);
}
BENCHMARK(factor)->Args({components, subjects})->Args({3 * components + 1, laneCount});

void normals(benchmark::State& state) {
    Random random(1);
    Rows out(components, subjects);
    for ([[maybe_unused]] auto repeat : state) {
        random.normals(out, subjects);
    }
    countRate(state, "draws", components * subjects);
}
BENCHMARK(normals);

void drawLabels(benchmark::State& state) {
    Random random(1);
    const Rows row = randomRows(1);
    const Mixture mixture{{0.2, 0.2, 0.2, 0.2, 0.2}, {0.1, 0.5, 1, 2, 4}, 1, 5};
    std::vector<std::int32_t> labels(row.length());
    LabelTally tally = {};
    for ([[maybe_unused]] auto repeat : state) {
        kernels().drawLabels(row[0], subjects, mixture.view(), random.lanes(), labels.data(), tally);
    }
    countRate(state, "draws", subjects);
}
BENCHMARK(drawLabels);

void iteration(benchmark::State& state) {
    const CurveSet curves = simulate({.subjects = static_cast<int>(state.range(0)),
                                      .variables = static_cast<int>(state.range(1)),
                                      .points = static_cast<int>(state.range(2))})
                                .curves;
    const FitSettings settings{.basisFunctions = components, .splines = 10};
    const ModelData data = prepareModelData(curves, settings);
    const Model model = modelOf(data, settings, curves.variables());
    Random random(1);
    ChainState chain = plainStart(model, data, random);
    searchStart(model, chain, random, {});
    Sweep sweep(model);
    sweep.tune(chain);
    for ([[maybe_unused]] auto repeat : state) {
        benchmark::DoNotOptimize(sweep.run(chain, random));
    }
}
BENCHMARK(iteration)
    ->ArgNames({"n", "p", "d"})
    ->Args({100, 30, 125})
    ->Args({100, 30, 1250})
    ->Args({1000, 30, 125})
    ->Args({100, 256, 125})
    ->Iterations(200)
    ->Unit(benchmark::kMillisecond);

} // namespace
} // namespace flingbn

BENCHMARK_MAIN();
