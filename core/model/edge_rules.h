#pragma once

#include "core/data/grid.h"
#include "core/model/fit_settings.h"

#include <string>
#include <vector>

namespace flingbn {

/// The graphs that the prior allows, by the variables' indices.
class EdgeRules {
public:
    /// Throws an Error for an unknown name or a contradiction.
    EdgeRules(const Knowledge& knowledge, const std::vector<std::string>& variables, int maxParents);

    bool allows(int from, int to) const { return rules_(from, to) != Rule::Forbidden; }
    bool demands(int from, int to) const { return rules_(from, to) == Rule::Required; }
    std::vector<int> requiredParents(int node) const;
    int maxParents() const { return maxParents_; }

private:
    enum class Rule : char { Free, Forbidden, Required };

    Grid<Rule> rules_;
    int maxParents_;
};

} // namespace flingbn
