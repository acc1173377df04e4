#include "core/results/methods.h"

#include "core/base/number_text.h"
#include "core/base/version.h"
#include "core/data/powers.h"
#include "core/data/sample_words.h"
#include "core/model/checked.h"
#include "core/posterior/diagnostics.h"
#include "core/results/direction_words.h"
#include "core/results/engine_words.h"
#include "core/results/opinion_words.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

std::string dataSentences(const DataSet& data, const NamedFit& named) {
    const Fit& fit = *named.fit;
    std::string text =
        std::string("We estimated a directed ") + (fit.dynamics ? "" : "acyclic ") + "graph over " +
        countText(fit.variableCount(), "variable") + " from the " + (data.simulated ? "simulated " : "") +
        "curves of " + sampleText(*curvesOfGroup(data, named.group)) +
        (named.group.empty() ? "" : " (group " + named.group + ")") +
        (fit.trials() != nullptr ? " with a model of the delays in their single trials"
         : fit.dynamics          ? " with a dynamic structural equation model (Asparouhov et al., 2018)"
                                 : " with a functional linear non-Gaussian Bayesian network (Zhou et al., 2023)") +
        ", as implemented in FLiNG-BN " + version() + ". ";
    for (const std::string& step : data.steps) {
        text += step + " ";
    }
    text += fit.frame.powers.empty() || fit.trials() != nullptr ? "" : powersText(fit.frame.powers) + " ";
    for (const FitNotice& notice : fit.warnings) {
        text += notice.kind == FitNotice::Kind::Spikes ? notice.message.plain() + " " : "";
    }
    return text + (fit.contest ? engineSentence(fit) + " " : "");
}

std::string noiseSentence(const FitFrame& frame) {
    if (frame.noiseCorrelation != 0) {
        return "Measurement noise was modelled as first-order autoregressive, with a correlation of " +
               fixedText(frame.noiseCorrelation, 2) + " between neighbouring points. ";
    }
    if (frame.noiseWithinBasis != 1) {
        return "What the basis left over was partly signal, so the noise variance within its span was taken to be " +
               percentText(frame.noiseWithinBasis) + " of that outside it. ";
    }
    return "";
}

std::string basisDirectionSentences(const Fit& fit) {
    if (isScalpRecording(fit.variables)) {
        return std::string("Between scalp electrodes the model's own directions were shrunk halfway to even odds. ") +
               (engineOn(fit.variables, fit.settings, fit.engine()) == Engine::Dynamics
                    ? "Arrows were added by time-reversed Granger causality, with errors from the spread between "
                      "subjects, unless the rank-two asymmetry of a stronger connection explained them. "
                    : "");
    }
    return "Each direction was then checked, and the reported probabilities include these checks. The skewness of the "
           "disturbances, which the model ignores, could change a direction's odds by up to threefold. A direction was "
           "shrunk halfway to even odds where its residuals depended on the cause (by distance covariance or the rank "
           "correlation of sizes), and more than those of its reverse. ";
}

std::string directionSentences(const Fit& fit, Reading reading) {
    if (fit.dynamics && !fit.checks) {
        return dynamicDirectionSentences(fit);
    }
    if (checkingOf(fit, reading) != Checking::Done) {
        return checkingOf(fit, reading) == Checking::Pending
                   ? "The directions had not yet been checked, so each was shrunk halfway to even odds. "
                   : "Directions are those of the model alone, and were not checked. ";
    }
    const DirectionVerdict verdict = judgeDirections(fit);
    // Format 2 weighed time order together with shape, and each of its links has the z-value of that.
    const bool weighedTime = !fit.dynamics && std::ranges::any_of(fit.checks->links, [](const LinkCheck& link) {
        return link.timeOrder != 0 && link.added == 0;
    });
    return (fit.dynamics  ? dynamicDirectionSentences(fit)
            : weighedTime ? "Each direction was then checked against time order (the net Granger gain, controlled by "
                            "time reversal), which could also add a link, and against the skewness and the "
                            "independence of the residuals. The reported probabilities include these checks. "
                          : basisDirectionSentences(fit)) +
           verdict.headline + " " + verdict.explanation + (verdict.explanation.empty() ? "" : " ");
}

