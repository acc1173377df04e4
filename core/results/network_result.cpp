#include "core/results/network_result.h"

#include "core/base/number_text.h"
#include "core/data/view_names.h"
#include "core/model/checked.h"
#include "core/posterior/dynamic_effects.h"
#include "core/posterior/later_effects.h"
#include "core/results/direction_words.h"
#include "core/results/effect_words.h"
#include "core/results/fit_warnings.h"
#include "core/results/result_tables.h"
#include "core/results/trial_scope.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace flingbn {
namespace {

// A link's share of refits is not the sum of its directions' shares, as its probability is.
ThresholdedGraph thresholdRefits(const Stability& refits, double threshold) {
    ThresholdedGraph graph = applyThreshold(refits.edge, threshold);
    const auto passes = [threshold](double share) { return share >= threshold && share > 0; };
    graph.undirected.clear();
    for (int a = 0; a < refits.edge.rows(); ++a) {
        for (int b = a + 1; b < refits.edge.rows(); ++b) {
            if (passes(refits.link(a, b)) && !passes(refits.edge(a, b)) && !passes(refits.edge(b, a))) {
                graph.undirected.push_back({a, b});
            }
        }
    }
    return graph;
}

double expectedFalseRate(const NetworkResult& result, const std::vector<Edge>& arrows) {
    double expected = 0;
    int found = 0;
    for (const Edge edge : arrows) {
        if (!result.assumes(edge)) {
            expected += 1 - result.edges.probability(edge.from, edge.to);
            ++found;
        }
    }
    return expected / std::max(found, 1);
}

} // namespace

bool NetworkResult::assumes(Edge edge) const {
    return std::ranges::binary_search(required, edge);
}

Grid<double> NetworkResult::discoveries() const {
    Grid<double> found = edges.probability;
    for (const Edge edge : required) {
        found(edge.from, edge.to) = 0;
    }
    return found;
}

int NetworkResult::indexOf(const std::string& name) const {
    const auto found = std::ranges::find(variables, name, &Variable::name);
    return found == variables.end() ? -1 : static_cast<int>(found - variables.begin());
}

const Stability* NetworkResult::refits(EdgeMeasure measure) const {
    const std::optional<Stability>& wanted = measure == EdgeMeasure::Stability ? stability : sensitivity;
    return measure != EdgeMeasure::Probability && wanted ? &*wanted : nullptr;
}

const Grid<double>& NetworkResult::values(EdgeMeasure measure) const {
    const Stability* const study = refits(measure);
    return study != nullptr ? study->edge : edges.probability;
}

bool NetworkResult::confirms(Edge edge) const {
    const LinkCheck* const check = checkOf(checks, edge);
    return check != nullptr && (check->edge == edge || check->returnDelay) && check->evidence != Evidence::None;
}

bool NetworkResult::addedByTimeOrder(Edge pair) const {
    const LinkCheck* const check = checkOf(checks, pair);
    return check != nullptr && check->added > modelLink(pair) && modelLink(pair) < 0.5;
}

bool NetworkResult::conducted(Edge pair) const {
    const LinkCheck* const check = checkOf(checks, pair);
    return check != nullptr && check->doubt == Doubt::Conduction;
}

Checking checkingOf(const Fit& fit, Reading reading) {
    if (fit.dynamics) { // Its probabilities need no checks, only their grounds.
        return fit.checks ? Checking::Done : Checking::Pending;
    }
    if (!fit.settings.checkDirections) {
        return Checking::NotAsked;
    }
    return reading == Reading::ModelAlone ? Checking::ModelAlone : fit.checks ? Checking::Done : Checking::Pending;
}

NetworkResult summariseNetwork(const Fit& fit, const Study* subsets, const Study* sensitivity, Reading reading) {
    const Checking checking = checkingOf(fit, reading);
    const bool alone = checking == Checking::ModelAlone;
    return {.variables = fit.variables,
            .regions = scalpRegions(fit.variables),
            .edges = summariseEdges(fit, reading),
            .stability = stabilityOf(alone ? nullptr : subsets),
            .sensitivity = stabilityOf(alone ? nullptr : sensitivity),
            .partial = fit.termination == Termination::Stopped,
            .checking = checking,
            .checks = checking == Checking::Done ? fit.checks->links : std::vector<LinkCheck>(),
            .modelProbability = summariseEdges(fit, Reading::ModelAlone).probability,
            .assumptionsFail = fit.checks && !fit.checks->dependent.empty(),
            .hidden = summariseHidden(fit),
            .opinions = fit.opinions,
            .sampleSize = fit.subjectCount,
            .required = requiredEdges(fit),
            .inTime = fit.dynamics && fit.trials() == nullptr,
            .fromTrials = fit.trials() != nullptr};
}

