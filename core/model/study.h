#pragma once

#include "core/base/grid.h"
#include "core/model/fit_settings.h"

#include <string>
#include <vector>

namespace flingbn {

enum class StudyKind {
    Shuffles,    ///< Two groups refitted under shuffled labels.
    Subsets,     ///< Refits on random subsets of the subjects.
    Sensitivity, ///< Refits with other K and priors.
};

/// One refit of a study.
struct Replicate {
    int number = 0; ///< From 0. Among shuffles, number 0 has the true labels.
    /// Edge probabilities [from, to]: one network, or for shuffles one for each group.
    std::vector<Grid<float>> networks;
    bool operator==(const Replicate&) const = default;
};

/// A set of independent refits. Each depends only on the curves, the plan and its number, so they can be run in any
/// order, resumed, or shared among machines.
struct Study {
    StudyKind kind = StudyKind::Subsets;
    FitSettings settings; ///< The procedure of every refit, with K, L and the number of chains fixed.
    int planned = 0;      ///< Replicates in all.
    std::string groupA;   ///< Shuffles only.
    std::string groupB;
    double subsetShare = 0.8;          ///< Subsets only: the share of subjects in each.
    std::vector<Replicate> replicates; ///< Those finished, by rising number.
    bool operator==(const Study&) const = default;

    bool complete() const { return static_cast<int>(replicates.size()) == planned; }
};

/// Share `index` of `count`, counted from 1 as in --part I/N.
struct Part {
    int index = 1;
    int count = 1;
    bool operator==(const Part&) const = default;

    /// Whether the chain or replicate with this number falls to this part.
    bool owns(int number) const { return number % count == index - 1; }
};

} // namespace flingbn
