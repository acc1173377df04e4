#pragma once

#include "core/data/recording.h"
#include "core/io/input_files.h"
#include "core/io/tables/table_builder.h"

namespace flingbn {

/// Whether a table is a continuous recording: because the settings treat it as one, or because it has no column of
/// subjects, and either states a sampling rate or has electrodes beside a headset's other columns.
bool holdsRecording(const InputFile& file, const InputSettings& settings);

/// A row is a sample and a column a channel. The rate is the settings', or else `statedRate` unless that is 0, or else
/// what a column of times shows. Marker columns become trigger channels, or events if they hold text.
Recording recordingOfTable(TableFile file, double statedRate, const InputSettings& settings);

Recording readTableRecording(const InputFile& file, const InputSettings& settings, const Task& task);

} // namespace flingbn
