#include "core/data/curve_set.h"

#include "core/data/trial_moments.h"

#include <algorithm>
#include <numeric>

namespace flingbn {
namespace {

std::vector<int> upTo(int count) {
    std::vector<int> all(count);
    std::iota(all.begin(), all.end(), 0);
    return all;
}

} // namespace

bool Trials::operator==(const Trials& other) const {
    return moments == other.moments || (moments && other.moments && *moments == *other.moments);
}

CurveSet::CurveSet(std::vector<Subject> subjects, std::vector<Variable> variables, TimeAxis timeAxis)
    : subjects_(std::move(subjects)), variables_(std::move(variables)), timeAxis_(std::move(timeAxis)),
      curves_(subjects_.size() * variables_.size()) {}

void CurveSet::setCurve(int subject, int variable, std::span<const double> times, std::vector<double> values) {
    curves_[index(subject, variable)] = {gridFor(times), std::move(values)};
}

// Sharing only saves memory and time, so it is enough to look where a match is likely: the first and the newest grids.
int CurveSet::gridFor(std::span<const double> times) {
    constexpr int reach = 4;
    const int count = static_cast<int>(grids_.size());
    for (int grid = 0; grid < count; grid = grid + 1 == reach ? std::max(reach, count - reach) : grid + 1) {
        if (std::ranges::equal(grids_[grid], times)) {
            return grid;
        }
    }
    grids_.emplace_back(times.begin(), times.end());
    return count;
}

bool CurveSet::sharesOneGrid(int variables) const {
    for (int i = 0; i < subjectCount(); ++i) {
        for (int j = 0; j < variables; ++j) {
            if (const int grid = at(i, j).grid; grid != at(0, 0).grid && grids_[grid] != grids_[at(0, 0).grid]) {
                return false;
            }
        }
    }
    return subjectCount() > 0 && variables > 0 && !at(0, 0).values.empty();
}

std::pair<double, double> CurveSet::timeRange() const {
    std::optional<std::pair<double, double>> range;
    for (const Curve& curve : curves_) {
        if (const std::vector<double>& times = grids_[curve.grid]; !times.empty()) {
            const auto [first, last] = range.value_or(std::pair(times.front(), times.back()));
            range = {std::min(first, times.front()), std::max(last, times.back())};
        }
    }
    return range.value_or(std::pair(0.0, 0.0));
}

long long CurveSet::observationCount() const {
    long long count = 0;
    for (const Curve& curve : curves_) {
        count += std::ssize(curve.values);
    }
    return count;
}

std::vector<std::string> CurveSet::groups() const {
    std::vector<std::string> names;
    for (const Subject& subject : subjects_) {
        if (!subject.group.empty() && std::ranges::find(names, subject.group) == names.end()) {
            names.push_back(subject.group);
        }
    }
    return names;
}

std::vector<int> CurveSet::subjectsOf(const std::string& group) const {
    std::vector<int> members = upTo(subjectCount());
    std::erase_if(members, [&](int subject) { return !group.empty() && subjects_[subject].group != group; });
    return members;
}

CurveSet CurveSet::withSubjects(std::span<const int> subjects) const {
    CurveSet chosen({}, variables_, timeAxis_);
    for (const int subject : subjects) {
        chosen.subjects_.push_back(subjects_[subject]);
        for (int variable = 0; variable < variableCount(); ++variable) {
            chosen.curves_.push_back({chosen.gridFor(times(subject, variable)), at(subject, variable).values});
        }
    }
    return chosen;
}

bool CurveSet::operator==(const CurveSet& other) const {
    return subjects_ == other.subjects_ && variables_ == other.variables_ && timeAxis_ == other.timeAxis_ &&
           std::ranges::equal(curves_, other.curves_, [&](const Curve& ours, const Curve& theirs) {
               return ours.values == theirs.values && grids_[ours.grid] == other.grids_[theirs.grid];
           });
}

bool hasTrials(const CurveSet& curves) {
    return curves.subjectCount() > 0 &&
           std::ranges::all_of(curves.subjects(), [](const Subject& one) { return one.trials.moments != nullptr; });
}

} // namespace flingbn
