#pragma once

#include "core/head/directionality.h"

// One person's model. With G the patterns of the coupled sources and F(f) antisymmetric and sparse,
//
//     Im S(f) = G F(f) G' + error,    pattern of a source in region r ~ N(0, K_r), up to its scale
//
// Sources that are not coupled add nothing to the imaginary part, however they are mixed. The error is that of
// Whittle's likelihood at the real part.
namespace flingbn::head {

/// What the head model says of a region.
struct RegionPrior {
    MatrixXd precision; ///< The inverse of K.
    double logDeterminant = 0;
    MatrixXd span; ///< The leading patterns, in which a beamformer looks.
};

std::vector<RegionPrior> priorsOf(const TrialMoments& moments);

/// The sources that are coupled, in all people.
struct SourceGraph {
    std::vector<int> regions; ///< Of each source.
    std::vector<Edge> pairs;  ///< Of sources.

    /// -1 if the region has none.
    int sourceIn(int region) const;
};

class OwnPatterns {
public:
    /// Refers to all of its arguments.
    OwnPatterns(const TrialMoments& moments, const std::vector<RegionPrior>& priors, const SourceGraph& graph,
                const Directionality& directionality);

    /// For each pair of regions, the lagged correlation of the two signals whose delays are the largest.
    VectorXd scan(const std::vector<Edge>& regionPairs);
    /// Takes up the patterns that the last scan found for a pair, where the graph has a new source for them.
    void adopt(Edge regionPair);
    /// Climbs to the posterior mode of the patterns.
    void refine();
    /// For each region, the log density that it gives a source's pattern.
    VectorXd logDensities(int source) const;
    /// The cross-spectra of some sources, each blind to all the others, in all trials or in one window of them.
    SignalSpectra sourceSpectra(const std::vector<int>& sources, int window = -1) const;

private:
    MatrixXd filtersAt(Eigen::Index frequency) const;
    MatrixXd couplingsAt(Eigen::Index frequency) const;
    std::array<VectorXd, 2> strongestSignals(Edge regionPair) const;
    void lookInRegions();

    const TrialMoments& moments_;
    const std::vector<RegionPrior>& priors_;
    const SourceGraph& graph_;
    const Directionality& directionality_;
    std::vector<MatrixXd> precisions_;           ///< P, the inverse of the real part, at each frequency.
    std::vector<MatrixXd> weighted_;             ///< P Im(S) P
    MatrixXd patterns_;                          ///< G
    MatrixXd spans_;                             ///< Of the last scan: each region's patterns, side by side,
    std::vector<Eigen::MatrixXf> regionSpectra_; ///< and the cross-spectra of their signals.
};

} // namespace flingbn::head
