#include "ui/parts/results/result_exports.h"

#include "core/jobs/command.h"
#include "core/results/comparison_result.h"
#include "core/results/draws_csv.h"
#include "core/results/graph_files.h"
#include "core/results/joint_result.h"
#include "core/results/paper_tables.h"
#include "core/results/result_tables.h"
#include "core/results/subject_table.h"
#include "ui/document/document.h"
#include "ui/figures/report.h"
#include "ui/widgets/exporting.h"

#include <QMenu>

namespace flingbn {
namespace {

struct Export {
    QString menuText;
    QString fileName;
    QString kind;
    QString extension;
    std::string (*content)(const Analysis&);
};

const NamedFit& fitOf(const Analysis& analysis) {
    return *analysis.fit(analysis.currentFit);
}

const Comparison& comparisonOf(const Analysis& analysis) {
    return *analysis.comparison(analysis.currentComparison);
}

NetworkResult networkOf(const Analysis& analysis) {
    const NamedFit& named = fitOf(analysis);
    return summariseNetwork(named, *analysis.curvesOf(named), analysis.view);
}

template <auto Write>
std::string graphFile(const Analysis& analysis) {
    const NetworkResult result = networkOf(analysis);
    auto written = Write(result, showGraph(result, analysis.view));
    if constexpr (std::is_same_v<decltype(written), NumberTable>) {
        return csvText(written);
    } else {
        return written;
    }
}

NumberTable edgesInView(const NetworkResult& result, const ShownGraph& graph) {
    return shownTable(result, graph);
}

NumberTable regionsInView(const NetworkResult& result, const ShownGraph& graph) {
    return regionTable(result.regions, graph.arrows);
}

std::string allEdges(const Analysis& analysis) {
    const NamedFit& named = fitOf(analysis);
    return csvText(edgeTable(named, *analysis.curvesOf(named)));
}

std::string subjects(const Analysis& analysis) {
    const NamedFit& named = fitOf(analysis);
    const NetworkResult result = networkOf(analysis);
    return csvText(subjectTable(*named.fit, *analysis.curvesOf(named), result, showGraph(result, analysis.view)));
}

PaperTable findings(const Analysis& analysis) {
    const NetworkResult result = networkOf(analysis);
    return findingsTable(result, showGraph(result, analysis.view));
}

PaperTable differences(const Analysis& analysis) {
    const ComparisonResult result = summariseComparison(analysis, comparisonOf(analysis), readingOf(analysis.view));
    return differingTable(result, showComparison(result, analysis.view));
}

std::string allDifferences(const Analysis& analysis) {
    const Comparison& compared = comparisonOf(analysis);
    const ComparisonResult result = summariseComparison(analysis, compared);
    return csvText(differenceTable(*analysis.fit(compared.fitA)->fit, *analysis.fit(compared.fitB)->fit,
                                   result.test ? &*result.test : nullptr));
}

const NamedFit& jointOf(const Analysis& analysis) {
    return *jointFitInView(analysis);
}

JointResult jointResultOf(const Analysis& analysis) {
    return summariseJoint(jointOf(analysis), *analysis.curvesOf(jointOf(analysis)));
}

PaperTable jointFindings(const Analysis& analysis) {
    const JointResult result = jointResultOf(analysis);
    const ShownDifferences shown = showDifferences(result, analysis.view);
    PaperTable table = differingTable(result, shown);
    table.note = resultsSentence(result, shown) + " " + table.note;
    return table;
}

std::string jointPairs(const Analysis& analysis) {
    const JointResult result = jointResultOf(analysis);
    return csvText(shownTable(result, showDifferences(result, {.threshold = 0})));
}

template <auto SubjectOf>
std::string report(const Analysis& analysis) {
    return reportPdf(analysis, SubjectOf(analysis), commandOf(analysis, SubjectOf(analysis)));
}

/// What a menu exports from.
struct Source {
    bool (*available)(const Document&);
    std::string (*name)(const Analysis&);
    PaperTable (*table)(const Analysis&);
    const char* copyText = "Copy the &table for Word";
};

void addExports(QMenu& menu, QWidget* parent, Document& document, const std::vector<Export>& exports, Source source) {
    const auto follow = [&](QAction* action) {
        const auto enable = [action, &document, source] { action->setEnabled(source.available(document)); };
        enable();
        QObject::connect(&document, &Document::currentFitChanged, action, enable);
        QObject::connect(&document, &Document::comparisonChanged, action, enable);
    };
    follow(menu.addAction(source.copyText, parent, [parent, &document, source] {
        copyTable(parent, [analysis = document.analysis(), source] { return source.table(analysis); });
    }));
    for (const Export& one : exports) {
        follow(menu.addAction(one.menuText, parent, [parent, &document, one, source] {
            saveExport(parent, QString::fromStdString(source.name(document.analysis())) + " " + one.fileName, one.kind,
                       one.extension,
                       [analysis = document.analysis(), content = one.content] { return content(analysis); });
        }));
    }
}

} // namespace

void addResultExports(QMenu& menu, QWidget* parent, Document& document) {
    const QString csv = "CSV table";
    const std::vector<Export> exports = {
        {"&Report (PDF)…", "Report", "PDF report", "pdf", report<fitOf>},
        {"Report with the subjects' ids (PD&F)…", "Report with ids", "PDF report", "pdf",
         [](const Analysis& all) {
             Analysis named = all;
             named.view.withIds = true;
             return report<fitOf>(named);
         }},
        {"&Edges in view (CSV)…", "Edges", csv, "csv", graphFile<edgesInView>},
        {"Every &pair of variables (CSV)…", "All pairs", csv, "csv", allEdges},
        {"Each &subject's scores and slopes (CSV)…", "Subjects", csv, "csv", subjects},
        {"&Adjacency matrix (CSV)…", "Adjacency", csv, "csv", graphFile<adjacencyTable>},
        {"Edges between reg&ions (CSV)…", "Regions", csv, "csv", graphFile<regionsInView>},
        {"Graph for Graph&viz (DOT)…", "Network", "DOT graph", "dot", graphFile<dotText>},
        {"Graph for Gephi or Cytoscape (Graph&ML)…", "Network", "GraphML", "graphml", graphFile<graphmlText>},
        {"&Draws for R (CSV)…", "Draws", csv, "csv", [](const Analysis& all) { return drawsCsv(*fitOf(all).fit); }},
    };
    addExports(menu, parent, document, exports,
               {[](const Document& open) { return open.currentFit() != nullptr; },
                [](const Analysis& all) { return fitOf(all).name; }, findings});
}

void addJointExports(QMenu& menu, QWidget* parent, Document& document) {
    const std::vector<Export> exports = {
        {"Report of the &joint fit (PDF)…", "Report", "PDF report", "pdf", report<jointOf>},
        {"Every &difference of the joint fit (CSV)…", "Differences", "CSV table", "csv", jointPairs},
        {"Each subject's &own effects (CSV)…", "Own effects", "CSV table", "csv",
         [](const Analysis& all) { return csvText(ownEffectsTable(jointResultOf(all))); }},
    };
    addExports(menu, parent, document, exports,
               {[](const Document& open) { return jointFitInView(open.analysis()) != nullptr; },
                [](const Analysis& all) { return jointOf(all).name; }, jointFindings, "Copy what differs for &Word"});
    menu.addSeparator();
}

void addComparisonExports(QMenu& menu, QWidget* parent, Document& document) {
    const std::vector<Export> exports = {
        {"Report of the &comparison (PDF)…", "Comparison report", "PDF report", "pdf", report<comparisonOf>},
        {"Differences of every pair (CS&V)…", "Differences", "CSV table", "csv", allDifferences},
    };
    addExports(menu, parent, document, exports,
               {[](const Document& open) { return open.currentComparison() != nullptr; },
                [](const Analysis& all) { return all.nameOfPair(comparisonOf(all)); }, differences});
}

} // namespace flingbn
