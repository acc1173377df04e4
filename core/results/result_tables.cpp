#include "core/results/result_tables.h"

#include "core/base/error.h"
#include "core/data/view_names.h"
#include "core/model/checked.h"
#include "core/posterior/basis.h"
#include "core/posterior/comparison.h"
#include "core/posterior/dynamic_effects.h"
#include "core/posterior/edges.h"
#include "core/results/effect_words.h"
#include "core/results/fit_warnings.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

void addStability(PairTable& table, const std::string& name, const Stability* stability) {
    if (stability != nullptr) {
        table.add(name, stability->edge);
        table.add("link_" + name, stability->link);
    }
}

const char* cautionOf(const LinkCheck& check) {
    if (check.doubt == Doubt::Conduction) {
        return "volume-conduction";
    }
    return check.standing < 1               ? "one-subject"
           : check.bothWays                 ? "both-ways"
           : check.doubt == Doubt::Indirect ? "indirect"
                                            : "";
}

void addEvidence(PairTable& table, const Fit& fit) {
    table.columns.insert(table.columns.end(), evidenceColumns.begin(), evidenceColumns.end());
    table.columns.insert(table.columns.end(), otherMethodKeys.begin(), otherMethodKeys.begin() + fit.opinions.size());
    table.parts.emplace_back([links = fit.checks ? fit.checks->links : std::vector<LinkCheck>(),
                              opinions = fit.opinions](Edge edge, std::vector<NumberCell>& row) {
        addEvidenceCells(row, checkOf(links, edge), edge);
        addOpinionCells(row, opinions, edge);
    });
}

/// The three networks of effects in time. Their cells are empty for a fit that has none.
void addNetworks(PairTable& table, const Fit& fit) {
    constexpr auto columns =
        std::to_array<std::string_view>({"delayed_probability", "same_time_probability", "same_time_correlation",
                                         "between_probability", "between_correlation"});
    table.columns.insert(table.columns.end(), columns.begin(), columns.end());
    if (!fit.dynamics) {
        table.parts.emplace_back([count = columns.size()](Edge /*edge*/, std::vector<NumberCell>& row) {
            row.insert(row.end(), count, std::nan(""));
        });
        return;
    }
    table.parts.emplace_back(
        [delayed = summariseEdges(fit, GraphPart::Delayed).probability](Edge edge, std::vector<NumberCell>& row) {
            row.emplace_back(delayed(edge.from, edge.to));
        });
    for (const GraphPart part : {GraphPart::SameTime, GraphPart::Between}) {
        table.parts.emplace_back([edges = summariseEdges(fit, part),
                                  slopes = dynamicSlopes(fit, part)](Edge edge, std::vector<NumberCell>& row) {
            row.emplace_back(edges.link(edge.from, edge.to));
            row.emplace_back(slopes.of(edge) != nullptr ? slopes.of(edge)->effect : std::nan(""));
        });
    }
}

void addInfluences(PairTable& table, const Fit& fit, const CurveSet& curves) {
    table.columns.insert(table.columns.end(), {"probability_without_one", "influential_subject"});
    const Grid<double> probability = fit.influences.empty() ? Grid<double>() : summariseEdges(fit).probability;
    std::map<Edge, std::vector<NumberCell>> cells;
    for (const auto& [edge, subject, kept] : fit.influences) {
        cells[edge] = {kept * probability(edge.from, edge.to),
                       subject < curves.subjectCount() ? curves.subjects()[subject].name : ""};
    }
    table.parts.emplace_back([cells = std::move(cells)](Edge edge, std::vector<NumberCell>& row) {
        const auto found = cells.find(edge);
        row.push_back(found != cells.end() ? found->second[0] : "");
        row.push_back(found != cells.end() ? found->second[1] : "");
    });
}

/// The probabilities and their errors alone, which lets the rest of the summary go.
std::pair<Grid<double>, Grid<double>> probabilitiesOf(const Fit& fit, Reading reading) {
    EdgeSummary edges = summariseEdges(fit, reading);
    return {std::move(edges.probability), std::move(edges.error)};
}

} // namespace

void addEvidenceCells(std::vector<NumberCell>& row, const LinkCheck* check, Edge edge) {
    const bool leads = check != nullptr && (check->edge == edge || check->returnDelay);
    row.emplace_back(nameOf(evidenceNames, leads ? check->evidence : Evidence::None));
    row.emplace_back(leads ? (check->edge == edge ? check->delay : check->returnDelay).value_or(std::nan(""))
                           : std::nan(""));
    row.emplace_back(check == nullptr ? "" : cautionOf(*check));
}

