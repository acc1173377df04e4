#pragma once

#include "core/model/fit.h"
#include "core/posterior/hidden_causes.h"

// Sentences about what stands beside the network: its hidden causes, and other methods' networks.
namespace flingbn {

/// Which variables the hidden causes drive; empty if there are none.
std::string hiddenCausesText(const HiddenCauses& hidden, const std::vector<std::string>& names);

/// The number of pairs that an opinion links.
int linkCount(const SecondOpinion& opinion);

/// What one method found and how it was tuned, or why it does not apply. `member` is "subject", "epoch" or the like.
std::string opinionText(const SecondOpinion& opinion, const Fit& fit, const std::string& member);

} // namespace flingbn
