#include "core/jobs/fitting.h"

#include "core/base/number_text.h"
#include "core/opinions/second_opinions.h"
#include "core/prepare/checks.h"
#include "core/runs/refits.h"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>

namespace flingbn {
namespace {

/// Runs what an analysis lacks, one fit or study after another.
class Completion {
public:
    Completion(Analysis& analysis, int threads, const Task& task, const KeepWork& keep)
        : analysis_(analysis), options_{threads, analysis.part}, task_(task), keep_(keep) {}

    void run() {
        for (NamedFit& named : analysis_.fits) {
            const std::shared_ptr<const CurveSet> curves = analysis_.curvesOf(named);
            if (named.unfinished()) {
                task_.check();
                named.fit = std::make_shared<const Fit>(completed(named, curves));
            }
            completeStudy(named.subsets, *curves);
            completeStudy(named.sensitivity, *curves);
        }
        for (Comparison& compared : analysis_.comparisons) {
            completeStudy(compared.shuffles, *analysis_.dataSet(analysis_.fit(compared.fitA)->dataSet)->curves);
        }
    }

private:
    Analysis withChainsSoFar(const Run& run, int id) const {
        Analysis copy = analysis_;
        if (std::optional<Fit> fit = run.snapshot(); fit && !fit->chains.empty()) {
            fit->termination = Termination::Stopped;
            copy.fit(id)->fit = std::make_shared<const Fit>(std::move(*fit));
        }
        return copy;
    }

    void watch(Run& run, const NamedFit& named, const std::stop_token& done) const {
        std::mutex mutex;
        std::unique_lock lock(mutex);
        std::condition_variable_any pause;
        while (!pause.wait_for(lock, done, std::chrono::milliseconds(200), [&] { return done.stop_requested(); })) {
            if (const RunProgress progress = run.poll(); task_.onProgress) {
                const std::string chains =
                    std::to_string(progress.chainsFinished) + " of " + countText(progress.chainsPlanned, "chain");
                task_.onProgress(progress.fraction,
                                 named.name + ": " + (progress.step.empty() ? chains : progress.step));
            }
            if (keep_) {
                keep_([&] { return withChainsSoFar(run, named.id); });
            }
        }
    }

    Fit completed(const NamedFit& named, const std::shared_ptr<const CurveSet>& curves) const {
        const std::unique_ptr<Run> run = startRun(curves, *named.fit, options_);
        const std::jthread watcher([&](const std::stop_token& done) { watch(*run, named, done); });
        try {
            return finishRun(*run, *curves, task_);
        } catch (const Error& error) {
            throw Error((named.group.empty() ? "" : "In the group \"" + named.group + "\": ") + error.message());
        }
    }

    void completeStudy(std::shared_ptr<const Study>& study, const CurveSet& curves) {
        if (!study || study->complete()) {
            return;
        }
        task_.check();
        std::mutex mutex;
        const auto onReplicate = [&](const Study& sofar) {
            const std::scoped_lock lock(mutex);
            if (keep_) {
                keep_([&] {
                    study = std::make_shared<const Study>(sofar);
                    return analysis_;
                });
            }
        };
        study = std::make_shared<const Study>(runStudy(curves, *study, options_, task_, onReplicate));
    }

    Analysis& analysis_;
    RunOptions options_;
    const Task& task_;
    const KeepWork& keep_;
};

} // namespace

std::unique_ptr<Run> startRun(std::shared_ptr<const CurveSet> curves, const Fit& fit, const RunOptions& options) {
    if (fit.chains.empty()) {
        return std::make_unique<Run>(std::move(curves), fit.settings, options);
    }
    return std::make_unique<Run>(std::move(curves), fit, options);
}

Fit finishRun(Run& run, const CurveSet& curves, const Task& task) {
    const std::stop_callback passOn(task.stop, [&run] { run.stop(); });
    std::vector<Message> findings;
    try {
        findings = requireFittable(curves, {task.stop});
    } catch (const Cancelled&) {
        findings.clear(); // The chains may have draws worth keeping, and a resumed run checks again.
    } catch (...) {
        run.stop();
        throw;
    }
    Fit fit = run.result();
    for (Message& finding : findings) {
        if (std::ranges::count(fit.warnings, finding, &FitNotice::message) == 0) {
            fit.warnings.push_back({std::move(finding)});
        }
    }
    return fit;
}

Fit withMoreChains(Fit fit, int chains) {
    const long long planned = fit.settings.chains.value_or(fit.chains.empty() ? 0 : fit.chains.back().number + 1);
    fit.settings.chains = static_cast<int>(std::min<long long>(planned + chains, std::numeric_limits<int>::max()));
    if (fit.termination != Termination::Stopped && !fit.chains.empty()) {
        fit.settings.maxIterations = 0; // Longer chains would replace a finished result.
    }
    fit.termination = Termination::Stopped;
    return fit;
}

int addPendingJointFit(Analysis& analysis, FitSettings settings, const Contrast& contrast) {
    settings.contrast = contrast;
    const int id = analysis.addPendingFit("", settings);
    analysis.fit(id)->name = (contrast.hasGroups() ? contrast.groupA + " and " + contrast.groupB : std::string("All")) +
                             (contrast.score.empty() ? ", jointly" : ", by " + contrast.score);
    return id;
}

int addPendingComparison(Analysis& analysis, const std::string& groupA, const std::string& groupB,
                         const FitSettings& shared) {
    FitSettings alone = shared;
    alone.contrast = {};
    const int fitA = analysis.addPendingFit(groupA, alone);
    const int fitB = analysis.addPendingFit(groupB, alone);
    analysis.currentFit = fitA;
    return analysis.add(Comparison{0, fitA, fitB});
}

void addSecondOpinions(Analysis& analysis, const Task& task) {
    try {
        for (NamedFit& named : analysis.fits) {
            if (!named.unfinished() && named.fit->opinions.empty()) {
                Fit fit = *named.fit;
                fit.opinions = secondOpinions(fit, *analysis.curvesOf(named), task);
                named.fit = std::make_shared<const Fit>(std::move(fit));
            }
        }
    } catch (const Cancelled&) {
        return;
    }
}

void completeAnalysis(Analysis& analysis, int threads, const Task& task, const KeepWork& keep) {
    try {
        Completion(analysis, threads, task, keep).run();
    } catch (const Cancelled&) {
        return;
    }
}

} // namespace flingbn
