#include "core/sampler/updates.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

/// A Gaussian that stands in for a density exp(-v' precision v / 2 + linear' v) on the unit sphere.
struct SphereProposal {
    Matrix precision;
    Vector linear;
    Cholesky factor;
    Vector mean;
};

// Adding a multiple of the identity to the precision changes nothing on the sphere. Newton's method finds the multiple
// that puts the Gaussian's mean there, so that normalising its draws distorts them least.
std::optional<SphereProposal> proposalFor(Matrix precision, const Vector& linear) {
    std::optional<SphereProposal> proposal;
    for (int step = 0; step < 4; ++step) {
        std::optional<Cholesky> factor = Cholesky::of(precision);
        if (!factor) {
            break;
        }
        const Vector mean = factor->solve(linear);
        const double length = std::sqrt(dot(mean, mean));
        const double spread = dot(mean, factor->solve(mean));
        proposal = {precision, linear, std::move(*factor), mean};
        if (std::pow((length - 1) * length, 2) <= spread) {
            break;
        }
        for (int i = 0; i < precision.rows(); ++i) {
            precision(i, i) += std::max(length - 1, -0.5) * length * length / spread;
        }
    }
    return proposal;
}

// The target is extended by a radius r ~ N(b / a, 1 / a), with a = v' precision v and b = linear' v. The point r v is
// then proposed from the Gaussian, and this is the log of the target's density over the proposal's.
double logWeight(const SphereProposal& proposal, const Vector& direction, double radius) {
    const double a = dot(direction, proposal.precision * direction);
    const double b = dot(direction, proposal.linear);
    return 0.5 * std::log(a) - 0.5 * (a - b) * (a - b) / a - (direction.size() - 1.0) * std::log(radius);
}

Vector drawOnSphere(const SphereProposal& proposal, Vector current, Random& random) {
    const double a = dot(current, proposal.precision * current);
    const double radius = dot(current, proposal.linear) / a + random.normal() / std::sqrt(a);
    Vector point(current.size());
    std::ranges::generate(point, [&] { return random.normal(); });
    point = proposal.factor.solveUpper(std::move(point));
    addScaled(point, 1, proposal.mean);
    const double length = std::sqrt(dot(point, point));
    std::ranges::for_each(point, [=](double& value) { value /= length; });
    const bool accepted =
        radius > 0 && random.accept(logWeight(proposal, point, length) - logWeight(proposal, current, radius));
    return accepted ? point : current;
}

Matrix withoutRow(const Matrix& matrix, int row) {
    Matrix rest = topRows(matrix, matrix.rows() - 1);
    if (row < rest.rows()) {
        std::ranges::copy(matrix.row(rest.rows()), rest.row(row).begin());
    }
    return rest;
}

} // namespace

// Given the others, a function has a Gaussian density restricted to the unit vectors orthogonal to them.
void updateBasis(const Model& model, ChainState& state, Random& random) {
    BasisEquations equations(model.curves, model.components);
    for (int j = 0; j < model.measuredCount(); ++j) {
        equations.add(j, 1 / state.nodes[j].noiseVariance, state.nodes[j].scores);
    }
    for (int k = 0; k < model.components; ++k) {
        auto [precision, linear] = equations.of(k, state.basis);
        for (int mode = 0; mode < precision.rows(); ++mode) {
            precision(mode, mode) += state.smoothing[k] * model.curves.roughness[mode];
        }
        const Matrix free = orthogonalComplement(withoutRow(state.basis, k));
        if (const auto proposal = proposalFor(sandwich(free, precision), free * linear)) {
            const Vector drawn = drawOnSphere(*proposal, free * state.basis.row(k), random);
            std::ranges::copy(transposed(free) * drawn, state.basis.row(k).begin());
        }
    }
    state.projected.project(model.curves, state.basis);
}

} // namespace flingbn
