#pragma once

#include "core/import/recordings/plan.h"

#include <functional>

namespace flingbn {

using GroupOfEvent = std::function<std::string(const Event&)>;

/// Gives each epoch its subject, with a notice where unlike files end up together. `files` has a subject for each
/// recording, whose group stands unless there is a `byEvent`. A subject keeps the attributes on which its epochs agree.
void planSubjects(const Dataset& files, const GroupOfEvent& byEvent, RecordingPlan& plan, Journal& journal);

} // namespace flingbn
