#pragma once

#include "core/model/fit.h"

#include <algorithm>
#include <string>

namespace flingbn {

/// How the warning about replaced spikes begins. Saved fits have no other record of them, so it must not change.
inline constexpr const char* spikeNoticeOpening = "Isolated spikes were replaced by the median of their neighbours: ";

/// That warning, or nothing if the fit replaced none.
inline std::string spikeNotice(const Fit& fit) {
    const auto found =
        std::ranges::find_if(fit.warnings, [](const std::string& one) { return one.starts_with(spikeNoticeOpening); });
    return found == fit.warnings.end() ? std::string() : *found;
}

} // namespace flingbn
