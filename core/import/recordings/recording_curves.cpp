#include "core/import/recordings/recording_curves.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/import/recordings/cleaning.h"
#include "core/prepare/trial_sums.h"

#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

/// The epochs that have one fault, and the channels at fault.
struct Fault {
    int epochs = 0;
    std::set<std::string> channels;

    bool test(const Grid<double>& values, const std::vector<Variable>& rows,
              const std::function<bool(std::span<const double>)>& faulty) {
        bool found = false;
        for (int c = 0; c < values.rows(); ++c) {
            if (faulty(values.row(c))) {
                channels.insert(rows[c].name);
                found = true;
            }
        }
        epochs += found ? 1 : 0;
        return found;
    }
    std::string where() const { return " (in " + listText(std::vector(channels.begin(), channels.end()), 5) + ")"; }
};

double rangeOf(std::span<const double> values) {
    const auto [lowest, highest] = std::ranges::minmax(values);
    return highest - lowest;
}

/// The channels of a source that the outputs draw on. No others are read, so a fault in one of them does no harm.
struct UsedChannels {
    std::vector<int> own;
    std::vector<Variable> variables;
    Matrix mixing;

    UsedChannels(const Montage& montage, const RecordingPlan::Source& source, const Matrix& whole) {
        const Matrix byChannel = transposed(whole);
        std::vector<double> weights;
        for (int row = 0; row < (whole.empty() ? montage.kept : whole.columns()); ++row) {
            if (whole.empty() || std::ranges::count(byChannel.row(row), 0) < whole.rows()) {
                own.push_back(source.channels[row]);
                variables.push_back(montage.channels[row]);
                std::ranges::copy(byChannel.row(row), std::back_inserter(weights));
            }
        }
        mixing = Matrix(static_cast<int>(own.size()), whole.rows());
        std::ranges::copy(weights, mixing.values().begin());
        mixing = transposed(mixing);
    }
};

class Averager {
public:
    Averager(const RecordingPlan& plan, const std::vector<Variable>& outputs, const InputSettings& settings)
        : plan_(plan), settings_(settings), curves_(plan.subjects, outputs, {"Time", "s"}),
          counts_(plan.subjects.size()), trials_(settings, plan.averages) {}

    void add(const Recording& recording, const RecordingPlan::Source& source, const Matrix& mixing,
             const std::function<void()>& onEpoch) {
        const UsedChannels used(plan_.montage, source, mixing);
        SignalSteps steps(settings_, recording.rate);
        for (std::size_t e = 0; e < source.epochs.size(); ++e) {
            onEpoch();
            const Epoch& epoch = source.epochs[e];
            if (epoch.dropped) {
                ++dropped_;
                continue;
            }
            // With the filter's reach on each side, the epoch comes out as if the whole recording had been filtered.
            const Stretch read = {std::max(epoch.context.first, epoch.stretch.first - steps.reach()),
                                  std::min(epoch.context.last, epoch.stretch.last + steps.reach())};
            limits::require(1.0 * read.size() * used.own.size(), limits::values, "values in an epoch");
            Grid<double> block = recording.read(used.own, read);
            const int lead = static_cast<int>(epoch.stretch.first - read.first);
            if (unreadable_.test(
                    block, used.variables,
                    [](auto row) { return !std::ranges::all_of(row, [](double v) { return std::abs(v) < 1e100; }); }) ||
                (flat_.test(block, used.variables,
                            [&](auto row) { return rangeOf(row.subspan(lead, epoch.stretch.size())) == 0; }) &&
                 settings_.rejectFlat)) {
                continue;
            }
            std::vector<double> times(epoch.stretch.size());
            const double offset = epoch.start * recording.rate;
            const double first = std::abs(offset - std::round(offset)) < 1e-3 ? std::round(offset) : offset;
            for (std::size_t i = 0; i < times.size(); ++i) {
                times[i] = (first + i) / recording.rate;
            }
            const Signal signal =
                steps.apply(mixing.empty() ? std::move(block) : product(used.mixing, block), lead, std::move(times));
            if (!settings_.rejectAbove || !large_.test(signal.values, curves_.variables(), [&](auto row) {
                    return rangeOf(row) > *settings_.rejectAbove;
                })) {
                accumulate(source.subjects[e], signal);
            }
        }
    }

