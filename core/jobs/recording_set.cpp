#include "core/jobs/recording_set.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/import/recordings/open_recording.h"
#include "core/import/recordings/people.h"
#include "core/import/recordings/recording_curves.h"
#include "core/import/recordings/table_recording.h"
#include "core/io/positions.h"
#include "core/io/recordings/eeglab_ica.h"
#include "core/io/recordings/signals.h"
#include "core/jobs/subject_files.h"
#include "core/prepare/cleaning.h"
#include "core/prepare/fir_filter.h"
#include "core/prepare/selection.h"
#include "core/prepare/variable_choice.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace flingbn {
namespace {

void refuseTableSettings(const InputSettings& settings, bool table) {
    if ((!table && (!settings.time.empty() || !settings.sheet.empty())) || !settings.nameColumn.empty() ||
        !settings.valueColumn.empty()) {
        throw Error("Columns and sheets apply to tables, not to recordings.");
    }
    if (!settings.whereFirst.empty() || !settings.timeFrom.empty() || settings.mergeWithin ||
        !settings.repeats.empty()) {
        throw Error("First visits, dates of origin and repeated draws apply to tables, not to recordings.");
    }
    if (!isOneOf(settings.subject, {"", "file", "folder"})) {
        throw Error("What tells people apart among recordings is \"file\" or \"folder\", not " +
                    inQuotes(settings.subject) + ".");
    }
}

// A file that cannot be opened has only its path to tell whose it is.
std::optional<Recording> standInIfExcluded(const InputFile& file, const InputSettings& settings) {
    std::vector<ListedRecording> alone = {{file.name, {.rate = 1}}};
    Journal unused;
    identifyPeople(alone, {&file}, settings.subject, unused);
    const std::vector<std::string> excluded = excludedNames(settings);
    const auto isExcluded = [&](std::string_view name) { return std::ranges::count(excluded, name) > 0; };
    const std::vector<std::string_view> parts = words(file.name, "/.");
    if (const auto named = std::ranges::find_if(parts, isExcluded); named != parts.end() && *named != file.stem()) {
        return Recording{.rate = 1, .person = std::string(*named)};
    }
    const bool out = isExcluded(alone[0].recording.person) || isExcluded(file.name) ||
                     isExcluded(file.name.substr(0, file.name.rfind('.')));
    return out ? std::optional(Recording{.rate = 1}) : std::nullopt;
}

} // namespace

RecordingSet::RecordingSet(std::shared_ptr<const InputFiles> inputs, InputSettings settings, InputPreview& preview,
                           Journal& journal, const Task& task)
    : inputs_(std::move(inputs)), settings_(withListedExclusions(std::move(settings))) {
    refuseTableSettings(settings_, !isRecording(inputs_->files().front().format));
    if (!settings_.positions.empty()) {
        electrodes_ = namingFile(settings_.positions, [&] { return readPositions(settings_.positions); });
    }
    list(preview, journal, task);
    nameEvents(listed_, settings_.eventsFrom, preview);
    plan_ = planRecordings(listed_, electrodes_, settings_, preview, journal);
    offered_ = preview.variables;
}

std::shared_ptr<RecordingSet> RecordingSet::open(const InputSettings& settings, const Task& task) {
    InputPreview preview;
    Journal journal;
    const auto inputs = std::make_shared<const InputFiles>(settings.paths, journal, task);
    if (!holdRecordings(*inputs, settings)) {
        throw Error("These files are tables of curves, not recordings.");
    }
    return std::make_shared<RecordingSet>(inputs, settings, preview, journal, task);
}

void RecordingSet::list(InputPreview& preview, Journal& journal, const Task& task) {
    const std::vector<InputFile>& files = inputs_->files();
    FileNotices notices;
    for (const InputFile& file : files) {
        task.report(1.0 * (&file - files.data()) / files.size(), "Looking at " + file.name);
        std::vector<Recording> found;
        try {
            found = open_ = openRecordings(file, settings_, preview.choices, task);
            openFile_ = &file;
            std::ranges::for_each(found, [&](Recording& own) { addOutsideEvents(file, settings_, own, task); });
        } catch (const NoSignals& empty) {
            if (listed_.empty() && &file == &files.back()) {
                throw Error(file.name + ": " + empty.message());
            }
            notices.add(file.name, {"Skipped. " + empty.message()});
        } catch (const Error& error) {
            const std::optional<Recording> standIn = standInIfExcluded(file, settings_);
            if (!standIn) {
                throw Error(file.name + ": " + error.message());
            }
            found = {*standIn};
        }
        for (Recording& recording : found) {
            recording.read = {};
            listed_.push_back(
                {recording.part.empty() ? file.name : file.name + " " + recording.part, std::move(recording)});
            files_.push_back(&file);
        }
    }
    identifyPeople(listed_, files_, settings_.subject, journal);
    joinToRecordings(listed_, settings_, journal, task);
    const std::vector<std::string> excluded = excludedNames(settings_);
    for (const auto& [name, recording] : listed_) {
        if (std::ranges::count(excluded, recording.person) + std::ranges::count(excluded, name) == 0) {
            notices.add(name, recording.notices);
            if (electrodes_.empty()) {
                electrodes_ = recording.electrodes;
            }
        }
    }
    notices.flush(journal);
}

