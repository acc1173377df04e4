#include "ui/figures/sample_report.h"

#include "core/results/sample_tables.h"
#include "ui/figures/flow_figure.h"

namespace flingbn {

void addSample(ReportPages& pages, const DataSet& data) {
    if (!data.ledger) {
        return;
    }
    pages.heading("The sample");
    if (const PaperTable described = descriptiveTable(*data.ledger, *data.curves); !described.table.rows.empty()) {
        pages.table(described.table, "The analysed sample.");
        pages.paragraph(described.note);
    }
    pages.figure(flowFigure(*data.ledger));
}

void addSubjects(ReportPages& pages, const DataSet& data) {
    constexpr std::size_t mostRows = 1000;
    if (!data.ledger) {
        return;
    }
    pages.heading("Subjects");
    if (data.ledger->members.size() > mostRows) {
        pages.paragraph("There are too many to print. The Data page exports them, and a run writes subjects.csv.");
        return;
    }
    const PaperTable printed = printedLedger(*data.ledger);
    pages.table(printed.table, "Everyone in the files, under each condition.");
    pages.paragraph(printed.note);
}

} // namespace flingbn