    Dataset finish(Journal& journal) {
        reportFaults(journal);
        trials_.finish(curves_);
        std::vector<int> kept;
        std::vector<std::string> lost;
        for (int s = 0; s < curves_.subjectCount(); ++s) {
            if (counts_[s] == 0) {
                lost.push_back(curves_.subjects()[s].name);
                continue;
            }
            kept.push_back(s);
            for (int v = 0; v < curves_.variableCount(); ++v) {
                std::ranges::for_each(curves_.values(s, v), [&](double& sum) { sum /= counts_[s]; });
            }
        }
        if (kept.empty()) {
            throw Error("Every epoch was rejected. " + rejections_ +
                        "Leave out those channels, or relax the rejection.");
        }
        if (plan_.averages) {
            const auto [fewest, most] = std::ranges::minmax(kept, {}, [&](int s) { return counts_[s]; });
            journal.step("Each subject's epochs were averaged (" +
                         (counts_[fewest] == counts_[most] ? "" : std::to_string(counts_[fewest]) + " to ") +
                         std::to_string(counts_[most]) + " each).");
            if (!lost.empty()) {
                journal.notice("Left out because all of their epochs were rejected: " + listText(lost) + ".");
            }
        } else if (!plan_.whole) {
            journal.step("Each epoch was treated as an independent observation.");
        }
        Dataset data{std::move(curves_), plan_.attributes};
        data.keepSubjects(kept);
        return data;
    }

private:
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

    void reportFaults(Journal& journal) {
        const auto rejected = [&](const Fault& fault, const std::string& reason) {
            const std::string text = std::to_string(fault.epochs) + " of " + countText(plan_.epochCount(), "epoch") +
                                     (fault.epochs == 1 ? " was" : " were") + " rejected for " + reason;
            journal.step(text + ".");
            if (fault.epochs > 0) {
                journal.notice(text + fault.where() + ".");
                rejections_ += text + fault.where() + ". ";
            }
        };
        if (dropped_ > 0) {
            journal.step(std::to_string(dropped_) + " of " + countText(plan_.epochCount(), "epoch") +
                         (dropped_ == 1 ? " was" : " were") + " rejected by inspection.");
        }
        if (unreadable_.epochs > 0) {
            rejected(unreadable_, "samples that are not numbers");
        }
        if (settings_.rejectFlat) {
            rejected(flat_, "a flat channel");
        } else if (flat_.epochs > 0 && !plan_.whole) {
            journal.notice("A channel is flat in " + countText(flat_.epochs, "epoch") + flat_.where() +
                           ". Such epochs can be rejected" + flagHint("--reject-flat") + ".");
        }
        if (settings_.rejectAbove) {
            rejected(large_, "a range above " + significantText(*settings_.rejectAbove, 6) + " " +
                                 curves_.variables().front().unit);
        }
    }

    const RecordingPlan& plan_;
    const InputSettings& settings_;
    CurveSet curves_;
    std::vector<int> counts_;
    TrialSums trials_;
    int dropped_ = 0;
    Fault unreadable_;
    Fault flat_;
    Fault large_;
    std::string rejections_;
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
                           Journal& journal, const Task& task) {
    const RecordingPlan& plan = recordings.plan;
    requireRoom(plan, recordings.listed, settings);
    Cleaning cleaning(recordings, survey, settings);
    Averager averager(plan, cleaning.outputs(), settings);
    const double total = plan.epochCount();
    int done = 0;
    for (const RecordingPlan::Source& source : plan.sources) {
        const std::string& name = recordings.listed[source.recording].name;
        const std::string& person = recordings.personOf(source);
        task.report(done / total, "Cleaning " + person);
        const Matrix* const mixing = namingFile(person, [&] { return &cleaning.mixing(person, task); });
        namingFile(name, [&] {
            averager.add(recordings.open(source.recording), source, *mixing,
                         [&] { task.report(done++ / total, "Reading " + name); });
        });
    }
    cleaning.describe(journal);
    describeSignalSteps(settings, journal);
    return averager.finish(journal);
}

} // namespace flingbn
