#pragma once

#include "app/cli/verb.h"

namespace flingbn::cli {

void declareLook(Verb& verb);

} // namespace flingbn::cli
