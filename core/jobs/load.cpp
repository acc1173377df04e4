#include "core/jobs/load.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/input_settings.h"
#include "core/data/roles.h"
#include "core/data/sample_words.h"
#include "core/data/visits.h"
#include "core/jobs/load_sources.h"
#include "core/jobs/load_tables.h"
#include "core/jobs/recording_set.h"
#include "core/jobs/subject_files.h"
#include "core/prepare/assign_roles.h"
#include "core/prepare/checks.h"
#include "core/prepare/visit_steps.h"

namespace flingbn {
namespace {

/// One pass from the files to the curves.
class Loader {
public:
    Loader(const InputSettings& settings, InputPreview& preview, const Task& task)
        : settings_(withListedExclusions(settings)), preview_(preview), task_(task),
          inputs_(std::make_shared<InputFiles>(settings.paths, journal_, task)) {
        requireRisingRanges(settings);
        if (holdRecordings(*inputs_, settings)) {
            recordings_.emplace(inputs_, settings_, preview, journal_, partOf(task, 0, 0.2));
        } else if (settings.rejectOutliers || !settings.componentMaps.empty() || !settings.removeAlso.empty()) {
            throw Error("Components and the rejection of epochs apply to recordings, not to tables of subjects.");
        }
    }

    /// Null for tables.
    const RecordingPlan* plan() const { return recordings_ ? &recordings_->plan() : nullptr; }
    const Journal& journal() const { return journal_; }

    Survey survey() {
        Survey found = recordings_->survey(partOf(task_, 0.2, 0.4));
        preview_.artefacts = artefactsOf(found.faults, plan()->montage);
        for (const Artefact& artefact : preview_.artefacts) {
            if (!isDealtWith(artefact, settings_)) {
                journal_.notice(artefact.message);
            }
        }
        for (const Message& notice : wiringNotices(found.faults, plan()->montage, settings_)) {
            journal_.notice(notice);
        }
        return found;
    }

    /// With `sums`, channels stay channels.
    LoadedCurves load(GroupSums* sums = nullptr) {
        Dataset data = recordings_ ? recordings_->curves(survey(), journal_, partOf(task_, 0.4, 1), sums)
                                   : loadTables(inputs_->files(), settings_, preview_, journal_, task_);
        applyVisitSteps(data, settings_, !recordings_, journal_);
        if (sums == nullptr) {
            prepareTrials(data, settings_, journal_, {task_.stop, {}, 0});
            assignRoles(data, settings_, preview_.tables, journal_);
        }
        return {std::move(data.curves), journal_.notices, journal_.steps, journal_.ledger};
    }

private:
    InputSettings settings_;
    InputPreview& preview_;
    const Task& task_;
    Journal journal_;
    std::shared_ptr<const InputFiles> inputs_;
    std::optional<RecordingSet> recordings_;
};

} // namespace

LoadedCurves loadCurves(const InputSettings& settings, const Task& task) {
    InputPreview unused;
    return Loader(settings, unused, task).load();
}

DataSet loadExample(Example example) {
    DataSet data = exampleData(example);
    if (example == Example::Regions) {
        Dataset channels{*data.curves};
        Journal journal;
        prepareTrials(channels, {.segment = channels.curves.timeRange().second, .sources = "atlas"}, journal, {});
        data.curves = std::make_shared<const CurveSet>(std::move(channels.curves));
        data.notices = journal.notices;
        data.steps.insert(data.steps.end(), journal.steps.begin(), journal.steps.end());
    }
    return data;
}

GroupSignals loadGroupSignals(const InputSettings& settings, const Task& task) {
    InputPreview unused;
    Loader loader(settings, unused, task);
    if (loader.plan() == nullptr) {
        throw Error("These files are tables of curves, not recordings.");
    }
    GroupSums sums;
    const CurveSet curves = loader.load(&sums).curves;
    GroupSignals signals = sums.result(curves, settings);
    if (loader.plan()->whole) {
        signals.times.clear();
    }
    return signals;
}

void summariseInputs(const InputSettings& settings, Depth depth, InputSummary& summary, const Task& task) {
    Loader loader(settings, summary.preview, task);
    if (const RecordingPlan* const plan = loader.plan()) {
        summary.description = plan->description;
        const bool looksOnly = depth == Depth::Survey || (depth == Depth::Checks && plan->whole);
        if (looksOnly) {
            loader.survey();
        }
        if (looksOnly || depth == Depth::Headers) {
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
        std::ranges::any_of(curves.variables(), [](const Variable& v) { return v.kind == VariableKind::Scalp; });
    const int counted = channels ? curveCount(curves.variables()) : curves.variableCount();
    std::string text =
        (sampleNoun(curves) == "subject" ? sampleText(curves) : countText(curves.subjectCount(), sampleNoun(curves))) +
        ", " + countText(counted, channels ? "channel" : "variable") +
        (counted < curves.variableCount() ? " and " + countText(curves.variableCount() - counted, "trait") : "");
    if (curvesShareOneGrid(curves)) {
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