const Recording& RecordingSet::opened(int recording, const Task& task) {
    if (openFile_ != files_[recording]) {
        SignalChoices choices;
        openFile_ = nullptr;
        open_.clear();
        open_ = openRecordings(*files_[recording], settings_, choices, task);
        openFile_ = files_[recording];
    }
    const Recording& listed = listed_[recording].recording;
    const auto found = std::ranges::find(open_, listed.part, &Recording::part);
    if (found == open_.end() || found->samples < listed.samples || found->channels.size() != listed.channels.size()) {
        throw Error("The file changed while it was being read.");
    }
    return *found;
}

PlannedRecordings RecordingSet::planned(const Task& task) {
    const auto storedIca = [this](int recording) {
        const InputFile& file = *files_[recording];
        return file.format == FileFormat::Eeglab ? readEeglabIca(file.path) : std::nullopt;
    };
    return {plan_, listed_, [this, task](int recording) -> const Recording& { return opened(recording, task); },
            storedIca};
}

Survey RecordingSet::survey(const Task& task) {
    const std::scoped_lock lock(mutex_);
    return surveyRecordings(planned(task), task);
}

Dataset RecordingSet::curves(const Survey& survey, Journal& journal, const Task& task, GroupSums* sums) {
    const std::scoped_lock lock(mutex_);
    if (settings_.timeOrigin == TimeOrigin::FirstVisit) {
        throw Error("Time since the first visit applies to tables, not to recordings.");
    }
    if (settings_.scale) {
        journal.step("The recorded values were multiplied by " + numberText(*settings_.scale) + " to give microvolts.");
    }
    return curvesOfRecordings(planned(task), survey, settings_, journal, task, sums);
}

Survey RecordingSet::surveyFor(const std::string& person, const Task& task) {
    return std::ranges::count(settings_.interpolate, "auto") > 0 ? surveyRecordings(planned(task), task, person)
                                                                 : Survey();
}

IndependentComponents RecordingSet::components(const std::string& person, const Task& task) {
    const std::scoped_lock lock(mutex_);
    const Survey found = surveyFor(person, task);
    const PlannedRecordings recordings = planned(task);
    return Cleaning(recordings, found, settings_, task).components(person);
}

const RecordingPlan::Source& RecordingSet::sourceOf(int recording) const {
    const auto source = std::ranges::find(plan_.sources, recording, &RecordingPlan::Source::recording);
    if (source == plan_.sources.end()) {
        throw Error(listed_[recording].name + " is left out, so it is not cleaned.");
    }
    return *source;
}

SignalPage RecordingSet::cleanedPage(int recording, Interval seconds, const Task& task) {
    SignalPage shown = page(recording, 0, 1, seconds, task);
    const std::scoped_lock lock(mutex_);
    const RecordingPlan::Source& source = sourceOf(recording);
    const Recording& own = listed_[recording].recording;
    const Survey found = surveyFor(own.person, task);
    const PlannedRecordings recordings = planned(task);
    const std::vector<Cleaning::Range> ranges = Cleaning(recordings, found, settings_, task).ranges(source);
    for (std::size_t e = 0; e < ranges.size(); ++e) {
        for (SignalPage::Mark& epoch : shown.epochs) {
            epoch.dropped |=
                ranges[e].fate != Fate::Kept && epoch.seconds.from == source.epochs[e].stretch.first / own.rate;
        }
    }
    InputSettings uncut = settings_;
    uncut.baseline.reset();
    uncut.rejectFlat = false;
    Cleaning cleaning(recordings, found, uncut, task);
    const long long first = std::llround(seconds.from * own.rate);
    shown.values =
        cleaning.reader(source).read({{first, first + shown.values.columns()}, {0, own.samples}}).signal.values;
    if (shown.values.empty()) {
        throw Error("These seconds hold samples that are not numbers, so they cannot be cleaned.");
    }
    shown.channels = cleaning.outputs();
    shown.bad.assign(shown.channels.size(), 0);
    shown.rate = settings_.resample.value_or(own.rate);
    return shown;
}

Spectra RecordingSet::cleanedSpectra(int recording, const Task& task) {
    const std::scoped_lock lock(mutex_);
    const RecordingPlan::Source& source = sourceOf(recording);
    const Recording& own = listed_[recording].recording;
    const Survey found = surveyFor(own.person, task);
    const PlannedRecordings recordings = planned(task);
    Cleaning cleaning(recordings, found, settings_, task);
    const std::vector<Cleaning::Range> ranges = cleaning.ranges(source);
    EpochReader reader = cleaning.reader(source);
    Excerpts kept{.rate = settings_.resample.value_or(own.rate)};
    long long room = std::llround(120 * own.rate);
    for (std::size_t e = 0; e < source.epochs.size() && room > 0; ++e) {
        Epoch epoch = source.epochs[e];
        epoch.stretch.last = std::min(epoch.stretch.last, epoch.stretch.first + std::llround(120 * own.rate));
        if (EpochReader::Result read = reader.read(epoch);
            read.fate == Fate::Kept && (ranges.empty() || ranges[e].fate == Fate::Kept)) {
            kept.pieces.push_back(std::move(read.signal.values));
            room -= epoch.stretch.size();
        }
    }
    const int length = windowLength(kept, 4);
    if (length < 8) {
        throw Error("No epoch that is kept is long enough for a spectrum.");
    }
    return {cleaning.outputs(), std::vector<char>(cleaning.outputs().size()), kept.rate / length,
            powerSpectra(kept.pieces, length, kept.rate)};
}

