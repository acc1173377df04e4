#pragma once

#include "core/base/grid.h"

#include <array>
#include <span>

namespace flingbn {

/// Cubic B-splines with evenly spaced knots on [0, 1].
class Splines {
public:
    /// At most this many splines are not zero at any time.
    static constexpr int order = 4;

    /// Splines first to first + 3 at one time.
    struct Local {
        int first = 0;
        std::array<double, order> values = {};
    };

    /// At least four.
    explicit Splines(int count) : count_(count) {}

    int count() const { return count_; }
    Local at(double time) const { return derivativeAt(time, 0); }

    template <typename Number>
    double evaluate(std::span<Number> coefficients, double time) const {
        const Local local = at(time);
        double sum = 0;
        for (int i = 0; i < order; ++i) {
            sum += local.values[i] * coefficients[local.first + i];
        }
        return sum;
    }

    /// The weighted sum of b b' over evenly spaced times from 0 to 1, one for each weight: the paper's J.
    Grid<double> gram(std::span<const double> weights) const;
    /// The integral of b'' b''': the paper's Omega.
    Grid<double> roughness() const;

private:
    Local derivativeAt(double time, int derivative) const;
    double knot(int index) const;

    int count_;
};

} // namespace flingbn
