#include "core/workflow/load.h"

#include "core/data/electrodes.h"
#include "core/data/input_fields.h"
#include "core/data/number_text.h"
#include "core/data/sample_words.h"
#include "core/data/text.h"
#include "core/data/visits.h"
#include "core/io/positions.h"
#include "core/io/recordings/open_recording.h"
#include "core/io/recordings/signals.h"
#include "core/io/tables/read_tables.h"
#include "core/prepare/checks.h"
#include "core/prepare/placement.h"
#include "core/prepare/recordings/recording_curves.h"
#include "core/prepare/signal_steps.h"
#include "core/prepare/tables/table_curves.h"
#include "core/prepare/visit_steps.h"

namespace flingbn {
namespace {

// A step's own progress, as a part of the whole.
Task partOf(const Task& task, double from, double to) {
    return {task.stop, [=](double share, const std::string& step) { task.report(from + share * (to - from), step); }};
}

Dataset loadTables(const std::vector<InputFile>& files, const InputSettings& settings, InputPreview& preview,
                   Journal& journal, const Task& task) {
    if (!settings.events.empty() || settings.epoch || settings.segment || settings.rejectAbove || settings.rejectFlat) {
        throw Error("Events, epochs and their rejection apply to recordings, not to tables. For a table, keep some "
                    "rows (--where) or times (--window).");
    }
    preview.tables = true;
    Table table = readTables(files, settings, preview, journal, partOf(task, 0, 0.8));
    const auto interpret = [&] { return curvesOfTable(std::move(table), settings, preview, journal, task); };
    Dataset data = files.size() == 1 ? namingFile(files.front().name, interpret) : interpret();
    preview.evenlySampled = looksSampled(data.curves);
    const auto kept = static_cast<int>(std::ranges::count(preview.variables, true, &OfferedVariable::chosen));
    applySignalSteps(data.curves, kept, settings, journal, partOf(task, 0.8, 1));
    return data;
}

void refuseTableSettings(const InputSettings& settings) {
    if (!settings.time.empty() || !settings.nameColumn.empty() || !settings.valueColumn.empty() ||
        !settings.sheet.empty()) {
        throw Error("Columns and sheets apply to tables, not to recordings.");
    }
    if (!isOneOf(settings.subject, {"", "file", "folder"})) {
        throw Error("What tells people apart among recordings is \"file\" or \"folder\", not " +
                    inQuotes(settings.subject) + ".");
    }
}

/// One pass from the files to the curves.
class Loader {
public:
    Loader(const InputSettings& settings, InputPreview& preview, const Task& task)
        : settings_(settings), preview_(preview), task_(task), inputs_(settings.paths, journal_, task) {
        requireRisingRanges(settings);
        if (!settings.positions.empty()) {
            electrodes_ = namingFile(settings.positions, [&] { return readPositions(settings.positions); });
        }
        if (isRecording(inputs_.files().front().format)) {
            refuseTableSettings(settings);
            listRecordings();
            plan_ = planRecordings(recordings_, settings, preview, journal_);
            place(std::span(plan_->channels).first(plan_->kept), namesOf(preview.variables));
        }
    }

    /// Empty for tables.
    const std::optional<RecordingPlan>& plan() const { return plan_; }
    const Journal& journal() const { return journal_; }

    LoadedCurves load() {
        Dataset data = plan_ ? loadRecordings() : loadTables(inputs_.files(), settings_, preview_, journal_, task_);
        applyVisitSteps(data, settings_, journal_);
        if (!plan_) {
            place({&data.curves.variable(0), data.curves.variables().size()}, namesOf(data.curves.variables()));
        }
        return {std::move(data.curves), journal_.notices, journal_.steps};
    }

private:
    void listRecordings() {
        const std::vector<InputFile>& files = inputs_.files();
        FileNotices notices;
        for (const InputFile& file : files) {
            task_.report(listingShare * (&file - files.data()) / files.size(), "Looking at " + file.name);
            namingFile(file.name, [&] {
                try {
                    Recording recording = openRecording(file, settings_.subject, task_);
                    recording.read = {};
                    recording.attributes.insert(recording.attributes.end(),
                                                {{"file", file.name}, {"folder", file.folder}});
                    notices.add(file.name, recording.notices);
                    if (electrodes_.empty()) {
                        electrodes_ = std::move(recording.electrodes);
                    }
                    recordings_.push_back({file.name, std::move(recording)});
                    listedFiles_.push_back(&file);
                } catch (const NoSignals& empty) {
                    if (recordings_.empty() && &file == &files.back()) {
                        throw;
                    }
                    notices.add(file.name, {std::string("Skipped. ") + empty.what()});
                }
            });
        }
        notices.flush(journal_);
    }

