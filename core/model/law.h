#pragma once

#include "core/model/fit_settings.h"

namespace flingbn {

class FamilyLaw;
class GaussianTerms;
class LawUpdates;
class LawStart;

/// A variable given its causes: the law of its disturbances, and the prior on its effects. Every law is Gaussian given
/// some latent weights for each subject. It has no state of its own, so chains on any thread may share it.
struct Law {
    const FamilyLaw& families;
    const GaussianTerms& terms;
    const LawUpdates& updates;
    const LawStart& start;
};

/// The paper's law: a variable's K disturbances are independent scale mixtures in the shared basis.
const Law& independentLaw();

/// Each variable's disturbances are Student's t with a covariance of their own, or Gaussian if M is 1.
const Law& freeLaw();

inline const Law& lawOf(LawKind kind) {
    return kind == LawKind::Independent ? independentLaw() : freeLaw();
}

} // namespace flingbn
