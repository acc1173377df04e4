#include "core/io/recordings/edf.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/io/recordings/record_reader.h"
#include "core/io/recordings/triggers.h"
#include "core/io/text_decoding.h"

#include <cmath>
#include <set>

namespace flingbn {
namespace {

struct Annotation {
    std::string text;
    double onset = 0;
    double duration = 0;
};

// Takes the onset and duration from "+1.5" or "+1.5<21>0.2".
bool readStamp(std::string_view text, Annotation& annotation) {
    const std::vector<std::string_view> parts = split(text, '\x15');
    const std::optional<double> onset =
        text.starts_with('+') || text.starts_with('-') ? parseNumber(parts[0]) : std::nullopt;
    if (onset) {
        annotation.onset = *onset;
        annotation.duration = parts.size() > 1 ? parseNumber(parts[1]).value_or(0) : 0;
    }
    return onset.has_value();
}

// Reads time-stamped annotation lists, and returns the first one's onset: in a record's first annotation signal, that
// is when the record starts.
std::optional<double> readLists(std::string_view bytes, std::vector<Annotation>& annotations) {
    std::optional<double> first;
    for (const std::string_view list : words(bytes, std::string_view("\0", 1))) {
        const std::vector<std::string_view> parts = split(list, '\x14');
        Annotation annotation;
        if (parts.size() < 2 || !readStamp(parts[0], annotation)) {
            continue;
        }
        first = first.value_or(annotation.onset);
        for (std::size_t i = 1; i < parts.size(); ++i) {
            // Nihon Kohden's exports leave out the zero that ends the time-keeping list.
            const bool mayBeStamp = parts[i - 1].empty() && i + 2 < parts.size();
            if (!trimmed(parts[i]).empty() && !(mayBeStamp && readStamp(parts[i], annotation))) {
                limits::require(annotations.size(), limits::events, "events");
                annotation.text = decodeLabel(trimmed(parts[i]));
                annotations.push_back(annotation);
            }
        }
    }
    return first;
}

/// Where each run of contiguous records starts.
struct Run {
    double seconds = 0;
    long long record = 0;
};

std::vector<Annotation> readAnnotations(const ByteSource& source, const EdfHeader& header, double tolerance,
                                        std::vector<Run>& runs, Recording& recording, const Task& task) {
    std::vector<EdfSignal> signals = header.signals;
    std::erase_if(signals, [](const EdfSignal& signal) { return !signal.holdsAnnotations() || signal.samples == 0; });
    std::vector<Annotation> annotations;
    long long unstamped = 0;
    bool jumps = false;
    for (long long record = 0; record < header.records && !signals.empty(); ++record) {
        task.check();
        for (const EdfSignal& signal : signals) {
            const auto start = readLists(
                source.read(header.recordOffset(record) + signal.offset, signal.samples * bytesOf(header.type)),
                annotations);
            if (&signal != &signals.front()) {
                continue;
            }
            unstamped += start ? 0 : 1;
            const double expected = runs.back().seconds + (record - runs.back().record) * header.recordSeconds;
            if (start && record == 0) {
                runs.back().seconds = *start;
            } else if (start && header.discontinuous && *start - expected > tolerance) {
                runs.push_back({*start, record});
            } else if (start && std::abs(*start - expected) > header.recordSeconds / 2) {
                jumps = true;
            }
        }
    }
    if (unstamped > 0) {
        recording.notices.push_back("The time stamp is missing from " + countText(unstamped, "data record") +
                                    ". The file may be damaged.");
    }
    if (jumps) {
        recording.notices.emplace_back("The time stamps of its data records do not follow on as its header says. It "
                                       "may have unmarked gaps, and events may be misplaced.");
    }
    return annotations;
}

// Returns the records that follow a gap.
std::set<long long> addAnnotations(const ByteSource& source, const EdfHeader& header, long long perRecord,
                                   Recording& recording, const Task& task) {
    std::vector<Run> runs = {{}};
    // The sample at a time, and whether the time is in a gap; if so, the sample is the one after the gap.
    const auto locate = [&](double seconds) {
        const auto next = std::ranges::upper_bound(runs.begin() + 1, runs.end(), seconds, {}, &Run::seconds);
        const Run& run = *std::prev(next);
        const double sample = run.record * perRecord + (seconds - run.seconds) * recording.rate;
        const double end = next == runs.end() ? HUGE_VAL : 1.0 * next->record * perRecord;
        return std::pair(std::min(sample, end), sample >= end);
    };
    for (Annotation& annotation : readAnnotations(source, header, 0.5 / recording.rate, runs, recording, task)) {
        const auto [sample, inGap] = locate(annotation.onset);
        const double recorded = runs.size() == 1
                                    ? annotation.duration
                                    : (locate(annotation.onset + annotation.duration).first - sample) / recording.rate;
        addMarker(recording, std::move(annotation.text), inGap ? NAN : sample, recorded);
    }
    std::set<long long> resumed;
    for (const Run& run : std::span(runs).subspan(1)) {
        recording.gaps.push_back({run.record * perRecord, run.record * perRecord});
        resumed.insert(run.record);
    }
    return resumed;
}

} // namespace

Recording readEdf(const ByteSource& source, const Task& task) {
    const EdfHeader header = readEdfHeader(source);
    RecordReader reader{source, header};
    std::erase_if(reader.header.signals,
                  [](const EdfSignal& signal) { return signal.holdsAnnotations() || signal.samples == 0; });
    if (reader.header.signals.empty()) {
        throw NoSignals("The file holds only annotations, such as sleep stages, and no signals. Open the recording "
                        "that it describes.");
    }
    Recording recording;
    recording.filters = reader.header.signals.front().filters;
    reader.describe(recording);
    reader.afterGaps = addAnnotations(source, header, reader.perRecord, recording, task);
    recording.read = std::move(reader);
    if (const int status = findName(namesOf(recording.channels), "Status");
        status >= 0 && header.type == SampleType::Int24) {
        addBiosemiPauses(recording, status, task);
    }
    std::ranges::stable_sort(recording.events, {}, &Event::sample);
    return recording;
}

} // namespace flingbn
