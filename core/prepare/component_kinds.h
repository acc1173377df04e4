#pragma once

#include "core/data/signal_views.h"

namespace flingbn {

/// What an independent component comes from. An artefact must show in its map, its spectrum and its time course alike.
/// The course has unit variance and the map is in microvolts. `withEyes` is the size of the course's largest
/// correlation with an eye channel.
ComponentKind kindOfComponent(std::span<const double> map, const std::vector<Variable>& channels,
                              std::span<const double> course, double rate, double withEyes);

} // namespace flingbn
