#pragma once

#include "core/data/curve_set.h"

#include <functional>

class QWidget;

namespace flingbn {

/// Opens a picture of the head on which channels are switched on and off. Those without a position stay as `ticked` has
/// them, unless a preset is chosen.
void chooseOnScalp(QWidget* parent, const std::vector<Variable>& channels, const std::vector<std::string>& ticked,
                   const std::function<void(const std::vector<std::string>&)>& chosen);

} // namespace flingbn
