#include "core/base/number_text.h"
#include "core/jobs/fitting.h"
#include "core/jobs/load.h"
#include "core/jobs/output_folder.h"
#include "tests/support/limits.h"
#include "tests/support/sample_files.h"

#include <benchmark/benchmark.h>
#include <filesystem>
#include <random>

using namespace flingbn;

namespace {

// 200 subjects, 90 variables and 80 times, with eight significant digits.
void readTable(benchmark::State& state) {
    std::mt19937 random(1);
    std::string text = "subject,time";
    for (int v = 0; v < 90; ++v) {
        text.append(",v").append(std::to_string(v));
    }
    for (int row = 0; row < 200 * 80; ++row) {
        text.append("\ns").append(std::to_string(row / 80)).append(",").append(fixedText(row % 80 / 79.0, 8));
        for (int v = 0; v < 90; ++v) {
            text.append(",").append(significantText(random() / 1e9 - 2, 8));
        }
    }
    const test::Folder folder;
    const InputSettings settings{{folder.write("table.csv", text)}};
    for ([[maybe_unused]] const auto round : state) {
        benchmark::DoNotOptimize(loadCurves(settings));
    }
    state.SetBytesProcessed(state.iterations() * std::ssize(text));
    state.counters["file_MB"] = text.size() / 1e6;
}

// 2 GB of EDF in the temporary folder: 120 people, 64 channels, 500 Hz, 262 s, an event every second. The epochs are
// filtered and averaged. The files are copies of one, so that making them takes less memory than reading them.
void averageRecordings(benchmark::State& state) {
    test::EdfSample sample{.channels = {}, .records = 262};
    for (int c = 0; c < 64; ++c) {
        sample.channels.push_back({std::string("E").append(std::to_string(c)), "uV", 500});
    }
    for (int second = 0; second < sample.records; ++second) {
        sample.annotations.push_back(std::string("+").append(std::to_string(second)).append("\x14go\x14"));
    }
    const test::Folder folder;
    const std::string first = folder.write("s0.edf", sample.bytes());
    constexpr int people = 120;
    for (int person = 1; person < people; ++person) {
        std::filesystem::copy_file(first, folder.path(std::string("s").append(std::to_string(person)).append(".edf")));
    }
    const InputSettings settings{
        .paths = {folder.path()}, .events = {"go"}, .epoch = Interval{0, 1}, .band = Interval{8, 12.5}};
    for ([[maybe_unused]] const auto round : state) {
        state.counters["kept_MB"] = 8e-6 * loadCurves(settings).curves.observationCount();
    }
    state.counters["files_MB"] = 1e-6 * people * std::filesystem::file_size(first);
    state.counters["peak_MB"] = flingbn::test::peakMegabytes();
}

// A checkpoint of a finished fit of 200 subjects and 30 variables, or of 90, each with 250 points.
void saveCheckpoint(benchmark::State& state) {
    Analysis analysis;
    const SimulationDesign design{.subjects = 200, .variables = static_cast<int>(state.range()), .points = 250};
    analysis.add(DataSet{.curves = std::make_shared<const CurveSet>(simulate(design).curves)});
    analysis.addPendingFit("", {.chains = 8});
    completeAnalysis(analysis, 0);
    const test::Folder folder;
    OutputFolder out(folder.path(), {});
    for ([[maybe_unused]] const auto round : state) {
        out.checkpoint([&] { return analysis; }, {});
    }
}

} // namespace

BENCHMARK(saveCheckpoint)->Arg(30)->Arg(90)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(averageRecordings)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK(readTable)->Unit(benchmark::kMillisecond);
BENCHMARK_MAIN();
