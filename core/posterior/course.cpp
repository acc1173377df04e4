#include "core/posterior/course.h"

#include "core/data/roles.h"
#include "core/model/dynamic_draws.h"
#include "core/posterior/draws.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

namespace flingbn {

Matrix sameTimeEffects(const DynamicFrame& frame, const Matrix& precision, const DynamicDraw& draw) {
    const Matrix& q = frame.innovations;
    std::map<int, std::vector<const DynamicArrow*>> entering;
    for (const DynamicArrow& arrow : draw.arrows) {
        if (arrow.sameTime != 0) {
            entering[arrow.edge.to].push_back(&arrow);
        }
    }
    Matrix effects(q.rows(), q.rows());
    for (const auto& [to, arrows] : entering) {
        const auto count = static_cast<int>(arrows.size());
        Matrix among(count, count);
        Vector with(count);
        for (int a = 0; a < count; ++a) {
            with[a] = q(arrows[a]->edge.from, to);
            std::ranges::transform(arrows, among.row(a).begin(),
                                   [&](const DynamicArrow* b) { return q(arrows[a]->edge.from, b->edge.from); });
        }
        const Vector slopes = solveSemidefinite(std::move(among), std::move(with));
        for (int a = 0; a < count; ++a) {
            // The draw's partial correlation departs from the mode's, and takes the slope with it.
            const int from = arrows[a]->edge.from;
            const double atMode = -precision(from, to) / std::sqrt(precision(from, from) * precision(to, to));
            effects(to, from) =
                slopes[a] + (arrows[a]->sameTime - atMode) *
                                std::sqrt(precision(from, from) / precision(to, to) / (1 - atMode * atMode));
        }
    }
    return effects;
}

double stateUnit(const Fit& fit, int variable) {
    const Vector& spreads = fit.dynamics->spreads;
    return variable < std::ssize(spreads) ? fit.frame.scales[variable] * spreads[variable] : 1;
}

// Each variable passes a push on once, in the order in which it is reached, so a cycle cannot feed it.
Course::Course(const DynamicFrame& frame, const Matrix& precision, const DynamicDraw& draw, int changed, int level)
    : frame_(frame), draw_(draw), changed_(changed), level_(level), spread_(frame.spreads.size()), levels_(spread_) {
    if (changed >= std::ssize(spread_)) {
        return;
    }
    const Matrix effects = sameTimeEffects(frame, precision, draw);
    const int p = effects.rows();
    std::vector<int> order;
    std::vector<char> seen(p);
    const std::function<void(int)> visit = [&](int from) {
        seen[from] = 1;
        for (int to = 0; to < p; ++to) {
            if (effects(to, from) != 0 && seen[to] == 0) {
                visit(to);
            }
        }
        order.push_back(from);
    };
    visit(changed);
    std::ranges::reverse(order);
    for (const int node : order) {
        spread_[node] = node == changed ? 1 : dot(effects.row(node), spread_);
    }
}

const Vector& Course::advance(double amount) {
    Vector next(spread_.size());
    const auto known = std::min<std::size_t>(frame_.lags, states_.size());
    for (std::size_t k = 0; k < frame_.terms.delayed.size(); ++k) {
        const auto [from, to] = frame_.terms.delayed[k];
        for (std::size_t lag = 0; lag < known; ++lag) {
            next[to] += draw_.delayed[k * frame_.lags + lag] * states_[states_.size() - 1 - lag][from];
        }
    }
    amounts_.push_back(amount);
    const auto earlier = [this](int steps) {
        return steps < std::ssize(amounts_) ? amounts_[amounts_.size() - 1 - steps] : 0;
    };
    for (std::size_t k = 0; k < frame_.terms.roles.size(); ++k) {
        const auto [edge, kind, index] = frame_.terms.roles[k];
        if (edge.from == changed_ && kind == RoleTerm::Kind::Input) {
            next[edge.to] += draw_.roles[k] * earlier(index);
        } else if (edge.from == changed_ && index == level_ && kind == RoleTerm::Kind::Push) {
            next[edge.to] += draw_.roles[k] * earlier(1);
        } else if (edge.from == changed_ && index == level_ && kind == RoleTerm::Kind::Shift) {
            levels_[edge.to] = draw_.roles[k] * amount;
        }
    }
    return states_.emplace_back(std::move(next));
}

double Course::valueOf(int node) const {
    const auto curves = static_cast<int>(spread_.size());
    if (node < curves) {
        return states_.back()[node] + levels_[node];
    }
    double sum = node == changed_ ? amounts_.back() : 0;
    for (std::size_t k = 0; k < frame_.terms.roles.size(); ++k) {
        const auto [edge, kind, index] = frame_.terms.roles[k];
        if (edge.to == node && edge.from < curves) {
            sum += draw_.roles[k] *
                   (levels_[edge.from] + (kind == RoleTerm::Kind::Outcome ? states_.back()[edge.from] : 0));
        } else if (edge.to == node && edge.from == changed_ && index == level_) {
            sum += draw_.roles[k] * amounts_.back();
        }
    }
    return sum;
}

Vector stateDeviations(const Fit& fit) {
    constexpr double mostStepsFromRest = 200;
    Vector deviations(fit.variableCount(), 1);
    if (std::ranges::none_of(fit.variables, isCoarse)) {
        return deviations;
    }
    const DynamicFrame& frame = *fit.dynamics;
    const int p = frame.innovations.rows();
    const std::vector<const DynamicDraw*> draws = thinned(dynamicDraws(fit));
    std::vector<Matrix> effects(frame.lags, Matrix(p, p));
    for (const DynamicDraw* draw : draws) {
        for (std::size_t k = 0; k < draw->delayed.size(); ++k) {
            const auto [from, to] = frame.terms.delayed[k / frame.lags];
            effects[k % frame.lags](to, from) += draw->delayed[k] / static_cast<double>(draws.size());
        }
    }
    std::vector<Matrix> responses(frame.lags, Matrix(p, p)); // To the innovations, the latest first.
    responses.front() = lowerRoot(frame.innovations);
    Matrix covariance(p, p);
    // A variable that never returns to its level wanders only as far as the study is long.
    const double steps = std::min(mostStepsFromRest, (fit.frame.timeEnd - fit.frame.timeStart) / frame.step);
    for (int step = 0; step <= steps; ++step) {
        covariance += responses.front() * transposed(responses.front());
        Matrix next(p, p);
        for (int lag = 0; lag < frame.lags; ++lag) {
            next += effects[lag] * responses[lag];
        }
        responses.pop_back();
        responses.insert(responses.begin(), std::move(next));
    }
    for (int j = 0; j < p; ++j) {
        deviations[j] = isCoarse(fit.variables[j]) ? std::sqrt(covariance(j, j)) : 1;
    }
    return deviations;
}

} // namespace flingbn
