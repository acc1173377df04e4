#pragma once

#include "core/results/network_result.h"

#include <string>
#include <string_view>

// The graph in view, for other programs. Every variable is a node, whether or not it has an edge.
namespace flingbn {

/// 1 where the row's variable has an arrow to the column's, 0.5 both ways for a link whose direction is
/// unconfirmed, and otherwise 0.
NumberTable adjacencyTable(const NetworkResult& result, const ShownGraph& graph);

/// Graphviz's language. A link of uncertain direction has dir=none.
std::string dotText(const NetworkResult& result, const ShownGraph& graph);

/// A directed GraphML graph. A link of uncertain direction is an edge whose `uncertain_direction` is true, because
/// common readers refuse graphs that mix directed and undirected edges.
std::string graphmlText(const NetworkResult& result, const ShownGraph& graph);

/// A name on one line: control characters, which XML cannot hold, become spaces.
std::string singleLine(std::string_view text);

/// One line of text, safe between the tags of XML or HTML.
std::string markupText(std::string_view text);

} // namespace flingbn
