#include "core/jobs/recording_set.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/import/recordings/cleaning.h"
#include "core/import/recordings/open_recording.h"
#include "core/import/recordings/people.h"
#include "core/import/recordings/recording_curves.h"
#include "core/import/recordings/table_recording.h"
#include "core/io/positions.h"
#include "core/io/recordings/signals.h"
#include "core/prepare/fir_filter.h"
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
    if (!isOneOf(settings.subject, {"", "file", "folder"})) {
        throw Error("What tells people apart among recordings is \"file\" or \"folder\", not " +
                    inQuotes(settings.subject) + ".");
    }
}

} // namespace

RecordingSet::RecordingSet(std::shared_ptr<const InputFiles> inputs, InputSettings settings, InputPreview& preview,
                           Journal& journal, const Task& task)
    : inputs_(std::move(inputs)), settings_(std::move(settings)) {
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
        namingFile(file.name, [&] {
            try {
                open_ = openRecordings(file, settings_, preview.choices, task);
                openFile_ = &file;
            } catch (const NoSignals& empty) {
                if (listed_.empty() && &file == &files.back()) {
                    throw;
                }
                notices.add(file.name, {"Skipped. " + empty.message()});
                return;
            }
            for (Recording recording : open_) {
                addOutsideEvents(file, settings_, recording, task);
                recording.read = {};
                if (electrodes_.empty()) {
                    electrodes_ = std::move(recording.electrodes);
                }
                listed_.push_back(
                    {recording.part.empty() ? file.name : file.name + " " + recording.part, std::move(recording)});
                files_.push_back(&file);
            }
        });
    }
    identifyPeople(listed_, files_, settings_.subject, journal);
    std::ranges::for_each(listed_, [&](const ListedRecording& one) { notices.add(one.name, one.recording.notices); });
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
    return {plan_, listed_, [this, task](int recording) -> const Recording& { return opened(recording, task); }};
}

Survey RecordingSet::survey(const Task& task) {
    const std::scoped_lock lock(mutex_);
    return surveyRecordings(planned(task), task);
}

Dataset RecordingSet::curves(const Survey& survey, Journal& journal, const Task& task) {
    const std::scoped_lock lock(mutex_);
    if (settings_.timeOrigin == TimeOrigin::FirstVisit) {
        throw Error("Time since the first visit applies to tables, not to recordings.");
    }
    if (settings_.scale) {
        journal.step("The recorded values were multiplied by " + numberText(*settings_.scale) + " to give microvolts.");
    }
    return curvesOfRecordings(planned(task), survey, settings_, journal, task);
}

IndependentComponents RecordingSet::components(const std::string& person, const Task& task) {
    const Survey found = std::ranges::count(settings_.interpolate, "auto") > 0 ? survey(task) : Survey();
    const std::scoped_lock lock(mutex_);
    const PlannedRecordings recordings = planned(task);
    return Cleaning(recordings, found, settings_).components(person, task);
}

void RecordingSet::describeChannels(int recording, const std::vector<int>& channels, std::vector<Variable>& variables,
                                    std::vector<char>& bad) const {
    const Recording& own = listed_[recording].recording;
    std::set<int> marked;
    for (const auto& [person, name] : settings_.badChannels) {
        marked.insert(person == own.person ? requireVariable(namesOf(own.channels), name, "channel") : -1);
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
    const Excerpts excerpts = PlannedRecordings{alone, listed_, planned(task).open}.excerpts(own.person, 120, task);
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
