#pragma once

#include "core/data/curve_set.h"

#include <string>
#include <vector>

namespace flingbn {

/// The times at which any of a subject's variables was measured, rising. Traits and outcomes make no visit.
std::vector<double> visitTimes(const CurveSet& curves, int subject);

/// How many visits a subject had, by some variables. Draws are one visit until a variable is measured again, so three
/// tubes for three tests count once.
int visitCount(const CurveSet& curves, int subject, std::span<const int> variables);

inline const std::string& personOf(const Subject& subject) {
    return subject.person.empty() ? subject.name : subject.person;
}

/// The name of the subject that is one person under one of several conditions.
std::string pairedName(const std::string& person, const std::string& condition);

/// For when the trials of more than one person are the sample.
constexpr const char* pooledTrialsNotice =
    "Trials of several people are pooled. They are not independent, so differences between people can show as edges.";

} // namespace flingbn
