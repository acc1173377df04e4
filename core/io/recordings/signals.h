#pragma once

#include "core/base/task.h"
#include "core/data/recording.h"
#include "core/io/byte_source.h"

// What the readers of recordings share.
namespace flingbn {

/// The file is sound but has no signals, so it can be skipped if others do.
class NoSignals : public Error {
public:
    using Error::Error;
};

/// Empty unless the unit is of a voltage, or blank.
std::optional<double> microvoltsPer(std::string_view unit);

/// Adds a channel, judging from its name and unit whether it is EEG. Returns the factor that brings its values to
/// microvolts, or 1 if they are no voltage. A blank unit is taken for microvolts.
double addChannel(Recording& recording, std::string_view name, std::string_view unit);

/// Refuses an impossible rate or size, makes the channels' names unique, and puts the events in order.
void finishRecording(Recording& recording);

/// Adds an event, or else a gap if the name is one that marks a cut or a bad stretch.
void addMarker(Recording& recording, std::string name, double sample, double duration);

/// Adds the cuts between segments of one length that lie end to end.
void addCutsEvery(long long length, Recording& recording);

/// Unless the recording has it already.
void addNotice(Recording& recording, const Message& notice);

/// Multiplies what is read of each channel by its factor.
void scaleChannels(Recording& recording, std::vector<double> factors);

/// Adds a notice if a data file has more bytes than its header accounts for.
void noteSpareBytes(long long spare, Recording& recording);

enum class SampleType { Int16, UInt16, Int24, Int32, Float32, Float64, Int8, UInt8, UInt32, Int64, UInt64 };

int bytesOf(SampleType type);

/// Fills `values` with `gain` times the samples that start every `stride` bytes.
void decodeSamples(const char* bytes, std::size_t stride, SampleType type, std::endian order, double gain,
                   std::span<double> values);

/// A rectangle of samples in a file.
struct SampleBlock {
    long long offset = 0;
    long long samples = 0;
    SampleType type = SampleType::Float32;
    std::endian order = std::endian::little;
    bool multiplexed = true; ///< Whether all channels at one time are together, and not all times of one channel.
};

/// Reads blocks that follow each other in time. `gains` has an entry for each channel of the file.
decltype(Recording::read) blockReader(const ByteSource& source, std::vector<SampleBlock> blocks,
                                      std::vector<double> gains);

/// Reads samples that are in memory, a row for each channel.
decltype(Recording::read) memoryReader(Grid<double> values);

/// The file that a header names, looked for beside the header in any letter case, with $b standing for the header's own
/// name. If it is not there, as after renaming, then the file with the header's own name and that extension; or else an
/// empty string.
std::string companionPath(const std::string& headerPath, std::string_view named);

} // namespace flingbn
