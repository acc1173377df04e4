#include "ui/document/document.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "ui/document/jobs.h"
#include "ui/widgets/background_work.h"

namespace flingbn {
namespace {

void forgetAbsentVariables(FitSettings& settings, const std::vector<std::string>& present) {
    const auto absent = [&](const std::string& name) { return std::ranges::count(present, name) == 0; };
    std::erase_if(settings.keptCurves,
                  [&](const std::vector<std::string>& names) { return names.empty() || absent(names.back()); });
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

Document::Document(QObject* parent) : QObject(parent), loading_(new BackgroundWork(this)), jobs_(new Jobs(*this)) {}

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
    loading_->cancel();
    jobs_->cancel();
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
    jobs_->announceBusy();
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
    Fit fit = *asked;
    fit.opinions = std::move(opinions);
    return replaceFit(asked, std::make_shared<const Fit>(std::move(fit)));
}

bool Document::replaceFit(const std::shared_ptr<const Fit>& asked, std::shared_ptr<const Fit> extended) {
    const auto named = std::ranges::find(analysis_.fits, asked, &NamedFit::fit);
    if (named == analysis_.fits.end() || jobs_->holds(named->id)) {
        return false;
    }
    storeFit(named->id, std::move(extended));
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
    return jobs_->busy();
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
        compared && compared->partnerOf(id) != 0) {
        emit comparisonChanged();
    }
}

void Document::touch(bool results) {
    ++revision_;
    emit edited(results);
}

} // namespace flingbn