std::string hiddenSentence(const Fit& fit) {
    if (fit.frame.hiddenCauses == 0) {
        return "The model had no hidden common cause. ";
    }
    return "The model included " + countText(fit.frame.hiddenCauses, "hidden common cause") +
           " (unmeasured curves acting on every variable)" +
           (fit.settings.hiddenCauses ? ". " : ", a number chosen by approximate evidence. ");
}

std::string opinionSentences(const DataSet& data, const Fit& fit) {
    std::string text = fit.opinions.empty() ? ""
                                            : "Three other methods were applied to the principal component scores of "
                                              "the same curves, each tuned by an information criterion. ";
    for (const SecondOpinion& opinion : fit.opinions) {
        text += opinionText(opinion, fit, sampleNoun(*data.curves)) + " ";
    }
    return text;
}

std::string basisModelSentences(const Fit& fit) {
    const FitSettings& settings = fit.settings;
    const Priors& priors = settings.priors;
    const bool paper = priors.set == PriorSet::Paper;
    std::string text = std::string("Curves were centred") + (paper ? "" : " and standardised") +
                       ", and represented by " + countText(fit.frame.basisFunctions, "orthonormal basis function") +
                       " learned from the data, built from " + countText(fit.frame.splines, "B-spline") +
                       " and able to hold " + percentText(fit.frame.varianceKept) + " of the variance. " +
                       noiseSentence(fit.frame) + "Disturbances were modelled as " + lawText(fit) + ", under " +
                       (paper ? "the priors of Zhou et al." : "the program's unit-free priors") +
                       (priors == priorsOf(priors.set) ? "" : " with changed hyperparameters") + ", and with at most " +
                       countText(priors.maxParents, "direct cause") + " for each variable. ";
    return text + hiddenSentence(fit);
}

std::string modelSentences(const Fit& fit) {
    std::string text = fit.dynamics ? dynamicModelSentences(fit) : basisModelSentences(fit);
    text += contrastSentences(fit);
    const Knowledge& known = fit.settings.knowledge;
    if (known != Knowledge()) {
        text += "Prior knowledge specified " + countText(std::ssize(known.required), "required edge") + ", " +
                countText(std::ssize(known.forbidden), "forbidden edge") + " and " +
                countText(std::ssize(known.tiers), "ordered tier") + ". ";
    }
    return text;
}

std::string convergenceSentences(const Diagnostics& diagnostics) {
    double largest = 0;
    for (const QuantityDiagnostics& quantity : diagnostics.quantities) {
        largest = std::max(largest, quantity.convergence.rHat.value_or(0));
    }
    std::string text = diagnostics.verdict == Verdict::Unsettled ? "The average was not yet steady. " : "";
    if (largest > 0) {
        text += "The largest R-hat of the monitored quantities was " +
                (std::isinf(largest) ? "infinite" : fixedText(largest, 2)) + ". ";
    }
    return text + (diagnostics.drifting ? "The chains were still drifting after warm-up. " : "");
}

std::string samplingSentences(const Fit& fit) {
    const FitSettings& settings = fit.settings;
    const auto chains = std::ranges::count_if(fit.chains, [&](auto& chain) { return fit.keptIterations(chain) > 0; });
    std::string text =
        "We ran " + countText(chains, "Markov chain") + " of " +
        (fit.termination == Termination::Stopped ? "up to " : "") + countText(settings.iterations, "iteration") +
        " (seed " + std::to_string(settings.seed) + ")" +
        (settings.searchedStart && !fit.dynamics ? ", each started from its own search over graphs," : "") +
        " and discarded the first " + countText(settings.warmup(), "iteration") + " as warm-up. ";
    if (fit.termination == Termination::Stopped) {
        text += "The run was stopped before it had finished. ";
    }
    const Diagnostics diagnostics = diagnose(fit);
    if (diagnostics.verdict == Verdict::TooFewChains) {
        return text + "There were too few chains to assess their agreement. ";
    }
    text += diagnostics.verdict == Verdict::Agree ? "The chains agreed and were pooled"
            : diagnostics.verdict == Verdict::Unsettled
                ? "The chains disagreed, and there were too few for their pooled edge probabilities to be steady"
                : "The chains found different networks, so the pooled edge probabilities average over these and "
                  "are not exact posterior probabilities";
    text +=
        "; the largest Monte Carlo standard error of an edge probability was " + fixedText(diagnostics.largestError, 3);
    if (diagnostics.halfCorrelation) {
        text += ", and the probabilities from two halves of the chains correlated at " +
                fixedText(*diagnostics.halfCorrelation, 2);
    }
    return text + ". " + convergenceSentences(diagnostics);
}

