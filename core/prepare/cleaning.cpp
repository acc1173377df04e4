#include "core/prepare/cleaning.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/channel_names.h"
#include "core/data/visits.h"
#include "core/prepare/components.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

constexpr double trainingSeconds = 160;

double rangeOf(std::span<const double> values) {
    const auto [lowest, highest] = std::ranges::minmax(values);
    return highest - lowest;
}

} // namespace

EpochReader::EpochReader(const PlannedRecordings& recordings, const RecordingPlan::Source& source, const Matrix& mixing,
                         const InputSettings& settings)
    : recording_(recordings.open(source.recording)), rejectsFlat_(settings.rejectFlat),
      steps_(settings, recording_.rate) {
    const Montage& montage = recordings.plan.montage;
    const Matrix byChannel = transposed(mixing);
    std::vector<double> weights;
    for (int row = 0; row < (mixing.empty() ? montage.kept : mixing.columns()); ++row) {
        if (mixing.empty() || std::ranges::count(byChannel.row(row), 0) < mixing.rows()) {
            if (source.channels[row] < 0) {
                throw Error("It has no channel " + inQuotes(montage.channels[row].name) + ".");
            }
            channels_.push_back(source.channels[row]);
            names_.push_back(montage.channels[row].name);
            std::ranges::copy(byChannel.row(row), std::back_inserter(weights));
        }
    }
    mixing_ = Matrix(static_cast<int>(channels_.size()), mixing.rows());
    std::ranges::copy(weights, mixing_.values().begin());
    mixing_ = transposed(mixing_);
}

EpochReader::Result EpochReader::read(const Epoch& epoch) {
    if (epoch.dropped) {
        return {Fate::Marked};
    }
    // With the filter's reach on each side, the epoch comes out as if the whole recording had been filtered.
    const Stretch read = {std::max(epoch.context.first, epoch.stretch.first - steps_.reach()),
                          std::min(epoch.context.last, epoch.stretch.last + steps_.reach())};
    limits::require(1.0 * read.size() * channels_.size(), limits::values, "values in an epoch");
    Grid<double> block = recording_.read(channels_, read);
    const int lead = static_cast<int>(epoch.stretch.first - read.first);
    std::vector<std::string> unreadable;
    std::vector<std::string> flat;
    for (int c = 0; c < block.rows(); ++c) {
        if (!std::ranges::all_of(block.row(c), [](double value) { return std::abs(value) < 1e100; })) {
            unreadable.push_back(names_[c]);
        } else if (rangeOf(block.row(c).subspan(lead, epoch.stretch.size())) == 0) {
            flat.push_back(names_[c]);
        }
    }
    if (!unreadable.empty() || (!flat.empty() && rejectsFlat_)) {
        return unreadable.empty() ? Result{Fate::Flat, flat} : Result{Fate::Unreadable, unreadable};
    }
    std::vector<double> times(epoch.stretch.size());
    const double offset = epoch.start * recording_.rate;
    const double first = std::abs(offset - std::round(offset)) < 1e-3 ? std::round(offset) : offset;
    for (std::size_t i = 0; i < times.size(); ++i) {
        times[i] = (first + i) / recording_.rate;
    }
    return {Fate::Kept, flat,
            steps_.apply(mixing_.empty() ? std::move(block) : mixing_ * block, lead, std::move(times))};
}

Cleaning::Cleaning(const PlannedRecordings& recordings, const Survey& survey, const InputSettings& settings,
                   const Task& task)
    : recordings_(recordings), survey_(survey), settings_(settings), task_(task),
      broadband_(stepsBeforeRejection(settings)), spatial_(settings, recordings.plan.montage),
      broadbandSpatial_(broadband_, recordings.plan.montage) {
    std::vector<std::string> chosenFor = namesOf(settings.components);
    std::ranges::copy(namesOf(settings.componentMaps), std::back_inserter(chosenFor));
    if (!settings.removeBlinks && !(chosenFor.empty() && settings.removeAlso.empty())) {
        throw Error("Components can be chosen only where blinks are removed" + flagHint("--remove-blinks") + ".");
    }
    for (const std::string& name : chosenFor) {
        if (std::ranges::count(recordings.listed, name, [](const auto& own) { return own.recording.person; }) == 0) {
            throw Error("Components were chosen for " + inQuotes(name) + ", but the people are " +
                        listText(recordings.people()) + ".");
        }
    }
    for (const std::string& kind : settings.removeAlso) {
        if (!isOneOf(kind, {"heart", "muscle"})) {
            throw Error("Besides the eyes', heart and muscle components can be removed, but not " + inQuotes(kind) +
                        ".");
        }
    }
}

