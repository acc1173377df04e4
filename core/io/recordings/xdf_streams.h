#pragma once

#include "core/io/recordings/signals.h"
#include "core/io/xml_tree.h"

namespace flingbn {

/// A stream of an XDF file. Its numbers stay in the file.
struct XdfStream {
    /// A chunk's samples, each of which may or may not start with a time stamp.
    struct Chunk {
        long long offset = 0;
        long long bytes = 0;
        long long first = 0;
        long long samples = 0;
    };

    XmlElement info;
    std::string name;
    long long channels = 0;
    double rate = 0;                ///< 0 if it is irregular.
    std::optional<SampleType> type; ///< Empty for text.
    std::vector<Chunk> chunks;
    std::vector<double> stamps;     ///< Of each sample, on the clock of the computer that recorded.
    std::vector<std::string> texts; ///< The first channel of a text or an irregular stream.
    /// By the time at which each was measured. A new series starts whenever the stream's clock is reset.
    std::vector<std::map<double, double>> clockOffsets;

    Grid<double> read(const ByteSource& source, std::span<const int> wanted, Stretch stretch) const;
};

/// `cutShort` is set if the file ends within a chunk; what came before is kept.
std::vector<XdfStream> readXdfStreams(const ByteSource& source, bool& cutShort, const Task& task);

} // namespace flingbn