std::string schedule(const Study& study) {
    return countText(study.settings.chains.value_or(1), "chain") + " of " +
           countText(study.settings.iterations, "iteration");
}

std::string studySentences(const DataSet& data, const NamedFit& named) {
    std::string text;
    if (named.subsets && !named.subsets->replicates.empty()) {
        text += "An edge's stability is the share of " + countText(std::ssize(named.subsets->replicates), "refit") +
                " (" + schedule(*named.subsets) + " each), on random subsets of " +
                significantText(100 * named.subsets->subsetShare, 3) + "% of the " + sampleNoun(*data.curves) +
                "s, in which its probability was at least 0.5. ";
    }
    if (named.sensitivity && !named.sensitivity->replicates.empty()) {
        text += "Sensitivity was assessed as the share of " +
                countText(std::ssize(named.sensitivity->replicates), "refit") + " with other numbers of " +
                (named.fit->dynamics ? "lags" : "basis functions") +
                " and other priors in which an edge's probability was at least "
                "0.5. ";
    }
    return text;
}

} // namespace

std::string lawText(const Fit& fit) {
    const int parts = fit.settings.priors.mixtureComponents;
    if (fit.frame.law == LawKind::Free) {
        return std::string(parts == 1 ? "Gaussian" : "multivariate Student's t") +
               ", with a free covariance for each variable";
    }
    const bool chosen = fit.settings.law == LawKind::Automatic && fit.settings.priors.set != PriorSet::Paper &&
                        fit.subjectCount > fit.frame.basisFunctions;
    return "independent scale mixtures of " + countText(parts, "Gaussian") +
           (chosen ? ", which the data favoured over a free covariance" : "");
}

std::string methodsParagraph(const DataSet& data, const NamedFit& named, const ShownGraph& graph, Reading reading) {
    const std::string measure =
        graph.measure == EdgeMeasure::Sensitivity ? "share of refits with other settings" : measureName(graph.measure);
    return dataSentences(data, named) + modelSentences(*named.fit) + samplingSentences(*named.fit) +
           directionSentences(*named.fit, reading) + studySentences(data, named) + opinionSentences(data, *named.fit) +
           "We report edges whose " + measure + (graph.threshold > 0 ? " is at least " : " is above ") +
           thresholdText(graph.threshold) + " (" + countText(std::ssize(graph.whole.arrows), "edge") +
           (graph.whole.arrows.empty() ? ""
                                       : "; expected false discovery rate " +
                                             percentText(graph.whole.expectedFalseRate) + " if the assumptions hold") +
           ").";
}

std::string methodsParagraph(const Comparison& compared, const ComparisonResult& result) {
    const std::string text = "The networks of " + result.nameA + " and " + result.nameB +
                             " were compared under one threshold. An edge was counted as one network's own only if its "
                             "value in the other was lower by at least " +
                             numberText(clearDifference) + ". ";
    if (!result.test) {
        return text + "The difference between the networks was not tested.";
    }
    return text + "The difference was tested by refitting both groups under " +
           countText(result.test->shuffles, "shuffle") +
           " of the group labels, with the same procedure for the true and the shuffled labels (" +
           schedule(*compared.shuffles) + "). For the networks' overall difference, " +
           pValueText(result.test->pValue) + ". The p-values of single edges were adjusted for testing every edge.";
}

} // namespace flingbn
