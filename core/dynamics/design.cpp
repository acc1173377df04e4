#include "core/dynamics/design.h"

#include "core/data/roles.h"
#include "core/numeric/subject_mean.h"

#include <algorithm>
#include <cmath>

namespace flingbn::dynamics {
namespace {

/// An input acts in its own step and the next two. Its later course is the state's.
constexpr int inputLags = 3;
/// With less of an input's variance between subjects, they all get it alike.
constexpr double leastOwnShare = 0.1;

/// The lattice's indices of a subject's first and last time.
std::pair<int, int> followedOver(const CurveSet& curves, const Lattice& lattice, int subject) {
    std::pair<int, int> range = {lattice.count, -1};
    for (int j = 0; j < curves.variableCount(); ++j) {
        const Variable& variable = curves.variables()[j];
        if (const auto times = curves.times(subject, j);
            !times.empty() && (isCurve(variable) || variable.kind == VariableKind::Input)) {
            range = {std::min(range.first, lattice.indexOf(times.front())),
                     std::max(range.second, lattice.indexOf(times.back()))};
        }
    }
    return range;
}

double amountAt(const std::map<int, double>& amounts, int index) {
    const auto found = amounts.find(index);
    return found == amounts.end() ? 0 : found->second;
}

} // namespace

std::vector<TraitColumn> traitColumns(const CurveSet& curves) {
    std::vector<TraitColumn> columns;
    for (int node = 0; node < curves.variableCount(); ++node) {
        const Variable& variable = curves.variables()[node];
        const auto levels = static_cast<int>(variable.levels.size());
        for (int index = 1; variable.kind == VariableKind::Fixed && index < std::max(2, levels); ++index) {
            TraitColumn column{node, index};
            for (int i = 0; i < curves.subjectCount(); ++i) {
                const std::span<const double> own = curves.values(i, node);
                column.values.push_back(own.empty() ? std::nan("") : levels == 0 ? own[0] : own[0] == index ? 1 : 0);
            }
            const SubjectMean mean = meanOverSubjects(column.values);
            column.spread = mean.error * std::sqrt(mean.count);
            if (column.spread > 0) {
                std::ranges::for_each(column.values, [&](double& value) {
                    value = std::isnan(value) ? 0 : (value - mean.mean) / column.spread;
                });
                columns.push_back(std::move(column));
            }
        }
    }
    return columns;
}

Design::Design(const CurveSet& curves, const Lattice& lattice) : origin_(lattice.count), traits_(traitColumns(curves)) {
    using enum RoleTerm::Kind;
    for (int node = 0; node < curves.variableCount(); ++node) {
        if (curves.variables()[node].kind == VariableKind::Input) {
            addInput(curves, lattice, node);
        }
    }
    for (int i = 0; i < curves.subjectCount(); ++i) {
        origin_ = std::min(origin_, followedOver(curves, lattice, i).first);
    }
    for (const RoleTerm::Kind kind : {Push, Shift}) {
        drives_ = static_cast<int>(columns_.size());
        for (int k = 0; k < std::ssize(traits_); ++k) {
            columns_.push_back({kind, traits_[k].node, traits_[k].index, traits_[k].spread, k});
        }
        if (!shared_.empty() || (kind == Shift && std::ranges::any_of(curves.variables(), isCoarse))) {
            columns_.push_back({kind});
        }
    }
}

void Design::addInput(const CurveSet& curves, const Lattice& lattice, int node) {
    Input input{.given = std::vector<std::map<int, double>>(curves.subjectCount())};
    std::vector<std::pair<int, int>> followed;
    double squares = 0;
    double steps = 0;
    for (int i = 0; i < curves.subjectCount(); ++i) {
        const auto [first, last] = followed.emplace_back(followedOver(curves, lattice, i));
        steps += std::max(0, last - first + 1);
        for (std::size_t t = 0; t < curves.times(i, node).size(); ++t) {
            if (const double time = curves.times(i, node)[t]; time < lattice.time(lattice.count)) {
                input.given[i][lattice.indexOf(time)] += curves.values(i, node)[t];
            }
        }
        for (const auto& [index, amount] : input.given[i]) {
            input.mean[index] += amount;
            squares += amount * amount;
        }
    }
    double own = squares;
    double total = 0;
    for (auto& [index, sum] : input.mean) {
        const auto count = std::ranges::count_if(
            followed, [at = index](auto range) { return range.first <= at && at <= range.second; });
        total += sum;
        own -= sum * sum / count;
        sum /= count;
    }
    const double variance = squares - total * total / std::max(steps, 1.0);
    if (variance <= 1e-12 * squares) {
        return;
    }
    if (own < leastOwnShare * variance) {
        input.mean.clear();
        shared_.push_back(node);
    }
    for (int lag = 0; lag < inputLags; ++lag) {
        columns_.push_back(
            {RoleTerm::Kind::Input, node, lag, std::sqrt(variance / steps), static_cast<int>(inputs_.size())});
    }
    inputs_.push_back(std::move(input));
}

double Design::value(int column, int subject, int index) const {
    const Column& own = columns_[column];
    if (own.kind == RoleTerm::Kind::Input) {
        const Input& input = inputs_[own.source];
        const int at = index + 1 - own.index;
        return (amountAt(input.given[subject], at) - (shared_.empty() ? amountAt(input.mean, at) : 0)) / own.spread;
    }
    if (own.kind == RoleTerm::Kind::Push && index < origin_) {
        return 0;
    }
    return own.node < 0 ? 1 : traits_[own.source].values[subject];
}

std::optional<int> Design::firstDriven(int subject) const {
    std::optional<int> first = traits_.empty() && shared_.empty() ? std::nullopt : std::optional(origin_);
    for (const Input& input : inputs_) {
        if (!input.given[subject].empty()) {
            const int before = std::max(0, input.given[subject].begin()->first - 1);
            first = std::min(first.value_or(before), before);
        }
    }
    return first;
}

Lattice coveringInputs(Lattice lattice, const CurveSet& curves) {
    double first = HUGE_VAL;
    for (int j = 0; j < curves.variableCount(); ++j) {
        for (int i = 0; i < curves.subjectCount() && curves.variables()[j].kind == VariableKind::Input; ++i) {
            first = curves.times(i, j).empty() ? first : std::min(first, curves.times(i, j).front());
        }
    }
    const auto earlier = static_cast<int>(std::clamp(std::round((lattice.start - first) / lattice.step) + 1, 0.0, 1e6));
    lattice.start -= earlier * lattice.step;
    lattice.count += earlier;
    return lattice;
}

} // namespace flingbn::dynamics
