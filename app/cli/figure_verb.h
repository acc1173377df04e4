#pragma once

#include "app/cli/verb.h"

namespace flingbn::cli {

void declareFigure(Verb& verb);

} // namespace flingbn::cli
