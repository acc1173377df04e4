#include "core/model/couplings.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

bool endsBeforeEvent(Interval window) {
    return window.to <= 0.01;
}

} // namespace

double correlationOfGain(double gain) {
    return std::copysign(std::sqrt(std::abs(gain)), gain);
}

std::vector<double> ownCorrelations(const TrialFrame& frame, const Coupling& coupling, std::optional<Interval> band) {
    std::vector<double> own(coupling.spectra.rows());
    for (int i = 0; i < coupling.spectra.rows(); ++i) {
        for (int f = 0; f < coupling.spectra.columns(); ++f) {
            const bool within = !band || (band->from <= frame.hertz[f] + 0.25 && frame.hertz[f] - 0.25 <= band->to);
            own[i] += within ? coupling.spectra(i, f) : 0;
        }
        own[i] = correlationOfGain(own[i]);
    }
    return own;
}

bool hasBaseline(const TrialFrame& frame) {
    return std::ranges::any_of(frame.windows, endsBeforeEvent);
}

int windowAt(const TrialFrame& frame, double seconds) {
    const auto distance = [=](Interval window) { return std::abs(0.5 * (window.from + window.to) - seconds); };
    return static_cast<int>(std::ranges::min_element(frame.windows, {}, distance) - frame.windows.begin());
}

std::vector<double> ownChanges(const TrialFrame& frame, const Coupling& coupling, int window) {
    const auto before = static_cast<int>(std::ranges::count_if(frame.windows, endsBeforeEvent));
    std::vector<double> own(coupling.windows.rows());
    for (int i = 0; i < coupling.windows.rows(); ++i) {
        own[i] = correlationOfGain(coupling.windows(i, window));
        for (int w = 0; w < before; ++w) {
            own[i] -= correlationOfGain(coupling.windows(i, w)) / before;
        }
    }
    return own;
}

SubjectMean beyondGhost(std::span<const double> correlations, std::span<const int> persons, double ghost) {
    SubjectMean mean = meanOverPersons(correlations, persons);
    mean.error = std::hypot(mean.error, ghost);
    return mean;
}

} // namespace flingbn
