#include "core/runs/refits.h"

#include "core/base/workers.h"
#include "core/data/roles.h"
#include "core/model/edge_pool.h"
#include "core/pilot/centring.h"
#include "core/prepare/skewness.h"
#include "core/prepare/slips.h"
#include "core/runs/engine.h"
#include "core/runs/study_plans.h"

#include <algorithm>
#include <mutex>

namespace flingbn {
namespace {

std::vector<int> subjectsOfGroup(const CurveSet& curves, const std::string& group) {
    std::vector<int> subjects = curves.subjectsOf(group);
    if (group.empty() || subjects.empty()) {
        throw Error("There is no group named “" + group + "”.");
    }
    return subjects;
}

/// Each group less its own mean curves, and in its own scale. Otherwise groups with one network and different means
/// would, once mixed, show the difference in means as edges.
CurveSet levelled(CurveSet curves, const Study& study, const Task& task) {
    if (study.settings.screenSpikes) {
        mendSlips(curves, task);
    }
    takePowers(curves, study.settings.powers.value_or(Powers()));
    for (const std::string& group : {study.groupA, study.groupB}) {
        const std::vector<int> subjects = subjectsOfGroup(curves, group);
        CurveSet own = measuredPart(curves.withSubjects(subjects));
        const std::vector<Centre> centres = centre(own, task);
        for (int i = 0; i < own.subjectCount(); ++i) {
            for (int j = 0; j < own.variableCount(); ++j) {
                const double scale = study.settings.priors.set == PriorSet::Paper ? 1 : centres[j].spread;
                std::ranges::transform(own.values(i, j), curves.values(subjects[i], j).begin(),
                                       [=](double value) { return value / scale; });
            }
        }
    }
    for (int j = 0; j < curves.variableCount(); ++j) { // What is left of a coarse reading is none.
        if (Variable& variable = curves.variable(j); isCoarse(variable) || hasLevels(variable)) {
            variable.kind = VariableKind::Measurement;
            variable.limit.reset();
        }
    }
    return curves;
}

Grid<float> refit(const CurveSet& curves, const FitSettings& settings, const Task& task) {
    const std::unique_ptr<const PreparedEngine> engine = prepareEngine(curves, settings, task);
    const int chains = settings.chains.value_or(1);
    Grid<float> network(curves.variableCount(), curves.variableCount());
    for (int number = 0; number < chains; ++number) {
        const Chain chain = engine->runChain(settings, number, task);
        task.check();
        const Grid<float> own = edgeFrequencies(chain, curves.variableCount(), settings.warmup(), settings.iterations);
        std::ranges::transform(network.values(), own.values(), network.values().begin(), std::plus());
    }
    std::ranges::for_each(network.values(), [=](float& total) { total /= chains; });
    return engine->reported(network, settings, task);
}

// A random sample can lack what a fit needs, such as any value of a rare variable. It is then drawn again.
Replicate runReplicate(const CurveSet& curves, const Study& plan, int number, const Task& task) {
    constexpr int attempts = 50;
    const bool drawn = plan.kind == StudyKind::Subsets || (plan.kind == StudyKind::Shuffles && number > 0);
    for (int attempt = 0;; ++attempt) {
        try {
            const ReplicatePlan replicate = planReplicate(plan, curves, number, attempt);
            Replicate result{number};
            for (const std::vector<int>& sample : replicate.samples) {
                result.networks.push_back(refit(curves.withSubjects(sample), replicate.settings, task));
            }
            return result;
        } catch (const Error& error) {
            if (!drawn || attempt == attempts) {
                throw Error((drawn ? "Random samples of the subjects cannot be fitted. In the last one: "
                                   : "A refit failed: ") +
                            error.message());
            }
        }
    }
}

} // namespace

FitSettings sharedSettings(const CurveSet& curves, const std::string& groupA, const std::string& groupB,
                           FitSettings settings, const Task& task) {
    std::vector<int> subjects = subjectsOfGroup(curves, groupA);
    const std::vector<int> others = subjectsOfGroup(curves, groupB);
    if (!settings.basisFunctions || !settings.splines || !settings.powers || !settings.hiddenCauses ||
        settings.law == LawKind::Automatic || settings.engine == Engine::Automatic) {
        const int smaller = static_cast<int>(std::min(subjects.size(), others.size()));
        subjects.insert(subjects.end(), others.begin(), others.end());
        std::ranges::sort(subjects);
        // Each group has its own mean curves, whose difference would otherwise pass for a hidden cause.
        const Contrast asked = std::exchange(settings.contrast, {groupA, groupB});
        settings = resolveSettings(curves.withSubjects(subjects), settings, task, smaller);
        settings.contrast = asked;
    }
    return settings;
}

Study runStudy(const CurveSet& curves, Study study, const RunOptions& options, const Task& task,
               const std::function<void(const Study&)>& onReplicate) {
    std::vector<int> due;
    int owned = 0;
    for (int number = study.planned - 1; number >= 0; --number) {
        owned += options.part.owns(number) ? 1 : 0;
        if (options.part.owns(number) &&
            !std::ranges::binary_search(study.replicates, number, {}, &Replicate::number)) {
            due.push_back(number);
        }
    }
    const CurveSet sample = study.kind == StudyKind::Shuffles ? levelled(curves, study, {}) : curves;
    Study plan = study;
    plan.replicates.clear();
    if (study.kind == StudyKind::Shuffles) {
        plan.settings.powers = Powers(); // They were taken before levelling.
    }
    std::stop_source stop;
    const std::stop_callback relay(task.stop, [&] { stop.request_stop(); });
    std::mutex mutex;
    std::exception_ptr failure;
    int done = owned - static_cast<int>(due.size());
    runOnThreads(options.threads, [&] {
        std::unique_lock lock(mutex);
        try {
            while (!due.empty()) {
                task.report(1.0 * done / owned, "Refit " + std::to_string(done + 1) + " of " + std::to_string(owned));
                const int number = due.back();
                due.pop_back();
                lock.unlock();
                Replicate replicate = runReplicate(sample, plan, number, {stop.get_token()});
                lock.lock();
                const auto place = std::ranges::lower_bound(study.replicates, number, {}, &Replicate::number);
                study.replicates.insert(place, std::move(replicate));
                ++done;
                if (onReplicate) {
                    onReplicate(study);
                }
            }
        } catch (const Cancelled&) {
            return;
        } catch (...) {
            if (stop.request_stop()) { // Only the first to fail gets here.
                failure = std::current_exception();
            }
        }
    });
    if (failure) {
        std::rethrow_exception(failure);
    }
    return study;
}

} // namespace flingbn
