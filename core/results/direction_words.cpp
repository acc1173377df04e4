#include "core/results/direction_words.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/model/checked.h"
#include "core/results/fit_warnings.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

std::string evidenceSentence(const DirectionTally& tally) {
    constexpr std::array ways = {"",
                                 "time order",
                                 "the shape of the distributions",
                                 "the network's structure",
                                 "prior knowledge, which is no finding",
                                 "their roles"};
    std::vector<std::string> parts;
    for (std::size_t kind = 1; kind < ways.size(); ++kind) {
        if (tally.byEvidence[kind] > 0) {
            parts.push_back(std::string("by ") + ways[kind] + " (" + std::to_string(tally.byEvidence[kind]) + ")");
        }
    }
    return parts.empty() ? "" : "Settled " + listText(parts) + ". ";
}

std::string failureSentences(const Fit& fit, const DirectionTally& tally) {
    std::string text;
    std::vector<std::string> names;
    for (const int variable : fit.checks->dependent) {
        names.push_back(fit.variables[variable].name);
    }
    if (!names.empty()) {
        text += "The model's assumptions fail for " + listText(names, 3) + ": what " +
                (names.size() == 1 ? "its" : "their") + " causes leave unexplained still depends on those causes. ";
    }
    if (tally.bothWays > 0 && !fit.dynamics) {
        text += "In " + countText(tally.bothWays, "link") + ", influence seems to run both ways. ";
    }
    if (tally.conducted > 0) {
        text += countText(tally.conducted, "link") + (tally.conducted == 1 ? " shows" : " show") +
                " no delay, so volume conduction could explain " + (tally.conducted == 1 ? "it. " : "them. ");
    }
    return text;
}

/// The correlation at no delay is the larger one where the delay is shorter than a step.
std::string precedenceText(const LinkCheck& check, const TimeAxis& axis) {
    if (!check.delay) {
        return " comes before ";
    }
    if (*check.delay == 0) {
        return " comes just before ";
    }
    const std::vector<float>& correlations = check.profile.correlations;
    const std::size_t middle = correlations.size() / 2;
    const bool within = *check.delay <= check.profile.step && middle > 0 &&
                        std::abs(correlations[middle]) > std::abs(correlations[middle + 1]);
    return (within ? " comes up to " : " comes about ") + durationText(*check.delay, axis) + " before ";
}

std::string confirmedReason(const LinkCheck& check, const std::string& cause, const std::string& effect,
                            const TimeAxis& axis) {
    switch (check.evidence) {
    case Evidence::TimeOrder:
        if (check.returnDelay) {
            return "This is a loop: " + cause + " acts on " + effect + " after " + durationText(*check.delay, axis) +
                   ", and " + effect + " acts back after " + durationText(*check.returnDelay, axis) + ".";
        }
        return cause + precedenceText(check, axis) + effect +
               (check.bothWays ? ", though influence seems to run both ways." : ".");
    case Evidence::Shape:
        return "The shapes of their distributions fit " + cause + " as the cause of " + effect +
               ", and not the reverse.";
    case Evidence::Structure:
        return "The links around them fit only " + cause + " as the cause of " + effect + ".";
    case Evidence::Role:
        return "Their roles leave only " + cause + " as the cause of " + effect + ".";
    default:
        return "Your prior knowledge allows only " + cause + " to cause " + effect +
               (check.doubt == Doubt::Contradicted ? ", though " + effect + " comes first in time." : ".");
    }
}

std::string unconfirmedReason(const LinkCheck& check, const std::string& cause, const std::string& effect,
                              const TimeAxis& axis) {
    if (check.standing < 1) {
        return "This link rests on one subject, so it is not sure.";
    }
    if (check.doubt == Doubt::Conduction) {
        return "Neither electrode leads the other, so volume conduction could explain this link.";
    }
    if (check.bothWays) {
        return "The direction is unconfirmed: influence seems to run both ways.";
    }
    if (check.delay) {
        return "The direction is unconfirmed: " + cause + precedenceText(check, axis) + effect +
               ", but other evidence points the other way.";
    }
    switch (check.doubt) {
    case Doubt::Contradicted:
        return "The direction is unconfirmed: time order and the shapes of the distributions disagree.";
    case Doubt::Indirect:
        return cause + " comes before " + effect + ", but other causes account for that, so the link may be indirect.";
    case Doubt::Dependent:
        return "The direction is unconfirmed: neither clearly comes first, and the model's assumptions are not shown "
               "to hold here.";
    default:
        return "The direction is unconfirmed: neither clearly comes first, and both ways fit about as well.";
    }
}

} // namespace

