#include "core/results/result_tables.h"

#include "core/data/error.h"
#include "core/data/view_names.h"
#include "core/model/checked.h"
#include "core/posterior/basis.h"
#include "core/posterior/comparison.h"
#include "core/posterior/edges.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

// A row for every ordered pair, with its two names.
NumberTable pairTable(const std::vector<Variable>& variables) {
    NumberTable table{.columns = {"from", "to"}};
    for (const Variable& from : variables) {
        for (const Variable& to : variables) {
            if (&from != &to) {
                table.rows.push_back({from.name, to.name});
            }
        }
    }
    return table;
}

void addColumn(NumberTable& table, const std::string& name, const Grid<double>& values) {
    table.columns.push_back(name);
    auto row = table.rows.begin();
    for (int from = 0; from < values.rows(); ++from) {
        for (int to = 0; to < values.columns(); ++to) {
            if (from != to) {
                (row++)->emplace_back(values(from, to));
            }
        }
    }
}

void addStability(NumberTable& table, const std::string& name, const Stability* stability) {
    if (stability != nullptr) {
        addColumn(table, name, stability->edge);
        addColumn(table, "link_" + name, stability->link);
    }
}

const char* cautionOf(const LinkCheck& check) {
    if (check.doubt == Doubt::Conduction) {
        return "volume-conduction";
    }
    return check.bothWays ? "both-ways" : check.doubt == Doubt::Indirect ? "indirect" : "";
}

void addEvidence(NumberTable& table, const Fit& fit) {
    addColumn(table, "model_probability", summariseEdges(fit, Reading::ModelAlone).probability);
    table.columns.insert(table.columns.end(), evidenceColumns.begin(), evidenceColumns.end());
    auto row = table.rows.begin();
    for (int from = 0; from < fit.variableCount(); ++from) {
        for (int to = 0; to < fit.variableCount(); ++to) {
            if (from != to) {
                const LinkCheck* check = fit.checks ? checkOf(fit.checks->links, {from, to}) : nullptr;
                addEvidenceCells(*row++, check, {from, to});
            }
        }
    }
}

} // namespace

void addEvidenceCells(std::vector<NumberCell>& row, const LinkCheck* check, Edge edge) {
    const bool leads = check != nullptr && check->edge == edge;
    row.emplace_back(nameOf(evidenceNames, leads ? check->evidence : Evidence::None));
    row.emplace_back(leads ? check->delay.value_or(std::nan("")) : std::nan(""));
    row.emplace_back(check == nullptr ? "" : cautionOf(*check));
}

NumberTable edgeTable(const Fit& fit, const Stability* stability, const Stability* sensitivity) {
    const EdgeSummary edges = summariseEdges(fit);
    const int count = edges.variableCount();
    Grid<double> link(count, count);
    for (int a = 0; a < count; ++a) {
        for (int b = 0; b < count; ++b) {
            link(a, b) = edges.link(a, b);
        }
    }
    NumberTable table = pairTable(fit.variables);
    addColumn(table, "probability", edges.probability);
    addColumn(table, "link_probability", link);
    addColumn(table, "error", edges.error);
    addColumn(table, "link_error", edges.linkError);
    addColumn(table, "agreement", edges.agreement);
    addStability(table, "stability", stability);
    addStability(table, "sensitivity", sensitivity);
    addEvidence(table, fit);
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

NumberTable differenceTable(const Fit& a, const Fit& b, const DifferenceTest* test) {
    if (!haveSameVariables(a, b)) {
        throw Error("The two fits do not have the same variables, so their networks cannot be compared.");
    }
    const EdgeSummary first = summariseEdges(a);
    const EdgeSummary second = summariseEdges(b);
    const Grid<double> untested(a.variableCount(), a.variableCount(), std::nan(""));
    NumberTable table = pairTable(a.variables);
    addColumn(table, "probability_a", first.probability);
    addColumn(table, "probability_b", second.probability);
    addColumn(table, "p_value", test != nullptr ? test->edgePValue : untested);
    addColumn(table, "q_value", test != nullptr ? test->edgeQValue : untested);
    addColumn(table, "error_a", first.error);
    addColumn(table, "error_b", second.error);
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
