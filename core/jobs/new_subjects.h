#pragma once

#include "core/analysis/analysis.h"
#include "core/base/task.h"

// Testing a fit of an analysis on subjects that it has not seen.
namespace flingbn {

/// Takes a share of the people out of a data set, notes that in its steps and its ledger, and returns their curves.
CurveSet holdOut(DataSet& data, double share, std::uint64_t seed);

/// The fit with its test on those of `fresh` that are in its group. `heldOut` is as Validation has it.
std::shared_ptr<const Fit> testedOn(const Analysis& analysis, const NamedFit& named, const CurveSet& fresh,
                                    double heldOut, const Task& task = {});

} // namespace flingbn
