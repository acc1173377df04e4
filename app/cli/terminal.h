#pragma once

#include "core/base/task.h"

#include <string>
#include <vector>

// What goes to standard error.
namespace flingbn::cli {

/// A task that draws a progress bar if standard error is a terminal. The bar is wiped when the last copy goes.
Task terminalTask(const std::stop_token& stop);

/// A line for each warning.
void warn(const std::vector<std::string>& warnings);

} // namespace flingbn::cli
