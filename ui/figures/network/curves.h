#pragma once

#include "ui/figures/arrow.h"
#include "ui/figures/network/scene.h"

namespace flingbn {

/// A gentle curve from the centre of an edge's first node to that of its second, bent so as to miss the other nodes
/// where it can. An `opposed` edge keeps to its own right, away from its reverse. A `thorough` search tries about ten
/// times as many curves.
Arc curveBetween(const Scene& scene, Edge edge, bool opposed, bool thorough);

/// The stretches of an edge's curve that keep clear of other nodes. Drawn whole, a line that grazes a node would seem
/// to end there.
std::vector<Arc> clearStretches(const Scene& scene, Edge edge, const Arc& arc);

} // namespace flingbn
