#pragma once

#include "core/data/recording.h"
#include "core/io/input_files.h"

namespace flingbn {

/// Applies the BIDS files that describe a recording: channels.tsv, electrodes.tsv and eeg.json.
void applyBidsSidecars(const InputFile& file, Recording& recording);

/// Takes the events from events.tsv, if that is `preferred` or the recording has none of its own.
void applyBidsEvents(const InputFile& file, bool preferred, Recording& recording);

/// Adds what the file's name (session, task, acquisition, run), sessions.tsv and the nearest participants.tsv say of
/// the recording.
void addBidsAttributes(const InputFile& file, Recording& recording);

} // namespace flingbn
