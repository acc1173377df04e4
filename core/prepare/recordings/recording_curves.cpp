#include "core/prepare/recordings/recording_curves.h"

#include "core/data/limits.h"
#include "core/data/number_text.h"
#include "core/data/text.h"
#include "core/prepare/signal_steps.h"

#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

/// The epochs that have one fault, and the channels at fault.
struct Fault {
    int epochs = 0;
    std::set<std::string> channels;

    bool test(const Grid<double>& values, const RecordingPlan& plan,
              const std::function<bool(std::span<const double>)>& faulty) {
        bool found = false;
        for (int c = 0; c < values.rows(); ++c) {
            if (faulty(values.row(c))) {
                channels.insert(plan.channels[c].name);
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

class Averager {
public:
    Averager(const RecordingPlan& plan, const InputSettings& settings)
        : plan_(plan), settings_(settings),
          curves_(plan.subjects, {plan.channels.begin(), plan.channels.begin() + plan.kept}, {"Time", "s"}),
          counts_(plan.subjects.size()) {}

    void add(const Recording& recording, const RecordingPlan::Source& source, const std::function<void()>& onEpoch) {
        SignalSteps steps(settings_, namesOf(plan_.channels), plan_.kept, recording.rate);
        for (std::size_t e = 0; e < source.epochs.size(); ++e) {
            onEpoch();
            const Epoch& epoch = source.epochs[e];
            // With the filter's reach on each side, the epoch comes out as if the whole recording had been filtered.
            const Stretch read = {std::max(epoch.context.first, epoch.stretch.first - steps.reach()),
                                  std::min(epoch.context.last, epoch.stretch.last + steps.reach())};
            limits::require(1.0 * read.size() * source.channels.size(), limits::values, "values in an epoch");
            Grid<double> block = recording.read(source.channels, read);
            const int lead = static_cast<int>(epoch.stretch.first - read.first);
            if (unreadable_.test(
                    block, plan_,
                    [](auto row) { return !std::ranges::all_of(row, [](double v) { return std::abs(v) < 1e100; }); }) ||
                (flat_.test(block, plan_,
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
            const Signal signal = steps.apply(std::move(block), lead, std::move(times));
            if (!settings_.rejectAbove ||
                !large_.test(signal.values, plan_, [&](auto row) { return rangeOf(row) > *settings_.rejectAbove; })) {
                accumulate(source.subjects[e], signal);
            }
        }
    }

    Dataset finish(Journal& journal) {
        reportFaults(journal);
        std::vector<int> kept;
        std::vector<std::string> lost;
        for (int s = 0; s < curves_.subjectCount(); ++s) {
            if (counts_[s] == 0) {
                lost.push_back(curves_.subjects()[s].name);
                continue;
            }
            kept.push_back(s);
            for (int v = 0; v < plan_.kept; ++v) {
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
        if (counts_[subject]++ == 0) {
            for (int v = 0; v < plan_.kept; ++v) {
                curves_.setCurve(subject, v, signal.times, {signal.values.row(v).begin(), signal.values.row(v).end()});
            }
            return;
        }
        const std::span<const double> times = curves_.times(subject, 0);
        if (times.size() != signal.times.size() ||
            std::abs(times.front() - signal.times.front()) > (times.back() - times.front()) / times.size()) {
            throw Error("Its epochs cover other times than the earlier ones of " +
                        inQuotes(curves_.subjects()[subject].name) +
                        ", so they cannot be averaged. Give one epoch window for all (--epoch).");
        }
        for (int v = 0; v < plan_.kept; ++v) {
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
        if (unreadable_.epochs > 0) {
            rejected(unreadable_, "samples that are not numbers");
        }
        if (settings_.rejectFlat) {
            rejected(flat_, "a flat channel");
        } else if (flat_.epochs > 0 && !plan_.whole) {
            journal.notice("A channel is flat in " + countText(flat_.epochs, "epoch") + flat_.where() +
                           ". Such epochs can be rejected (--reject-flat).");
        }
        if (settings_.rejectAbove) {
            rejected(large_, "a range above " + significantText(*settings_.rejectAbove, 6) + " µV");
        }
    }

    const RecordingPlan& plan_;
    const InputSettings& settings_;
    CurveSet curves_;
    std::vector<int> counts_;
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
                            "Cut the recording into epochs (--epoch or --segment).");
            points[source.subjects[e]] = source.epochs[e].stretch.size() * settings.resample.value_or(rate) / rate;
        }
    }
    limits::require(std::accumulate(points.begin(), points.end(), 0.0) * plan.kept, limits::values, "values to keep",
                    "Use fewer or shorter epochs, fewer channels or a lower rate.");
    limits::require(1.0 * plan.subjects.size() * plan.kept, limits::curves, "curves");
}

} // namespace

Dataset curvesOfRecordings(const RecordingPlan& plan, const std::vector<ListedRecording>& recordings,
                           const std::function<Recording(int)>& open, const InputSettings& settings, Journal& journal,
                           const Task& task) {
    requireRoom(plan, recordings, settings);
    Averager averager(plan, settings);
    const double total = plan.epochCount();
    int done = 0;
    for (const RecordingPlan::Source& source : plan.sources) {
        const ListedRecording& listed = recordings[source.recording];
        namingFile(listed.name, [&] {
            const Recording recording = open(source.recording);
            if (recording.samples < listed.recording.samples ||
                recording.channels.size() != listed.recording.channels.size()) {
                throw Error("The file changed while it was being read.");
            }
            averager.add(recording, source, [&] { task.report(done++ / total, "Reading " + listed.name); });
        });
    }
    describeSignalSteps(settings, journal);
    return averager.finish(journal);
}

} // namespace flingbn
