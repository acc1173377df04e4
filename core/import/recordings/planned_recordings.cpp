#include "core/import/recordings/planned_recordings.h"

#include "core/base/limits.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace flingbn {

std::vector<std::string> PlannedRecordings::people() const {
    std::vector<std::string> all;
    std::set<std::string> seen;
    for (const RecordingPlan::Source& source : plan.sources) {
        all.insert(all.end(), seen.insert(personOf(source)).second ? 1 : 0, personOf(source));
    }
    return all;
}

Excerpts PlannedRecordings::excerpts(const std::string& person, double seconds, const Task& task) const {
    Excerpts found;
    std::vector<std::pair<const RecordingPlan::Source*, Stretch>> candidates;
    double total = 0;
    for (const RecordingPlan::Source& source : plan.sources) {
        const Recording& recording = listed[source.recording].recording;
        if (recording.person != person || (found.rate > 0 && recording.rate != found.rate)) {
            continue;
        }
        found.rate = recording.rate;
        const long long length =
            recording.epochLength > 0 ? recording.epochLength : std::max(100LL, std::llround(10 * found.rate));
        for (const Stretch& stretch : unbrokenStretches(recording)) {
            for (long long first = stretch.first; first < stretch.last; first += length) {
                const double most = std::max(100.0, 10 * found.rate);
                candidates.emplace_back(
                    &source, Stretch{first, std::min({first + length, stretch.last, first + std::llround(most)})});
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
            Grid<double>& piece = found.pieces.emplace_back(namingFile(listed[source->recording].name, [&] {
                return open(source->recording).read(source->channels, stretch);
            }));
            for (int row = 0; row < piece.rows(); ++row) {
                if (!std::ranges::all_of(piece.row(row), [](double value) { return std::abs(value) < 1e100; })) {
                    std::ranges::fill(piece.row(row), 0);
                }
            }
        }
        due += share;
    }
    return found;
}

} // namespace flingbn