void RecordingSet::describeChannels(int recording, const std::vector<int>& channels, std::vector<Variable>& variables,
                                    std::vector<char>& bad) const {
    const Recording& own = listed_[recording].recording;
    std::set<int> marked;
    for (const auto& [owner, name] : settings_.badChannels) {
        marked.insert(isOneOf(owner, {own.person, listed_[recording].name})
                          ? requireVariable(namesOf(own.channels), name, "channel")
                          : -1);
    }
    for (const int c : channels) {
        const Channel& channel = own.channels[c];
        const auto offered = std::ranges::find(offered_, channel.name, &OfferedVariable::name);
        variables.push_back({channel.name, channel.unit, offered != offered_.end() ? offered->position : std::nullopt});
        bad.push_back(channel.bad || marked.contains(c) ? 1 : 0);
    }
}

SignalPage RecordingSet::page(int recording, int first, int count, Interval seconds, const Task& task) {
    const std::scoped_lock lock(mutex_);
    task.check();
    const Recording& own = listed_[recording].recording;
    const auto sampleAt = [&](double time) {
        return std::llround(std::clamp(time * own.rate, 0.0, 1.0 * own.samples));
    };
    const Stretch shown = {sampleAt(seconds.from), sampleAt(seconds.to)};
    std::vector<int> channels(std::clamp(static_cast<int>(own.channels.size()) - first, 0, count));
    std::iota(channels.begin(), channels.end(), first);
    limits::require(1.0 * shown.size() * channels.size(), limits::values, "values to show");
    if (shown.size() < 1) {
        throw Error("The recording lasts only " + significantText(own.samples / own.rate, 5) + " s.");
    }
    SignalPage page{.values = opened(recording, task).read(channels, shown), .rate = own.rate, .seconds = seconds};
    describeChannels(recording, channels, page.channels, page.bad);

    const auto timesOf = [&](Stretch stretch) { return Interval{stretch.first / own.rate, stretch.last / own.rate}; };
    const auto inView = [&](Interval times) { return times.to >= seconds.from && times.from < seconds.to; };
    for (std::size_t e = 0; e < own.events.size(); ++e) {
        const double time = own.epochLength > 0 ? 1.0 * e * own.epochLength / own.rate + std::max(0.0, -own.epochStart)
                                                : own.events[e].sample / own.rate;
        if (inView({time, time})) {
            page.events.push_back({own.events[e].name, {time, time}});
        }
    }
    if (const auto source = std::ranges::find(plan_.sources, recording, &RecordingPlan::Source::recording);
        source != plan_.sources.end() && !plan_.whole) {
        for (const Epoch& epoch : source->epochs) {
            if (inView(timesOf(epoch.stretch))) {
                page.epochs.push_back(
                    {epoch.event != nullptr ? epoch.event->name : "", timesOf(epoch.stretch), epoch.dropped});
            }
        }
    }
    std::ranges::transform(own.gaps, std::back_inserter(page.gaps), timesOf);
    std::erase_if(page.gaps, std::not_fn(inView));
    return page;
}

Spectra RecordingSet::spectra(int recording, const Task& task) {
    const std::scoped_lock lock(mutex_);
    const Recording& own = listed_[recording].recording;
    const bool anyEeg = std::ranges::any_of(own.channels, &Channel::eeg);
    RecordingPlan alone{{{recording}}};
    std::vector<int>& channels = alone.sources.front().channels;
    for (int c = 0; c < std::ssize(own.channels); ++c) {
        channels.insert(channels.end(), own.channels[c].eeg || !anyEeg ? 1 : 0, c);
    }
    Spectra spectra;
    describeChannels(recording, channels, spectra.channels, spectra.bad);
    alone.montage.channels = spectra.channels;
    const Excerpts excerpts =
        PlannedRecordings{alone, listed_, planned(task).open}.excerpts({alone.sources.data()}, 120, task);
    const int length = windowLength(excerpts, 4);
    if (length < 8) {
        throw Error("The recording is too short for a spectrum.");
    }
    spectra.step = own.rate / length;
    spectra.power = powerSpectra(excerpts.pieces, length, own.rate);
    return spectra;
}

bool holdRecordings(const InputFiles& inputs, const InputSettings& settings) {
    const InputFile& first = inputs.files().front();
    return isRecording(first.format) || namingFile(first.name, [&] { return holdsRecording(first, settings); });
}

} // namespace flingbn
