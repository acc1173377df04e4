#pragma once

#include "core/analysis/analysis.h"
#include "ui/figures/report_pages.h"

namespace flingbn {

// A report's parts on who was analysed. Each adds nothing for data without a ledger.

/// The flow diagram and the descriptive table.
void addSample(ReportPages& pages, const DataSet& data);

/// The table of subjects, which is long and so goes last.
void addSubjects(ReportPages& pages, const DataSet& data);

} // namespace flingbn
