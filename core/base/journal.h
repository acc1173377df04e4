#pragma once

#include "core/base/ledger.h"
#include "core/base/message.h"
#include "core/base/text.h"

#include <algorithm>
#include <span>
#include <string>
#include <vector>

namespace flingbn {

/// Whether a removal may surprise the user, and so gets a notice.
enum class Expected { Yes, No };

/// What reading and preparation have to tell the user.
struct Journal {
    std::vector<Message> notices;   ///< What was dropped, repaired or assumed.
    std::vector<std::string> steps; ///< What was done, as a methods paragraph would say it.
    Ledger ledger;

    void notice(Message text) {
        if (std::find(notices.begin(), notices.end(), text) == notices.end()) {
            notices.push_back(std::move(text));
        }
    }
    void step(std::string text) { steps.push_back(std::move(text)); }

    /// Each enters a removal in the ledger, unless it takes nothing, and makes its step and notice from that entry.
    /// Members that are out already stay under their first reason.
    void removeMembers(std::vector<int> members, const std::string& reason, Expected expected);
    void remove(const Ledger::Removal& removal, Expected expected);
};

} // namespace flingbn
