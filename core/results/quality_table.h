#pragma once

#include "core/model/fit_quality.h"
#include "core/results/number_table.h"

namespace flingbn {

/// How many of a variable's worst subjects are named.
constexpr int worstSubjectsNamed = 3;

/// A row for each variable: variable, residuals, held_by_basis, explained_by_causes, from_hidden_causes if the fit has
/// any, causes and worst_subjects. The shares are in percent.
NumberTable qualityTable(const Fit& fit, const FitQuality& quality);

} // namespace flingbn
