#pragma once

#include "core/results/comparison_result.h"

namespace flingbn {

// Tables as a paper would print them: every cell is text, under a heading in words.

struct PaperTable {
    NumberTable table;
    std::string note; ///< What the columns mean.
};

/// The links in view, each once and the likeliest first, and then any that were required.
PaperTable findingsTable(const NetworkResult& result, const ShownGraph& graph);

/// The edges that one network has and the other clearly lacks, and any others that the test finds to differ.
struct JointResult;
struct ShownDifferences;

/// The differences of a joint fit that pass.
PaperTable differingTable(const JointResult& result, const ShownDifferences& shown);

/// The edges that differ between two separate fits.
PaperTable differingTable(const ComparisonResult& result, const ShownComparison& shown);

/// For pasting into a word processor.
std::string htmlText(const PaperTable& table);

} // namespace flingbn
