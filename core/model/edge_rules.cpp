#include "core/model/edge_rules.h"

#include "core/base/error.h"
#include "core/model/cycle.h"

#include <algorithm>

namespace flingbn {
namespace {

int indexOf(const std::string& name, const std::vector<std::string>& variables) {
    const auto found = std::ranges::find(variables, name);
    if (found == variables.end()) {
        throw Error("The prior knowledge names \"" + name + "\", which is not one of the variables being fitted.");
    }
    return static_cast<int>(found - variables.begin());
}

/// An edge from each variable to every one in a later tier.
std::vector<Edge> tierOrder(const Knowledge& knowledge, const std::vector<std::string>& variables) {
    std::vector<int> earlier;
    std::vector<Edge> order;
    for (const std::vector<std::string>& tier : knowledge.tiers) {
        const std::vector<int> before = earlier;
        for (const std::string& name : tier) {
            const int node = indexOf(name, variables);
            if (std::ranges::find(before, node) != before.end()) {
                throw Error("\"" + name + "\" stands in two tiers. Keep it in one.");
            }
            earlier.push_back(node);
            for (const int first : before) {
                order.push_back({first, node});
            }
        }
    }
    return order;
}

void refuseCycle(const std::vector<Edge>& edges, const std::vector<std::string>& variables, const std::string& cause) {
    const std::vector<int> cycle = findCycle(static_cast<int>(variables.size()), edges);
    if (cycle.empty()) {
        return;
    }
    std::string path;
    for (const int node : cycle) {
        path += variables[node] + " → ";
    }
    throw Error(cause + " form a cycle: " + path + variables[cycle.front()] +
                ". The model has no feedback, so remove one of these.");
}

} // namespace

EdgeRules::EdgeRules(const Knowledge& knowledge, const std::vector<std::string>& variables, int maxParents)
    : rules_(static_cast<int>(variables.size()), static_cast<int>(variables.size()), Rule::Free),
      maxParents_(maxParents) {
    std::vector<Edge> edges;
    for (const NamedEdge& named : knowledge.required) {
        edges.push_back({indexOf(named.from, variables), indexOf(named.to, variables)});
        rules_(edges.back().from, edges.back().to) = Rule::Required;
    }
    refuseCycle(edges, variables, "The required edges");
    for (const Edge edge : tierOrder(knowledge, variables)) {
        edges.push_back(edge);
        rules_(edge.to, edge.from) = Rule::Forbidden;
    }
    refuseCycle(edges, variables, "The required edges and the order of the tiers");
    for (const NamedEdge& named : knowledge.forbidden) {
        Rule& rule = rules_(indexOf(named.from, variables), indexOf(named.to, variables));
        if (rule == Rule::Required) {
            throw Error("The edge " + named.from + " → " + named.to + " is both required and forbidden.");
        }
        rule = Rule::Forbidden;
    }
    for (int node = 0; node < rules_.rows(); ++node) {
        rules_(node, node) = Rule::Forbidden;
        if (const auto count = std::ssize(requiredParents(node)); count > maxParents) {
            throw Error("\"" + variables[node] + "\" has " + std::to_string(count) +
                        " required causes, but the limit on direct causes is " + std::to_string(maxParents) +
                        ". Raise the limit or require fewer.");
        }
        // An edge back to any ancestor along required edges would close a cycle.
        std::vector<int> ancestors = requiredParents(node);
        for (std::size_t next = 0; next < ancestors.size(); ++next) {
            rules_(node, ancestors[next]) = Rule::Forbidden;
            std::ranges::copy_if(requiredParents(ancestors[next]), std::back_inserter(ancestors),
                                 [&](int earlier) { return std::ranges::count(ancestors, earlier) == 0; });
        }
    }
}

EdgeRules EdgeRules::withHidden(int count) const {
    const int measured = rules_.rows() - hiddenCount_;
    EdgeRules result = *this;
    result.hiddenCount_ = count;
    result.rules_ = Grid<Rule>(measured + count, measured + count, Rule::Forbidden);
    for (int from = 0; from < measured + count; ++from) {
        for (int to = 0; to < measured; ++to) {
            result.rules_(from, to) = from < measured ? rules_(from, to) : Rule::Required;
        }
    }
    return result;
}

std::vector<int> EdgeRules::requiredParents(int node) const {
    std::vector<int> parents;
    for (int from = 0; from < rules_.rows(); ++from) {
        if (demands(from, node)) {
            parents.push_back(from);
        }
    }
    return parents;
}

} // namespace flingbn
