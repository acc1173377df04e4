#include "core/results/fit_warnings.h"

#include "core/posterior/diagnostics.h"
#include "core/results/direction_words.h"

#include <algorithm>

namespace flingbn {

std::vector<std::string> fitWarnings(const Fit& fit, Reading reading) {
    std::vector<std::string> warnings;
    if (checkingOf(fit, reading) == Checking::ModelAlone) {
        warnings.emplace_back("The directions are the model's own, unchecked; on measured data many are wrong.");
    } else if (const DirectionVerdict verdict = judgeDirections(fit);
               verdict.standing != DirectionVerdict::Standing::Sound) {
        warnings.push_back(verdict.headline);
    }
    if (fit.checks && !fit.checks->dependent.empty()) {
        warnings.emplace_back(
            "The model's assumptions fail in places, so a link may be indirect or come from a shared cause.");
    }
    const Diagnostics chains = diagnose(fit);
    if (fit.termination == Termination::Stopped) {
        warnings.emplace_back("The fit was stopped early, so its probabilities are rough.");
    } else if (chains.verdict != Verdict::Agree) {
        warnings.push_back(chains.headline);
    }
    if (chains.drifting) {
        warnings.emplace_back("The chains were still drifting, so longer ones may change the result.");
    }
    return warnings;
}

std::vector<Edge> requiredEdges(const Fit& fit) {
    const auto indexOf = [&](const std::string& name) {
        return static_cast<int>(std::ranges::find(fit.variables, name, &Variable::name) - fit.variables.begin());
    };
    std::vector<Edge> edges;
    for (const NamedEdge& named : fit.settings.knowledge.required) {
        if (const Edge edge{indexOf(named.from), indexOf(named.to)};
            std::max(edge.from, edge.to) < fit.variableCount()) {
            edges.push_back(edge);
        }
    }
    std::ranges::sort(edges);
    return edges;
}

} // namespace flingbn
