#include "core/results/trial_scope.h"

#include "core/base/number_text.h"
#include "core/model/couplings.h"
#include "core/posterior/dynamic_effects.h"

#include <cmath>

namespace flingbn {
namespace {

bool showsWindow(const TrialFrame& frame, const View& view) {
    return view.moment && !frame.windows.empty();
}

/// From even odds, if a z that is there has a standard deviation of 3 about what chance gives.
double chanceOfShowing(double z) {
    const double odds = std::exp(std::min(100.0, 0.45 * z * z)) / std::sqrt(10.0);
    return odds / (1 + odds);
}

} // namespace

std::string windowText(Interval seconds) {
    const auto text = [](double time) { return (time < -0.005 ? "−" : "") + fixedText(std::abs(time), 2); };
    return text(seconds.from) + " to " + text(seconds.to) + " s";
}

std::vector<double> ownValuesInView(const TrialFrame& frame, const Coupling& coupling, const View& view) {
    return showsWindow(frame, view) ? ownChanges(frame, coupling, windowAt(frame, *view.moment))
                                    : ownCorrelations(frame, coupling, view.band);
}

void narrowTrials(NetworkResult& result, const TrialFrame& frame, const View& view) {
    const bool window = showsWindow(frame, view);
    if (!window && !view.band) {
        return;
    }
    const bool change = window && hasBaseline(frame);
    result.scope =
        window ? windowText(frame.windows[windowAt(frame, *view.moment)]) + (change ? ", against the baseline" : "")
               : numberText(view.band->from) + " to " + numberText(view.band->to) + " Hz";
    const auto ownValues = [&](const Coupling& coupling) { return ownValuesInView(frame, coupling, view); };
    result.slopes = couplingSlopes(frame, ownValues);
    for (const Coupling& coupling : frame.couplings) {
        const double z = meanOverPersons(ownValues(coupling), frame.persons).z();
        result.edges.probability(coupling.edge.from, coupling.edge.to) *=
            chanceOfShowing(change ? z : std::max(z, 0.0));
    }
    result.modelProbability = result.edges.probability;
    result.stability = result.sensitivity = std::nullopt;
}

} // namespace flingbn