void addOpinionCells(std::vector<NumberCell>& row, const std::vector<SecondOpinion>& opinions, Edge edge) {
    for (const SecondOpinion& opinion : opinions) {
        const double has = std::ranges::binary_search(opinion.edges, edge) ? 1 : 0;
        row.emplace_back(opinion.applies() ? has : std::nan(""));
    }
}

PairTable edgeTable(const Fit& fit, const Stability* stability, const Stability* sensitivity) {
    Grid<double> alone = probabilitiesOf(fit, Reading::ModelAlone).first;
    PairTable table{.variables = fit.variables};
    table.columns.insert(table.columns.end(), {"probability", "link_probability", "error", "link_error", "agreement"});
    table.parts.emplace_back([edges = summariseEdges(fit)](Edge edge, std::vector<NumberCell>& row) {
        const auto [from, to] = edge;
        row.insert(row.end(), {edges.probability(from, to), edges.link(from, to), edges.error(from, to),
                               edges.linkError(from, to), edges.agreement(from, to)});
    });
    addStability(table, "stability", stability);
    addStability(table, "sensitivity", sensitivity);
    table.add("model_probability", std::move(alone));
    addEvidence(table, fit);
    return table;
}

PairTable edgeTable(const NamedFit& named, const CurveSet& curves) {
    const Fit& fit = *named.fit;
    const std::optional<Stability> stability = stabilityOf(named.subsets.get());
    const std::optional<Stability> sensitivity = stabilityOf(named.sensitivity.get());
    PairTable table = edgeTable(fit, stability ? &*stability : nullptr, sensitivity ? &*sensitivity : nullptr);
    table.columns.insert(table.columns.end(), effectColumns.begin(), effectColumns.end());
    const auto slopes = std::make_shared<const Slopes>(summariseSlopes(fit, curves));
    table.parts.emplace_back(
        [variables = fit.variables, slopes, required = requiredEdges(fit)](Edge edge, std::vector<NumberCell>& row) {
            addEffectCells(row, variables, *slopes, edge, std::ranges::binary_search(required, edge));
        });
    addNetworks(table, fit);
    table.columns.emplace_back("effect_standardised");
    table.parts.emplace_back([slopes](Edge edge, std::vector<NumberCell>& row) {
        row.emplace_back(slopes->of(edge) != nullptr ? slopes->of(edge)->standardised : std::nan(""));
    });
    addInfluences(table, fit, curves);
    return table;
}

NumberTable basisTable(const Fit& fit) {
    return basisTable(summariseBasis(fit));
}

NumberTable basisTable(const BasisSummary& basis) {
    NumberTable table{.columns = {"function", "time", "mean", "lower", "upper", "variance_share"}};
    for (std::size_t k = 0; k < basis.functions.size(); ++k) {
        const Band& band = basis.functions[k];
        for (std::size_t t = 0; t < basis.times.size(); ++t) {
            table.rows.push_back({static_cast<double>(k + 1), basis.times[t], band.mean[t], band.lower[t],
                                  band.upper[t], basis.varianceShare[k]});
        }
    }
    return table;
}

PairTable differenceTable(const Fit& a, const Fit& b, const DifferenceTest* test) {
    if (!haveSameVariables(a, b)) {
        throw Error("The two fits do not have the same variables, so their networks cannot be compared.");
    }
    auto [first, firstError] = probabilitiesOf(a, Reading::Checked);
    auto [second, secondError] = probabilitiesOf(b, Reading::Checked);
    PairTable table{.variables = a.variables};
    table.add("probability_a", std::move(first));
    table.add("probability_b", std::move(second));
    if (test != nullptr) {
        table.add("p_value", test->edgePValue);
        table.add("q_value", test->edgeQValue);
    } else {
        table.columns.insert(table.columns.end(), {"p_value", "q_value"});
        table.parts.emplace_back([](Edge /*edge*/, std::vector<NumberCell>& row) { row.resize(row.size() + 2); });
    }
    table.add("error_a", std::move(firstError));
    table.add("error_b", std::move(secondError));
    return table;
}

NumberTable matrixTable(const std::vector<Variable>& variables, const Grid<double>& values) {
    NumberTable table{.columns = {"from"}};
    for (int from = 0; from < values.rows(); ++from) {
        table.columns.push_back(variables[from].name);
        std::vector<NumberCell>& row = table.rows.emplace_back(1, variables[from].name);
        row.insert(row.end(), values.row(from).begin(), values.row(from).end());
    }
    return table;
}

} // namespace flingbn
