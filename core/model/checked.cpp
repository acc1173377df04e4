#include "core/model/checked.h"

#include "core/data/recording.h"
#include "core/model/acyclic_graph.h"

#include <algorithm>

namespace flingbn {

Grid<float> checked(const Grid<float>& model, const std::vector<LinkCheck>& links) {
    Grid<float> result(model.rows(), model.columns());
    for (int from = 0; from < model.rows(); ++from) {
        for (int to = 0; to < model.columns(); ++to) {
            result(from, to) = 0.75F * model(from, to) + 0.25F * model(to, from);
        }
    }
    for (const LinkCheck& link : links) {
        const auto [from, to] = link.edge;
        const auto weighed = [&](double own, double lean) {
            return (1 - link.added) *
                   (link.trust * own + (1 - link.trust) * lean * (model(from, to) + model(to, from)));
        };
        result(from, to) = static_cast<float>(link.added + weighed(model(from, to), link.lean));
        result(to, from) = static_cast<float>(weighed(model(to, from), 1 - link.lean));
    }
    return result;
}

std::vector<LinkCheck> withAssumed(std::vector<LinkCheck> links, const EdgeRules& rules, const Grid<float>& model) {
    std::vector<LinkCheck> more;
    for (const Edge edge : likelierEdges(model, 1e-9)) {
        if (isAssumed(rules, edge) && checkOf(links, edge) == nullptr) {
            more.push_back({.edge = edge, .trust = 1, .evidence = Evidence::Assumed});
        }
    }
    links.insert(links.end(), more.begin(), more.end());
    std::ranges::sort(links, {}, [](const LinkCheck& link) { return unordered(link.edge); });
    return links;
}

bool isScalpRecording(const std::vector<Variable>& variables) {
    const auto electrode = [](const Variable& variable) { return variable.position || variable.unit == microvolts; };
    return 2 * std::ranges::count_if(variables, electrode) > std::ssize(variables);
}

const LinkCheck* checkOf(const std::vector<LinkCheck>& links, Edge pair) {
    const auto pairOf = [](const LinkCheck& link) { return unordered(link.edge); };
    const auto found = std::ranges::lower_bound(links, unordered(pair), {}, pairOf);
    return found != links.end() && pairOf(*found) == unordered(pair) ? &*found : nullptr;
}

} // namespace flingbn
