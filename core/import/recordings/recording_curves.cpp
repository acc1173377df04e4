#include "core/import/recordings/recording_curves.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/visits.h"
#include "core/prepare/cleaning.h"
#include "core/prepare/trial_sums.h"

#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

class Averager {
public:
    Averager(const RecordingPlan& plan, const std::vector<Variable>& outputs, const InputSettings& settings)
        : plan_(plan), settings_(settings), curves_(plan.subjects, outputs, {"Time", "s"}),
          counts_(plan.subjects.size()), trials_(settings, plan.averages) {}

    Dataset finish(Journal& journal) {
        trials_.finish(curves_);
        std::vector<int> kept = curves_.subjectsOf({});
        std::erase_if(kept, [this](int s) { return counts_[s] == 0; });
        for (const int s : kept) {
            for (int v = 0; v < curves_.variableCount(); ++v) {
                std::ranges::for_each(curves_.values(s, v), [&](double& sum) { sum /= counts_[s]; });
            }
        }
        if (plan_.averages) {
            journal.step(std::string("Each subject's epochs were averaged") +
                         (plan_.people > 1 || settings_.segment ? " for the functional model, whereas a network of "
                                                                  "delays uses every single epoch within each person."
                                                                : "."));
        } else if (!plan_.whole) {
            journal.step("Each epoch was treated as an independent observation.");
        }
        Dataset data{std::move(curves_), plan_.attributes};
        data.keepSubjects(kept);
        return data;
    }

    void accumulate(int subject, const Signal& signal) {
        trials_.add(subject, signal);
        if (counts_[subject]++ == 0) {
            for (int v = 0; v < curves_.variableCount(); ++v) {
                curves_.setCurve(subject, v, signal.times, {signal.values.row(v).begin(), signal.values.row(v).end()});
            }
            return;
        }
        const std::span<const double> times = curves_.times(subject, 0);
        if (times.size() != signal.times.size() ||
            std::abs(times.front() - signal.times.front()) > (times.back() - times.front()) / times.size()) {
            throw Error("Its epochs cover other times than the earlier ones of " +
                        inQuotes(curves_.subjects()[subject].name) +
                        ", so they cannot be averaged. Give one epoch window for all" + flagHint("--epoch") + ".");
        }
        for (int v = 0; v < curves_.variableCount(); ++v) {
            std::ranges::transform(curves_.values(subject, v), signal.values.row(v), curves_.values(subject, v).begin(),
                                   std::plus());
        }
    }

private:
    const RecordingPlan& plan_;
    const InputSettings& settings_;
    CurveSet curves_;
    std::vector<int> counts_;
    TrialSums trials_;
};

void requireRoom(const RecordingPlan& plan, const std::vector<ListedRecording>& recordings,
                 const InputSettings& settings) {
    std::vector<double> points(plan.subjects.size());
    for (const RecordingPlan::Source& source : plan.sources) {
        const double rate = recordings[source.recording].recording.rate;
        for (std::size_t e = 0; e < source.epochs.size(); ++e) {
            limits::require(source.epochs[e].stretch.size(), limits::points, "points in a curve",
                            "Cut the recording into epochs" + flagHint("--epoch or --segment") + ".");
            points[source.subjects[e]] = source.epochs[e].stretch.size() * settings.resample.value_or(rate) / rate;
        }
    }
    limits::require(std::accumulate(points.begin(), points.end(), 0.0) * plan.montage.kept, limits::values,
                    "values to keep", "Use fewer or shorter epochs, fewer channels or a lower rate.");
    limits::require(1.0 * plan.subjects.size() * plan.montage.kept, limits::curves, "curves");
}

} // namespace

Dataset curvesOfRecordings(const PlannedRecordings& recordings, const Survey& survey, const InputSettings& settings,
                           Journal& journal, const Task& task, GroupSums* sums) {
    const RecordingPlan& plan = recordings.plan;
    requireRoom(plan, recordings.listed, settings);
    Cleaning cleaning(recordings, survey, settings, task);
    EpochTally tally;
    Averager averager(plan, cleaning.outputs(), settings);
    const double total = plan.epochCount();
    int done = 0;
    for (const RecordingPlan::Source& source : plan.sources) {
        const std::string& name = recordings.listed[source.recording].name;
        const std::string& person = recordings.personOf(source);
        task.report(done / total, "Cleaning " + person);
        const std::vector<Cleaning::Range> ranges = cleaning.ranges(source);
        EpochReader reader = cleaning.reader(source);
        for (std::size_t e = 0; e < source.epochs.size(); ++e) {
            task.report(done++ / total, "Reading " + name);
            namingFile(name, [&] {
                EpochReader::Result epoch = reader.read(source.epochs[e]);
                if (epoch.fate == Fate::Kept && !ranges.empty() && ranges[e].fate != Fate::Kept) {
                    epoch = {ranges[e].fate, {plan.montage.channels[ranges[e].channel].name}};
                }
                const Subject& subject = plan.subjects[source.subjects[e]];
                tally.add(journal.ledger.enrol(personOf(subject), subject.group), epoch.fate, epoch.channels);
                if (epoch.fate == Fate::Kept) {
                    averager.accumulate(source.subjects[e], epoch.signal);
                    sums != nullptr ? sums->add(subject, epoch.signal) : void();
                }
            });
        }
    }
    cleaning.describe(tally, journal);
    return averager.finish(journal);
}

} // namespace flingbn
