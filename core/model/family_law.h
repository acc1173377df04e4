#pragma once

#include "core/model/chain_state.h"
#include "core/numeric/random.h"

#include <limits>
#include <memory>

namespace flingbn {

/// One variable's regression on any set of parents, given all scores and the subjects' weights.
class FamilyRegression {
public:
    virtual ~FamilyRegression() = default;

    /// Turns to a node.
    virtual void reset(int node) = 0;
    /// Chooses a set, and returns its log evidence up to a constant, with the effects integrated out. If a bound shows
    /// that to be below `needed`, it may return the bound and keep the earlier set.
    virtual double select(const Parents& parents, double needed = -std::numeric_limits<double>::infinity()) = 0;
    /// Gives the node the chosen parents, and draws what was integrated out.
    virtual void adopt(ChainState& state, Random& random) = 0;
};

/// Proposes new parents for one variable, with parameters to suit them and the subjects' weights summed out.
class FamilyProposal {
public:
    virtual ~FamilyProposal() = default;

    /// Returns the family's part of the log Metropolis-Hastings ratio.
    virtual double propose(int node, const Parents& parents, Random& random) = 0;
    /// Takes the last proposal. The weights are stale until Law::update.
    virtual void adopt(ChainState& state) = 0;
};

/// Gaussian approximations of the families' log evidence. They serve only to find a start.
class SearchScores {
public:
    virtual ~SearchScores() = default;

    virtual double of(int node, const std::vector<int>& parents) = 0;
    /// For every variable, the score with that one added to the parents. Meaningless for the node and its parents.
    virtual const Vector& withEachAdded(int node, const std::vector<int>& parents) = 0;
    /// For each of the parents, the score without it.
    virtual Vector withEachRemoved(int node, const std::vector<int>& parents) = 0;
};

/// The Gaussian prior of one parent's effects: entries (k, c) and (l, d) have precision rows(k, l) * columns(c, d).
struct EffectPrior {
    Matrix rows;
    Matrix columns;
    double logNormaliser = 0; ///< Half the log determinant of that precision.
};

/// What the moves on the graph ask of a law.
class FamilyLaw {
public:
    virtual ~FamilyLaw() = default;

    /// The prior chance that an edge is weak.
    virtual double weakShare(const Priors& priors) const = 0;
    virtual std::unique_ptr<FamilyRegression> regression(const Model& model, const ChainState& state) const = 0;
    virtual std::unique_ptr<FamilyProposal> proposal(const Model& model, const ChainState& state) const = 0;
    /// Each edge costs `edgePrice` beyond its evidence.
    virtual std::unique_ptr<SearchScores> searchScores(const Model& model, const ChainState& state,
                                                       double edgePrice) const = 0;
    virtual EffectPrior effectPrior(const Model& model, const ChainState& state, int node, Parent parent) const = 0;
    /// The part of the log prior density of a node's dispersion that depends on its number of parents.
    virtual double dispersionLogPrior(const Model& model, const Dispersion& dispersion, int parentCount) const = 0;
};

} // namespace flingbn
