#include "core/jobs/load_roles.h"

#include "core/base/error.h"

namespace flingbn {

void applyRoles(Dataset& /*data*/, const InputSettings& settings, InputPreview& /*preview*/, Journal& /*journal*/,
                const Task& /*task*/) {
    if (!settings.fixed.empty() || !settings.inputs.empty() || !settings.outcome.empty() || !settings.sources.empty()) {
        throw Error("No engine takes roles or brain regions yet.");
    }
}

} // namespace flingbn
