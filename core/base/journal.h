#pragma once

#include "core/base/message.h"

#include <algorithm>
#include <string>
#include <vector>

namespace flingbn {

/// What reading and preparation have to tell the user.
struct Journal {
    std::vector<Message> notices;   ///< What was dropped, repaired or assumed.
    std::vector<std::string> steps; ///< What was done, as a methods paragraph would say it.

    void notice(Message text) {
        if (std::find(notices.begin(), notices.end(), text) == notices.end()) {
            notices.push_back(std::move(text));
        }
    }
    void step(std::string text) { steps.push_back(std::move(text)); }
};

} // namespace flingbn
