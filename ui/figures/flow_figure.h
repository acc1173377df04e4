#pragma once

#include "core/base/ledger.h"
#include "ui/figures/figure.h"

namespace flingbn {

/// The flow diagram from the files to the sample, as CONSORT and STROBE ask for it.
FigurePointer flowFigure(const Ledger& ledger);

} // namespace flingbn
