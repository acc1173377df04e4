#pragma once

#include "core/analysis/analysis.h"

// Results with chosen probabilities, for testing how results are shown without running the sampler.
namespace flingbn::test {

struct MadeEdge {
    Edge edge;
    double probability; ///< In hundredths.
};

/// Four identical chains with these edges, and two basis functions over times 0 to 1.
Fit madeFit(std::vector<Variable> variables, const std::vector<MadeEdge>& edges);

/// Curves for the fits' variables in the groups "patients" and "controls", a fit for each group given, and if there are
/// two their comparison. The first fit is current.
Analysis madeAnalysis(std::vector<Fit> fits);

std::vector<Variable> namedVariables(const std::vector<std::string>& names);
/// Names that mean something in markup, in a spreadsheet or in another encoding.
std::vector<std::string> awkwardNames();
/// 64 electrodes of the 10-10 system, or 128 with those between them.
std::vector<Variable> electrodeCap(int count);
/// So many distinct edges, mostly between neighbours, with probabilities from 0.5 to 1.
std::vector<MadeEdge> scalpEdges(const std::vector<Variable>& cap, int count);

/// The model is sure of flow -> Rain, flow -> heat and C3 -> C4. Time order reverses the first, the second fails its
/// test, and the third joins electrodes.
Fit checkedFit();

} // namespace flingbn::test
