#include "core/import/recordings/epochs.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/import/recordings/event_names.h"
#include "core/prepare/dataset.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

long long samplesIn(double seconds, const Recording& recording) {
    const double count = std::round(seconds * recording.rate);
    limits::require(std::abs(count), limits::points, "points in an epoch");
    return static_cast<long long>(count);
}

long long epochSamples(double seconds, const Recording& recording) {
    const long long count = samplesIn(seconds, recording);
    if (count < 2) {
        throw Error("An epoch of " + significantText(seconds, 6) + " s holds fewer than two samples at " +
                    significantText(recording.rate, 6) + " Hz.");
    }
    return count;
}

bool isWantedEvent(const Event& event, const Cutting& cutting) {
    return (cutting.events.empty() || cutting.events.contains(event.name)) &&
           std::ranges::all_of(cutting.where, [&](const NamedValue& condition) {
               return isWanted(fieldOf(event, condition.name), trimmed(condition.name), cutting.where);
           });
}

void addSegments(Stretch within, const Epoch& model, long long length, CutRecording& cut) {
    limits::require(1.0 * within.size() / length + cut.epochs.size(), limits::events, "epochs");
    for (long long first = within.first; first + length <= within.last; first += length) {
        cut.epochs.push_back({{first, first + length}, model.context, 0, model.event});
    }
}

CutRecording cutStoredEpochs(const Recording& recording, const Cutting& cutting) {
    Stretch part = {0, recording.epochLength};
    if (cutting.window) {
        part.first = samplesIn(cutting.window->from - recording.epochStart, recording);
        part.last = part.first + epochSamples(cutting.window->to - cutting.window->from, recording);
        if (part.first < 0 || part.last > recording.epochLength) {
            throw Error("Its epochs run from " + significantText(recording.epochStart, 4) + " to " +
                        significantText(recording.epochStart + recording.epochLength / recording.rate, 4) +
                        " s. Choose a window within that.");
        }
    }
    const std::vector<Stretch> stretches = unbrokenStretches(recording);
    CutRecording cut;
    for (long long e = 0; e < std::ssize(recording.events); ++e) {
        const long long first = e * recording.epochLength;
        const Epoch epoch{{first + part.first, first + part.last},
                          {first, first + recording.epochLength},
                          recording.epochStart + part.first / recording.rate,
                          &recording.events[e]};
        if (!isWantedEvent(recording.events[e], cutting)) {
            continue;
        }
        const auto sound = std::ranges::upper_bound(stretches, epoch.stretch.first, {}, &Stretch::last);
        if (sound == stretches.end() || sound->first > epoch.stretch.first || sound->last < epoch.stretch.last) {
            ++cut.marked;
        } else if (cutting.length) {
            addSegments(epoch.stretch, epoch, epochSamples(*cutting.length, recording), cut);
        } else {
            cut.epochs.push_back(epoch);
        }
    }
    return cut;
}

CutRecording cutSegments(const Recording& recording, const Cutting& cutting) {
    const long long length = epochSamples(*cutting.length, recording);
    CutRecording cut;
    for (const Stretch& context : unbrokenStretches(recording)) {
        if (cutting.events.empty()) {
            addSegments(context, {{}, context}, length, cut);
            continue;
        }
        for (const Event& event : recording.events) {
            if (isWantedEvent(event, cutting)) {
                const Stretch lasting = {
                    std::max(context.first, std::llround(event.sample)),
                    std::min(context.last, std::llround(event.sample + event.duration * recording.rate))};
                addSegments(lasting, {{}, context, 0, &event}, length, cut);
            }
        }
    }
    return cut;
}

CutRecording cutAtEvents(const Recording& recording, const Cutting& cutting) {
    const std::vector<Stretch> stretches = unbrokenStretches(recording);
    const long long offset = samplesIn(cutting.window->from, recording);
    const long long length = epochSamples(cutting.window->to - cutting.window->from, recording);
    CutRecording cut;
    for (const Event& event : recording.events) {
        if (!isWantedEvent(event, cutting)) {
            continue;
        }
        const long long first = std::llround(event.sample) + offset;
        const auto context = std::ranges::upper_bound(stretches, first, {}, &Stretch::last);
        if (context != stretches.end() && context->first <= first && first + length <= context->last) {
            cut.epochs.push_back({{first, first + length}, *context, offset / recording.rate, &event});
        } else {
            ++cut.unusable;
        }
    }
    return cut;
}

} // namespace

CutRecording cutRecording(const Recording& recording, const Cutting& cutting) {
    if (recording.epochLength > 0) {
        return cutStoredEpochs(recording, cutting);
    }
    if (cutting.length) {
        return cutSegments(recording, cutting);
    }
    const Stretch whole = {0, recording.samples};
    return cutting.window ? cutAtEvents(recording, cutting) : CutRecording{{{whole, whole, recording.epochStart}}};
}

} // namespace flingbn
