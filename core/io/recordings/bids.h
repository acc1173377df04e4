#pragma once

#include "core/data/recording.h"
#include "core/io/input_files.h"

namespace flingbn {

/// Applies the BIDS tables that lie beside a recording: channels.tsv, electrodes.tsv and events.tsv. A file that was
/// opened by itself keeps its own events, if it has any.
void applyBidsSidecars(const InputFile& file, Recording& recording);

/// Adds what the file's name (task, session, run) and the nearest participants.tsv say of the recording's person.
void addBidsAttributes(const InputFile& file, Recording& recording);

} // namespace flingbn
