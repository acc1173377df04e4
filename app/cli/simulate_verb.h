#pragma once

#include "app/cli/verb.h"

namespace flingbn::cli {

void declareSimulate(Verb& verb);

} // namespace flingbn::cli
