#pragma once

#include "app/cli/verb.h"

namespace flingbn::cli {

void declareInfo(Verb& verb);
void declareCurves(Verb& verb);

} // namespace flingbn::cli
