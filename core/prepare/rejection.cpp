#include "core/prepare/rejection.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/prepare/artefacts.h"

#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

std::string reasonOfFate(Fate fate, const InputSettings& settings) {
    switch (fate) {
    case Fate::Marked:
        return "by inspection";
    case Fate::Unreadable:
        return "for samples that are not numbers";
    case Fate::Flat:
        return "for a flat channel";
    case Fate::Large:
        return "for a range above " + significantText(settings.rejectAbove.value_or(0), 6) + " µV";
    default:
        return "for a range far above the person's usual";
    }
}

std::string channelsText(const std::set<std::string>& channels) {
    return channels.empty()      ? ""
           : channels.size() > 8 ? " (in " + countText(std::ssize(channels), "channel") + ")"
                                 : " (in " + fullList(std::vector(channels.begin(), channels.end())) + ")";
}

void describeThresholds(const InputSettings& settings, Journal& journal) {
    if (settings.rejectAbove || settings.rejectOutliers) {
        journal.step("Epochs were rejected on these broadband voltages if any channel's peak-to-peak range exceeded " +
                     (settings.rejectAbove ? significantText(*settings.rejectAbove, 6) + " µV" : "") +
                     (settings.rejectAbove && settings.rejectOutliers ? " or " : "") +
                     (settings.rejectOutliers
                          ? "the person's own threshold, three robust standard deviations above the median "
                            "of their epochs' largest ranges on a logarithmic scale."
                          : "."));
    }
}

} // namespace

bool cleansSignals(const InputSettings& settings) {
    return settings.removeBlinks || !settings.interpolate.empty() || !settings.reference.empty() ||
           settings.laplacian || settings.standardRegions || !settings.regions.empty() || settings.notch ||
           settings.highPass || settings.band || settings.resample || settings.rejectAbove || settings.rejectOutliers;
}

InputSettings stepsBeforeRejection(InputSettings settings) {
    settings.laplacian = settings.standardRegions = settings.envelope = false;
    settings.regions.clear();
    settings.sources.clear();
    settings.resample.reset();
    settings.baseline.reset();
    settings.band = settings.band && isBroad(*settings.band) ? settings.band : std::nullopt;
    return settings;
}

InputSettings stepsAfterRejection(InputSettings settings) {
    settings.reference.clear();
    settings.notch = settings.highPass = std::nullopt;
    settings.band = settings.band && isBroad(*settings.band) ? std::nullopt : settings.band;
    return settings;
}

double outlierThreshold(std::vector<double> ranges) {
    std::erase_if(ranges, [](double range) { return !(range > 0); });
    std::ranges::transform(ranges, ranges.begin(), [](double range) { return std::log(range); });
    return ranges.size() < 5 ? HUGE_VAL : std::exp(medianOf(ranges) + 3 * robustSpread(ranges) + 1e-9);
}

void EpochTally::add(int member, Fate fate, const std::vector<std::string>& channels) {
    ++counts_[member][static_cast<std::size_t>(fate)];
    channels_[static_cast<std::size_t>(fate)].insert(channels.begin(), channels.end());
    flatKept_ += fate == Fate::Kept && !channels.empty() ? 1 : 0;
}

void EpochTally::record(const InputSettings& settings, bool whole, Journal& journal) const {
    std::array<long long, fates> totals = {};
    std::vector<int> emptied;
    for (const auto& [member, own] : counts_) {
        std::ranges::transform(totals, own, totals.begin(), std::plus());
        emptied.insert(emptied.end(), own.back() == 0 ? 1 : 0, member);
        if (!whole) {
            journal.ledger.measure(member, measure::epochs, std::accumulate(own.begin(), own.end(), 0.0));
            journal.ledger.measure(member, measure::epochsKept, own.back());
        }
    }
    describeThresholds(settings, journal);
    const std::string unit = whole ? "file" : "epoch";
    long long left = std::accumulate(totals.begin(), totals.end(), 0LL);
    std::string rejections;
    for (std::size_t f = 0; f + 1 < fates; left -= totals[f++]) {
        const Ledger::Removal removal{unit, reasonOfFate(static_cast<Fate>(f), settings), totals[f], left};
        journal.remove(removal, Expected::Yes);
        const std::string text = std::to_string(removal.count) + " of " + countText(removal.among, unit) +
                                 (removal.count == 1 ? " was" : " were") + " rejected " + removal.reason +
                                 channelsText(channels_[f]) + ".";
        if (removal.count > 0) {
            rejections.append(text).append(" ");
        }
        if (removal.count > 0 && static_cast<Fate>(f) != Fate::Marked) {
            journal.notice(text);
        }
    }
    const bool drifts = totals[static_cast<std::size_t>(Fate::Large)] > left && !settings.highPass &&
                        !(settings.band && isBroad(*settings.band) && settings.band->from > 0);
    const Message advice = "Epochs are judged before any narrow band, so slow drift counts unless it is filtered out" +
                           flagHint("--high-pass 1") + ".";
    if (left == 0) {
        throw Error("Every epoch was rejected. " + rejections + "Leave out those channels, or relax the rejection." +
                    (drifts ? " " + advice : Message()));
    }
    if (drifts) {
        journal.notice(advice);
    }
    if (rejections.empty() && (settings.rejectAbove || settings.rejectOutliers || settings.rejectFlat)) {
        journal.step("No epoch met the criteria for rejection.");
    }
    if (flatKept_ > 0 && !whole) {
        journal.notice("A channel is flat in " + countText(flatKept_, "epoch") + channelsText(channels_.back()) +
                       ". Such epochs can be rejected" + flagHint("--reject-flat") + ".");
    }
    journal.removeMembers(emptied, "whose " + unit + "s were all rejected", Expected::No);
}

} // namespace flingbn
