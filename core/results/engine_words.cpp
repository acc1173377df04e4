#include "core/results/engine_words.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/model/checked.h"
#include "core/results/direction_words.h"
#include "core/results/effect_words.h"

namespace flingbn {

std::string engineSentence(const Fit& fit) {
    if (isScalpRecording(fit.variables)) {
        return engineOn(fit.variables, fit.settings, fit.engine()) == Engine::Dynamics
                   ? "On the scalp, links come from the basis engine, and directions only from delays that survive "
                     "time reversal."
                   : "The network is the basis engine's, as the settings ask.";
    }
    const std::string subject =
        fit.dynamics ? "The network is the dynamics engine's" : "The network is the basis engine's";
    if (!fit.contest) {
        return subject + (engineAskedFor(fit.settings) == Engine::Automatic
                              ? ", since the curves are too short to show effects in time."
                              : ", as the settings ask.");
    }
    const double share = fit.dynamics ? fit.contest->dynamicsShare : 1 - fit.contest->dynamicsShare;
    if (share <= 0.5) {
        return subject + ", since the basis engine predicts only " + wholePercent(1 - share) +
               " of the curves tried better, and would predict nearly all if its model held.";
    }
    return subject + ", which predicts " + wholePercent(share) + " of the curves tried better than the " +
           (fit.dynamics ? "basis" : "dynamics") + " engine does.";
}

std::string lagsText(const Fit& fit) {
    return countText(fit.dynamics->lags, "lag") + " of " + durationText(fit.dynamics->step, fit.timeAxis);
}

std::string dynamicModelSentences(const Fit& fit) {
    const DynamicFrame& frame = *fit.dynamics;
    std::vector<std::string> own = {"levels"};
    own.insert(own.end(), frame.shapes.begin(), frame.shapes.end());
    return "Less their mean curves, the values were modelled as noisy measurements of a latent vector autoregression "
           "with " +
           lagsText(fit) + (fit.settings.lags ? "" : ", a number chosen by Akaike's criterion") +
           ", with correlated innovations and with random effects for each subject's own " + listText(own) + ". " +
           (frame.thinning > 1
                ? "The curves were smooth, so one value in " + std::to_string(frame.thinning) + " was used. "
                : "") +
           "Subjects who fluctuated more than the median one were scaled down to it. The likelihood was computed by a "
           "Kalman filter and approximated by a Gaussian at its mode, with variances widened to the sandwich estimate "
           "over subjects. Delayed effects, and the partial correlations of the innovations and of the levels, had "
           "spike-and-slab priors. ";
}

std::string dynamicDirectionSentences() {
    return "A delayed effect counted as an arrow if its gain was at least a quarter of that of the strongest part of "
           "its "
           "link. A link that acted within one step was oriented by the net Granger gain between the two latent states "
           "and "
           "by the non-Gaussian shape of their innovations, which alone could not confirm a direction. ";
}

} // namespace flingbn
