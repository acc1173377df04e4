#include "core/head/sphere.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace flingbn::head {
namespace {

/// As shares of the scalp's radius.
constexpr double brainRadius = 0.87;
constexpr double skullRadius = 0.92;
constexpr double outermostDipole = 0.85;
constexpr double conductivity = 0.33; ///< Of brain and scalp, in siemens per metre.
constexpr double skullRatio = 1.0 / 40;
constexpr int seriesTerms = 60;

/// How much of a homogeneous sphere's nth harmonic the skull lets through.
double transmission(double n) {
    const double mixed = (n + 1) * skullRatio + n;
    const double power = 2 * n + 1;
    const double divisor = mixed * (n * skullRatio / (n + 1) + 1) +
                           (1 - skullRatio) * mixed * (std::pow(brainRadius, power) - std::pow(skullRadius, power)) -
                           n * (1 - skullRatio) * (1 - skullRatio) * std::pow(brainRadius / skullRadius, power);
    return skullRatio * power * power / (divisor * (n + 1));
}

} // namespace

double distance(const Point& a, const Point& b) {
    return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

Position onSphere(const Position& standard) {
    const double polar = std::acos(std::clamp(standard.z, -1.0, 1.0)) * 90 / 72;
    const double azimuth = std::atan2(standard.y, standard.x);
    return {std::sin(polar) * std::cos(azimuth), std::sin(polar) * std::sin(azimuth), std::cos(polar)};
}

Matrix leadField(std::span<const Position> electrodes, const Point& dipole) {
    const double length = distance(dipole, sphereCentre);
    Point radial = {0, 0, 1};
    for (int axis = 0; axis < 3 && length > 0; ++axis) {
        radial[axis] = (dipole[axis] - sphereCentre[axis]) / length;
    }
    Vector weights(seriesTerms + 1);
    for (int n = 1; n <= seriesTerms; ++n) {
        weights[n] = transmission(n) * (2.0 * n + 1) / n *
                     std::pow(std::min(length / scalpRadius, outermostDipole), n - 1) /
                     (4 * std::numbers::pi * conductivity * std::pow(scalpRadius / 1000, 2));
    }
    Matrix field(static_cast<int>(electrodes.size()), 3);
    for (int e = 0; e < field.rows(); ++e) {
        const Point towards = {electrodes[e].x, electrodes[e].y, electrodes[e].z};
        const double cosine = dot(towards, radial);
        std::array<double, 2> legendre = {1, cosine}; // Of the degrees n - 1 and n, as the next.
        std::array<double, 2> slope = {0, 1};
        for (int n = 1; n <= seriesTerms; ++n) {
            addScaled(field.row(e), weights[n] * (n * legendre[1] - slope[1] * cosine), radial);
            addScaled(field.row(e), weights[n] * slope[1], towards);
            slope = {slope[1], slope[0] + (2 * n + 1) * legendre[1]};
            legendre = {legendre[1], ((2 * n + 1) * cosine * legendre[1] - n * legendre[0]) / (n + 1)};
        }
    }
    return field;
}

} // namespace flingbn::head