NetworkResult summariseNetwork(const NamedFit& named, const CurveSet& curves, Reading reading) {
    NetworkResult result = summariseNetwork(*named.fit, named.subsets.get(), named.sensitivity.get(), reading);
    result.slopes = summariseSlopes(*named.fit, curves, reading);
    result.warnings = fitWarnings(*named.fit, reading);
    return result;
}

NetworkResult summariseNetwork(const NamedFit& named, const CurveSet& curves, const View& view) {
    NetworkResult result = summariseNetwork(named, curves, readingOf(view));
    if (result.fromTrials && !named.fit->pooled) {
        narrowTrials(result, *named.fit->trials(), view);
    }
    if (result.inTime && view.interval && view.network == NetworkKind::Effects) {
        moveEffectsTo(*view.interval, *named.fit, result.slopes);
        const double span = named.fit->frame.timeEnd - named.fit->frame.timeStart;
        result.scope = "Effects after " + durationText(std::min(*view.interval, span), named.fit->timeAxis);
    }
    if (!result.inTime || view.network == NetworkKind::Effects) {
        return result;
    }
    const GraphPart part = view.network == NetworkKind::Delayed    ? GraphPart::Delayed
                           : view.network == NetworkKind::SameTime ? GraphPart::SameTime
                                                                   : GraphPart::Between;
    result.kind = view.network;
    result.edges = summariseEdges(*named.fit, part);
    result.modelProbability = result.edges.probability;
    result.slopes = dynamicSlopes(*named.fit, part);
    result.stability = result.sensitivity = std::nullopt;
    result.opinions.clear();
    if (part != GraphPart::Delayed) {
        result.required.clear();
    }
    for (LinkCheck& link : result.checks) {
        const EdgeSlope* const slope = result.slopes.of(link.edge);
        link.delay = link.delay && slope != nullptr ? std::optional(slope->delay) : std::nullopt;
        link.returnDelay = part == GraphPart::Delayed ? link.returnDelay : std::nullopt;
        link.evidence = part == GraphPart::SameTime && link.bothWays ? Evidence::None : link.evidence;
    }
    if (!result.directed()) {
        result.checks.clear();
        std::erase(result.warnings, judgeDirections(*named.fit).headline);
    }
    return result;
}

std::string networkTitle(const NetworkResult& result) {
    constexpr std::array titles = {"", "Delayed effects within subjects", "Same-time links within subjects",
                                   "Links between subjects' levels"};
    return titles[static_cast<int>(result.kind)] + result.scope;
}

ShownGraph showGraph(const NetworkResult& result, const View& view) {
    ShownGraph graph{.threshold = view.threshold};
    if (const Stability* const refits = result.refits(view.measure)) {
        graph.measure = view.measure;
        graph.whole = thresholdRefits(*refits, graph.threshold);
    } else {
        if (view.falseRate) {
            graph.threshold = thresholdForFalseRate(result.discoveries(), *view.falseRate);
        }
        graph.whole = applyThreshold(result.edges.probability, graph.threshold, result.edges.loop);
    }
    graph.whole.expectedFalseRate = expectedFalseRate(result, graph.whole.arrows);
    for (Edge& link : graph.whole.undirected) {
        if (result.edges.probability(link.from, link.to) < result.edges.probability(link.to, link.from)) {
            std::swap(link.from, link.to);
        }
    }
    graph.arrows = graph.whole.arrows;
    if (view.uncertainLinks) {
        graph.undirected = graph.whole.undirected;
    }
    for (const std::string& name : view.hidden) {
        const auto touches = [node = result.indexOf(name)](Edge edge) { return edge.from == node || edge.to == node; };
        std::erase_if(graph.arrows, touches);
        std::erase_if(graph.undirected, touches);
    }
    const int focus = result.indexOf(view.focus);
    if (focus >= 0 && view.neighbourhood != Neighbourhood::Everything) {
        graph.narrowedTo = focus;
        std::erase_if(graph.arrows, [&](Edge edge) {
            return !(edge.to == focus && (view.neighbourhood != Neighbourhood::Effects || !result.directed())) &&
                   !(edge.from == focus && (view.neighbourhood != Neighbourhood::Causes || !result.directed()));
        });
        // A link of uncertain direction may be a cause or an effect, so it stays either way.
        std::erase_if(graph.undirected, [focus](Edge edge) { return edge.from != focus && edge.to != focus; });
    }
    return graph;
}

