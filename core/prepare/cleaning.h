#pragma once

#include "core/prepare/rejection.h"
#include "core/prepare/signal_steps.h"
#include "core/prepare/spatial_steps.h"
#include "core/prepare/survey.h"

namespace flingbn {

/// Reads the epochs of one source, and prepares them. Only the channels that the outputs draw on are read, so a fault
/// in another does no harm.
class EpochReader {
public:
    struct Result {
        Fate fate = Fate::Kept;
        std::vector<std::string> channels; ///< Those that are flat, or hold what is not a number.
        Signal signal;                     ///< Empty unless it is kept.
    };

    /// `mixing` is as SpatialSteps::matrix() gives it.
    EpochReader(const PlannedRecordings& recordings, const RecordingPlan::Source& source, const Matrix& mixing,
                const InputSettings& settings);

    Result read(const Epoch& epoch);

private:
    const Recording& recording_;
    bool rejectsFlat_;
    SignalSteps steps_;
    std::vector<int> channels_;
    std::vector<std::string> names_;
    Matrix mixing_;
};

/// Works out which channels are rebuilt in each recording, and which components and epochs are removed for each person,
/// from that person's files alone.
class Cleaning {
public:
    /// The widest range of any channel in an epoch's broadband voltages.
    struct Range {
        double size = 0;
        int channel = 0;
        Fate fate = Fate::Kept;
    };

    Cleaning(const PlannedRecordings& recordings, const Survey& survey, const InputSettings& settings,
             const Task& task);

    const std::vector<Variable>& outputs() const { return spatial_.outputs(); }

    /// A person's components, with those that the settings would remove.
    const IndependentComponents& components(const std::string& person);
    /// Of each of a source's epochs, or nothing if the settings reject none by it. Ask before reader().
    std::vector<Range> ranges(const RecordingPlan::Source& source);
    /// It lasts until another recording is opened.
    EpochReader reader(const RecordingPlan::Source& source) { return readerOf(source, spatial_, settings_); }

    /// Says what was done, in order and with the rejections in their place, and enters it in the ledger.
    void describe(const EpochTally& tally, Journal& journal) const;

private:
    std::vector<int> rebuiltRows(const RecordingPlan::Source& source) const;
    std::vector<int> soundRows(const Sources& sources) const;
    std::optional<IndependentComponents> storedComponents(const Sources& sources, const SlowSignal& signal) const;
    EpochReader readerOf(const RecordingPlan::Source& source, const SpatialSteps& spatial,
                         const InputSettings& settings);
    void describeRepairs(Journal& journal) const;

    const PlannedRecordings& recordings_;
    const Survey& survey_;
    const InputSettings& settings_;
    const Task& task_;
    InputSettings broadband_;
    SpatialSteps spatial_;
    SpatialSteps broadbandSpatial_;
    std::map<std::string, IndependentComponents> components_;
    std::vector<std::string> blinking_;
    std::map<int, std::vector<Range>> ranges_; ///< By listed recording.
    std::map<std::string, double> thresholds_;
    /// The last matrix, which a person's next file often shares.
    std::tuple<const SpatialSteps*, std::string, std::vector<int>, std::vector<int>,
               std::vector<std::optional<Position>>>
        mixed_;
    Matrix mixing_;
};

} // namespace flingbn
