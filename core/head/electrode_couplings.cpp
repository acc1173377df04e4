#include "core/dynamics/asymmetry.h"
#include "core/dynamics/constants.h"
#include "core/head/couplings.h"
#include "core/head/directionality.h"
#include "core/model/couplings.h"

namespace flingbn::head {
namespace {

SignalSpectra spectraOf(const CrossSpectra& spectra, int size, std::size_t frequencies) {
    SignalSpectra squares;
    for (int f = 0; f < static_cast<int>(frequencies); ++f) {
        squares.push_back(withUnitPower(squareIn(spectra, f, size)));
    }
    return squares;
}

/// The cross-spectra of just two channels.
SignalSpectra pairIn(const CrossSpectra& spectra, int size, std::size_t frequencies, Edge pair) {
    SignalSpectra squares(frequencies, MatrixXd(2, 2));
    for (int f = 0; f < std::ssize(squares); ++f) {
        const auto at = [&](int row, int column) { return spectra(f, row * size + column); };
        squares[f] << at(pair.from, pair.from), at(pair.from, pair.to), at(pair.to, pair.from), at(pair.to, pair.to);
    }
    return squares;
}

Coupling electrodeCoupling(const CurveSet& curves, const TrialFrame& frame, Edge pair) {
    std::vector<Coherency> whole;
    std::vector<std::vector<Coherency>> windows;
    for (const Subject& subject : curves.subjects()) {
        const TrialMoments& own = *subject.trials.moments;
        const auto coherency = [&](const CrossSpectra& spectra) {
            return plainCoherency(pairIn(spectra, own.dimensions, frame.hertz.size(), pair), {0, 1});
        };
        whole.push_back(coherency(own.spectra));
        windows.emplace_back();
        for (std::size_t w = 0; w < frame.windows.size(); ++w) {
            windows.back().push_back(coherency(own.windows[w].spectra));
        }
    }
    return Directionality(frame.hertz).couplingOf(pair, whole, windows);
}

} // namespace

std::vector<Coupling> electrodeCouplings(const CurveSet& curves, const TrialFrame& frame, std::span<const Edge> given,
                                         const Task& task) {
    std::vector<Coupling> kept;
    for (const Edge pair : given) {
        kept.push_back(electrodeCoupling(curves, frame, pair));
    }
    if (!given.empty()) {
        return kept;
    }
    const int p = curves.subjects().front().trials.moments->dimensions;
    std::vector<Edge> pairs;
    for (int a = 0; a < p; ++a) {
        for (int b = a + 1; b < p; ++b) {
            pairs.push_back({a, b});
        }
    }
    const Directionality directionality(frame.hertz);
    Matrix correlations(static_cast<int>(pairs.size()), curves.subjectCount());
    std::vector<Matrix> pooled(frame.hertz.size(), Matrix(p, p));
    Matrix power(p, p);
    for (int i = 0; i < curves.subjectCount(); ++i) {
        task.check();
        const SignalSpectra own = spectraOf(curves.subjects()[i].trials.moments->spectra, p, pooled.size());
        for (std::size_t f = 0; f < own.size(); ++f) {
            Eigen::Map<MatrixXd>(pooled[f].values().data(), p, p) += own[f];
            Eigen::Map<MatrixXd>(power.values().data(), p, p) += own[f];
        }
        for (int k = 0; k < correlations.rows(); ++k) {
            correlations(k, i) = directionality.correlation(plainCoherency(own, pairs[k]));
        }
    }
    const dynamics::Asymmetry whole(pooled, power);
    dynamics::Asymmetry left = whole;
    std::vector<std::pair<Edge, SubjectMean>> open;
    open.reserve(pairs.size());
    for (int k = 0; k < correlations.rows(); ++k) {
        open.emplace_back(pairs[k], meanOverPersons(correlations.row(k), frame.persons));
    }
    // What stronger couplings explain of a pair is as uncertain as it is large.
    const auto ghostOf = [&](const std::pair<Edge, SubjectMean>& one) {
        return std::abs(one.second.mean) * std::max(0.0, 1 - left.size(one.first) / (whole.size(one.first) + 1e-300));
    };
    const auto unclear = [&](std::pair<Edge, SubjectMean> one) {
        one.second.error = std::hypot(one.second.error, ghostOf(one));
        return std::abs(one.second.z()) < dynamics::clearZ;
    };
    while (std::erase_if(open, unclear), !open.empty()) {
        task.check();
        const auto largest =
            std::ranges::max_element(open, {}, [](const auto& one) { return std::abs(one.second.mean); });
        kept.push_back(electrodeCoupling(curves, frame, largest->first));
        kept.back().ghost = ghostOf(*largest);
        if (left.size(largest->first) > 0) {
            left.explain(largest->first);
        }
        open.erase(largest);
    }
    return kept;
}

} // namespace flingbn::head