std::vector<Edge> eachLinkOnce(const NetworkResult& result, const std::vector<Edge>& arrows,
                               const std::vector<Edge>& lines) {
    std::set<Edge> all(arrows.begin(), arrows.end());
    all.insert(lines.begin(), lines.end());
    const auto rank = [&](Edge edge) { return std::pair(result.edges.probability(edge.from, edge.to), edge.to); };
    std::vector<Edge> once;
    std::ranges::copy_if(all, std::back_inserter(once), [&](Edge edge) {
        return !all.contains(reversed(edge)) || result.confirmsLoop(edge) || rank(edge) > rank(reversed(edge));
    });
    return once;
}

NumberTable shownTable(const NetworkResult& result, const ShownGraph& graph) {
    NumberTable table{.columns = {"from", "to", "probability", "link_probability", "error", "reverse_probability",
                                  "agreement", "drawn_as"}};
    for (const EdgeMeasure measure : {EdgeMeasure::Stability, EdgeMeasure::Sensitivity}) {
        if (result.refits(measure) != nullptr) {
            table.columns.insert(table.columns.end(), {measureName(measure), "link_" + measureName(measure)});
        }
    }
    if (result.checking == Checking::Done) {
        table.columns.emplace_back("model_probability");
        table.columns.insert(table.columns.end(), evidenceColumns.begin(), evidenceColumns.end());
    }
    table.columns.insert(table.columns.end(), otherMethodKeys.begin(),
                         otherMethodKeys.begin() + result.opinions.size());
    table.columns.insert(table.columns.end(), effectColumns.begin(), effectColumns.end());
    table.columns.emplace_back("effect_standardised");
    const EdgeSummary& edges = result.edges;
    const auto addRows = [&](const std::vector<Edge>& shown, const std::string& drawnAs) {
        for (const auto [from, to] : shown) {
            table.rows.push_back({result.variables[from].name, result.variables[to].name, edges.probability(from, to),
                                  edges.link(from, to), edges.error(from, to), edges.probability(to, from),
                                  edges.agreement(from, to), drawnAs});
            for (const EdgeMeasure measure : {EdgeMeasure::Stability, EdgeMeasure::Sensitivity}) {
                if (const Stability* const refits = result.refits(measure)) {
                    table.rows.back().emplace_back(refits->edge(from, to));
                    table.rows.back().emplace_back(refits->link(from, to));
                }
            }
            if (result.checking == Checking::Done) {
                table.rows.back().emplace_back(result.modelProbability(from, to));
                addEvidenceCells(table.rows.back(), checkOf(result.checks, {from, to}), {from, to});
            }
            addOpinionCells(table.rows.back(), result.opinions, {from, to});
            addEffectCells(table.rows.back(), result.variables, result.slopes, {from, to}, result.assumes({from, to}));
            const EdgeSlope* const slope = result.slopes.of({from, to});
            table.rows.back().emplace_back(slope != nullptr ? slope->standardised : std::nan(""));
        }
    };
    addRows(graph.arrows, result.directed() ? "arrow" : "line");
    addRows(graph.undirected, "line");
    return table;
}

std::string measureName(EdgeMeasure measure) {
    return nameOf(measureNames, measure);
}

std::string thresholdText(double threshold) {
    return significantText(std::floor(threshold * 1000 + 1e-6) / 1000, 3);
}

std::string percentText(double share) {
    return fixedText(100 * share, 1) + "%";
}

} // namespace flingbn
