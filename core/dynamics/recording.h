#pragma once

#include "core/base/task.h"
#include "core/model/spells.h"

namespace flingbn::dynamics {

/// One iteration's networks.
struct Graphs {
    std::vector<DynamicArrow> arrows;
    std::array<std::vector<Edge>, partCount> parts;

    std::vector<Edge>& of(GraphPart part) { return parts[static_cast<int>(part)]; }
};

/// A sampler of networks with delays.
class GraphSampler {
public:
    virtual ~GraphSampler() = default;

    virtual Graphs step() = 0;
    virtual double logDensity() const = 0;
    /// The mean standard deviation of the measurement noise.
    virtual double noise() const = 0;
    /// The coefficients of the last step, without its arrows.
    virtual DynamicDraw draw() const = 0;
};

/// Steps a sampler as the settings ask. If the task is stopped, the chain comes back as far as it got.
Chain recordChain(GraphSampler& sampler, const FitSettings& settings, int number, const Task& task,
                  const IterationObserver& observer);

} // namespace flingbn::dynamics
