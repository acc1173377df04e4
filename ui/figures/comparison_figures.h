#pragma once

#include "core/results/comparison_result.h"
#include "ui/figures/figure.h"
#include "ui/figures/groups.h"
#include "ui/figures/network/placement.h"

namespace flingbn {

enum class ComparisonPanels {
    Networks,    ///< The two side by side.
    Differences, ///< Their common edges, and each one's own.
    All,
};

/// One set of places for both networks. Two matrices would be hard to compare, so Matrix counts as Automatic.
Placement placeComparison(const ComparisonResult& result, NetworkLayout layout, const Task& task = {});

/// The nodes that the view holds are applied to the placement.
FigurePointer comparisonFigure(const std::shared_ptr<const ComparisonResult>& result, const View& view,
                               const Placement& placement, ComparisonPanels panels,
                               PairColours colours = firstTwoColours);

/// The basis functions of the two fits, aligned and overlaid.
FigurePointer comparedBasesFigure(const Fit& a, const Fit& b, const ComparisonResult& result,
                                  PairColours colours = firstTwoColours);

/// The groups' distance among the distances under shuffled labels.
FigurePointer differenceTestFigure(const DifferenceTest& test);

} // namespace flingbn
