#pragma once

#include "core/model/chain_state.h"
#include "core/numeric/random.h"

#include <limits>
#include <memory>
#include <vector>

// A variable given its causes: the law of its disturbances, and the prior on its effects. Every law is Gaussian given
// some latent weights for each subject. W stands for the K x K precision that they give one subject's disturbances.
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

/// Some neighbouring components, first <= k < end.
struct ComponentRange {
    int first = 0;
    int end = 0;
};

/// It has no state of its own, so chains on any thread may share it.
class Law {
public:
    virtual ~Law() = default;

    // Families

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

    // Each subject's Gaussian terms

    /// packed += W
    virtual void addPrecision(const Dispersion& dispersion, Rows& packed) const = 0;
    /// packed += B' W B
    virtual void addPrecisionThrough(const Dispersion& dispersion, Coefficients effect, Rows& packed) const = 0;
    /// out receives W x. They may be the same rows.
    virtual void weigh(const Dispersion& dispersion, const Rows& x, Store how, Rows& out) const = 0;
    /// packed = W packed W
    virtual void weighBothSides(const Dispersion& dispersion, Rows& packed) const = 0;
    /// The typical variance of one component's disturbances.
    virtual double variance(const Dispersion& dispersion, int component) const = 0;

    // Updates

    /// Multiplies the variances of some components in `dispersion` by a factor, for a node with these parents and
    /// effects. Returns the change in the log prior density, with the Jacobian.
    virtual double rescale(const Model& model, const ChainState& state, const Parents& parents, const Matrix& effects,
                           ComponentRange range, double factor, Dispersion& dispersion) const = 0;
    /// The change in the disturbances' log density, with the weights summed out, if the basis were turned in the plane
    /// of two functions.
    virtual double turnLogRatio(const Model& model, const ChainState& state, const Matrix& turn, int first,
                                int second) const = 0;
    /// Whether the law tells one turn of the basis from another.
    virtual bool fixesRotation() const = 0;
    /// Makes a dispersion follow a turn of the basis.
    virtual void rotateDispersion(Dispersion& dispersion, const Matrix& turn) const = 0;
    /// Draws the weights and the law's own parameters. Returns the log density of the disturbances, the effects and
    /// those parameters, up to a constant.
    virtual double update(const Model& model, ChainState& state, Random& random) const = 0;
    /// The typical size of an effect's entries, for the trace.
    virtual double effectSize(const Model& model, const ChainState& state) const = 0;

    // Starting. These do not keep the posterior.

    /// Suits a node's dispersion to the size of its disturbances.
    virtual void resetDispersion(const Model& model, Node& node) const = 0;
    /// Gives a node these parents, with effects and a dispersion that suit them.
    virtual void startFamily(const Model& model, ChainState& state, int node, const Parents& parents,
                             Random& random) const = 0;
    /// The orthogonal turn of the basis that suits the law best, with the smoothest function first.
    virtual Matrix startingTurn(const Model& model, const ChainState& state) const = 0;
    /// Suits the effects' prior to the graph that a search has found.
    virtual void startEffectPrior(const Model& model, ChainState& state, Random& random) const = 0;
};

/// The paper's law: a variable's K disturbances are independent scale mixtures in the shared basis.
const Law& independentLaw();

/// Each variable's disturbances are Student's t with a covariance of their own, or Gaussian if M is 1.
const Law& freeLaw();

inline const Law& lawOf(LawKind kind) {
    return kind == LawKind::Independent ? independentLaw() : freeLaw();
}

} // namespace flingbn