std::vector<int> Cleaning::rebuiltRows(const RecordingPlan::Source& source) const {
    std::vector<int> marked = repairsBadChannels(settings_) ? source.bad : std::vector<int>();
    if (const auto own = survey_.ofRecording.find(source.recording);
        own != survey_.ofRecording.end() && std::ranges::count(settings_.interpolate, "auto") > 0) {
        std::ranges::copy(survey_.faults[own->second].suspects, std::back_inserter(marked));
    }
    return spatial_.rebuilt(marked);
}

std::vector<int> Cleaning::soundRows(const Sources& sources) const {
    std::vector<int> rows = soundInAll(sources);
    for (const RecordingPlan::Source* const source : sources) {
        std::ranges::for_each(rebuiltRows(*source), [&](int row) { std::erase(rows, row); });
    }
    return rows;
}

// It holds only if all of the person's files have the same one, and none of its channels is replaced or left out.
std::optional<IndependentComponents> Cleaning::storedComponents(const Sources& sources,
                                                                const SlowSignal& signal) const {
    const RecordingPlan::Source& first = *sources.front();
    const std::optional<StoredIca> ica = recordings_.storedIca(first.recording);
    const auto differs = [&](auto other) { return recordings_.storedIca(other->recording) != ica; };
    if (!ica || std::ranges::any_of(std::span(sources).subspan(1), differs)) {
        return std::nullopt;
    }
    const std::vector<int> sound = soundRows(sources);
    std::vector<int> rows;
    for (const int channel : ica->channels) {
        rows.push_back(static_cast<int>(std::ranges::find(first.channels, channel) - first.channels.begin()));
        if (rows.back() == std::ssize(first.channels) ||
            (std::ranges::count(sound, rows.back()) == 0 &&
             !namesEyeChannel(recordings_.plan.montage.channels[rows.back()].name))) {
            return std::nullopt;
        }
    }
    IndependentComponents found =
        judgeComponents(signal, recordings_.plan.montageOf(first), rows, ica->unmixing, ica->maps);
    found.stored = true;
    return found;
}

const IndependentComponents& Cleaning::components(const std::string& person) {
    if (const auto known = components_.find(person); known != components_.end()) {
        return known->second;
    }
    const Sources sources = recordings_.sourcesOf(person);
    if (sources.empty()) {
        throw Error(person + " is left out, so no component is removed.");
    }
    const Montage montage = recordings_.plan.montageOf(*sources.front());
    const Excerpts excerpts = recordings_.excerpts(sources, trainingSeconds, task_);
    return components_[person] = namingFile(person, [&] {
               if (excerpts.pieces.empty() || excerpts.rate < 20) {
                   throw Error("Removing blinks needs a rate of at least 20 Hz.");
               }
               const SlowSignal signal(excerpts);
               const std::vector<int> rows = soundRows(sources);
               const std::optional<IndependentComponents> stored = storedComponents(sources, signal);
               IndependentComponents found = stored ? *stored : findComponents(signal, montage, rows, task_);
               found.person = person;
               chooseRemoved(found, settings_);
               blinking_.insert(blinking_.end(), leavesBlinks(found, signal, montage, rows) ? 1 : 0, person);
               return found;
           });
}

EpochReader Cleaning::readerOf(const RecordingPlan::Source& source, const SpatialSteps& spatial,
                               const InputSettings& settings) {
    const std::string& person = recordings_.personOf(source);
    const std::vector<int> rebuilt = rebuiltRows(source);
    std::vector<int> further = soundRows({&source});
    if (decltype(mixed_) key(&spatial, person, rebuilt, further, source.positions); key != mixed_) {
        std::optional<IndependentComponents> found;
        if (settings_.removeBlinks && !components(person).removed.empty()) {
            found = components(person);
            const Montage& montage = recordings_.plan.montage;
            const std::vector<std::string> covered = namesOf(found->channels);
            std::erase_if(further, [&](int row) { return findName(covered, montage.channels[row].name) >= 0; });
            if (!further.empty()) {
                extendMaps(*found, SlowSignal(recordings_.excerpts({&source}, trainingSeconds, task_)), montage,
                           further);
            }
        }
        mixing_ = namingFile(person, [&] {
            const IndependentComponents* const removed = found ? &*found : nullptr;
            return source.positions.empty()
                       ? spatial.matrix(rebuilt, removed)
                       : SpatialSteps(settings, recordings_.plan.montageOf(source)).matrix(rebuilt, removed);
        });
        mixed_ = std::move(key);
    }
    return namingFile(recordings_.listed[source.recording].name,
                      [&] { return EpochReader(recordings_, source, mixing_, settings); });
}

