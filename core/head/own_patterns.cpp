#include "core/head/own_patterns.h"

namespace flingbn::head {
namespace {

/// Three orientations, and one more for where in the region the source lies.
constexpr Eigen::Index spanSize = 4;
constexpr int climbingRounds = 6;

VectorXd leadingVector(const MatrixXd& symmetric) {
    return Eigen::SelfAdjointEigenSolver<MatrixXd>(symmetric).eigenvectors().rightCols(1);
}

/// The inverse of a Gram matrix whose vectors may nearly coincide.
MatrixXd ridgeInverse(MatrixXd gram, double ridge) {
    gram.diagonal() *= 1 + ridge;
    gram.diagonal().array() += 1e-12;
    return gram.llt().solve(MatrixXd::Identity(gram.rows(), gram.rows()));
}

} // namespace

std::vector<RegionPrior> priorsOf(const TrialMoments& moments) {
    const int size = moments.dimensions;
    MatrixXd mean = MatrixXd::Zero(size, size);
    for (int r = 0; r < moments.patterns.rows(); ++r) {
        mean += squareIn(moments.patterns, r, size) / moments.patterns.rows();
    }
    std::vector<RegionPrior> priors;
    for (int r = 0; r < moments.patterns.rows(); ++r) {
        const MatrixXd own = squareIn(moments.patterns, r, size);
        const Eigen::LLT<MatrixXd> root(withMisfit(own, mean));
        priors.push_back({root.solve(MatrixXd::Identity(size, size)),
                          2 * root.matrixLLT().diagonal().array().log().sum(),
                          Eigen::SelfAdjointEigenSolver<MatrixXd>(own).eigenvectors().rightCols(spanSize)});
    }
    return priors;
}

int SourceGraph::sourceIn(int region) const {
    const auto found = std::ranges::find(regions, region);
    return found == regions.end() ? -1 : static_cast<int>(found - regions.begin());
}

OwnPatterns::OwnPatterns(const TrialMoments& moments, const std::vector<RegionPrior>& priors, const SourceGraph& graph,
                         const Directionality& directionality)
    : moments_(moments), priors_(priors), graph_(graph), directionality_(directionality),
      patterns_(moments.dimensions, 0) {
    for (int f = 0; f < directionality.frequencies(); ++f) {
        const MatrixXd both = withUnitPower(squareIn(moments.spectra, f, moments.dimensions));
        const MatrixXd& precision = precisions_.emplace_back(precisionOf(both));
        weighted_.emplace_back(precision * imaginaryPart(both) * precision);
    }
}

// P G (G'PG)^-1 passes each source with a gain of 1, and the others not at all.
MatrixXd OwnPatterns::filtersAt(Eigen::Index frequency) const {
    const MatrixXd pulled = precisions_[frequency] * patterns_;
    return pulled * ridgeInverse(patterns_.transpose() * pulled, 1e-3);
}

void OwnPatterns::lookInRegions() {
    std::vector<MatrixXd> filters;
    std::vector<MatrixXd> blind; // P, without what lies along the sources' patterns.
    MatrixXd mean = MatrixXd::Zero(moments_.dimensions, moments_.dimensions);
    for (Eigen::Index f = 0; f < directionality_.frequencies(); ++f) {
        const MatrixXd& own = filters.emplace_back(filtersAt(f));
        mean += blind.emplace_back(precisions_[f] - own * (patterns_.transpose() * precisions_[f]));
    }
    spans_.resize(moments_.dimensions, spanSize * std::ssize(priors_));
    for (Eigen::Index r = 0; r < std::ssize(priors_); ++r) {
        const MatrixXd& span = priors_[r].span;
        const MatrixXd gram = span.transpose() * mean * span + 1e-6 * MatrixXd::Identity(spanSize, spanSize);
        spans_.middleCols(r * spanSize, spanSize) = gram.llt().matrixL().solve(span.transpose()).transpose();
    }
    regionSpectra_.clear();
    for (int f = 0; f < directionality_.frequencies(); ++f) {
        MatrixXd all = blind[f] * spans_;
        for (Eigen::Index source = 0; source < patterns_.cols(); ++source) {
            all.middleCols(graph_.regions[source] * spanSize, spanSize).setZero();
            all.col(graph_.regions[source] * spanSize) = filters[f].col(source);
        }
        const MatrixXd both = withUnitPower(squareIn(moments_.spectra, f, moments_.dimensions));
        regionSpectra_.emplace_back((all.transpose() * both * all).cast<float>());
    }
}

// The best fit of rank one to the odd parts of the two regions' lagged correlations.
std::array<VectorXd, 2> OwnPatterns::strongestSignals(Edge regionPair) const {
    const Eigen::Index a = regionPair.from * spanSize;
    const Eigen::Index b = regionPair.to * spanSize;
    MatrixXd imaginary(spanSize * spanSize, directionality_.frequencies());
    for (Eigen::Index f = 0; f < imaginary.cols(); ++f) {
        const auto block = [&](Eigen::Index row, Eigen::Index column) {
            return regionSpectra_[f].block<spanSize, spanSize>(row, column).cast<double>();
        };
        imaginary.col(f) = ((block(a, b) - block(b, a).transpose()) /
                            std::sqrt(std::abs(block(a, a).trace() * block(b, b).trace()) + 1e-100))
                               .reshaped();
    }
    const MatrixXd byLag = imaginary * directionality_.sines();
    const MatrixXd sideBySide = byLag.reshaped(spanSize, spanSize * byLag.cols());
    const VectorXd first = leadingVector(sideBySide * sideBySide.transpose());
    const VectorXd along = sideBySide.transpose() * first;
    const MatrixXd rest = along.reshaped(spanSize, byLag.cols());
    return {first, leadingVector(rest * rest.transpose())};
}

VectorXd OwnPatterns::scan(const std::vector<Edge>& regionPairs) {
    lookInRegions();
    VectorXd correlations(regionPairs.size());
    SignalSpectra spectra(directionality_.frequencies(), MatrixXd(2, 2));
    for (Eigen::Index k = 0; k < correlations.size(); ++k) {
        const std::array<VectorXd, 2> signals = strongestSignals(regionPairs[k]);
        const std::array<Eigen::Index, 2> first = {regionPairs[k].from * spanSize, regionPairs[k].to * spanSize};
        for (std::size_t f = 0; f < spectra.size(); ++f) {
            for (const int cell : {0, 1, 2, 3}) {
                const Eigen::Matrix4d block =
                    regionSpectra_[f].block<spanSize, spanSize>(first[cell / 2], first[cell % 2]).cast<double>();
                spectra[f](cell / 2, cell % 2) = signals[cell / 2].dot(block * signals[cell % 2].head<spanSize>());
            }
        }
        correlations[k] = directionality_.correlation(plainCoherency(spectra, {0, 1}));
    }
    return correlations;
}

void OwnPatterns::adopt(Edge regionPair) {
    const std::array<VectorXd, 2> signals = strongestSignals(regionPair);
    for (Eigen::Index source = patterns_.cols(); source < std::ssize(graph_.regions); ++source) {
        const int region = graph_.regions[source];
        patterns_.conservativeResize(Eigen::NoChange, source + 1);
        patterns_.col(source) =
            (spans_.middleCols(region * spanSize, spanSize) * signals[region == regionPair.from ? 0 : 1]).normalized();
    }
}

// F by generalised least squares, given G.
MatrixXd OwnPatterns::couplingsAt(Eigen::Index frequency) const {
    const MatrixXd gram = patterns_.transpose() * precisions_[frequency] * patterns_;
    const MatrixXd seen = patterns_.transpose() * weighted_[frequency] * patterns_;
    const Eigen::Index count = std::ssize(graph_.pairs);
    MatrixXd normal(count, count);
    VectorXd linear(count);
    for (Eigen::Index k = 0; k < count; ++k) {
        const auto [a, b] = graph_.pairs[k];
        linear[k] = seen(b, a);
        for (Eigen::Index l = 0; l < count; ++l) {
            const auto [c, d] = graph_.pairs[l];
            normal(k, l) = gram(a, c) * gram(b, d) - gram(a, d) * gram(b, c);
        }
    }
    const VectorXd sizes = ridgeInverse(normal, 1e-2) * linear;
    MatrixXd couplings = MatrixXd::Zero(patterns_.cols(), patterns_.cols());
    for (Eigen::Index k = 0; k < count; ++k) {
        couplings(graph_.pairs[k].to, graph_.pairs[k].from) = sizes[k];
    }
    return couplings - couplings.transpose();
}

// Alternating least squares. The prior of a pattern's direction is the angular central Gaussian.
void OwnPatterns::refine() {
    const double information = 2 * moments_.pieces;
    const auto size = static_cast<double>(moments_.dimensions);
    std::vector<MatrixXd> couplings(precisions_.size());
    for (int round = 0; round < climbingRounds; ++round) {
        for (Eigen::Index f = 0; f < std::ssize(couplings); ++f) {
            couplings[f] = couplingsAt(f);
        }
        for (Eigen::Index source = 0; source < patterns_.cols(); ++source) {
            const VectorXd pattern = patterns_.col(source);
            MatrixXd curvature = MatrixXd::Zero(moments_.dimensions, moments_.dimensions);
            VectorXd slope = VectorXd::Zero(moments_.dimensions);
            for (std::size_t f = 0; f < couplings.size(); ++f) {
                const VectorXd partner = patterns_ * couplings[f].col(source);
                const VectorXd pulled = precisions_[f] * partner;
                curvature += partner.dot(pulled) * precisions_[f];
                curvature.noalias() -= pulled * pulled.transpose();
                const VectorXd fitted = patterns_ * (couplings[f] * (patterns_.transpose() * pulled));
                slope += precisions_[f] * fitted - weighted_[f] * partner;
            }
            const MatrixXd& prior = priors_[graph_.regions[source]].precision;
            const MatrixXd normal = information * curvature + size / pattern.dot(prior * pattern) * prior;
            patterns_.col(source) = normal.llt().solve(information * (slope + curvature * pattern) + size * pattern);
        }
        patterns_.colwise().normalize();
    }
}

VectorXd OwnPatterns::logDensities(int source) const {
    VectorXd densities(priors_.size());
    for (Eigen::Index r = 0; r < densities.size(); ++r) {
        const double form = patterns_.col(source).dot(priors_[r].precision * patterns_.col(source));
        densities[r] = -0.5 * (moments_.dimensions * std::log(form) + priors_[r].logDeterminant);
    }
    return densities;
}

SignalSpectra OwnPatterns::sourceSpectra(const std::vector<int>& sources, int window) const {
    const CrossSpectra& spectra = window < 0 ? moments_.spectra : moments_.windows[window].spectra;
    SignalSpectra result;
    for (int f = 0; f < directionality_.frequencies(); ++f) {
        const MatrixXd filters = filtersAt(f)(Eigen::seqN(0, moments_.dimensions), sources);
        result.emplace_back(filters.transpose() * withUnitPower(squareIn(spectra, f, moments_.dimensions)) * filters);
    }
    return result;
}

} // namespace flingbn::head
