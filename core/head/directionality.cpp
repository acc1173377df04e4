#include "core/head/directionality.h"

#include "core/model/couplings.h"

#include <numbers>

namespace flingbn::head {
namespace {

/// Lags of up to 80 ms, which spans the delays between parts of the cortex. The signals' bandwidth gives an independent
/// value at every second one.
constexpr double lagStep = 0.005;
constexpr int lagCount = 16;
constexpr double delayPrecision = 0.001;

} // namespace

Coherency plainCoherency(const SignalSpectra& spectra, Edge edge) {
    Coherency coherency(spectra.size(), 2);
    for (Eigen::Index f = 0; f < coherency.rows(); ++f) {
        const MatrixXd& both = spectra[f];
        const double scale = 0.5 / std::sqrt(std::abs(both(edge.to, edge.to) * both(edge.from, edge.from)) + 1e-100);
        coherency(f, 0) = scale * (both(edge.to, edge.from) + both(edge.from, edge.to));
        coherency(f, 1) = scale * (both(edge.to, edge.from) - both(edge.from, edge.to));
    }
    return coherency;
}

// The Hermitian matrix A + iB has the inverse that the real matrix [A -B; B A] has.
Coherency partialCoherency(const SignalSpectra& spectra, Edge edge) {
    SignalSpectra inverses;
    for (const MatrixXd& both : spectra) {
        const Eigen::Index size = both.rows();
        MatrixXd doubled(2 * size, 2 * size);
        doubled << realPart(both), -imaginaryPart(both), imaginaryPart(both), realPart(both);
        doubled.diagonal() = doubled.diagonal().cwiseAbs() * (1 + 1e-4) + VectorXd::Constant(2 * size, 1e-30);
        const MatrixXd left = doubled.llt().solve(MatrixXd::Identity(2 * size, size));
        inverses.emplace_back(left.topRows(size) + left.bottomRows(size));
    }
    return -plainCoherency(inverses, edge);
}

Directionality::Directionality(const std::vector<double>& hertz)
    : turns_(2 * std::numbers::pi * Eigen::Map<const VectorXd>(hertz.data(), std::ssize(hertz))) {
    const MatrixXd angles = turns_ * VectorXd::LinSpaced(lagCount, lagStep, lagCount * lagStep).transpose();
    const double divisor = std::numbers::sqrt2 * static_cast<double>(hertz.size());
    cosines_ = angles.array().cos() / divisor;
    sines_ = angles.array().sin() / divisor;
}

// With e and o the even and the odd part of the correlation, the gain is 4 e'o. Each factor takes half.
VectorXd Directionality::spectrum(const Coherency& coherency) const {
    const VectorXd even = cosines_.transpose() * coherency.col(0);
    const VectorXd odd = -sines_.transpose() * coherency.col(1);
    return 2 * (coherency.col(0).cwiseProduct(cosines_ * odd) - coherency.col(1).cwiseProduct(sines_ * even));
}

double Directionality::correlation(const Coherency& coherency) const {
    return correlationOfGain(spectrum(coherency).sum());
}

double Directionality::delayOf(const std::vector<Coherency>& whole, double sign) const {
    std::pair<double, double> best = {-HUGE_VAL, 0};
    for (int k = 1; k * delayPrecision <= lagCount * lagStep; ++k) {
        const VectorXd cosine = (turns_ * k * delayPrecision).array().cos();
        const VectorXd sine = (turns_ * k * delayPrecision).array().sin();
        double gain = 0;
        for (const Coherency& own : whole) {
            gain -= sign * cosine.dot(own.col(0)) * sine.dot(own.col(1));
        }
        best = std::max(best, {gain, k * delayPrecision});
    }
    return best.second;
}

Coupling Directionality::couplingOf(Edge edge, const std::vector<Coherency>& whole,
                                    const std::vector<std::vector<Coherency>>& windows) const {
    double sum = 0;
    for (const Coherency& own : whole) {
        sum += correlation(own);
    }
    const double sign = sum < 0 ? -1 : 1;
    const auto subjects = static_cast<int>(whole.size());
    Coupling coupling{.edge = sum < 0 ? reversed(edge) : edge,
                      .delay = delayOf(whole, sign),
                      .spectra = {subjects, static_cast<int>(frequencies())},
                      .windows = {subjects, static_cast<int>(windows.front().size())}};
    for (int i = 0; i < subjects; ++i) {
        Eigen::Map<Eigen::VectorXf>(&coupling.spectra(i, 0), frequencies()) = (sign * spectrum(whole[i])).cast<float>();
        for (int w = 0; w < coupling.windows.columns(); ++w) {
            coupling.windows(i, w) = static_cast<float>(sign * spectrum(windows[i][w]).sum());
        }
    }
    return coupling;
}

} // namespace flingbn::head
