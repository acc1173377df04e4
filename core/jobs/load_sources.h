#pragma once

#include "core/base/task.h"
#include "core/prepare/dataset.h"

namespace flingbn {

/// Makes the subjects' trials ready for a network of delays, or drops them if they are of no use. Then turns channels
/// into brain regions, if the settings ask for that.
void prepareTrials(Dataset& data, const InputSettings& settings, Journal& journal, const Task& task);

} // namespace flingbn
