#pragma once

#include "core/model/fit.h"
#include "core/results/number_table.h"

// For a fit that has been tested on new subjects.
namespace flingbn {

/// "In 90 new subjects, 5 of 6 arrows were borne out..."
std::string validationSentence(const Fit& fit);

/// A row for each arrow that was tested.
NumberTable validationTable(const Fit& fit);

} // namespace flingbn
