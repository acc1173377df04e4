#include "core/io/recordings/edf_header.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/text_decoding.h"

#include <cmath>

namespace flingbn {
namespace {

constexpr long long partBytes = 256;

std::optional<double> numberIn(std::string_view field) {
    return parseDecimal(trimmed(field));
}

long long countIn(std::string_view field, const std::string& what) {
    const double value = numberIn(field).value_or(-1);
    if (value < 0 || value > 1e8 || value != std::floor(value)) {
        throw Error("The EDF header is damaged: its " + what + " is " + inQuotes(decodeLabel(trimmed(field))) + ".");
    }
    return static_cast<long long>(value);
}

// The header has each field for all signals before the next field.
void readSignals(std::string_view text, long long count, EdfHeader& header) {
    for (long long s = 0; s < count; ++s) {
        const auto field = [&](long long start, long long width) {
            return text.substr(start * count + s * width, width);
        };
        EdfSignal signal{decodeLabel(trimmed(field(0, 16))), decodeLabel(trimmed(field(96, 8)))};
        const auto number = [&](long long start) { return numberIn(field(start, 8)).value_or(NAN); };
        if (const double gain = (number(112) - number(104)) / (number(128) - number(120)); std::isnormal(gain)) {
            signal.gain = gain;
            signal.zero = number(104) - gain * number(120);
        }
        signal.samples = countIn(field(216, 8), "number of samples for " + inQuotes(signal.label));
        signal.filters = decodeLabel(trimmed(field(136, 80)));
        signal.type = header.type;
        signal.offset = header.recordBytes;
        header.recordBytes += signal.samples * bytesOf(header.type);
        header.signals.push_back(std::move(signal));
    }
}

// In real samples, a line feed follows a carriage return only by chance.
bool hadLineEndsConverted(const ByteSource& source) {
    const std::string bytes = source.read(0, std::min(source.size(), 1LL << 20));
    int pairs = 0;
    for (std::size_t at = bytes.find('\n', 1); at != std::string::npos; at = bytes.find('\n', at + 1)) {
        if (bytes[at - 1] != '\r') {
            return false;
        }
        ++pairs;
    }
    return pairs >= 8;
}

void countRecords(const ByteSource& source, double promised, EdfHeader& header) {
    const long long held = (source.size() - header.bytes) / header.recordBytes;
    const long long spare = (source.size() - header.bytes) % header.recordBytes;
    header.records = held;
    if (promised == held && spare == 0) {
        return;
    }
    if (hadLineEndsConverted(source)) {
        throw Error("The file is damaged: its line ends were converted as if it were text, which shifts the samples. "
                    "Get a fresh copy, transferred as binary.");
    }
    const std::string holds = "the file holds " + countText(held, "record");
    if (held == 0 || promised > 10.0 * held) {
        throw Error("The header promises " + significantText(promised, 9) + " data records, but " + holds +
                    ". It is damaged, or was not copied completely.");
    }
    if (promised == held) {
        header.notices.push_back("There are " + countText(spare, "byte") +
                                 " more than the header accounts for. The file may be damaged.");
    } else if (promised < 0) {
        header.notices.push_back(
            "The header does not count the data records, as when a recording is not closed properly; " + holds + ".");
    } else {
        header.notices.push_back("The header promises " + significantText(promised, 9) + " data records, but " + holds +
                                 ", and those were read.");
    }
}

} // namespace

EdfHeader readEdfHeader(const ByteSource& source) {
    const std::string start = source.read(0, std::min(source.size(), partBytes));
    const std::string_view text = start;
    const bool bdf = text.starts_with('\xFF');
    const bool versioned = bdf || trimmed(text.substr(0, 8)).starts_with('0');
    // Some headsets write a date where the version belongs. The header's stated size then vouches for it.
    if (std::ssize(text) < partBytes ||
        (!versioned &&
         numberIn(text.substr(184, 8)) != partBytes * (numberIn(text.substr(252, 4)).value_or(NAN) + 1))) {
        throw Error("This is not an EDF or BDF file: it does not start with their header.");
    }
    EdfHeader header;
    if (!versioned) {
        header.notices.push_back("Its header starts with " + inQuotes(decodeLabel(trimmed(text.substr(0, 8)))) +
                                 " in place of EDF's version. The rest is sound, and it was read as EDF.");
    }
    header.type = bdf ? SampleType::Int24 : SampleType::Int16;
    header.discontinuous = text.substr(193, 4) == "DF+D";
    header.recordSeconds = numberIn(text.substr(244, 8)).value_or(0);
    const long long signals = countIn(text.substr(252, 4), "number of signals");
    limits::require(signals, limits::variables, "channels");
    header.bytes = partBytes * (signals + 1);
    readSignals(source.read(partBytes, partBytes * signals), signals, header);
    if (header.recordBytes == 0) {
        throw Error("The recording holds no samples.");
    }
    countRecords(source, numberIn(text.substr(236, 8)).value_or(-1), header);
    return header;
}

} // namespace flingbn
