#pragma once

#include "core/analysis/analysis.h"
#include "core/results/paper_tables.h"

// Who was analysed, all made from the ledger.
namespace flingbn {

/// A row for each person and condition in the files: "subject", "group", "status", "reason", "stands_out", and then the
/// ledger's measures and traits.
NumberTable ledgerTable(const Ledger& ledger);

/// What one of its columns is called in print, and what it means. A trait keeps its name.
struct ColumnWords {
    std::string heading;
    std::string meaning;
    int decimals = 1;
};
ColumnWords ledgerColumnWords(const std::string& column);

/// The same without the traits, as a report prints it.
PaperTable printedLedger(const Ledger& ledger);

/// The analysed subjects' traits, first values and measures, with a column for each group. `curves` give the variables'
/// labels and units.
PaperTable descriptiveTable(const Ledger& ledger, const CurveSet& curves);

/// The boxes of a flow diagram, each as its lines.
struct SampleFlow {
    struct Stage {
        std::vector<std::string> left;
        std::vector<std::string> removed; ///< On the way to the next stage.
    };

    std::vector<Stage> stages;
    std::vector<std::vector<std::string>> groups; ///< Of the last stage, if it has several.
    NumberTable counts;
};

SampleFlow sampleFlow(const Ledger& ledger);

} // namespace flingbn
