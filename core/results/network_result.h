#pragma once

#include "core/analysis/analysis.h"
#include "core/data/view.h"
#include "core/model/fit.h"
#include "core/model/study.h"
#include "core/posterior/comparison.h"
#include "core/posterior/edges.h"
#include "core/posterior/hidden_causes.h"
#include "core/posterior/slopes.h"
#include "core/results/regions.h"

#include <optional>
#include <span>

namespace flingbn {

/// How far the directions in a result have been checked.
enum class Checking {
    Done,
    Pending,    ///< The fit has not ended, so no direction is confirmed yet.
    NotAsked,   ///< The fit was made without checks, as all in format 1 were.
    ModelAlone, ///< They are left aside, to show the model's own probabilities.
};

Checking checkingOf(const Fit& fit, Reading reading = Reading::Checked);

inline Reading readingOf(const View& view) {
    return view.modelAlone ? Reading::ModelAlone : Reading::Checked;
}

/// All that is known of one fit's edges, summarised once so that any view of them is quick.
struct NetworkResult {
    std::vector<Variable> variables;
    std::vector<ScalpRegion> regions;
    EdgeSummary edges;
    std::optional<Stability> stability;
    std::optional<Stability> sensitivity;
    bool partial = false; ///< The fit was stopped early.
    Checking checking = Checking::NotAsked;
    std::vector<LinkCheck> checks; ///< Empty unless checking is done.
    Grid<double> modelProbability;
    bool assumptionsFail =
        false; ///< Some residuals depend on their causes, so the false discovery rate is too hopeful.
    HiddenCauses hidden;
    std::vector<SecondOpinion> opinions;
    int sampleSize = 0;
    std::vector<Edge> required;        ///< By prior knowledge, so they are no finding. Sorted.
    Slopes slopes;                     ///< Empty unless the curves were at hand.
    std::vector<std::string> warnings; ///< What a reader of any figure of it must be told.
    bool inTime = false; ///< Its effects take time, so it may have loops, and there are three networks to choose from.
    NetworkKind kind = NetworkKind::Effects;
    bool fromTrials = false; ///< Its arrows are delays in single trials of EEG, and have spectra.
    std::string scope; ///< The band, window or interval of time that it is shown for, for a title; otherwise empty.

    /// If not, each link stands as the edge from its lower index.
    bool directed() const { return kind != NetworkKind::Between; }
    bool assumes(Edge edge) const;

    /// The probabilities with 0 for the required edges, which have no part in a false discovery rate.
    Grid<double> discoveries() const;

    int variableCount() const { return static_cast<int>(variables.size()); }
    /// The index of the variable with this name, or -1.
    int indexOf(const std::string& name) const;
    /// Whether the probabilities are checked ones, so that an arrow may be unconfirmed.
    bool cautious() const { return checking == Checking::Done || checking == Checking::Pending; }
    /// Whether some evidence confirms this direction.
    bool confirms(Edge edge) const;
    /// Whether it confirms both.
    bool confirmsLoop(Edge pair) const { return confirms(pair) && confirms(reversed(pair)); }
    /// Whether time order added this link and the chains mostly lack it. Every chain is checked by the same test, so
    /// their agreement on it then says nothing.
    bool addedByTimeOrder(Edge pair) const;
    double modelLink(Edge pair) const {
        return modelProbability(pair.from, pair.to) + modelProbability(pair.to, pair.from);
    }
    /// Whether the link joins two electrodes and shows no delay.
    bool conducted(Edge pair) const;
    /// The refits behind a measure; null for probability, or if there are none.
    const Stability* refits(EdgeMeasure measure) const;
    /// Each edge's value of a measure, which must be probability or have refits.
    const Grid<double>& values(EdgeMeasure measure) const;
};

/// Either study may be null or not yet begun. Throws an Error if the fit has no draws. Refits keep only
/// checked probabilities, so the model alone is shown without them.
NetworkResult summariseNetwork(const Fit& fit, const Study* subsets = nullptr, const Study* sensitivity = nullptr,
                               Reading reading = Reading::Checked);

/// The same with the sizes of the effects and the warnings. `curves` are those that were fitted.
NetworkResult summariseNetwork(const NamedFit& named, const CurveSet& curves, Reading reading = Reading::Checked);

/// The same in a view's reading, and of the network that it asks for if the fit has that. Refits are of all effects
/// together, so the other networks are shown without them.
NetworkResult summariseNetwork(const NamedFit& named, const CurveSet& curves, const View& view);

/// "Delayed effects within subjects", for a title; empty for all effects together.
std::string networkTitle(const NetworkResult& result);

/// What a view shows of a result. Its links of uncertain direction lead the likelier way.
struct ShownGraph {
    EdgeMeasure measure = EdgeMeasure::Probability; ///< The view's, or probability if the result lacks that.
    double threshold = 0.5;
    ThresholdedGraph whole;       ///< Everything that passes the threshold.
    std::vector<Edge> arrows;     ///< Those in view, which are fewer when the view is narrowed to one variable.
    std::vector<Edge> undirected; ///< Likewise, and none if the view hides them.
    int narrowedTo = -1;          ///< That variable, or -1.
};

ShownGraph showGraph(const NetworkResult& result, const View& view);

/// The arrows and lines together, sorted. Of a pair that is there both ways, the likelier stays, unless it is a loop.
std::vector<Edge> eachLinkOnce(const NetworkResult& result, const std::vector<Edge>& arrows,
                               const std::vector<Edge>& lines);

/// A row for each arrow in view and then for each line, with their probabilities and errors.
NumberTable shownTable(const NetworkResult& result, const ShownGraph& graph);

/// "probability", "stability" or "sensitivity".
std::string measureName(EdgeMeasure measure);

/// A threshold as a legend states it. It is never rounded up, so that "at least this" stays true.
std::string thresholdText(double threshold);

/// A share as a percentage with one decimal, such as "3.0%".
std::string percentText(double share);

} // namespace flingbn
