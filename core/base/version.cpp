#include "core/base/version.h"

namespace flingbn {

std::string version() {
    return FLINGBN_VERSION;
}

} // namespace flingbn
