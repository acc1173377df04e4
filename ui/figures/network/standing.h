#pragma once

#include "core/results/network_result.h"
#include "ui/figures/legend.h"
#include "ui/figures/network/drawing.h"

// How the checks of direction show in a drawing and its legend.
namespace flingbn {

/// The edges in view, the confirmed ones last. Only a confirmed direction gets a filled head, whatever the threshold,
/// and an unconfirmed link is drawn once.
std::vector<DrawnEdge> drawnEdges(const NetworkResult& result, const ShownGraph& graph);

/// The entries for the kinds of link among `edges`. On screen some stay although they are unused, or the picture would
/// jump as the threshold moves.
Legend standingLegend(const NetworkResult& result, const std::vector<DrawnEdge>& edges, const QString& threshold,
                      bool uncertainLinks, const FigureStyle& style);

/// Gives each edge the width and colour of its effect.
void addStrengths(std::vector<DrawnEdge>& edges, const NetworkResult& result);

/// On screen it lists whatever could be drawn, so that the nodes hold still as the threshold moves.
Legend strengthLegend(const std::vector<DrawnEdge>& edges, bool signs, const FigureStyle& style);

/// A note for a result whose directions are not the checked ones or whose assumptions fail, or nothing.
Legend checkingNote(const NetworkResult& result);

} // namespace flingbn
