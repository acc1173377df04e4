#pragma once

#include "core/dynamics/approximation.h"
#include "core/model/subject_term.h"

namespace flingbn {

/// The delayed effects and same-time links of the dynamics engine. A subject's influence allows every other parameter
/// to differ too, so a difference in noise or memory is none in an effect.
std::vector<SubjectTerm> dynamicSubjectTerms(const dynamics::Approximation& approximation, const Fit& fit);

/// The links of the basis engine: each subject's share in the regression of the effect's scores on the cause's, given
/// its other causes. `probability` is the network's, [from, to].
std::vector<SubjectTerm> basisSubjectTerms(const ModelData& data, const Grid<float>& probability, bool byGroup,
                                           const Task& task);

} // namespace flingbn
