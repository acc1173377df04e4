#include "core/model/checked.h"

#include "core/data/roles.h"
#include "core/model/acyclic_graph.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace flingbn {
namespace {

void shrink(float& forward, float& backward) {
    constexpr auto misleading = static_cast<float>(shapeMisleads);
    std::tie(forward, backward) =
        std::pair(std::lerp(forward, backward, misleading), std::lerp(backward, forward, misleading));
}

void apply(const LinkCheck& link, float& forward, float& backward) {
    const auto weighed = [&link, either = forward + backward](double own, double lean) {
        return (1 - link.added) * (link.trust * own + (1 - link.trust) * lean * either);
    };
    forward = static_cast<float>(link.standing * (link.added + weighed(forward, link.lean)));
    backward = static_cast<float>(link.standing * weighed(backward, 1 - link.lean));
}

void check(const std::vector<LinkCheck>& links, Edge pair, float& forward, float& backward) {
    if (const LinkCheck* const link = checkOf(links, pair); link == nullptr) {
        shrink(forward, backward);
    } else {
        const bool same = link->edge == pair;
        apply(*link, same ? forward : backward, same ? backward : forward);
    }
}

} // namespace

Grid<float> checked(const Grid<float>& model, const std::vector<LinkCheck>& links) {
    Grid<float> result = model;
    for (int from = 0; from < model.rows(); ++from) {
        for (int to = from + 1; to < model.columns(); ++to) {
            check(links, {from, to}, result(from, to), result(to, from));
        }
    }
    return result;
}

void checkPairs(Grid<float>& byPair, const std::vector<Edge>& pairs, const std::vector<LinkCheck>& links) {
    for (int row = 0; row < byPair.rows(); ++row) {
        check(links, pairs[row], byPair(row, 0), byPair(row, 1));
    }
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
    const auto mixed = [](const Variable& one) {
        return one.kind == VariableKind::Scalp || one.kind == VariableKind::Region;
    };
    return 2 * std::ranges::count_if(variables, mixed) > curveCount(variables);
}

Engine engineOn(const std::vector<Variable>& variables, const FitSettings& settings, Engine sampling) {
    if (!isScalpRecording(variables)) {
        return sampling;
    }
    return settings.engine == Engine::Basis || !settings.checkDirections ? Engine::Basis : Engine::Dynamics;
}

const LinkCheck* checkOf(const std::vector<LinkCheck>& links, Edge pair) {
    const auto pairOf = [](const LinkCheck& link) { return unordered(link.edge); };
    const auto found = std::ranges::lower_bound(links, unordered(pair), {}, pairOf);
    return found != links.end() && pairOf(*found) == unordered(pair) ? &*found : nullptr;
}

} // namespace flingbn