    Dataset loadRecordings() {
        if (settings_.timeOrigin == TimeOrigin::FirstVisit) {
            throw Error("Time since the first visit applies to tables, not to recordings.");
        }
        const auto open = [&](int index) { return openRecording(*listedFiles_[index], settings_.subject, task_); };
        return curvesOfRecordings(*plan_, recordings_, open, settings_, journal_, partOf(task_, listingShare, 1));
    }

    // Whether names are electrodes shows in the company that they keep, so `all` has the channels left out too.
    void place(std::span<Variable> variables, const std::vector<std::string>& all) {
        std::vector<std::string> names = all;
        std::erase_if(names, [&](const std::string& name) {
            const auto offered = std::ranges::find(preview_.variables, name, &OfferedVariable::name);
            return !offered->chosen && !offered->remark.empty();
        });
        const std::vector<std::optional<Position>> positions = placeElectrodes(names, electrodes_, journal_);
        for (Variable& variable : variables) {
            variable.position = positions[findName(names, variable.name)];
            if (!variable.position) {
                preview_.unplaced.push_back(variable.name);
            }
        }
        if (!settings_.positions.empty() &&
            std::ranges::none_of(measuredPositions(names, electrodes_), &std::optional<Position>::has_value)) {
            throw Error(settings_.positions + " places none of the channels. It has " +
                        listText(namesOf(electrodes_), 5) + ", and the data have " + listText(names, 5) + ".");
        }
    }

    static constexpr double listingShare = 0.3;

    const InputSettings& settings_;
    InputPreview& preview_;
    const Task& task_;
    Journal journal_;
    InputFiles inputs_;
    std::vector<Electrode> electrodes_;
    std::vector<ListedRecording> recordings_;
    std::vector<const InputFile*> listedFiles_;
    std::optional<RecordingPlan> plan_;
};

} // namespace

LoadedCurves loadCurves(const InputSettings& settings, const Task& task) {
    InputPreview unused;
    return Loader(settings, unused, task).load();
}

void summariseInputs(const InputSettings& settings, Depth depth, InputSummary& summary, const Task& task) {
    Loader loader(settings, summary.preview, task);
    if (const std::optional<RecordingPlan>& plan = loader.plan()) {
        summary.description = plan->description;
        if (depth == Depth::Headers || (depth == Depth::Checks && plan->whole)) {
            summary.warnings = loader.journal().notices;
            return;
        }
    }
    LoadedCurves loaded = loader.load();
    summary.description = describeCurves(loaded.curves);
    summary.curves = std::move(loaded.curves);
    summary.steps = std::move(loaded.steps);
    summary.warnings = std::move(loaded.notices);
    if (depth == Depth::Checks) {
        for (const Finding& finding : checkCurves(summary.curves, task)) {
            summary.warnings.push_back(finding.message);
        }
    }
}

std::string describeCurves(const CurveSet& curves) {
    const bool channels =
        std::ranges::any_of(curves.variables(), [](const Variable& v) { return v.position || v.unit == microvolts; });
    std::string text = countText(curves.subjectCount(), sampleNoun(curves)) + ", " +
                       countText(curves.variableCount(), channels ? "channel" : "variable");
    if (curves.sharesOneGrid()) {
        text += ", " + countText(std::ssize(curves.times(0, 0)), "point") + " each";
    } else if (curves.subjectCount() > 0) {
        std::vector<long long> visits(curves.subjectCount());
        for (int s = 0; s < curves.subjectCount(); ++s) {
            visits[s] = std::ssize(visitTimes(curves, s));
        }
        const auto [fewest, most] = std::ranges::minmax(visits);
        text += ", " + (fewest == most ? "" : std::to_string(fewest) + " to ") + countText(most, "time") + " each";
    }
    const long long groups = std::ssize(curves.groups());
    return groups == 0 ? text : text + ", " + countText(groups, "group");
}

} // namespace flingbn
