#pragma once

#include "core/dynamics/own_shapes.h"
#include "core/dynamics/readings.h"

namespace flingbn::dynamics {

/// The model with every term in it, at its mode.
struct FullModel {
    Lattice lattice;
    Panel panel;
    Mode mode;
    std::vector<std::string> shapes;
    DynamicTerms terms;
    bool screened = false; ///< There were too many terms, and only the strongest are in question.
};

/// Finds the subjects' own shapes, and then the lags, unless they are given, by Akaike's estimate of how well new
/// subjects are predicted. The `required` edges are never screened out. The lattice must have times.
FullModel fitFullModel(Readings& readings, const Design& design, const Lattice& lattice, std::optional<int> lags,
                       const std::vector<Edge>& required, const Task& task);

} // namespace flingbn::dynamics
