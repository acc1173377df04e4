#include "ui/pages/network/network_tables.h"

#include "core/base/text.h"
#include "core/data/roles.h"
#include "ui/parts/results/number_table_view.h"
#include "ui/widgets/text.h"

#include <QCheckBox>
#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

std::vector<ColumnLook> edgeColumns(const NetworkResult& result, bool tooFewChains) {
    static const std::vector<ColumnLook> measures = {
        {"probability", "This way", "The probability of an edge in this direction."},
        {"link_probability", "Either way", "The probability of an edge in either direction."},
        {"effect", "Effect",
         "How much the second variable changes for one unit of the first, in their own units; for an event, the "
         "logarithm of a hazard ratio. Empty where one slope "
         "would be a poor summary.",
         ColumnLook::significant},
        {"explained", "Explains", "The share of the second variable's variance that this edge accounts for."},
        {"evidence",
         "Direction by",
         "What confirms the direction. Click a row for the reason.",
         0,
         {{"none", "unconfirmed"}, {"time-order", "time order"}, {"assumed", "prior order"}, {"required", "assumed"}}},
        {"fpca_lingam", "LiNGAM", "1 if FPCA-LiNGAM has this edge. Empty if it does not apply.", 0},
        {"fpca_pc", "PC", "1 if FPCA-PC has this edge, or links the two without a direction.", 0},
        {"fglasso", "Lasso", "1 if the functional graphical lasso links the two. It gives no directions.", 0},
        {"stability", "Stability", "The share of refits on random subsets of the sample that find this edge."},
        {"sensitivity", "Sensitivity", "The share of refits with other settings that find this edge."},
        {"effect_lower", "95% lower", "The lower end of the effect's 95% interval.", ColumnLook::significant},
        {"effect_upper", "95% upper", "The upper end of the effect's 95% interval.", ColumnLook::significant},
        {"effect_unit", "Unit of effect", "Units can be given under Edit, Names and units."},
        {"effect_standardised", "In SDs",
         "The effect with each curve in its standard deviations, within subjects if the fit has those."},
        {"delay", "Delay", "How long the cause comes before the effect, in the data's unit of time.", 3},
        {"caution",
         "Caution",
         "A link with no delay between electrodes may be volume conduction.",
         0,
         {{"volume-conduction", "no delay"}, {"both-ways", "both ways"}, {"one-subject", "one subject"}}},
        {"model_probability", "Model alone", "The probability of this direction before it was checked."},
        {"error", "± if run again",
         "How far the probability would move in another run: its Monte Carlo standard error."},
        {"agreement", "Runs that agree", "The share of independent runs (chains) that find this edge."},
        {"link_stability", "Stability, either way",
         "The share of refits on subsets that find an edge in either direction."},
        {"link_sensitivity", "Sensitivity, either way",
         "The share of refits with other settings that find either direction."},
        {"drawn_as",
         "Above threshold",
         "Whether this direction reaches the threshold, or only the two directions together.",
         0,
         {{"arrow", "this way"}, {"line", "either way"}}},
    };
    std::vector<ColumnLook> columns = edgeEndColumns(result.variables);
    columns.insert(columns.end(), measures.begin(), measures.end());
    std::erase_if(columns, [=](const ColumnLook& look) { return tooFewChains && look.key == "error"; });
    if (std::ranges::all_of(result.variables,
                            [](const Variable& one) { return latentUnit(one).empty() && isCurve(one); })) {
        std::erase_if(columns, [](const ColumnLook& look) { return look.key == "effect_unit"; });
    }
    if (result.fromTrials) {
        std::erase_if(columns, [](const ColumnLook& look) {
            return isOneOf(look.key, {"link_probability", "explained", "evidence", "effect_unit", "caution", "drawn_as",
                                      "delay", "effect_standardised"});
        });
        const auto effect = std::ranges::find(columns, "effect", &ColumnLook::key);
        *effect = {"effect", "Correlation", "The lagged correlation less that of the reverse, on average over people."};
        columns.insert(effect + 1, {"delay", "Delay (ms)", "How long the first signal leads the second.", 0, {}, 1000});
    }
    if (result.inTime || result.fromTrials) {
        std::erase_if(columns, [](const ColumnLook& look) { return look.key == "model_probability"; });
    }
    if (!result.directed()) {
        std::erase_if(columns, [](const ColumnLook& look) {
            return isOneOf(look.key,
                           {"link_probability", "reverse_probability", "evidence", "delay", "caution", "drawn_as"});
        });
    }
    if (result.kind == NetworkKind::SameTime || result.kind == NetworkKind::Between) {
        *std::ranges::find(columns, "effect", &ColumnLook::key) = {
            "effect", "Correlation", "The partial correlation, given the other variables."};
    }
    return columns;
}

// What was assumed has no probability to show, the runs had no part in a link that time order added, and a slope that
// sums an edge up poorly would mislead.
NumberTable withoutMisleadingCells(const NetworkResult& result, const ShownGraph& graph) {
    NumberTable table = shownTable(result, graph);
    std::vector<Edge> edges = graph.arrows;
    edges.insert(edges.end(), graph.undirected.begin(), graph.undirected.end());
    const auto placeOf = [&](std::string_view key) {
        return static_cast<std::size_t>(std::ranges::find(table.columns, key) - table.columns.begin());
    };
    if (!result.required.empty() && placeOf("evidence") == table.columns.size()) {
        table.columns.emplace_back("evidence");
        std::ranges::for_each(table.rows, [](std::vector<NumberCell>& row) { row.emplace_back("unchecked"); });
    }
    const std::size_t assumed = placeOf("assumed");
    const std::size_t share = placeOf("slope_share");
    for (std::size_t i = 0; i < edges.size(); ++i) {
        std::vector<NumberCell>& row = table.rows[i];
        const auto blank = [&](std::initializer_list<std::string_view> keys) {
            for (const std::string_view key : keys) {
                if (const std::size_t place = placeOf(key); place < row.size()) {
                    row[place] = std::nan("");
                }
            }
        };
        if (std::get<double>(row[assumed]) > 0) {
            blank({"probability", "link_probability", "model_probability", "error", "agreement", "stability",
                   "sensitivity", "link_stability", "link_sensitivity"});
            row[placeOf("evidence")] = "required";
        }
        if (result.addedByTimeOrder(edges[i])) {
            blank({"agreement"});
        }
        if (EdgeSlope{.slopeShare = std::get<double>(row[share])}.poorSummary()) {
            blank({"effect", "effect_lower", "effect_upper"});
        }
    }
    return table;
}

} // namespace

NetworkTables::NetworkTables(QWidget* parent)
    : QTabWidget(parent), edges_(new NumberTableView(tr("Edges"))), regions_(new NumberTableView(tr("Regions"))) {
    setDocumentMode(true);
    setAccessibleName(tr("Tables"));
    edges_->keepInView(5);
    auto* every = new QCheckBox(tr("All columns"));
    connect(every, &QCheckBox::toggled, edges_, &NumberTableView::showEveryColumn);
    setCornerWidget(every);
    addTab(edges_, tr("Edges"));
    addTab(regions_, tr("Regions"));
    setTabToolTip(1, plainToolTip(tr("How many arrows lead from each scalp region (rows) to each (columns).")));
}

void NetworkTables::showGraph(const NetworkResult& result, const ShownGraph& graph, bool tooFewChains) {
    edges_->setTable(withoutMisleadingCells(result, graph), edgeColumns(result, tooFewChains));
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
