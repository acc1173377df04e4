#pragma once

#include "core/head/spectra.h"
#include "core/model/dynamic_fit.h"

// Non-parametric directionality (Halliday 2015). Two signals' coherency is the spectrum of their correlation once each
// is whitened. The gain is its sum of squares where the first leads, less that where it lags. Mixing leaves the
// correlation even in the lag, and reversing time only flips the gain's sign, so neither can make one.
namespace flingbn::head {

/// A row for each frequency: the real and the imaginary part, of the later signal with the earlier.
using Coherency = MatrixXd;

/// One frequency's cross-spectra of some signals, as CrossSpectra holds them.
using SignalSpectra = std::vector<MatrixXd>;

/// Given all the other signals.
Coherency partialCoherency(const SignalSpectra& spectra, Edge edge);
Coherency plainCoherency(const SignalSpectra& spectra, Edge edge);

class Directionality {
public:
    explicit Directionality(const std::vector<double>& hertz);

    Eigen::Index frequencies() const { return cosines_.rows(); }
    /// [frequency, lag]: it takes an imaginary part to the odd part of the correlation.
    const MatrixXd& sines() const { return sines_; }

    /// The gain's part at each frequency.
    VectorXd spectrum(const Coherency& coherency) const;
    /// The lagged correlation that goes with the gain.
    double correlation(const Coherency& coherency) const;

    /// A coupling with each subject's gains, turned the way that they lead on average. There is a coherency for each
    /// subject, and in `windows` a list of them.
    Coupling couplingOf(Edge edge, const std::vector<Coherency>& whole,
                        const std::vector<std::vector<Coherency>>& windows) const;

private:
    double delayOf(const std::vector<Coherency>& whole, double sign) const;

    VectorXd turns_;
    MatrixXd cosines_;
    MatrixXd sines_;
};

} // namespace flingbn::head
