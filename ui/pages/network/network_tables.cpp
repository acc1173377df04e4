#include "ui/pages/network/network_tables.h"

#include "ui/pages/results/number_table_view.h"
#include "ui/widgets/text.h"

#include <algorithm>

namespace flingbn {
namespace {

std::vector<ColumnLook> edgeColumns(const NetworkResult& result, bool tooFewChains) {
    static const std::vector<ColumnLook> measures = {
        {"probability", "Probability", "The probability of an edge in this direction."},
        {"evidence",
         "Evidence",
         "What confirms the direction. Click a row for the reason.",
         0,
         {{"none", "unconfirmed"}, {"time-order", "time order"}}},
        {"fpca_lingam", "LiNGAM", "1 if FPCA-LiNGAM has this edge. Empty if it does not apply.", 0},
        {"fpca_pc", "PC", "1 if FPCA-PC has this edge, or links the two without a direction.", 0},
        {"fglasso", "Lasso", "1 if the functional graphical lasso links the two. It gives no directions.", 0},
        {"stability", "Stability", "The share of refits on random subsets of the sample that find this edge."},
        {"sensitivity", "Sensitivity", "The share of refits with other settings that find this edge."},
        {"link_probability", "Link", "The probability of an edge in either direction."},
        {"delay", "Delay", "How long the cause comes before the effect, in the data's unit of time.", 3},
        {"caution",
         "Caution",
         "A link with no delay between electrodes may be volume conduction.",
         0,
         {{"volume-conduction", "no delay"}, {"both-ways", "both ways"}}},
        {"model_probability", "Model alone", "The probability of this direction before it was checked."},
        {"error", "Error", "The Monte Carlo standard error of the probability."},
        {"agreement", "Chains", "The share of chains that find this edge."},
        {"link_stability", "Link stability", "The share of refits on subsets that find an edge in either direction."},
        {"link_sensitivity", "Link sensitivity", "The share of refits with other settings that find either direction."},
        {"drawn_as",
         "Direction",
         "Uncertain if the link passes the threshold while neither direction does.",
         0,
         {{"arrow", "passes"}, {"line", "uncertain"}}},
    };
    std::vector<ColumnLook> columns = edgeEndColumns(result.variables);
    columns.insert(columns.end(), measures.begin(), measures.end());
    std::erase_if(columns, [=](const ColumnLook& look) { return tooFewChains && look.key == "error"; });
    return columns;
}

} // namespace

NetworkTables::NetworkTables(QWidget* parent)
    : QTabWidget(parent), edges_(new NumberTableView(tr("Edges"))), regions_(new NumberTableView(tr("Regions"))) {
    setDocumentMode(true);
    setAccessibleName(tr("Tables"));
    edges_->keepInView(4);
    addTab(edges_, tr("Edges"));
    addTab(regions_, tr("Regions"));
    setTabToolTip(1, plainToolTip(tr("How many arrows lead from each scalp region (rows) to each (columns).")));
}

void NetworkTables::showGraph(const NetworkResult& result, const ShownGraph& graph, bool tooFewChains) {
    edges_->setTable(shownTable(result, graph), edgeColumns(result, tooFewChains));
    if (!std::exchange(sorted_, true)) {
        edges_->sortByColumn(2, Qt::DescendingOrder);
    }
    const bool placed =
        std::ranges::any_of(result.regions, [](ScalpRegion one) { return one != ScalpRegion::Unplaced; });
    if (isTabVisible(1) != placed) {
        setTabVisible(1, placed);
    }
    NumberTable regions = regionTable(result.regions, graph.arrows);
    std::vector<ColumnLook> columns;
    columns.reserve(regions.columns.size());
    for (const std::string& name : regions.columns) {
        columns.push_back({name, columns.empty() ? tr("From \\ to") : qs(name), {}, 0});
    }
    regions_->setTable(std::move(regions), columns);
}

} // namespace flingbn
