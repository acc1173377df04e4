#include "core/io/recordings/record_reader.h"

#include "core/base/number_text.h"
#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace flingbn {

void RecordReader::describe(Recording& recording) {
    perRecord = std::ranges::max(header.signals, {}, &EdfSignal::samples).samples;
    recording.notices = header.notices;
    recording.rate = perRecord / header.recordSeconds;
    recording.samples = perRecord * header.records;
    std::vector<std::string> slower;
    std::vector<std::string> unscaled;
    for (EdfSignal& signal : header.signals) {
        const double factor = addChannel(recording, signal.label, signal.unit);
        Channel& channel = recording.channels.back();
        signal.held = channel.trigger;
        if (channel.trigger && signal.type == SampleType::Int24) {
            signal.gain = 1; // its bits are what matter
            signal.zero = 0;
        } else if (signal.gain) {
            *signal.gain *= channel.trigger ? 1 : factor;
            signal.zero *= channel.trigger ? 1 : factor;
        } else {
            signal.gain = 1;
            channel.unit.clear();
            channel.eeg = false;
            unscaled.push_back(signal.label);
        }
        if (!channel.trigger && signal.samples < perRecord) {
            slower.push_back(signal.label);
        }
    }
    finishRecording(recording);
    if (!slower.empty()) {
        recording.notices.push_back("Sampled more slowly than the rest, and interpolated linearly to " +
                                    significantText(recording.rate, 6) + " Hz: " + listText(slower) + ".");
    }
    if (!unscaled.empty()) {
        recording.notices.push_back("The header gives no usable scale for " + fullList(unscaled) +
                                    ", so the stored numbers stand.");
    }
}

Grid<double> RecordReader::operator()(std::span<const int> channels, Stretch stretch) const {
    Grid<double> values(static_cast<int>(channels.size()), static_cast<int>(stretch.size()));
    for (long long record = stretch.first / perRecord; record * perRecord < stretch.last; ++record) {
        const long long start = record * perRecord;
        const Stretch part = {std::max(stretch.first, start) - start,
                              std::min(stretch.last, start + perRecord) - start};
        // GDF's records often hold one sample, and a read for each value would be slow.
        const bool small = header.recordBytes <= 4096 && part.size() == perRecord;
        const std::string bytes = small ? source.read(header.recordOffset(record), header.recordBytes) : "";
        for (int row = 0; row < values.rows(); ++row) {
            const EdfSignal& signal = header.signals[channels[row]];
            const std::span<double> target = values.row(row).subspan(start + part.first - stretch.first, part.size());
            if (small && signal.samples == perRecord) {
                signal.decode(bytes.data() + signal.offset, target);
            } else {
                fill(signal, record, part, target);
            }
        }
    }
    return values;
}

void RecordReader::readStored(const EdfSignal& signal, long long record, long long first,
                              std::span<double> values) const {
    const long long size = bytesOf(signal.type);
    signal.decode(
        source.read(header.recordOffset(record) + signal.offset + first * size, std::ssize(values) * size).data(),
        values);
}

void RecordReader::fill(const EdfSignal& signal, long long record, Stretch part, std::span<double> values) const {
    if (signal.samples == perRecord) {
        readStored(signal, record, part.first, values);
        return;
    }
    std::vector<double> stored(signal.samples + 1);
    readStored(signal, record, 0, std::span(stored).first(signal.samples));
    stored.back() = stored[signal.samples - 1];
    if (record + 1 < header.records && !afterGaps.contains(record + 1)) {
        readStored(signal, record + 1, 0, std::span(stored).last(1));
    }
    for (long long i = 0; i < part.size(); ++i) {
        const auto [before, rest] = std::lldiv((part.first + i) * signal.samples, perRecord);
        values[i] =
            signal.held ? stored[before] : std::lerp(stored[before], stored[before + 1], 1.0 * rest / perRecord);
    }
}

} // namespace flingbn
