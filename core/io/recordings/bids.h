#pragma once

#include "core/data/recording.h"
#include "core/io/input_files.h"

namespace flingbn {

/// Applies the BIDS files that describe a recording: channels.tsv, electrodes.tsv, events.tsv and eeg.json. A file that
/// was opened by itself keeps its own events, if it has any.
void applyBidsSidecars(const InputFile& file, Recording& recording);

/// Adds what the file's name (session, task, acquisition, run), sessions.tsv and the nearest participants.tsv say of
/// the recording.
void addBidsAttributes(const InputFile& file, Recording& recording);

} // namespace flingbn
