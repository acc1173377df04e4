#pragma once

#include "core/model/subject_term.h"
#include "core/pilot/model_data.h"

// For each arrow that is more likely than not, the subject who matters most to it. `probability` is [from, to].
namespace flingbn {

/// By the Bayes factor on the Wald statistic, with and without them.
std::vector<Influence> influencesOf(const std::vector<SubjectTerm>& terms, const Grid<float>& probability);

/// For the basis engine, by importance sampling: leaving a subject out divides the odds by their likelihood ratio.
std::vector<Influence> influencesOf(const ModelData& data, const Grid<float>& probability, const Task& task);

/// A sure link that is less likely than not without one subject gets the mean of the two probabilities. The influences
/// then refer to that.
void doubtLoneSubjects(std::vector<LinkCheck>& links, std::vector<Influence>& influences,
                       const Grid<float>& probability);

} // namespace flingbn
