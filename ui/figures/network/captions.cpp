#include "ui/figures/network/captions.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/variable_names.h"
#include "ui/figures/network/brain.h"

#include <algorithm>

namespace flingbn {

std::string thresholdWords(EdgeMeasure measure, double threshold) {
    return "a " + measureName(measure) + (threshold > 0 ? " of at least " : " above ") + thresholdText(threshold);
}

std::string edgeSentences(const std::vector<DrawnEdge>& edges, bool checked) {
    std::string text;
    const auto add = [&](EdgeKind kind, const std::string& look, const std::string& meaning) {
        if (const auto count = std::ranges::count(edges, kind, &DrawnEdge::kind); count > 0) {
            text += " " + look + " (" + std::to_string(count) + ") " + meaning + ".";
        }
    };
    add(EdgeKind::Arrow, "Filled arrows",
        checked ? "lead from cause to effect where the direction is confirmed"
                : "lead from cause to effect only if the model's assumptions hold");
    add(EdgeKind::Undirected, "Plain lines", "are links of uncertain direction");
    add(EdgeKind::Leaning, "Pale lines",
        "are links of unconfirmed direction, with an open head where one direction is likelier");
    add(EdgeKind::Conducted, "Dashed lines",
        "join electrodes with no delay between them, which volume conduction could explain");
    add(EdgeKind::Assumed, "Dashed arrows with hollow heads", "were assumed beforehand rather than estimated");
    if (std::ranges::any_of(edges, [](const DrawnEdge& one) { return one.explained.has_value(); })) {
        text += " Width shows an effect's size, by the variance that it explains.";
    }
    if (std::ranges::count(edges, 0, &DrawnEdge::sign) < std::ssize(edges)) {
        text +=
            " Orange marks a positive effect, dashed blue a negative one, and black or grey one with no single sign.";
    }
    if (std::ranges::any_of(edges, &DrawnEdge::unsure)) {
        text += " Paler edges have a probability below " + numberText(sureProbability) + ".";
    }
    return text;
}

std::string networkCaption(const NetworkResult& result, const ShownGraph& graph, const NetworkDrawing* drawing) {
    const std::string among =
        countText(result.variableCount(), areRegions(result.variables) ? "brain region" : "variable") +
        " (n = " + std::to_string(result.sampleSize) + ")";
    const std::string threshold = thresholdWords(graph.measure, graph.threshold);
    std::string text = networkTitle(result).empty() ? "" : networkTitle(result) + ". ";
    if (drawing == nullptr) {
        text += "The " + measureName(graph.measure) + " of each edge among " + among +
                ", from row to column. Dots mark those with " + threshold + ".";
    } else {
        text +=
            "The estimated network of " + among +
            (drawing->placement.layout == NetworkLayout::Scalp ? ", seen from above with the nose up"
             : drawing->placement.brain                        ? ", with each hemisphere seen from its own side"
                                                               : "") +
            ": " + countText(std::ssize(drawing->edges), "link") + " with " + threshold + "." +
            (result.directed()
                 ? edgeSentences(drawing->edges, result.cautious())
                 : " Lines are partial correlations, and no effects; orange ones are positive and blue ones negative.");
        text += drawing->hidden.empty()
                    ? ""
                    : " The figure leaves out " + countText(std::ssize(drawing->hidden), "fitted variable") + ".";
        text += drawing->haloed.empty() ? "" : " Ringed variables are also driven by a hidden cause.";
    }
    if (graph.narrowedTo >= 0) {
        text += " Only links of " + shownNames(result.variables)[graph.narrowedTo] + " are shown.";
    }
    for (const std::string& warning : result.warnings) {
        text += " " + warning;
    }
    return text;
}

} // namespace flingbn
