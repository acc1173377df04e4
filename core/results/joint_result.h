#pragma once

#include "core/results/network_result.h"
#include "core/results/pair_table.h"

namespace flingbn {

/// All that is known of one fit of all subjects whose effects may differ.
struct JointResult {
    Contrast contrast;
    std::string nameA; ///< The groups' names, or "low age" and "high age".
    std::string nameB;
    std::string changeName; ///< "task − rest", "For each unit of age"
    bool paired = false;
    NetworkResult shared;
    std::vector<Difference> differences; ///< Sorted by edge, and with slopes in the variables' own units.
    std::vector<Subject> subjects;
    std::vector<double> scores; ///< Each subject's, if the contrast has a score; not a number where it is unknown.

    /// Null if the edge was not compared.
    const Difference* of(Edge edge) const;
};

/// Whether the fit has ended, and was asked how effects differ.
bool isJoint(const Fit& fit);

/// The joint fit of the two groups that a comparison has fitted apart, finished or not. Null if there is none.
const NamedFit* jointFitOf(const Analysis& analysis, const Comparison& compared);

/// The current fit if it is joint, or else the current comparison's joint fit if that has ended. Null if neither.
const NamedFit* jointFitInView(const Analysis& analysis);

JointResult summariseJoint(const NamedFit& named, const CurveSet& curves);

/// The differences that pass a view's threshold, or keep within its false discovery rate.
struct ShownDifferences {
    double threshold = 0.5;
    double expectedFalseRate = 0;
    Grid<double> chances; ///< What the threshold is held against, for each arrow or for the link that it stands for.
    /// The most probable first. A link that passes while neither of its arrows does stands once.
    std::vector<const Difference*> listed;

    bool isLink(const Difference& one) const { return one.probability < threshold; }
    double chanceOf(const Difference& one) const { return isLink(one) ? one.linkProbability : one.probability; }
};

/// It points into the result.
ShownDifferences showDifferences(const JointResult& result, const View& view);

/// Whether the effect is the larger one in the second group, or grows with the score.
bool strongerInSecond(const Difference& one);

/// For a paper: "Of the effects, 2 differed between ...".
std::string resultsSentence(const JointResult& result, const ShownDifferences& shown);
std::string differenceSentence(const JointResult& result, const Difference& one);

/// Adds the joint fit's columns to differences.csv.
void addJointColumns(PairTable& table, const JointResult& result);
NumberTable shownTable(const JointResult& result, const ShownDifferences& shown);
/// A row for each subject, and a column for each edge that is likely or likely to differ.
NumberTable ownEffectsTable(const JointResult& result);

} // namespace flingbn
