#pragma once

#include "core/base/message.h"
#include "core/io/recordings/signals.h"

namespace flingbn {

struct EdfSignal {
    std::string label;
    std::string unit;
    std::optional<double> gain; ///< Empty if the header's ranges are unusable.
    double zero = 0;            ///< The physical value of a stored 0.
    long long samples = 0;      ///< In each record.
    long long offset = 0;       ///< Bytes into each record.
    SampleType type = SampleType::Int16;
    bool held = false; ///< Whether it holds codes, between which nothing lies.
    std::string filters;

    void decode(const char* bytes, std::span<double> values) const {
        decodeSamples(bytes, bytesOf(type), type, std::endian::little, *gain, values);
        std::ranges::for_each(values, [&](double& value) { value += zero; });
    }

    bool holdsAnnotations() const { return label == "EDF Annotations" || label == "BDF Annotations"; }
};

struct EdfHeader {
    SampleType type = SampleType::Int16;
    bool discontinuous = false;
    double recordSeconds = 0;
    long long records = 0; ///< As many as the file really holds.
    long long recordBytes = 0;
    long long bytes = 0;
    std::vector<EdfSignal> signals;
    std::vector<Message> notices;

    long long recordOffset(long long record) const { return bytes + record * recordBytes; }
};

/// Reads the header and checks it against the file's size.
EdfHeader readEdfHeader(const ByteSource& source);

} // namespace flingbn
