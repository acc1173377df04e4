// The time from a step of the threshold slider until the Network page is painted again.
#include "tests/support/made_results.h"
#include "ui/pages/network/network_page.h"
#include "ui/pages/network/network_view.h"
#include "ui/parts/results/threshold_slider.h"
#include "ui/widgets/theme.h"

#include <QApplication>
#include <benchmark/benchmark.h>

using namespace flingbn;

namespace {

void thresholdFrame(benchmark::State& state) {
    const std::vector<Variable> cap = test::electrodeCap(static_cast<int>(state.range(0)));
    Document document;
    document.reset(test::madeAnalysis({test::madeFit(cap, test::scalpEdges(cap, static_cast<int>(state.range(1))))}));
    NetworkPage page(document);
    page.resize(static_cast<int>(state.range(2)), static_cast<int>(state.range(3)));
    page.show();
    const auto* const view = page.findChild<NetworkView*>();
    auto* const slider = page.findChild<ThresholdSlider*>();
    while (!view->network()) {
        QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
    // Every edge has probability 0.5 or more, so all stay visible.
    int step = 0;
    for ([[maybe_unused]] const auto frame : state) {
        slider->setValue(10 + ++step % 40);
        QApplication::processEvents();
    }
    state.counters["edges"] = static_cast<double>(view->network()->graph().arrows.size());
}

} // namespace

BENCHMARK(thresholdFrame)
    ->ArgNames({"channels", "edges", "width", "height"})
    ->Args({64, 150, 1100, 690})
    ->Args({128, 1000, 1100, 690})
    ->Args({128, 1000, 1740, 1050})
    ->Unit(benchmark::kMillisecond);

int main(int argc, char** argv) {
    benchmark::Initialize(&argc, argv);
    const QApplication application(argc, argv);
    theme::apply();
    benchmark::RunSpecifiedBenchmarks();
    return 0;
}
