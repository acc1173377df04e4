#pragma once

#include "core/numeric/dense.h"

#include <span>

namespace flingbn {

/// Student's t distributions in some dimension, from nearly Gaussian to very heavy-tailed, all equally likely
/// beforehand. A subject enters through its squared distance d = e' Omega e. Log densities leave out the determinant of
/// Omega and the powers of 2 pi.
class Tails {
public:
    /// With `gaussian` there is one member, the Gaussian itself.
    Tails(int dimension, bool gaussian);

    int count() const { return static_cast<int>(heaviness_.size()); }
    /// One over the degrees of freedom.
    double heaviness(int tail) const { return heaviness_[tail]; }
    double logDensity(int tail, std::span<const double> distances) const;
    /// A subject's expected precision given its distance.
    double weight(int tail, double distance) const {
        return (1 + dimension_ * heaviness_[tail]) / (1 + distance * heaviness_[tail]);
    }

    /// Each member's log density when the distances are rescaled to suit it, and the factors that do so.
    struct Profile {
        Vector logDensities;
        Vector factors;

        int best() const;
    };
    Profile profile(std::span<const double> distances) const;

private:
    int dimension_;
    Vector heaviness_;
    Vector constants_;
};

} // namespace flingbn
