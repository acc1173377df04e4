#pragma once

#include "core/analysis/analysis.h"
#include "core/model/fit.h"
#include "core/results/pair_table.h"

// The tables of a result. csvText() gives their files. Each throws an Error if a fit has no draws.
namespace flingbn {

struct BasisSummary;
struct DifferenceTest;
struct Stability;

/// edges.csv: every ordered pair, with from, to, probability, link_probability, error, link_error and agreement; then
/// stability, link_stability, sensitivity and link_sensitivity where those are given; then model_probability and the
/// evidenceColumns; then the otherMethodKeys if the fit has second opinions.
PairTable edgeTable(const Fit& fit, const Stability* stability = nullptr, const Stability* sensitivity = nullptr);

/// The same with the fit's refits, and the size of each effect. `curves` are those that were fitted.
PairTable edgeTable(const NamedFit& named, const CurveSet& curves);

inline constexpr std::array<const char*, 3> evidenceColumns = {"evidence", "delay", "caution"};

/// Adds those columns' cells for one direction of a pair, whose check may be null.
void addEvidenceCells(std::vector<NumberCell>& row, const LinkCheck* check, Edge edge);

/// Adds a cell for each opinion: 1 if it has the edge, 0 if not, and none if the method does not apply.
void addOpinionCells(std::vector<NumberCell>& row, const std::vector<SecondOpinion>& opinions, Edge edge);

/// basis.csv: function, time, mean, lower, upper, variance_share.
NumberTable basisTable(const Fit& fit);
NumberTable basisTable(const BasisSummary& basis);

/// differences.csv: every ordered pair, with from, to, probability_a, probability_b, p_value, q_value, error_a and
/// error_b. Without a test the p and q values are empty. The fits must have the same variables.
PairTable differenceTable(const Fit& a, const Fit& b, const DifferenceTest* test = nullptr);

/// A square table with a row for each cause and a column for each effect.
NumberTable matrixTable(const std::vector<Variable>& variables, const Grid<double>& values);

} // namespace flingbn
