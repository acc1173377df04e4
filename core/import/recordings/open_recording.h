#pragma once

#include "core/data/input_preview.h"
#include "core/data/recording.h"
#include "core/io/input_files.h"

namespace flingbn {

/// Opens a file in any format, with its BIDS tables. It gives one recording, or one for each person if it holds
/// several. Trigger channels are not yet read. An Error does not name the file.
std::vector<Recording> openRecordings(const InputFile& file, const InputSettings& settings, SignalChoices& choices,
                                      const Task& task);

/// Adds the events of its trigger channels or of its events.tsv.
void addOutsideEvents(const InputFile& file, const InputSettings& settings, Recording& recording, const Task& task);

} // namespace flingbn
