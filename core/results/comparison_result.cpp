#include "core/results/comparison_result.h"

#include "core/base/number_text.h"
#include "core/model/drift.h"
#include "core/posterior/diagnostics.h"

#include <algorithm>
#include <cmath>

namespace flingbn {

ComparisonResult summariseComparison(const Analysis& analysis, const Comparison& compared, Reading reading) {
    const NamedFit& a = *analysis.fit(compared.fitA);
    const NamedFit& b = *analysis.fit(compared.fitB);
    const bool groups = a.dataSet == b.dataSet && !a.group.empty() && !b.group.empty() && a.group != b.group;
    ComparisonResult result{groups ? a.group : a.name, groups ? b.group : b.name,
                            summariseNetwork(a, *analysis.curvesOf(a), reading),
                            summariseNetwork(b, *analysis.curvesOf(b), reading)};
    result.test = differenceTestOf(result.a.checking == Checking::ModelAlone ? nullptr : compared.shuffles.get());
    const auto caution = [&](const std::string& name, const Fit& fit) {
        const Diagnostics judged = judgeChains(fit);
        if (judged.verdict == Verdict::Unsettled || judged.verdict == Verdict::TooFewChains) {
            result.caution += name + ": " + judged.headline + " ";
        } else if (driftWarning(fit)) {
            result.caution += name + ": The chains were still drifting, so longer ones may change the network. ";
        }
    };
    caution(result.nameA, *a.fit);
    caution(result.nameB, *b.fit);
    if (result.a.checking == Checking::NotAsked || result.b.checking == Checking::NotAsked) {
        result.caution +=
            result.a.checking == result.b.checking
                ? "The directions in both fits are unchecked. "
                : "The directions in only one of the fits were checked, so their arrows cannot be compared. ";
    }
    return result;
}

ShownComparison showComparison(const ComparisonResult& result, const View& view) {
    View shared{.threshold = view.threshold, .uncertainLinks = view.uncertainLinks};
    if (result.a.refits(view.measure) != nullptr && result.b.refits(view.measure) != nullptr) {
        shared.measure = view.measure;
    } else if (view.falseRate) {
        shared.threshold = std::max(thresholdForFalseRate(result.a.discoveries(), *view.falseRate),
                                    thresholdForFalseRate(result.b.discoveries(), *view.falseRate));
    }
    ShownComparison shown{
        shared.measure, shared.threshold, showGraph(result.a, shared), showGraph(result.b, shared),
        compareNetworks(result.a.values(shared.measure), result.b.values(shared.measure), shared.threshold)};
    // A link can differ though neither of its directions passes.
    const auto addLinks = [&](const ShownGraph& graph, double sign, std::vector<Edge>& only) {
        for (const auto [from, to] : graph.undirected) {
            if (shared.measure == EdgeMeasure::Probability &&
                sign * (result.a.edges.link(from, to) - result.b.edges.link(from, to)) >= clearDifference) {
                only.push_back({from, to});
            }
        }
    };
    addLinks(shown.a, 1, shown.edges.onlyA);
    addLinks(shown.b, -1, shown.edges.onlyB);
    return shown;
}

NumberTable shownTable(const ComparisonResult& result, const ShownComparison& shown) {
    NumberTable table{.columns = {"from", "to", "probability_a", "probability_b", "p_value", "q_value", "drawn_as"}};
    const bool refitted = shown.measure != EdgeMeasure::Probability;
    if (refitted) {
        table.columns.insert(table.columns.end(),
                             {measureName(shown.measure) + "_a", measureName(shown.measure) + "_b"});
    }
    const auto addRows = [&](const std::vector<Edge>& edges, const std::string& drawnAs) {
        for (const auto [from, to] : edges) {
            table.rows.push_back({result.a.variables[from].name, result.a.variables[to].name,
                                  result.a.edges.probability(from, to), result.b.edges.probability(from, to),
                                  result.test ? result.test->edgePValue(from, to) : std::nan(""),
                                  result.test ? result.test->edgeQValue(from, to) : std::nan(""), drawnAs});
            if (refitted) {
                table.rows.back().emplace_back(result.a.values(shown.measure)(from, to));
                table.rows.back().emplace_back(result.b.values(shown.measure)(from, to));
            }
        }
    };
    addRows(shown.edges.onlyA, "only_a");
    addRows(shown.edges.onlyB, "only_b");
    addRows(shown.edges.common, "common");
    addRows(shown.edges.borderline, "borderline");
    return table;
}

std::string pValueText(double pValue) {
    return "p = " + significantText(pValue, 2);
}

} // namespace flingbn
