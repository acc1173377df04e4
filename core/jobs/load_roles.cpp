#include "core/jobs/load_roles.h"

#include "core/jobs/load_sources.h"
#include "core/prepare/assign_roles.h"

namespace flingbn {

void applyRoles(Dataset& data, const InputSettings& settings, InputPreview& preview, Journal& journal,
                const Task& task) {
    prepareTrials(data, settings, journal, {task.stop, {}, 0});
    assignRoles(data, settings, preview.tables, journal);
}

} // namespace flingbn
