#include "core/model/free/joint_regression.h"

#include "core/model/free/terms.h"
#include "core/numeric/distributions.h"
#include "core/numeric/log_product.h"

#include <cmath>

// With X the parents' scores, Y the node's and W the weights, everything follows from the Cholesky factor of
// [X Y]' W [X Y] plus each variable's T on the diagonal. Its last K rows give S, the residual cross-products plus T.
namespace flingbn {

JointRegression::JointRegression(const Model& model, const ChainState& state)
    : model_(model), state_(state), components_(model.components), cache_(1, components_ * components_),
      scales_(model.nodeCount()) {}

void JointRegression::prepare(Member& member, int node) {
    const Node& source = state_.nodes[node];
    member.weighted.reshape(components_, model_.subjectCount());
    for (int k = 0; k < components_; ++k) {
        kernels().multiply(member.weighted.span(k), Store::Replace, source.scores.view(k), weights_);
    }
    // Many families ask for it between two changes.
    auto& [scale, logScale] = scales_[node];
    if (scale != source.dispersion.priorScale) {
        scale = source.dispersion.priorScale;
        logScale = logDeterminant(scale);
    }
    member.logScale = logScale;
}

void JointRegression::reset(int node, const Rows& weights) {
    node_ = node;
    weights_ = weights;
    cache_.clear();
    prepared_ = 0;
    slots_.clear();
    selected_ = false;
    prepare(own_, node);
    ownProducts_ = crossProducts(own_.weighted, state_.nodes[node].scores);
    ownProducts_ += state_.nodes[node].dispersion.priorScale;
}

// The diagonal is raised a little. Variables that copy each other would make the system singular, and with hardly more
// subjects than components a variance could sink until its inverse overflowed. The scores are standardised.
void JointRegression::place(int row, int column, const double* block) {
    for (int k = 0; k < components_; ++k) {
        double* entries = &factor_(row * components_ + k, column * components_);
        std::copy_n(block + k * components_, components_, entries);
        entries[k] += row == column ? 1e-11 * entries[k] + 1e-8 * model_.subjectCount() : 0;
    }
}

double JointRegression::freedom() const {
    return priorFreedom(components_, static_cast<int>(slots_.size())) + model_.subjectCount();
}

double JointRegression::select(const Parents& parents, double /*needed*/) {
    const std::vector<int> slots = cache_.slotsOf(parents);
    if (selected_ && slots == slots_) {
        return logEvidence_;
    }
    const int count = static_cast<int>(slots.size());
    const int size = count * components_;
    if (factor_.rows() < size + components_) {
        factor_ = Matrix(size + 2 * components_, size + 2 * components_);
        slots_.clear();
    }
    // Rows shared with the last set are not factored again.
    const int kept = static_cast<int>(std::ranges::mismatch(slots, slots_).in1 - slots.begin());
    slots_ = slots;
    selected_ = true;
    for (; count > 0 && prepared_ <= slots_.back(); ++prepared_) {
        members_.resize(std::max<std::size_t>(members_.size(), prepared_ + 1));
        prepare(members_[prepared_], cache_.parent(prepared_).node);
    }
    double parentScales = 0;
    for (int a = 0; a < count; ++a) {
        const Member& member = members_[slots_[a]];
        const Node& parent = state_.nodes[cache_.parent(slots_[a]).node];
        parentScales += member.logScale;
        for (int b = 0; a >= kept && b <= a; ++b) {
            place(a, b, cache_.block(slots_[a], slots_[b], [&](Rows& block) {
                kernels().cross(parent.scores, members_[slots_[b]].weighted, block[0]);
                const std::span<const double> scale = parent.dispersion.priorScale.values();
                addScaled({block[0], scale.size()}, a == b ? 1 : 0, scale);
            })[0]);
        }
        place(count, a, cache_.block(slots_[a], BlockCache::response, [&](Rows& block) {
            kernels().cross(own_.weighted, parent.scores, block[0]);
        })[0]);
    }
    place(count, count, ownProducts_.values().data());
    kernels().factorDense(&factor_(0, 0), factor_.columns(), kept * components_, size + components_);

    LogProduct causes;
    LogProduct residuals;
    for (int i = 0; i < size + components_; ++i) {
        (i < size ? causes : residuals).multiply(factor_(i, i));
    }
    while (std::ssize(gammaTerms_) <= count) {
        const double prior = priorFreedom(components_, static_cast<int>(gammaTerms_.size()));
        gammaTerms_.push_back(logGamma(0.5 * (prior + model_.subjectCount()), components_) -
                              logGamma(0.5 * prior, components_));
    }
    return logEvidence_ = components_ * (0.5 * parentScales + causes.value()) +
                          0.5 * priorFreedom(components_, count) * own_.logScale + freedom() * residuals.value() +
                          gammaTerms_[count];
}

Matrix JointRegression::residualProducts() const {
    const int size = components_ * static_cast<int>(slots_.size());
    Matrix root(components_, components_);
    for (int k = 0; k < components_; ++k) {
        std::copy_n(&factor_(size + k, size), k, &root(k, 0));
        root(k, k) = 1 / factor_(size + k, size + k);
    }
    return root * transposed(root);
}

// Adds the solved cross-products to the offsets, and substitutes backwards.
Matrix JointRegression::effectsFrom(const Matrix& offsets) const {
    const int size = offsets.columns();
    Rows solved(size, components_);
    for (int k = 0; k < components_; ++k) {
        for (int i = 0; i < size; ++i) {
            solved[i][k] = offsets(k, i) + factor_(size + k, i);
        }
    }
    kernels().solveDenseUpper(&factor_(0, 0), factor_.columns(), solved);
    Matrix effects(components_, size);
    for (int k = 0; k < components_; ++k) {
        for (int i = 0; i < size; ++i) {
            effects(k, i) = solved[i][k];
        }
    }
    return effects;
}

JointRegression::Parameters JointRegression::mean() const {
    return {effectsFrom(Matrix(components_, components_ * static_cast<int>(slots_.size()))),
            freedom() * inverse(residualProducts())};
}

// Omega ~ Wishart(freedom, rate S), and given that the effects are matrix normal.
JointRegression::Parameters JointRegression::draw(Random& random) const {
    Matrix shape = drawWishart(freedom(), residualProducts(), random);
    Matrix offsets(components_, components_ * static_cast<int>(slots_.size()));
    if (const int count = static_cast<int>(offsets.values().size()); count > 0) {
        Rows normals(1, count);
        random.normals(normals, count);
        std::copy_n(normals[0], count, offsets.values().begin());
        offsets = crossProduct(inverseRoot(shape), offsets);
    }
    return {effectsFrom(offsets), std::move(shape)};
}

void JointRegression::adopt(ChainState& state, Random& random) {
    Parameters drawn = draw(random);
    state.setFamily(node_, parents(), std::move(drawn.effects));
    state.nodes[node_].dispersion.shape = std::move(drawn.shape);
}

} // namespace flingbn
