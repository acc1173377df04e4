#pragma once

#include <string>
#include <vector>

namespace flingbn {

/// The words from lowest to highest, if one of the usual scales has them all, each at a step of its own. Otherwise
/// none.
std::vector<std::string> orderOnKnownScale(std::vector<std::string> answers);

/// Whether any of those scales has the word.
bool isRatingWord(const std::string& answer);

} // namespace flingbn
