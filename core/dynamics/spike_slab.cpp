#include "core/dynamics/spike_slab.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace flingbn::dynamics {

SpikeSlabSampler::SpikeSlabSampler(const SpikeSlabModel& model, bool directed, Random& random)
    : model_(model), free_(model.unlisted), turns_(directed ? 2 : 1), coefficients_(model.mean),
      pull_(model.mean.size()) {
    std::map<std::pair<int, int>, Group> groups;
    for (int k = 0; k < std::ssize(model.terms); ++k) {
        const Term& term = model.terms[k];
        const bool open = term.rule == Term::Rule::Free;
        const bool present = open ? random.uniform() < 0.5 : term.rule == Term::Rule::Present;
        states_.push_back(present ? 1 + random.below(static_cast<int>(model.slabs.size())) : 0);
        free_ += open ? 1 : 0;
        present_ += open && present ? 1 : 0;
        for (Group* group : {&groups[{0, term.edge.to}], &groups[{directed ? 1 : 0, term.edge.from}]}) {
            group->terms.push_back(k);
            for (int c = 0; c < model.width; ++c) {
                group->indices.push_back(k * model.width + c);
            }
        }
    }
    for (auto& [place, group] : groups) {
        group.turn = place.first;
        group.precision = selected(model.precision, group.indices);
        groups_.push_back(std::move(group));
    }
}

double SpikeSlabSampler::priorPrecision(int term, int state) const {
    const Term& own = model_.terms[term];
    return own.rule == Term::Rule::Flat ? 0 : model_.width / (own.spike + (state > 0 ? model_.slabs[state - 1] : 0));
}

double SpikeSlabSampler::gain(int term) const {
    const auto own = std::span(coefficients_).subspan(static_cast<std::size_t>(term) * model_.width, model_.width);
    return dot(own, own);
}

double SpikeSlabSampler::logDensity() const {
    double sum = -0.5 * (dot(pull_, model_.mean) - dot(pull_, coefficients_));
    for (int k = 0; k < std::ssize(states_); ++k) {
        if (const double precision = priorPrecision(k, states_[k]); precision > 0) {
            sum += 0.5 * (model_.width * std::log(precision) - precision * gain(k));
        }
    }
    return sum;
}

// The term's Gaussian under its present prior is divided by that prior, which leaves its likelihood.
int SpikeSlabSampler::drawState(int term, const Matrix& covariance, std::span<const double> mean, Random& random) {
    const Term::Rule rule = model_.terms[term].rule;
    const Matrix precision = inverse(covariance);
    const Vector linear = precision * mean;
    present_ -= rule == Term::Rule::Free && has(term) ? 1 : 0;
    const double odds = (model_.present + present_) / (model_.absent + free_ - 1 - present_);
    Vector logWeights;
    for (int state = 0; state <= std::ssize(model_.slabs); ++state) {
        const double prior = priorPrecision(term, state);
        Matrix joint = precision;
        for (int c = 0; c < model_.width; ++c) {
            joint(c, c) += prior - priorPrecision(term, states_[term]);
        }
        const Matrix root = inverseRoot(std::move(joint));
        const Vector whitened = root * linear;
        double logWeight = 0.5 * (dot(whitened, whitened) + model_.width * std::log(prior));
        for (int c = 0; c < model_.width; ++c) {
            logWeight += std::log(root(c, c));
        }
        if (rule == Term::Rule::Present) {
            logWeights.push_back(state == 0 ? -HUGE_VAL : logWeight);
        } else {
            logWeights.push_back(logWeight + (state == 0 ? 0 : std::log(odds / model_.slabs.size())));
        }
    }
    const int state = random.choose(logWeights);
    present_ += rule == Term::Rule::Free && state > 0 ? 1 : 0;
    return state;
}

void SpikeSlabSampler::update(const Group& group, Random& random) {
    const int width = model_.width;
    const auto size = static_cast<int>(group.indices.size());
    const auto rootNow = [&] {
        Matrix precision = group.precision;
        for (int i = 0; i < size; ++i) {
            precision(i, i) += priorPrecision(group.terms[i / width], states_[group.terms[i / width]]);
        }
        return inverseRoot(std::move(precision));
    };
    Vector before(size);
    std::ranges::transform(group.indices, before.begin(), [this](int index) { return coefficients_[index]; });
    Vector linear = group.precision * before;
    std::ranges::transform(linear, group.indices, linear.begin(), [this](double own, int i) { return own + pull_[i]; });

    const Matrix start = rootNow();
    Matrix covariance = crossProduct(start, start);
    for (int k = 0; k < std::ssize(group.terms); ++k) {
        const int term = group.terms[k];
        if (const Term::Rule rule = model_.terms[term].rule; rule == Term::Rule::Flat || rule == Term::Rule::Absent) {
            continue;
        }
        const Matrix rows = block(covariance, k * width, 0, width, size);
        const Matrix own = block(rows, 0, k * width, width, width);
        const int state = drawState(term, own, rows * linear, random);
        if (const double change = priorPrecision(term, state) - priorPrecision(term, states_[term]); change != 0) {
            // Woodbury's identity, written with matrices that stay positive definite whichever way the prior moves.
            const Matrix precision = inverse(own);
            Matrix after = precision;
            after += change * identity(width);
            const Matrix middle = precision * inverse(after);
            covariance -= change * crossProduct(rows, middle * rows);
        }
        states_[term] = state;
    }

    const Matrix root = rootNow();
    Vector whitened = root * linear;
    std::ranges::for_each(whitened, [&](double& value) { value += random.normal(); });
    const Vector drawn = transposed(root) * whitened;
    for (int i = 0; i < size; ++i) {
        addScaled(pull_, before[i] - drawn[i], model_.precision.row(group.indices[i]));
        coefficients_[group.indices[i]] = drawn[i];
    }
}

void SpikeSlabSampler::sweep(Random& random) {
    for (const Group& group : groups_) {
        if (group.turn == sweeps_ % turns_) {
            update(group, random);
        }
    }
    ++sweeps_;
}

} // namespace flingbn::dynamics
