#pragma once

#include "core/numeric/kernels.h"

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace flingbn {

/// A stream of random draws that depends only on a seed and a stream number, whatever the standard library.
class Random {
public:
    explicit Random(std::uint64_t seed, std::uint64_t stream = 0);
    ~Random();

    std::uint64_t bits();
    /// Strictly between 0 and 1.
    double uniform();
    /// One of 0 to count - 1.
    int below(int count);
    double normal();
    /// With scale 1.
    double gamma(double shape);
    double inverseGamma(double shape, double scale) { return scale / gamma(shape); }
    double laplace(double scale);
    /// The Metropolis-Hastings decision. A ratio that is not a number is refused.
    bool accept(double logRatio);
    /// An index drawn with probability proportional to exp(logWeights).
    int choose(std::span<const double> logWeights);
    /// 0 to count - 1 in random order.
    std::vector<int> permutation(int count);

    /// Standard normal draws in the first `width` lanes of each row, and zero in the padding.
    void normals(RowSpan rows, int width) { kernels().normals(rows, width, lanes_); }
    LaneGenerator& lanes() { return lanes_; }

private:
    struct Engine;
    std::unique_ptr<Engine> engine_;
    LaneGenerator lanes_;
};

} // namespace flingbn
