#include "ui/document/document.h"

#include "core/data/input_fields.h"
#include "core/data/sample_words.h"
#include "core/data/text.h"
#include "core/runs/refits.h"
#include "core/workflow/fitting.h"
#include "ui/document/fit_runner.h"
#include "ui/document/study_runner.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/text.h"

namespace flingbn {
namespace {

/// The id of the other fit of a comparison, or 0 if `id` is not one of its two.
int partnerOf(const Comparison& compared, int id) {
    return compared.fitA == id ? compared.fitB : compared.fitB == id ? compared.fitA : 0;
}

bool hasBegun(const NamedFit* named) {
    return named && !named->fit->chains.empty();
}

// A fit of the whole sample is named after its members, such as "All epochs".
int addNextFit(Analysis& analysis) {
    const int id = analysis.addPendingFit(analysis.group, analysis.settings);
    if (!analysis.group.empty()) {
        return id;
    }
    NamedFit pending = std::move(analysis.fits.back());
    analysis.fits.pop_back();
    pending.name = "All " + sampleNoun(*analysis.dataSet(pending.dataSet)->curves) + "s";
    return analysis.add(std::move(pending));
}

void forgetAbsentVariables(FitSettings& settings, const std::vector<std::string>& present) {
    const auto absent = [&](const std::string& name) { return std::ranges::count(present, name) == 0; };
    Knowledge& known = settings.knowledge;
    for (std::vector<NamedEdge>* edges : {&known.forbidden, &known.required}) {
        std::erase_if(*edges, [&](const NamedEdge& edge) { return absent(edge.from) || absent(edge.to); });
    }
    std::ranges::for_each(known.tiers, [&](std::vector<std::string>& tier) { std::erase_if(tier, absent); });
    std::erase(known.tiers, std::vector<std::string>());
    known.tiers.resize(known.tiers.size() == 1 ? 0 : known.tiers.size());
    if (settings.powers &&
        std::erase_if(*settings.powers, [&](const NamedPower& one) { return absent(one.variable); }) > 0 &&
        settings.powers->empty()) {
        settings.powers.reset();
    }
}

bool sameSource(const DataSet& a, const DataSet& b) {
    return a.input.paths == b.input.paths && (!a.input.paths.empty() || a.name == b.name);
}

} // namespace

Document::Document(QObject* parent)
    : QObject(parent), loading_(new BackgroundWork(this)), fitRunner_(new FitRunner(this)),
      studyRunner_(new StudyRunner(this)) {
    connect(fitRunner_, &FitRunner::stateChanged, this, &Document::announceBusy);
    connect(fitRunner_, &FitRunner::advanced, this,
            [this](const std::shared_ptr<const Fit>& fit) { storeFit(runningFit(), fit); });
    connect(fitRunner_, &FitRunner::finished, this, &Document::finishFit);
    connect(fitRunner_, &FitRunner::failed, this, [this] { abandonQueue(true); });
    connect(studyRunner_, &StudyRunner::advanced, this, &Document::storeStudy);
    connect(&studyWork(), &BackgroundWork::busyChanged, this, &Document::announceBusy);
}

Document::~Document() = default;

const NamedFit* Document::currentFit() const {
    const NamedFit* named = analysis_.fit(analysis_.currentFit);
    return named && named->fit->hasDraws() ? named : nullptr;
}

const Comparison* Document::currentComparison() const {
    const Comparison* compared = analysis_.comparison(analysis_.currentComparison);
    return compared && !analysis_.obstacleToComparing(compared->fitA, compared->fitB) ? compared : nullptr;
}

void Document::reset(Analysis analysis) {
    queue_.abandon();
    loading_->cancel();
    fitRunner_->cancel();
    studyRunner_->cancel();
    analysis_ = std::move(analysis);
    ++revision_;
    emit replaced();
    emit dataChanged();
    emit settingsChanged();
    emit fitsChanged();
    emit currentFitChanged();
    emit comparisonChanged();
    emit studiesChanged();
    emit viewChanged();
    announceBusy();
}

void Document::setPendingImport(const std::optional<InputSettings>& input) {
    if (std::exchange(pendingImport_, input) != input) {
        emit pendingImportChanged();
    }
}

void Document::load(std::function<DataSet(const Task&)> read) {
    loading_->start(std::move(read), [this](DataSet data) { setData(std::move(data)); });
}

void Document::relabel(int data, const std::vector<NamedValue>& labels, const std::vector<NamedValue>& units) {
    if (busy() || !analysis_.dataSet(data)) {
        return;
    }
    for (DataSet& one : analysis_.dataSets) {
        if (sameSource(one, *analysis_.dataSet(data))) {
            one.input.labels = labels;
            one.input.units = units;
            analysis_.applyLabels(one.id);
        }
    }
    touch(false);
    emit dataChanged();
    emit currentFitChanged();
    emit comparisonChanged();
}

void Document::setData(DataSet data) {
    const bool another = currentData() && !sameSource(*currentData(), data);
    forgetAbsentVariables(analysis_.settings, another ? std::vector<std::string>() : namesOf(data.curves->variables()));
    analysis_.add(std::move(data));
    touch(false);
    emit dataChanged();
    emit settingsChanged();
}

void Document::setGroup(const std::string& group) {
    if (group != analysis_.group) {
        analysis_.group = group;
        touch(false);
        emit settingsChanged();
    }
}

void Document::setSettings(const FitSettings& settings) {
    if (settings != analysis_.settings) {
        analysis_.settings = settings;
        touch(false);
        emit settingsChanged();
    }
}

void Document::setView(const View& view) {
    if (view != analysis_.view) {
        analysis_.view = view;
        touch(false);
        emit viewChanged();
    }
}

void Document::selectFit(int id) {
    if (id != analysis_.currentFit && analysis_.fit(id)) {
        analysis_.currentFit = id;
        emit currentFitChanged();
    }
}

void Document::renameFit(int id, const std::string& name) {
    if (NamedFit* named = analysis_.fit(id); named && !name.empty() && name != named->name) {
        named->name = name;
        touch(false);
        announceFit(id);
    }
}

void Document::removeFit(int id) {
    // Work that is under way refers to fits and comparisons by id.
    if (busy() || !analysis_.fit(id)) {
        return;
    }
    analysis_.removeFit(id);
    touch(true);
    emit fitsChanged();
    emit currentFitChanged();
    emit comparisonChanged();
}

bool Document::setOpinions(const std::shared_ptr<const Fit>& asked, std::vector<SecondOpinion> opinions) {
    const auto named = std::ranges::find(analysis_.fits, asked, &NamedFit::fit);
    if (named == analysis_.fits.end() || queue_.holds(named->id)) {
        return false;
    }
    Fit fit = *asked;
    fit.opinions = std::move(opinions);
    storeFit(named->id, std::make_shared<const Fit>(std::move(fit)));
    return true;
}

void Document::reuseFit(int id) {
    if (const NamedFit* named = analysis_.fit(id)) {
        loading_->cancel();
        analysis_.reuse(*named);
        touch(false);
        emit dataChanged();
        emit settingsChanged();
    }
}

void Document::compareFits(int fitA, int fitB) {
    if (const std::optional<std::string> obstacle = analysis_.obstacleToComparing(fitA, fitB)) {
        throw Error(*obstacle);
    }
    const auto known = std::ranges::find_if(
        analysis_.comparisons, [&](const Comparison& pair) { return pair.fitA == fitA && pair.fitB == fitB; });
    if (known == analysis_.comparisons.end()) {
        analysis_.add(Comparison{0, fitA, fitB});
        touch(false);
    } else {
        analysis_.currentComparison = known->id;
    }
    emit comparisonChanged();
}

bool Document::busy() const {
    return !queue_.empty() || fitRunner_->state() != FitRunner::State::Idle || studyRunner_->work().busy();
}

bool Document::isWaiting(int fit) const {
    return fit != runningFit() && queue_.holds(fit);
}

void Document::startFit() {
    if (busy() || !currentData()) {
        return;
    }
    queue_.add(addNextFit(analysis_));
    runQueue();
}

void Document::startBandFits(std::function<std::vector<DataSet>(const Task&)> read) {
    loading_->start(std::move(read), [this](std::vector<DataSet> all) {
        if (busy() || all.empty()) {
            return;
        }
        const std::string group = analysis_.group;
        for (DataSet& data : all) {
            const std::string name = (group.empty() ? "All " + sampleNoun(*data.curves) + "s" : group) + ", " +
                                     bandName(data.input.band.value());
            analysis_.add(std::move(data));
            analysis_.addPendingFit(group, analysis_.settings);
            NamedFit pending = std::move(analysis_.fits.back());
            analysis_.fits.pop_back();
            pending.name = name;
            queue_.add(analysis_.add(std::move(pending)));
        }
        emit dataChanged();
        emit settingsChanged();
        runQueue();
    });
}

void Document::refitWithChecks(int id) {
    if (!busy() && analysis_.fit(id)) {
        reuseFit(id);
        setSettings(withChecks(analysis_.settings));
        startFit();
    }
}

void Document::continueFit(int id, int extraChains) {
    NamedFit* named = analysis_.fit(id);
    if (busy() || !named) {
        return;
    }
    if (extraChains > 0) {
        named->fit = std::make_shared<const Fit>(withMoreChains(*named->fit, extraChains));
    }
    queue_.add(id);
    for (const Comparison& compared : analysis_.comparisons) {
        if (const NamedFit* partner = analysis_.fit(partnerOf(compared, id)); partner && !hasBegun(partner)) {
            queue_.add(partner->id);
            queue_.await(compared.id);
        }
    }
    runQueue();
}

void Document::startComparison(const std::string& groupA, const std::string& groupB) {
    if (busy() || !currentData()) {
        return;
    }
    const auto curves = currentData()->curves;
    const auto begin = [=, this](const FitSettings& shared) {
        if (!currentData() || currentData()->curves != curves) {
            throw Error("The data changed before the fits began. Start them again.");
        }
        queue_.await(addPendingComparison(analysis_, groupA, groupB, shared));
        queue_.add(analysis_.comparisons.back().fitA);
        queue_.add(analysis_.comparisons.back().fitB);
        runQueue();
    };
    fitRunner_->plan([=, settings = analysis_.settings] { return sharedSettings(*curves, groupA, groupB, settings); },
                     begin);
}

void Document::runQueue() {
    const NamedFit& named = *analysis_.fit(runningFit());
    analysis_.currentFit = named.id;
    fitRunner_->start(analysis_.curvesOf(named), named.fit);
    touch(false);
    announceFit(runningFit());
}

void Document::finishFit(const std::shared_ptr<const Fit>& fit) {
    const int id = runningFit();
    if (!fit || fit->termination == Termination::Stopped) {
        if (fit) {
            storeFit(id, fit);
        }
        abandonQueue(false);
        return;
    }
    const int completed = queue_.finishRunning();
    storeFit(id, fit);
    if (!queue_.empty()) {
        runQueue();
        return;
    }
    announceBusy();
    if (completed != 0) {
        analysis_.currentComparison = completed;
        emit comparisonChanged();
        emit groupsCompared();
    }
}

// A fit that never began leaves nothing behind, unless it is the second of a pair that can still be continued.
void Document::abandonQueue(bool failed) {
    for (const int id : queue_.abandon()) {
        const bool awaited = std::ranges::any_of(analysis_.comparisons, [&](const Comparison& pair) {
            return hasBegun(analysis_.fit(partnerOf(pair, id)));
        });
        if (!hasBegun(analysis_.fit(id)) && (failed || !awaited)) {
            analysis_.removeFit(id);
        }
    }
    touch(true);
    emit fitsChanged();
    emit currentFitChanged();
    emit comparisonChanged();
    announceBusy();
}

void Document::storeFit(int id, std::shared_ptr<const Fit> fit) {
    analysis_.fit(id)->fit = std::move(fit);
    touch(true);
    announceFit(id);
}

void Document::announceFit(int id) {
    emit fitsChanged();
    if (id == analysis_.currentFit) {
        emit currentFitChanged();
    }
    if (const Comparison* compared = analysis_.comparison(analysis_.currentComparison);
        compared && partnerOf(*compared, id) != 0) {
        emit comparisonChanged();
    }
}

void Document::startShuffles(int comparison, int shuffles) {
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

void Document::startSubsets(int fit, int subsets) {
    if (const NamedFit* named = analysis_.fit(fit)) {
        runStudyOf(fit, analysis_.curvesOf(*named), named->subsets.get(),
                   [&] { return planSubsets(resolvedSettings(*named->fit), subsets); });
    }
}

void Document::startSensitivity(int fit) {
    if (const NamedFit* named = analysis_.fit(fit)) {
        runStudyOf(fit, analysis_.curvesOf(*named), named->sensitivity.get(),
                   [&] { return planSensitivity(resolvedSettings(*named->fit)); });
    }
}

BackgroundWork& Document::studyWork() {
    return studyRunner_->work();
}

void Document::runStudyOf(int owner, std::shared_ptr<const CurveSet> curves, const Study* earlier,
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
        emit studyWork().failed(qs(error.what()));
    }
}

void Document::storeStudy(const std::shared_ptr<const Study>& study) {
    if (study->kind == StudyKind::Shuffles) {
        analysis_.comparison(studyOwner_)->shuffles = study;
    } else {
        NamedFit& named = *analysis_.fit(studyOwner_);
        (study->kind == StudyKind::Subsets ? named.subsets : named.sensitivity) = study;
    }
    touch(true);
    emit studiesChanged();
}

void Document::touch(bool results) {
    ++revision_;
    emit edited(results);
}

void Document::announceBusy() {
    if (busy() != announcedBusy_) {
        announcedBusy_ = !announcedBusy_;
        emit busyChanged(announcedBusy_);
    }
}

} // namespace flingbn
