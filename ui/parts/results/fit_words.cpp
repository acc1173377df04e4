#include "ui/parts/results/fit_words.h"

#include "core/base/number_text.h"
#include "core/data/sample_words.h"

#include <cmath>

namespace flingbn {
namespace {

std::string durationText(double seconds) {
    if (seconds < 55) {
        return numberText(5 * std::max(1.0, std::ceil(seconds / 5))) + " s";
    }
    return seconds < 5400 ? fixedText(seconds / 60, 0) + " min" : fixedText(seconds / 3600, 1) + " h";
}

} // namespace

QString dataLabel(const DataSet& data) {
    const std::optional<Interval>& band = data.input.band;
    return QString::fromStdString((band ? numberText(band->from) + "–" + numberText(band->to) + " Hz, " : "") +
                                  data.name);
}

QString fitStatus(const Fit& fit) {
    if (fit.chains.empty()) {
        return "Not run yet";
    }
    const std::string chains = countText(std::ssize(fit.chains), "chain");
    return QString::fromStdString(fit.termination == Termination::Stopped ? "Partial, " + chains : chains);
}

QString fitTitle(const Analysis& analysis, const NamedFit& named) {
    const std::string noun = sampleNoun(*analysis.dataSet(named.dataSet)->curves);
    const std::string size = countText(named.fit->subjectCount, noun);
    for (const std::string& whole : {"All " + noun + "s", std::string("All subjects")}) {
        if (named.name == whole || named.name.starts_with(whole + " (")) {
            return QString::fromStdString("All " + size + named.name.substr(whole.size()));
        }
    }
    return QString::fromStdString(named.name + ": " + size);
}

QString fitDescription(const Analysis& analysis, const NamedFit& named) {
    const Fit& fit = *named.fit;
    std::string text = fitTitle(analysis, named).toStdString();
    if (!fit.chains.empty()) {
        text += ", " +
                (fit.trials() != nullptr ? countText(fit.trials()->trials, "trial")
                 : fit.dynamics          ? "dynamics with " + countText(fit.dynamics->lags, "lag")
                                         : countText(fit.frame.basisFunctions, "basis function")) +
                ", " + countText(std::ssize(fit.chains), "chain") + " of " +
                countText(fit.settings.iterations, "iteration");
    }
    text += fit.chains.empty() || fit.dynamics || fit.frame.law == LawKind::Free ||
                    fit.settings.priors.set == PriorSet::Paper
                ? ""
                : ", the paper's law";
    text += fit.settings.priors.set == PriorSet::Paper ? ", the paper's priors" : "";
    text += fit.settings.knowledge == Knowledge() ? "" : ", prior knowledge";
    return QString::fromStdString(text + ", seed " + std::to_string(fit.settings.seed));
}

QString progressText(const RunProgress& progress, bool openEnded) {
    if (progress.stage == RunProgress::Stage::Preparing) {
        return QString::fromStdString(progress.step.empty() ? "Preparing the curves" : progress.step) + "…";
    }
    if (progress.stage == RunProgress::Stage::Checking) {
        return "Checking the directions…";
    }
    std::string text = std::to_string(progress.chainsFinished) + " of " +
                       countText(progress.chainsPlanned, progress.lengthened ? "longer chain" : "chain") + " finished";
    if (progress.secondsLeft && !progress.paused) {
        text += ", about " + durationText(*progress.secondsLeft) + " left";
    }
    if (progress.lengthened) {
        return QString::fromStdString(text + ". The shorter ones were still drifting.");
    }
    return QString::fromStdString(text + (openEnded ? ". More are added if they disagree." : ""));
}

QString knowledgeText(const Knowledge& knowledge) {
    std::string text;
    const auto add = [&](std::size_t count, const std::string& words) {
        text += count == 0 ? "" : (text.empty() ? "" : ", ") + words;
    };
    add(knowledge.forbidden.size(), std::to_string(knowledge.forbidden.size()) + " forbidden");
    add(knowledge.required.size(), std::to_string(knowledge.required.size()) + " required");
    add(knowledge.tiers.size(), countText(std::ssize(knowledge.tiers), "tier"));
    return text.empty() ? "None" : QString::fromStdString(text);
}

} // namespace flingbn
