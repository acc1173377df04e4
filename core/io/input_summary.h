#pragma once

#include "core/base/message.h"
#include "core/data/curve_set.h"
#include "core/data/input_preview.h"

namespace flingbn {

/// What some inputs hold.
struct InputSummary {
    InputPreview preview;
    CurveSet curves;         ///< Empty if only the headers of recordings were read.
    std::string description; ///< One line.
    std::vector<std::string> steps;
    std::vector<Message> warnings;
};

std::string summaryJson(const InputSummary& summary);
std::string summaryText(const InputSummary& summary);

} // namespace flingbn
