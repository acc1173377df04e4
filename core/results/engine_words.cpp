#include "core/results/engine_words.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/roles.h"
#include "core/model/checked.h"
#include "core/results/direction_words.h"
#include "core/results/effect_words.h"

#include <algorithm>

namespace flingbn {
namespace {

std::string trialSentences(const Fit& fit) {
    const TrialFrame& frame = *fit.trials();
    const bool regions = fit.variables.front().kind == VariableKind::Region;
    return "Cross-spectra from " + significantText(frame.hertz.front(), 2) + " to " +
           significantText(frame.hertz.back(), 2) + " Hz were estimated for each person by Welch's method, from " +
           countText(frame.trials, "trial") + " in all, less any evoked response. " +
           (regions ? "Regions were scanned with a minimum variance beamformer (2% diagonal loading). The scalp "
                      "patterns of coupled "
                      "regions were then fitted to each person's imaginary cross-spectra, with the head model as their "
                      "prior, and "
                      "nulled in all other filters to remove ghost connections. "
                    : "Pairs of electrodes whose asymmetry a stronger pair's explained were taken for ghosts. ") +
           "Direction was measured by non-parametric directionality (Halliday, 2015) at lags of up to 80 ms" +
           (regions ? ", given the neighbouring regions" : "") +
           ", as the difference between forward and reversed time, which instantaneous mixing leaves at zero. Its mean "
           "over "
           "people had a spike-and-slab prior. ";
}

std::string lawSentences(const Fit& fit) {
    std::string text;
    const auto add = [&](const auto& has, const std::string& law) {
        std::vector<std::string> names;
        for (const Variable& variable : fit.variables) {
            names.insert(names.end(), has(variable) ? 1 : 0, variable.name);
        }
        text += names.empty() ? "" : law + fullList(names) + ". ";
    };
    add([](const Variable& one) { return one.kind == VariableKind::Rating; }, "An ordinal probit law was used for ");
    add([](const Variable& one) { return one.kind == VariableKind::Count; }, "A Poisson law was used for ");
    add([](const Variable& one) { return isCoarse(one) && one.limit; },
        "Values below the limit of detection were censored for ");
    text += text.empty() ? "" : "These laws were approximated by expectation propagation. ";
    add([](const Variable& one) { return one.kind == VariableKind::Binary; },
        "A linear probability model was used for ");
    add([](const Variable& one) { return one.kind == VariableKind::Fixed; },
        "A shift of each level and a steady push on each state were fitted for ");
    add([](const Variable& one) { return one.kind == VariableKind::Event; },
        "A Cox model on the filtered present values, the traits and any clearly needed usual levels was fitted for ");
    add([](const Variable& one) { return one.kind == VariableKind::Endpoint; },
        "A regression on the last filtered values, the levels and the traits was fitted for ");
    return text;
}

} // namespace

std::string engineSentence(const Fit& fit) {
    if (const TrialFrame* const frame = fit.trials()) {
        return "The network is the dynamics engine's, from " + countText(frame->trials, "single trial") + ", with " +
               std::to_string(std::ranges::max(frame->persons) + 1) +
               " people or blocks of trials as the unit of evidence.";
    }
    if (hasRoles(fit.variables)) {
        return "The network is the dynamics engine's, since only that takes traits, inputs and outcomes.";
    }
    if (isScalpRecording(fit.variables)) {
        return engineOn(fit.variables, fit.settings, fit.engine()) == Engine::Dynamics
                   ? "On the scalp, links come from the basis engine, and directions only from delays that survive "
                     "time reversal."
                   : "The network is the basis engine's, as the settings ask.";
    }
    const std::string subject =
        fit.dynamics ? "The network is the dynamics engine's" : "The network is the basis engine's";
    if (!fit.contest && engineAskedFor(fit.settings) != Engine::Automatic) {
        return subject + ", as the settings ask.";
    }
    if (!fit.contest) {
        return subject + (fit.variableCount() > limits::automaticDynamicVariables
                              ? ", since effects in time take very long to fit with more than " +
                                    countText(limits::automaticDynamicVariables, "variable") + "."
                              : ", since the curves are too short to show effects in time.");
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
    if (fit.trials() != nullptr) {
        return "delays of up to 80 ms";
    }
    return countText(fit.dynamics->lags, "lag") + " of " + durationText(fit.dynamics->step, fit.timeAxis);
}

std::string dynamicModelSentences(const Fit& fit) {
    if (fit.trials() != nullptr) {
        return trialSentences(fit);
    }
    const DynamicFrame& frame = *fit.dynamics;
    std::vector<std::string> own = {"levels"};
    own.insert(own.end(), frame.shapes.begin(), frame.shapes.end());
    return "Less their mean curves, the values were modelled as noisy measurements of a latent vector autoregression "
           "with " +
           lagsText(fit) + (fit.settings.lags ? "" : ", a number chosen by Akaike's criterion") +
           ", with correlated innovations and with random effects for each subject's own " + fullList(own) + ". " +
           (frame.thinning > 1
                ? "The curves were smooth, so one value in " + std::to_string(frame.thinning) + " was used. "
                : "") +
           "Subjects who fluctuated more than the median one were scaled down to it. The likelihood was computed by a "
           "Kalman filter and approximated by a Gaussian at its mode under weak shrinkage priors, with variances "
           "widened to the sandwich estimate "
           "over subjects. Delayed effects, and the partial correlations of the innovations and of the levels, had "
           "spike-and-slab priors. " +
           (frame.bends.empty()
                ? ""
                : "A hyperbolic bend was added to " + countText(std::ssize(frame.bends), "delayed effect") +
                      " for which a Wald test found one. ") +
           lawSentences(fit);
}

std::string dynamicDirectionSentences(const Fit& fit) {
    if (fit.trials() != nullptr) {
        return "";
    }
    return "A delayed effect counted as an arrow if its gain was at least a quarter of that of the strongest part of "
           "its link. A link that acted within one step was oriented by the net Granger gain, among the latent states "
           "and among the measured values, and by the non-Gaussian shape of the innovations, which alone could not "
           "confirm a direction. Its time order was discounted by the Akaike weight of a model in which the two "
           "variables only shared their shocks. ";
}

std::string contrastSentences(const Fit& fit) {
    const Contrast& contrast = fit.settings.contrast;
    if (contrast.empty()) {
        return "";
    }
    std::vector<std::string> adjusted;
    for (const Variable& variable : fit.variables) {
        adjusted.insert(adjusted.end(), variable.kind == VariableKind::Fixed && variable.name != contrast.score ? 1 : 0,
                        variable.name);
    }
    const std::string groups = "group (" + contrast.groupB + " against " + contrast.groupA + ")";
    return std::string(contrast.hasGroups() ? "The groups shared one network, and each had its own mean curves. "
                                            : "") +
           "Each subject's contribution to each effect was regressed on " +
           (!contrast.hasGroups()    ? contrast.score
            : contrast.score.empty() ? groups
                                     : groups + ", " + contrast.score + " and their interaction") +
           (adjusted.empty() ? "" : ", adjusted for " + fullList(adjusted)) +
           ", with errors clustered by person. The probability of a difference came from Bayes' factor on its Wald "
           "statistic. ";
}

} // namespace flingbn
