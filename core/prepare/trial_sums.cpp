#include "core/prepare/trial_sums.h"

namespace flingbn {

struct TrialSums::Sums {};

TrialSums::TrialSums(const InputSettings& /*settings*/, bool /*averages*/) {}
TrialSums::~TrialSums() = default;
void TrialSums::add(int /*subject*/, const Signal& /*trial*/) {}
void TrialSums::finish(CurveSet& /*curves*/) {}

} // namespace flingbn