DirectionTally tallyDirections(const Fit& fit) {
    const EdgeSummary edges = summariseEdges(fit);
    const std::vector<Edge> required = requiredEdges(fit);
    DirectionTally tally;
    for (int a = 0; a < fit.variableCount(); ++a) {
        for (int b = a + 1; b < fit.variableCount(); ++b) {
            if (edges.link(a, b) < 0.5 ||
                std::ranges::count(required, Edge{a, b}) + std::ranges::count(required, Edge{b, a}) > 0) {
                continue;
            }
            const LinkCheck* const check = fit.checks ? checkOf(fit.checks->links, {a, b}) : nullptr;
            tally.links += 1;
            tally.byEvidence[static_cast<int>(check != nullptr ? check->evidence : Evidence::None)] += 1;
            tally.conducted += check != nullptr && check->doubt == Doubt::Conduction ? 1 : 0;
            tally.bothWays += check != nullptr && check->bothWays ? 1 : 0;
        }
    }
    return tally;
}

DirectionVerdict judgeDirections(const Fit& fit) {
    using Standing = DirectionVerdict::Standing;
    if (checkingOf(fit) == Checking::NotAsked) {
        return {Standing::Doubtful, "The directions of this fit are unchecked.",
                "They come from the model alone, which on measured data is often sure of the wrong way. Fit again to "
                "check them."};
    }
    if (checkingOf(fit) == Checking::Pending) {
        return {Standing::Doubtful, "No direction is confirmed yet.", "They are checked when the fit ends."};
    }
    const DirectionTally tally = tallyDirections(fit);
    const std::string failures = failureSentences(fit, tally);
    DirectionVerdict verdict{
        .explanation = std::string(trimmed(evidenceSentence(tally) + failures +
                                           (fit.dynamics && tally.bothWays > 0
                                                ? "Feedback is likely in " + countText(tally.bothWays, "link") + "."
                                                : "")))};
    if (tally.links == 0) {
        verdict.headline = "No link is more likely than not.";
    } else {
        verdict.headline = "The direction is confirmed for " + std::to_string(tally.confirmed()) + " of " +
                           countText(tally.links, "link") + ".";
    }
    if (const int open = tally.byEvidence[0]; open > 0 && fit.dynamics && fit.trials() == nullptr) {
        verdict.explanation +=
            (verdict.explanation.empty() ? "In " : " In ") + countText(open, "link") +
            " both ends move within one step, so ordering them needs measurements that are closer together.";
    }
    if (failures.empty()) {
        verdict.standing = 2 * tally.confirmed() >= tally.links ? Standing::Sound : Standing::Undecided;
    }
    return verdict;
}

std::string directionReason(const NetworkResult& result, const std::vector<std::string>& names, const TimeAxis& axis,
                            Edge pair) {
    if (!result.directed()) {
        return "This link says how subjects differ from each other, and nothing about effects within one.";
    }
    if (result.assumes(pair)) {
        return "You required this edge, so it is assumed and not a finding.";
    }
    if (result.checking == Checking::Pending) {
        return "The direction is checked when the fit ends.";
    }
    if (result.checking != Checking::Done) {
        return "This is the model's own direction, unchecked.";
    }
    const LinkCheck* const check = checkOf(result.checks, pair);
    if (check == nullptr) {
        return "This link is too unlikely for its direction to have been checked.";
    }
    const std::string& cause = names[check->edge.from];
    const std::string& effect = names[check->edge.to];
    return check->evidence == Evidence::None ? unconfirmedReason(*check, cause, effect, axis)
                                             : confirmedReason(*check, cause, effect, axis);
}

std::string evidenceWord(const NetworkResult& result, Edge edge) {
    constexpr std::array words = {"", "time order", "shape", "structure", "prior order", "role"};
    if (result.assumes(edge)) {
        return "assumed";
    }
    if (!result.directed()) {
        return "–";
    }
    if (!result.cautious()) {
        return "unchecked";
    }
    if (result.confirms(edge)) {
        return words[static_cast<int>(checkOf(result.checks, edge)->evidence)];
    }
    return result.conducted(edge) ? "no delay" : "unconfirmed";
}

std::string durationText(double duration, const TimeAxis& axis) {
    if (axis.unit == "s" && duration < 1) {
        return durationText(1000 * duration, {axis.name, "ms"});
    }
    const std::string number = duration < 100 ? significantText(duration, 2) : fixedText(duration, 0);
    std::string word = lowerCase(axis.unit.empty() ? axis.name : axis.unit);
    if (word.ends_with('s')) {
        word.pop_back();
    }
    const std::string plural = number == "1" ? "" : "s";
    if (isOneOf(word, {"second", "minute", "hour", "day", "week", "month", "year", "visit", "wave"})) {
        return number + " " + word + plural;
    }
    if (!axis.unit.empty()) {
        return number + " " + axis.unit;
    }
    return number + (word == "time" ? " time unit" + plural : " unit" + plural + " of " + axis.name);
}

} // namespace flingbn
