#pragma once

#include "core/base/journal.h"
#include "core/data/input_preview.h"

namespace flingbn {

/// Marks the variables that the settings ask for, or else those without a remark against them, and returns their
/// indices followed by those of any further channels that preparing them needs. `noun` is "variable" or "channel".
std::vector<int> chooseVariables(std::vector<OfferedVariable>& offered, const InputSettings& settings,
                                 const std::string& noun, Journal& journal);

/// The index of a variable by its name, however its case or its electrode is spelled. Throws an Error that lists them.
int requireVariable(const std::vector<std::string>& names, const std::string& wanted, const std::string& noun);

} // namespace flingbn
