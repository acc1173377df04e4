#include "ui/document/jobs.h"

#include "core/base/error.h"
#include "core/data/sample_words.h"
#include "core/jobs/fitting.h"
#include "core/runs/refits.h"
#include "ui/document/document.h"
#include "ui/document/fit_runner.h"
#include "ui/document/study_runner.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/text.h"

#include <algorithm>
#include <utility>

namespace flingbn {
namespace {

bool hasBegun(const NamedFit* named) {
    return named && !named->fit->chains.empty();
}

// A fit of the whole sample is named after its members, such as "All epochs".
std::string sampleName(const DataSet& data, const std::string& group) {
    return group.empty() ? wholeSampleName(data, sampleNoun(*data.curves)) : group;
}

int addFitNamed(Analysis& analysis, const std::string& group, const std::string& name) {
    analysis.addPendingFit(group, analysis.settings);
    NamedFit pending = std::move(analysis.fits.back());
    analysis.fits.pop_back();
    pending.name = name;
    return analysis.add(std::move(pending));
}

} // namespace

Jobs::Jobs(Document& document)
    : QObject(&document), document_(document), analysis_(document.analysis_), fitRunner_(new FitRunner(this)),
      studyRunner_(new StudyRunner(this)) {
    connect(fitRunner_, &FitRunner::stateChanged, this, &Jobs::announceBusy);
    connect(fitRunner_, &FitRunner::advanced, this,
            [this](const std::shared_ptr<const Fit>& fit) { document_.storeFit(runningFit(), fit); });
    connect(fitRunner_, &FitRunner::finished, this, &Jobs::finishFit);
    connect(fitRunner_, &FitRunner::failed, this, [this] { abandonQueue(true); });
    connect(studyRunner_, &StudyRunner::advanced, this, &Jobs::storeStudy);
    connect(&studyWork(), &BackgroundWork::busyChanged, this, &Jobs::announceBusy);
}

bool Jobs::holds(int fit) const {
    return std::ranges::count(queue_, fit) > 0;
}

void Jobs::cancel() {
    queue_.clear();
    awaited_ = 0;
    fitRunner_->cancel();
    studyRunner_->cancel();
}

void Jobs::announceBusy() {
    if (busy() != announcedBusy_) {
        announcedBusy_ = !announcedBusy_;
        emit document_.busyChanged(announcedBusy_);
    }
}

bool Jobs::busy() const {
    return !queue_.empty() || fitRunner_->state() != FitRunner::State::Idle || studyRunner_->work().busy();
}

bool Jobs::isWaiting(int fit) const {
    return fit != runningFit() && holds(fit);
}

void Jobs::startFit() {
    if (busy() || !document_.currentData()) {
        return;
    }
    queue_.push_back(addFitNamed(analysis_, analysis_.group, sampleName(*document_.currentData(), analysis_.group)));
    runQueue();
}

void Jobs::startBandFits(std::function<std::vector<DataSet>(const Task&)> read) {
    document_.loading().start(std::move(read), [this](std::vector<DataSet> all) {
        if (busy() || all.empty()) {
            return;
        }
        const std::string group = analysis_.group;
        for (DataSet& data : all) {
            const std::string name = sampleName(data, group) + ", " + bandName(data.input.band.value());
            analysis_.add(std::move(data));
            queue_.push_back(addFitNamed(analysis_, group, name));
        }
        emit document_.dataChanged();
        emit document_.settingsChanged();
        runQueue();
    });
}

void Jobs::refitWithChecks(int id) {
    if (!busy() && analysis_.fit(id)) {
        document_.reuseFit(id);
        document_.setSettings(withChecks(analysis_.settings));
        startFit();
    }
}

void Jobs::continueFit(int id, int extraChains) {
    NamedFit* named = analysis_.fit(id);
    if (busy() || !named) {
        return;
    }
    if (extraChains > 0) {
        named->fit = std::make_shared<const Fit>(withMoreChains(*named->fit, extraChains));
    }
    queue_.push_back(id);
    for (const Comparison& compared : analysis_.comparisons) {
        if (const NamedFit* partner = analysis_.fit(compared.partnerOf(id)); partner && !hasBegun(partner)) {
            queue_.push_back(partner->id);
            awaited_ = compared.id;
        }
    }
    runQueue();
}

void Jobs::startComparison(const std::string& groupA, const std::string& groupB) {
    if (busy() || !document_.currentData()) {
        return;
    }
    const auto curves = document_.currentData()->curves;
    const auto begin = [=, this](const FitSettings& shared) {
        if (!document_.currentData() || document_.currentData()->curves != curves) {
            throw Error("The data changed before the fits began. Start them again.");
        }
        awaited_ = addPendingComparison(analysis_, groupA, groupB, shared);
        queue_.push_back(analysis_.comparisons.back().fitA);
        queue_.push_back(analysis_.comparisons.back().fitB);
        queue_.push_back(addPendingJointFit(analysis_, shared, {groupA, groupB, shared.contrast.score}));
        runQueue();
    };
    fitRunner_->plan([=, settings = analysis_.settings](
                         const Task& task) { return sharedSettings(*curves, groupA, groupB, settings, task); },
                     begin);
}

void Jobs::startJointFit(const Contrast& contrast) {
    if (!busy() && document_.currentData()) {
        queue_.push_back(addPendingJointFit(analysis_, analysis_.settings, contrast));
        runQueue();
    }
}

void Jobs::runQueue() {
    const NamedFit& named = *analysis_.fit(runningFit());
    analysis_.currentFit = named.id;
    fitRunner_->start(analysis_.curvesOf(named), named.fit);
    document_.touch(false);
    document_.announceFit(runningFit());
}

void Jobs::finishFit(const std::shared_ptr<const Fit>& fit) {
    const int id = runningFit();
    if (!fit || fit->termination == Termination::Stopped) {
        if (fit) {
            document_.storeFit(id, fit);
        }
        abandonQueue(false);
        return;
    }
    queue_.erase(queue_.begin());
    const int completed = queue_.empty() ? std::exchange(awaited_, 0) : 0;
    document_.storeFit(id, fit);
    if (!queue_.empty()) {
        runQueue();
        return;
    }
    announceBusy();
    if (completed != 0) {
        analysis_.currentComparison = completed;
        emit document_.comparisonChanged();
        emit document_.groupsCompared();
    } else if (queue_.empty() && !fit->settings.contrast.empty()) {
        emit document_.groupsCompared();
    }
}

// A fit that never began leaves nothing behind, unless it is the second of a pair that can still be continued.
void Jobs::abandonQueue(bool failed) {
    awaited_ = 0;
    for (const int id : std::exchange(queue_, {})) {
        const bool awaited = std::ranges::any_of(
            analysis_.comparisons, [&](const Comparison& pair) { return hasBegun(analysis_.fit(pair.partnerOf(id))); });
        if (!hasBegun(analysis_.fit(id)) && (failed || !awaited)) {
            analysis_.removeFit(id);
        }
    }
    document_.touch(true);
    emit document_.fitsChanged();
    emit document_.currentFitChanged();
    emit document_.comparisonChanged();
    announceBusy();
}

void Jobs::startShuffles(int comparison, int shuffles) {
    if (const Comparison* compared = analysis_.comparison(comparison)) {
        const NamedFit& a = *analysis_.fit(compared->fitA);
        runStudyOf(comparison, analysis_.dataSet(a.dataSet)->curves, compared->shuffles.get(), [&] {
            if (const std::optional<std::string> obstacle = analysis_.obstacleToShuffling(*compared)) {
                throw Error(*obstacle);
            }
            return planShuffles(resolvedSettings(*a.fit), a.group, analysis_.fit(compared->fitB)->group, shuffles);
        });
    }
}

void Jobs::startSubsets(int fit, int subsets) {
    if (const NamedFit* named = analysis_.fit(fit)) {
        runStudyOf(fit, analysis_.curvesOf(*named), named->subsets.get(),
                   [&] { return planSubsets(resolvedSettings(*named->fit), subsets); });
    }
}

void Jobs::startSensitivity(int fit) {
    if (const NamedFit* named = analysis_.fit(fit)) {
        runStudyOf(fit, analysis_.curvesOf(*named), named->sensitivity.get(),
                   [&] { return planSensitivity(resolvedSettings(*named->fit), named->fit->variables); });
    }
}

BackgroundWork& Jobs::studyWork() {
    return studyRunner_->work();
}

void Jobs::runStudyOf(int owner, std::shared_ptr<const CurveSet> curves, const Study* earlier,
                      const std::function<Study()>& plan) {
    if (busy()) {
        return;
    }
    try {
        Study study = plan();
        if (earlier && !earlier->replicates.empty()) {
            const int planned = std::max(study.planned, earlier->replicates.back().number + 1);
            study = *earlier;
            study.planned = planned;
        }
        studyOwner_ = owner;
        studyRunner_->start(std::move(curves), study);
        storeStudy(std::make_shared<const Study>(std::move(study)));
    } catch (const Error& error) {
        emit studyWork().failed(qs(error.message().plain()));
    }
}

void Jobs::storeStudy(const std::shared_ptr<const Study>& study) {
    if (study->kind == StudyKind::Shuffles) {
        analysis_.comparison(studyOwner_)->shuffles = study;
    } else {
        NamedFit& named = *analysis_.fit(studyOwner_);
        (study->kind == StudyKind::Subsets ? named.subsets : named.sensitivity) = study;
    }
    document_.touch(true);
    emit document_.studiesChanged();
}

} // namespace flingbn
