#include "core/prepare/planned_recordings.h"

#include "core/base/limits.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace flingbn {

std::vector<Stretch> unbrokenStretches(const Recording& recording) {
    std::vector<Stretch> gaps = recording.gaps;
    gaps.push_back({recording.samples, recording.samples});
    std::ranges::sort(gaps, {}, &Stretch::first);
    std::vector<Stretch> stretches;
    long long first = 0;
    for (const Stretch& gap : gaps) {
        if (const long long last = std::min(gap.first, recording.samples); last > first) {
            stretches.push_back({first, last});
        }
        first = std::max(first, gap.last);
    }
    return stretches;
}

long long RecordingPlan::epochCount() const {
    long long count = 0;
    for (const Source& source : sources) {
        count += std::ssize(source.epochs);
    }
    return count;
}

Montage RecordingPlan::montageOf(const Source& source) const {
    Montage own = montage;
    for (std::size_t row = 0; row < source.positions.size(); ++row) {
        own.channels[row].position = source.positions[row];
    }
    return own;
}

std::vector<int> soundInAll(const Sources& sources) {
    std::vector<int> rows = sources.front()->sound;
    for (const RecordingPlan::Source* const source : sources) {
        std::erase_if(rows, [&](int row) { return std::ranges::count(source->sound, row) == 0; });
    }
    return rows;
}

Sources PlannedRecordings::sourcesOf(const std::string& person) const {
    Sources own;
    for (const RecordingPlan::Source& source : plan.sources) {
        own.insert(own.end(), personOf(source) == person ? 1 : 0, &source);
    }
    return own;
}

std::vector<std::string> PlannedRecordings::people() const {
    std::vector<std::string> all;
    std::set<std::string> seen;
    for (const RecordingPlan::Source& source : plan.sources) {
        all.insert(all.end(), seen.insert(personOf(source)).second ? 1 : 0, personOf(source));
    }
    return all;
}

Excerpts PlannedRecordings::excerpts(const Sources& sources, double seconds, const Task& task) const {
    Excerpts found;
    std::vector<std::pair<const RecordingPlan::Source*, Stretch>> candidates;
    double total = 0;
    for (const RecordingPlan::Source* const source : sources) {
        const Recording& recording = listed[source->recording].recording;
        if (found.rate > 0 && recording.rate != found.rate) {
            continue;
        }
        found.rate = recording.rate;
        const long long length =
            recording.epochLength > 0 ? recording.epochLength : std::max(100LL, std::llround(10 * found.rate));
        for (const Stretch& stretch : unbrokenStretches(recording)) {
            for (long long first = stretch.first; first < stretch.last; first += length) {
                const double most = std::max(100.0, 10 * found.rate);
                candidates.emplace_back(
                    source, Stretch{first, std::min({first + length, stretch.last, first + std::llround(most)})});
                total += candidates.back().second.size();
            }
        }
    }
    const double room = 0.1 * limits::values / plan.montage.channels.size();
    const double share = std::min(seconds * found.rate, room) / total;
    double due = 1;
    for (const auto& [source, stretch] : candidates) {
        if (due >= 1) {
            task.check();
            due -= 1;
            std::vector<int> channels = source->channels;
            std::ranges::replace(channels, -1, std::ranges::max(channels));
            Grid<double>& piece = found.pieces.emplace_back(namingFile(
                listed[source->recording].name, [&] { return open(source->recording).read(channels, stretch); }));
            for (int row = 0; row < piece.rows(); ++row) {
                if (source->channels[row] < 0 ||
                    !std::ranges::all_of(piece.row(row), [](double value) { return std::abs(value) < 1e100; })) {
                    std::ranges::fill(piece.row(row), 0);
                }
            }
        }
        due += share;
    }
    return found;
}

} // namespace flingbn
