#pragma once

#include <map>
#include <string>

namespace flingbn {

/// The streams at the top of a Compound File (MS-CFB) that have one of the wanted names, which are in lower case.
std::map<std::string, std::string> compoundStreams(std::string bytes, std::initializer_list<std::string_view> wanted);

} // namespace flingbn