std::vector<Cleaning::Range> Cleaning::ranges(const RecordingPlan::Source& source) {
    const std::string& person = recordings_.personOf(source);
    if ((settings_.rejectAbove || settings_.rejectOutliers) && !ranges_.contains(source.recording)) {
        std::vector<double> all;
        for (const auto* const own : settings_.rejectOutliers ? recordings_.sourcesOf(person) : Sources{&source}) {
            EpochReader broad = readerOf(*own, broadbandSpatial_, broadband_);
            for (const Epoch& epoch : own->epochs) {
                task_.check();
                const Grid<double> values = namingFile(recordings_.listed[own->recording].name,
                                                       [&] { return broad.read(epoch).signal.values; });
                Range& widest = ranges_[own->recording].emplace_back();
                for (int c = 0; c < values.rows(); ++c) {
                    if (const double size = rangeOf(values.row(c)); size > widest.size) {
                        widest = {size, c};
                    }
                }
                all.push_back(widest.size);
            }
        }
        thresholds_[person] = settings_.rejectOutliers ? outlierThreshold(all) : HUGE_VAL;
    }
    std::vector<Range> own = ranges_.contains(source.recording) ? ranges_[source.recording] : std::vector<Range>();
    for (Range& range : own) {
        range.fate = range.size > settings_.rejectAbove.value_or(HUGE_VAL) ? Fate::Large
                     : range.size > thresholds_[person]                    ? Fate::Outlying
                                                                           : Fate::Kept;
    }
    return own;
}

void Cleaning::describeRepairs(Journal& journal) const {
    const RecordingPlan& plan = recordings_.plan;
    std::map<int, std::set<int>> repairedOf;
    std::map<int, std::vector<double>> amplitudes;
    std::map<std::string, std::vector<std::string>> filesByChannels;
    std::vector<std::size_t> counts;
    for (const RecordingPlan::Source& source : plan.sources) {
        std::vector<int> rows = rebuiltRows(source);
        std::erase_if(rows, [&](int row) {
            return row >= plan.montage.kept && std::ranges::count(plan.montage.scalp, row) == 0;
        });
        for (const int s : std::set(source.subjects.begin(), source.subjects.end())) {
            const int member = journal.ledger.enrol(personOf(plan.subjects[s]), plan.subjects[s].group);
            repairedOf[member].insert(rows.begin(), rows.end());
            const double amplitude = survey_.faults[survey_.ofRecording.at(source.recording)].amplitude;
            amplitudes[member].insert(amplitudes[member].end(), std::isnan(amplitude) ? 0 : 1, amplitude);
        }
        if (!rows.empty()) {
            std::vector<std::string> names(rows.size());
            std::ranges::transform(rows, names.begin(), [&](int row) { return plan.montage.channels[row].name; });
            filesByChannels[fullList(names)].push_back(recordings_.listed[source.recording].name);
            counts.push_back(rows.size());
        }
    }
    for (const auto& [member, rows] : repairedOf) {
        const std::string person = journal.ledger.members[member].person;
        journal.ledger.measure(member, measure::amplitude, medianOf(amplitudes[member]));
        if (!settings_.interpolate.empty()) {
            journal.ledger.measure(member, measure::repaired, rows.size());
        }
        if (settings_.removeBlinks) {
            journal.ledger.measure(member, measure::components, components_.at(person).removed.size());
        }
        if (settings_.rejectOutliers) {
            journal.ledger.measure(member, measure::threshold, thresholds_.at(person));
        }
    }
    if (counts.size() == plan.sources.size() && filesByChannels.size() == 1) {
        journal.step("Bad channels were interpolated by spherical splines (" + filesByChannels.begin()->first + ").");
    } else if (!counts.empty()) {
        const auto [fewest, most] = std::ranges::minmax(counts);
        journal.step("Bad or missing channels were interpolated by spherical splines in " +
                     std::to_string(counts.size()) + " of " + countText(std::ssize(plan.sources), "recording") + " (" +
                     (fewest == most ? "" : std::to_string(fewest) + " to ") + countText(most, "channel") + " each).");
        std::string text;
        for (const auto& [channels, files] : filesByChannels) {
            text.append(text.empty() ? "" : "; ").append(channels).append(" in ").append(fullList(files));
        }
        journal.notice("Interpolated: " + text + ".");
    }
}

void Cleaning::describe(const EpochTally& tally, Journal& journal) const {
    const RecordingPlan& plan = recordings_.plan;
    std::vector<IndependentComponents> all;
    std::ranges::for_each(components_, [&](const auto& own) { all.push_back(own.second); });
    if (!all.empty()) {
        describeComponents(all, blinking_, journal);
    }
    describeRepairs(journal);
    broadbandSpatial_.describe(journal);
    const auto rateOf = [this](const auto& source) { return recordings_.listed[source.recording].recording.rate; };
    const bool oneRate = std::ranges::count(plan.sources, rateOf(plan.sources[0]), rateOf) == std::ssize(plan.sources);
    const double rate = oneRate ? rateOf(plan.sources[0]) : 0;
    describeSignalSteps(broadband_, journal, rate);
    tally.record(settings_, plan.whole, journal);
    const InputSettings later = stepsAfterRejection(settings_);
    SpatialSteps(later, plan.montage).describe(journal);
    describeSignalSteps(later, journal, rate);
}

} // namespace flingbn
