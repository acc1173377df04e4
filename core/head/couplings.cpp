#include "core/head/couplings.h"

#include "core/data/roles.h"
#include "core/data/trial_moments.h"

#include <algorithm>
#include <cmath>

namespace flingbn::head {

TrialFrame findCouplings(const CurveSet& curves, const Task& task, std::span<const Edge> given) {
    const TrialMoments& first = *curves.subjects().front().trials.moments;
    TrialFrame frame{.persons = personNumbers(curves.subjects()), .hertz = first.hertz};
    std::ranges::transform(first.windows, std::back_inserter(frame.windows), &TrialMoments::Window::seconds);
    for (const Subject& subject : curves.subjects()) {
        const TrialMoments& own = *subject.trials.moments;
        frame.trials += own.trials;
        frame.hertz.resize(std::min(frame.hertz.size(), own.hertz.size()));
        const auto alike = [](Interval ours, const TrialMoments::Window& theirs) {
            return std::abs(ours.from - theirs.seconds.from) < 0.05;
        };
        if (!std::ranges::equal(frame.windows, own.windows, alike)) {
            frame.windows.clear();
        }
        if (std::abs(own.hertz.front() - first.hertz.front()) > 0.1 * first.hertz.front()) {
            throw Error("The subjects' epochs differ in length, so their spectra cannot be compared. Give one epoch "
                        "window for all" +
                        flagHint("--epoch") + ".");
        }
    }
    frame.couplings = first.patterns.empty() ? electrodeCouplings(curves, frame, given, task)
                                             : regionCouplings(curves, frame, given, task);
    std::ranges::sort(frame.couplings, {}, &Coupling::edge);
    return frame;
}

} // namespace flingbn::head
