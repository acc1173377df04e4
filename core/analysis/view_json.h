#pragma once

#include "core/data/view.h"

#include <string>
#include <string_view>

namespace flingbn {

/// A JSON object.
std::string viewToJson(const View& view);

/// A field that is missing, unknown or out of range takes its default, since no result depends on it.
/// Throws an Error if the text is not a JSON object.
View viewFromJson(std::string_view text);

} // namespace flingbn
