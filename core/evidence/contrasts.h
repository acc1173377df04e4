#pragma once

#include "core/data/curve_set.h"
#include "core/model/fit_settings.h"
#include "core/model/subject_term.h"

// The second level of a model with random effects. Each subject's effect is a regression on their group, condition and
// traits. Errors are clustered by person, so conditions within the same people are paired.
namespace flingbn {

/// Throws an Error if the contrast names a group or a score that the curves lack, or one that cannot be told from the
/// rest.
void requireContrast(const CurveSet& curves, const Contrast& contrast);

/// Each effect is the same in all subjects or differs, by Bayes' factor on its Wald statistic. `probability` is the
/// shared network's, [from, to].
std::vector<Difference> differencesOf(const std::vector<SubjectTerm>& terms, const CurveSet& curves,
                                      const Contrast& contrast, const Grid<float>& probability);

} // namespace flingbn
