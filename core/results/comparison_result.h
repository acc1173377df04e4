#pragma once

#include "core/analysis/analysis.h"
#include "core/results/network_result.h"

namespace flingbn {

/// An edge's difference counts as significant at this adjusted p-value or below.
constexpr double significanceLevel = 0.05;

/// All that is known of two fits of the same variables.
struct ComparisonResult {
    std::string nameA; ///< The groups' names, or else the fits'.
    std::string nameB;
    NetworkResult a;
    NetworkResult b;
    std::optional<DifferenceTest> test; ///< Once at least one shuffle has been run.
    std::string caution;                ///< The verdict of each fit whose probabilities would not repeat.

    bool significant(Edge edge) const { return test && test->edgeQValue(edge.from, edge.to) <= significanceLevel; }
};

/// Throws an Error if either fit has no draws. The test is of the checked probabilities, so the model alone is shown
/// without it.
ComparisonResult summariseComparison(const Analysis& analysis, const Comparison& compared,
                                     Reading reading = Reading::Checked);

/// What a view shows of two networks, under one threshold.
struct ShownComparison {
    EdgeMeasure measure = EdgeMeasure::Probability; ///< The view's, or probability unless both fits have that.
    double threshold = 0.5; ///< For a false discovery rate, the one that keeps both networks within it.
    ShownGraph a;
    ShownGraph b;
    NetworkComparison edges;
};

ShownComparison showComparison(const ComparisonResult& result, const View& view);

/// A row for each arrow that passes in either network, with what it is drawn as and any p-values.
NumberTable shownTable(const ComparisonResult& result, const ShownComparison& shown);

/// "p = 0.03", with as many decimals as the value needs.
std::string pValueText(double pValue);

} // namespace flingbn
