#pragma once

#include "core/model/edge_rules.h"
#include "core/model/fit.h"

namespace flingbn {

/// A direction is confirmed if it has this share of its link's probability.
constexpr double confirmingShare = 0.9;
/// The share of measured links in which a clear shape points the wrong way. A direction that rests on shape alone, and
/// is doubted or unchecked, is worth no more.
constexpr double shapeMisleads = 1.0 / 4;

/// One chain's or a pool's edge probabilities [from, to] after the checks. A pair that they do not list, as before they
/// have run, has its direction shrunk halfway to even odds.
Grid<float> checked(const Grid<float>& model, const std::vector<LinkCheck>& links);

/// The same in place, for a row of two probabilities for each pair.
void checkPairs(Grid<float>& byPair, const std::vector<Edge>& pairs, const std::vector<LinkCheck>& links);

/// Whether prior knowledge leaves a pair just one direction.
inline bool isAssumed(const EdgeRules& rules, Edge pair) {
    return rules.allows(pair.from, pair.to) != rules.allows(pair.to, pair.from);
}

/// Adds a check for each such pair that has a chance and is not listed, or it would be shrunk towards the forbidden
/// way.
std::vector<LinkCheck> withAssumed(std::vector<LinkCheck> links, const EdgeRules& rules, const Grid<float>& model);

/// The check of a pair, whichever way it leads, or null.
const LinkCheck* checkOf(const std::vector<LinkCheck>& links, Edge pair);

/// Whether most variables are signals on the scalp, or regions estimated from them. The rest then count as such too:
/// eye and reference channels, and those whose place is unknown, pick up the same sources.
bool isScalpRecording(const std::vector<Variable>& variables);

/// The setting that repeats a fit whose chains were `sampling`'s. On the scalp those are always the basis engine's, and
/// Dynamics stands for its links with the delays that survive time reversal.
Engine engineOn(const std::vector<Variable>& variables, const FitSettings& settings, Engine sampling);

} // namespace flingbn
