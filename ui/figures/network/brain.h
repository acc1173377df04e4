#pragma once

#include "ui/figures/network/scene.h"

// Brain regions on an outline of the brain: from above, or each hemisphere from its own side.
namespace flingbn {

/// Whether most variables are regions.
bool areRegions(const std::vector<Variable>& variables);

/// Where a region stands before any crowding is eased. From above the brain is flattened, as a scalp map is.
QPointF placeOnBrain(const std::array<double, 3>& centre, NetworkLayout layout);
QRectF brainBounds(NetworkLayout layout);

/// A region's name without the side that the outline shows.
std::string nameOnBrain(const std::string& name, const std::array<double, 3>& centre);

void paintBrain(QPainter& painter, const Scene& scene, NetworkLayout layout, const FigureStyle& style);

} // namespace flingbn
