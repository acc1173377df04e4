#include "core/results/graph_files.h"

#include "core/base/number_text.h"
#include "core/data/variable_names.h"
#include "core/data/view_names.h"
#include "core/model/checked.h"
#include "core/results/result_tables.h"

#include <algorithm>
#include <map>

namespace flingbn {
namespace {

std::string escaped(std::string_view text, const std::map<char, std::string_view>& replacements) {
    std::string result;
    for (const char letter : singleLine(text)) {
        const auto found = replacements.find(letter);
        result += found == replacements.end() ? std::string_view(&letter, 1) : found->second;
    }
    return result;
}

// Graphviz expands both backslash escapes and HTML entities in a label.
std::string dotLabel(std::string_view text) {
    return '"' + escaped(text, {{'"', "\\\""}, {'\\', "\\\\"}, {'&', "&amp;"}}) + '"';
}

std::string xmlData(const std::string& key, std::string_view value) {
    return "<data key=\"" + key + "\">" + markupText(value) + "</data>";
}

std::string xmlKey(const std::string& name, const std::string& owner, const std::string& type) {
    return "  <key id=\"" + name + "\" for=\"" + owner + "\" attr.name=\"" + name + "\" attr.type=\"" + type + "\"/>\n";
}

std::string nodeId(int index) {
    return "n" + std::to_string(index + 1);
}

// Calls `visit` with each edge in view and whether its direction is uncertain.
template <typename Visit>
void forEachEdge(const NetworkResult& result, const ShownGraph& graph, Visit visit) {
    for (const Edge edge : graph.arrows) {
        visit(edge, !result.directed());
    }
    for (const Edge edge : graph.undirected) {
        visit(edge, true);
    }
}

bool isUnconfirmed(const NetworkResult& result, Edge edge) {
    return result.cautious() && !result.confirms(edge);
}

std::string shareText(double share) {
    return fixedText(share, 6);
}

std::string evidenceOf(const NetworkResult& result, Edge edge) {
    return nameOf(evidenceNames, result.confirms(edge) ? checkOf(result.checks, edge)->evidence : Evidence::None);
}

} // namespace

std::string singleLine(std::string_view text) {
    std::string line(text);
    std::ranges::replace_if(line, [](unsigned char letter) { return letter < ' ' || letter == 0x7f; }, ' ');
    return line;
}

std::string markupText(std::string_view text) {
    return escaped(text, {{'<', "&lt;"}, {'>', "&gt;"}, {'&', "&amp;"}});
}

NumberTable adjacencyTable(const NetworkResult& result, const ShownGraph& graph) {
    Grid<double> adjacent(result.variableCount(), result.variableCount());
    forEachEdge(result, graph, [&](Edge edge, bool line) {
        if (line || isUnconfirmed(result, edge)) {
            adjacent(edge.from, edge.to) = adjacent(edge.to, edge.from) = result.directed() ? 0.5 : 1;
        }
    });
    for (const Edge edge : graph.arrows) {
        adjacent(edge.from, edge.to) = isUnconfirmed(result, edge) ? adjacent(edge.from, edge.to) : 1;
    }
    return matrixTable(result.variables, adjacent);
}

std::string dotText(const NetworkResult& result, const ShownGraph& graph) {
    std::string text = "// Edges with " + measureName(graph.measure) + " " + thresholdText(graph.threshold) +
                       " or more\ndigraph network {\n";
    for (int i = 0; i < result.variableCount(); ++i) {
        const Variable& variable = result.variables[i];
        text +=
            "  " + nodeId(i) + " [label=" + dotLabel(variable.label.empty() ? variable.name : variable.label) + "];\n";
    }
    forEachEdge(result, graph, [&](Edge edge, bool uncertain) {
        text += "  " + nodeId(edge.from) + " -> " + nodeId(edge.to) +
                " [probability=" + shareText(result.edges.probability(edge.from, edge.to)) +
                ", link_probability=" + shareText(result.edges.link(edge.from, edge.to)) +
                (result.cautious() ? ", evidence=" + dotLabel(evidenceOf(result, edge)) : "") +
                (result.assumes(edge) ? ", assumed=true" : "") +
                (result.slopes.of(edge) != nullptr ? ", effect=" + dotLabel(numberText(result.slopes.of(edge)->effect))
                                                   : "") +
                (result.conducted(edge) ? ", style=dashed" : "") +
                (uncertain                     ? ", dir=none, color=gray50"
                 : isUnconfirmed(result, edge) ? ", arrowhead=onormal, color=gray50"
                                               : "") +
                "];\n";
    });
    return text + "}\n";
}

std::string graphmlText(const NetworkResult& result, const ShownGraph& graph) {
    std::string text =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n" +
        xmlKey("measure", "graph", "string") + xmlKey("threshold", "graph", "double") +
        xmlKey("name", "node", "string") + xmlKey("region", "node", "string") +
        xmlKey("probability", "edge", "double") + xmlKey("link_probability", "edge", "double") +
        xmlKey("uncertain_direction", "edge", "boolean") + xmlKey("evidence", "edge", "string") +
        xmlKey("volume_conduction", "edge", "boolean") + xmlKey("label", "node", "string") +
        xmlKey("assumed", "edge", "boolean") + xmlKey("effect", "edge", "double") +
        xmlKey("explained", "edge", "double") + "  <graph id=\"network\" edgedefault=\"directed\">\n    " +
        xmlData("measure", measureName(graph.measure)) + xmlData("threshold", numberText(graph.threshold)) + "\n";
    const std::vector<std::string> labels = markedNames(result.variables);
    for (int i = 0; i < result.variableCount(); ++i) {
        const ScalpRegion region = result.regions[i];
        text += "    <node id=\"" + nodeId(i) + "\">" + xmlData("name", result.variables[i].name) +
                xmlData("label", labels[i]) +
                (region == ScalpRegion::Unplaced ? "" : xmlData("region", regionName(region))) + "</node>\n";
    }
    forEachEdge(result, graph, [&](Edge edge, bool uncertain) {
        const EdgeSlope* const slope = result.slopes.of(edge);
        text += "    <edge source=\"" + nodeId(edge.from) + "\" target=\"" + nodeId(edge.to) + "\">" +
                xmlData("probability", shareText(result.edges.probability(edge.from, edge.to))) +
                xmlData("link_probability", shareText(result.edges.link(edge.from, edge.to))) +
                xmlData("uncertain_direction", uncertain || isUnconfirmed(result, edge) ? "true" : "false") +
                xmlData("evidence", evidenceOf(result, edge)) +
                xmlData("volume_conduction", result.conducted(edge) ? "true" : "false") +
                xmlData("assumed", result.assumes(edge) ? "true" : "false") +
                (slope == nullptr ? ""
                                  : xmlData("effect", numberText(slope->effect)) +
                                        xmlData("explained", shareText(slope->explained))) +
                "</edge>\n";
    });
    return text + "  </graph>\n</graphml>\n";
}

} // namespace flingbn
