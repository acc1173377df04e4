#include "core/results/paper_tables.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/roles.h"
#include "core/data/variable_names.h"
#include "core/model/checked.h"
#include "core/results/direction_words.h"
#include "core/results/effect_words.h"
#include "core/results/graph_files.h"
#include "core/results/joint_result.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

std::string probabilityText(double probability) {
    return probability >= 0.995 ? ">0.99" : probability < 0.005 ? "<0.01" : fixedText(probability, 2);
}

std::vector<Edge> linksInView(const NetworkResult& result, const ShownGraph& graph) {
    std::vector<Edge> edges = eachLinkOnce(result, graph.arrows, graph.undirected);
    std::ranges::sort(edges, {}, [&](Edge edge) {
        const EdgeSlope* const slope = result.slopes.of(edge);
        return std::tuple(result.assumes(edge), -std::round(100 * result.edges.probability(edge.from, edge.to)),
                          slope != nullptr ? -slope->explained : 0, edge);
    });
    return edges;
}

} // namespace

PaperTable findingsTable(const NetworkResult& result, const ShownGraph& graph) {
    NumberTable table{
        .columns = {"From", "To", "Linked", "This way", "Direction by", "Effect (95% interval)", "Explains"}};
    const bool units = !result.fromTrials && std::ranges::any_of(result.variables, [](const Variable& one) {
        return !latentUnit(one).empty() || !isCurve(one);
    });
    if (units) {
        table.columns.emplace_back("Unit of effect");
    }
    const bool spreads = result.inTime && (result.kind == NetworkKind::Effects || result.kind == NetworkKind::Delayed);
    table.columns.insert(table.columns.end(), spreads ? 1 : 0, "In SDs");
    const std::vector<std::string> names = markedNames(result.variables);
    bool poor = false;
    bool local = false;
    for (const Edge edge : linksInView(result, graph)) {
        const auto [from, to] = edge;
        const EdgeSlope* const slope = result.slopes.of(edge);
        const auto found = [&](double probability) {
            return result.assumes(edge) ? "–" : probabilityText(probability);
        };
        local = local || (slope != nullptr && slope->local);
        poor = poor || (slope != nullptr && slope->poorSummary());
        table.rows.push_back({names[from], names[to], found(result.edges.link(from, to)),
                              found(result.edges.probability(from, to)), evidenceWord(result, edge),
                              slope != nullptr ? slopeText(*slope) + (slope->poorSummary() ? " *" : "") : "–",
                              slope != nullptr ? wholePercent(slope->explained) : "–"});
        if (units) {
            table.rows.back().emplace_back(slopeUnit(result.variables, edge, slope));
        }
        if (spreads) {
            const bool curves = slope != nullptr && isCurve(result.variables[from]) && isCurve(result.variables[to]);
            table.rows.back().emplace_back(
                curves ? (slope->standardised < 0 ? "−" : "") + fixedText(std::abs(slope->standardised), 2) : "–");
        }
    }
    std::string note =
        "Linked is the probability of an edge in either direction, and This way that of the direction listed. ";
    if (result.kind == NetworkKind::SameTime || result.kind == NetworkKind::Between) {
        note += "The effect is a partial correlation, and Explains its square.";
    } else if (result.fromTrials) {
        note +=
            "The effect is the correlation of the two whitened signals where the first leads, less that where it lags.";
    } else if (result.inTime) {
        note += (result.scope.empty() ? "The effect is the change in the second variable, at its onset,"
                                      : result.scope + ": the change in the second variable, along every path,") +
                " that follows a rise of 1 in the first within a subject. In SDs has both in their standard deviations "
                "within subjects. Explains is the direct effect's share of the variance that the rest of the past "
                "leaves open.";
    } else {
        note += "The effect is the single slope that best summarises the direct effect, if the edge runs this way. "
                "Explains is its share of the second variable's variance.";
    }
    note += hasRoles(result.variables) && result.inTime
                ? std::string(" A trait's effect is the ") +
                      (result.scope.empty() ? "mean difference over the study" : "difference by then") +
                      ", and an effect on an event a hazard ratio."
                : "";
    note += local ? " Slopes of variables that were fitted as logarithms or roots hold near their typical values." : "";
    note += poor ? " * One slope is a poor summary, as for a delay, a shift of phase or a curved effect." : "";
    note += result.required.empty() ? "" : " An assumed edge was required beforehand rather than estimated.";
    return {table, note};
}

PaperTable differingTable(const ComparisonResult& result, const ShownComparison& shown) {
    NumberTable table{.columns = {"From", "To", result.nameA, result.nameB, "p", "Adjusted p"}};
    std::vector<Edge> edges = shown.edges.onlyA;
    edges.insert(edges.end(), shown.edges.onlyB.begin(), shown.edges.onlyB.end());
    std::ranges::copy_if(shown.edges.borderline, std::back_inserter(edges),
                         [&](Edge edge) { return result.significant(edge); });
    std::ranges::sort(edges, {}, [&](Edge edge) {
        return std::pair(result.test ? result.test->edgeQValue(edge.from, edge.to) : 0, edge);
    });
    const std::vector<std::string> names = shownNames(result.a.variables);
    for (const Edge edge : edges) {
        const auto [from, to] = edge;
        const auto of = [&](const NetworkResult& one) {
            return one.assumes(edge) ? "assumed" : probabilityText(one.edges.probability(edge.from, edge.to));
        };
        table.rows.push_back({names[from], names[to], of(result.a), of(result.b),
                              result.test ? significantText(result.test->edgePValue(from, to), 2) : "–",
                              result.test ? significantText(result.test->edgeQValue(from, to), 2) : "–"});
    }
    return {table, "The probability of each edge in each network. " +
                       (result.test ? "The p-values come from " + countText(result.test->shuffles, "shuffle") +
                                          " of the group labels, and are adjusted for all edges by the permutation "
                                          "estimate of the false discovery rate."
                                    : "The differences were not tested against chance.")};
}

PaperTable differingTable(const JointResult& result, const ShownDifferences& shown) {
    NumberTable table{
        .columns = {"From", "To", "Differs", result.nameA, result.nameB, result.changeName + " (95% interval)"}};
    const std::vector<std::string> names = shownNames(result.shared.variables);
    for (const Difference* one : shown.listed) {
        table.rows.push_back({names[one->edge.from], names[one->edge.to], probabilityText(shown.chanceOf(*one)),
                              significantText(one->effectA, 2), significantText(one->effectB, 2),
                              slopeText({one->change, one->lower, one->upper})});
    }
    return {
        table,
        "Differs is the probability that the effect differs, from one fit of all subjects with people as the unit."};
}

std::string htmlText(const PaperTable& table) {
    const std::string rule = "border-bottom:1px solid black;";
    std::string html = "<meta charset=\"utf-8\"><table style=\"border-collapse:collapse;border-top:1px solid black;" +
                       rule + "\"><tr>";
    for (const std::string& heading : table.table.columns) {
        html += "<th style=\"text-align:left;padding:2px 8px;" + rule + "\">" + markupText(heading) + "</th>";
    }
    for (const std::vector<NumberCell>& row : table.table.rows) {
        html += "</tr><tr>";
        for (const NumberCell& cell : row) {
            html += "<td style=\"padding:2px 8px\">" + markupText(std::get<std::string>(cell)) + "</td>";
        }
    }
    return html + "</tr></table>" + (table.note.empty() ? "" : "<p>" + markupText(table.note) + "</p>");
}

} // namespace flingbn
