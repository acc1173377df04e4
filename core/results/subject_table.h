#pragma once

#include "core/results/network_result.h"

namespace flingbn {

/// A row for each subject: its name and group, its score on each basis function for each variable, in the variable's
/// units, and its own slope for each link in view. `curves` are those that were fitted.
NumberTable subjectTable(const Fit& fit, const CurveSet& curves, const NetworkResult& result, const ShownGraph& graph);

/// A number that each variable has.
struct VariableValues {
    std::string title;
    std::vector<double> values;
    bool diverging = false; ///< Whether its sign matters.
};

/// All that a result tells of single variables.
std::vector<VariableValues> variableValues(const Fit& fit, const NetworkResult& result, const ShownGraph& graph);

} // namespace flingbn
