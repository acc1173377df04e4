#pragma once

#include "core/data/signal_views.h"
#include "core/import/recordings/plan.h"
#include "core/io/input_files.h"
#include "core/prepare/group_signals.h"
#include "core/prepare/survey.h"

#include <memory>
#include <mutex>

namespace flingbn {

/// Some recordings, listed and planned from their headers. Their samples are read when asked for, by one thread at a
/// time.
class RecordingSet {
public:
    /// Fills `preview` as it goes.
    RecordingSet(std::shared_ptr<const InputFiles> inputs, InputSettings settings, InputPreview& preview,
                 Journal& journal, const Task& task);
    RecordingSet(const RecordingSet&) = delete;
    RecordingSet& operator=(const RecordingSet&) = delete;

    /// Throws an Error if the inputs are not recordings.
    static std::shared_ptr<RecordingSet> open(const InputSettings& settings, const Task& task);

    const RecordingPlan& plan() const { return plan_; }
    const std::vector<ListedRecording>& listed() const { return listed_; }
    std::vector<std::string> people() { return planned({}).people(); }

    Survey survey(const Task& task);
    Dataset curves(const Survey& survey, Journal& journal, const Task& task, GroupSums* sums = nullptr);
    IndependentComponents components(const std::string& person, const Task& task);

    /// `count` channels of a listed recording from `first` on.
    SignalPage page(int recording, int first, int count, Interval seconds, const Task& task);
    /// Of a listed recording's EEG channels, from up to two minutes spread over it.
    Spectra spectra(int recording, const Task& task);
    /// The same after the settings' cleaning and filters. The page marks the epochs that are rejected.
    SignalPage cleanedPage(int recording, Interval seconds, const Task& task);
    Spectra cleanedSpectra(int recording, const Task& task);

private:
    void list(InputPreview& preview, Journal& journal, const Task& task);
    const RecordingPlan::Source& sourceOf(int recording) const;
    Survey surveyFor(const std::string& person, const Task& task);
    const Recording& opened(int recording, const Task& task);
    PlannedRecordings planned(const Task& task);
    void describeChannels(int recording, const std::vector<int>& channels, std::vector<Variable>& variables,
                          std::vector<char>& bad) const;

    std::shared_ptr<const InputFiles> inputs_;
    InputSettings settings_;
    std::vector<ListedRecording> listed_;
    std::vector<const InputFile*> files_; ///< Of each listed recording.
    std::vector<Electrode> electrodes_;
    std::vector<OfferedVariable> offered_;
    RecordingPlan plan_;
    std::mutex mutex_;
    const InputFile* openFile_ = nullptr;
    std::vector<Recording> open_;
};

/// Whether the files are recordings, or tables that are.
bool holdRecordings(const InputFiles& inputs, const InputSettings& settings);

} // namespace flingbn
