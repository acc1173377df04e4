#pragma once

#include "core/base/grid.h"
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
    /// Hidden causes included.
    int maxParents() const { return maxParents_ + hiddenCount_; }
    int hiddenCount() const { return hiddenCount_; }

    /// The same variables, followed by so many hidden causes. Each is a parent of every variable, and has none itself.
    EdgeRules withHidden(int count) const;

private:
    enum class Rule : char { Free, Forbidden, Required };

    Grid<Rule> rules_;
    int maxParents_;
    int hiddenCount_ = 0;
};

} // namespace flingbn
