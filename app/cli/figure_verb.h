#pragma once

#include "app/cli/verb.h"

namespace flingbn::cli {

/// Runs `draw` where figures can be painted.
void withFonts(const std::function<void()>& draw);

void declareFigure(Verb& verb);

} // namespace flingbn::cli
