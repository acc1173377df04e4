#include "core/analysis/analysis.h"

#include "core/base/error.h"
#include "core/data/criteria.h"
#include "core/data/variable_names.h"

#include <algorithm>

namespace flingbn {
namespace {

template <typename Items>
auto* withId(Items& items, int id) {
    const auto found = std::ranges::find_if(items, [id](const auto& item) { return item.id == id; });
    return found == items.end() ? nullptr : &*found;
}

template <typename Item>
int append(std::vector<Item>& items, Item item) {
    item.id = items.empty() ? 1 : items.back().id + 1;
    items.push_back(std::move(item));
    return items.back().id;
}

/// Data that no fit uses could not be reached again, and would be saved unseen.
void dropUnusedData(Analysis& analysis) {
    std::erase_if(analysis.dataSets, [&](const DataSet& data) {
        return data.id != analysis.currentData && std::ranges::count(analysis.fits, data.id, &NamedFit::dataSet) == 0;
    });
}

} // namespace

const DataSet* Analysis::dataSet(int id) const {
    return withId(dataSets, id);
}

const NamedFit* Analysis::fit(int id) const {
    return withId(fits, id);
}

NamedFit* Analysis::fit(int id) {
    return withId(fits, id);
}

const Comparison* Analysis::comparison(int id) const {
    return withId(comparisons, id);
}

Comparison* Analysis::comparison(int id) {
    return withId(comparisons, id);
}

int Analysis::add(DataSet added) {
    // Sums over uneven curves run in the order of their grids. Copying numbers the grids as reading a saved file does,
    // so that a reopened analysis gives the very same draws.
    if (!added.curves->sharesOneGrid()) {
        added.curves = std::make_shared<const CurveSet>(added.curves->withSubjects(added.curves->subjectsOf({})));
    }
    if (added.curves->subjectsOf(group).empty()) {
        group.clear();
    }
    currentData = append(dataSets, std::move(added));
    applyLabels(currentData);
    dropUnusedData(*this);
    return currentData;
}

void Analysis::applyLabels(int dataId) {
    DataSet& data = *std::ranges::find(dataSets, dataId, &DataSet::id);
    const auto labelled = [&](std::vector<Variable> variables) {
        for (Variable& variable : variables) {
            const auto label = std::ranges::find(data.input.labels, variable.name, &NamedValue::name);
            variable.label = label == data.input.labels.end() ? std::string() : label->value;
            if (const auto unit = std::ranges::find(data.input.units, variable.name, &NamedValue::name);
                unit != data.input.units.end()) {
                variable.unit = (isLogarithm(variable) ? "log " : "") + unit->value;
            }
        }
        return variables;
    };
    const Variable time = labelled({{timeAxisKey}}).front();
    const TimeAxis axis{time.label.empty() ? data.curves->timeAxis().name : time.label,
                        time.unit.empty() ? data.curves->timeAxis().unit : time.unit};
    const bool newAxis = !time.label.empty() || !time.unit.empty();
    if (const std::vector<Variable> variables = labelled(data.curves->variables());
        newAxis || variables != data.curves->variables()) {
        CurveSet curves = *data.curves;
        curves.setTimeAxis(axis);
        for (int j = 0; j < curves.variableCount(); ++j) {
            curves.variable(j) = variables[j];
        }
        data.curves = std::make_shared<const CurveSet>(std::move(curves));
    }
    for (NamedFit& named : fits) {
        if (named.dataSet == dataId && (newAxis || labelled(named.fit->variables) != named.fit->variables)) {
            Fit copy = *named.fit;
            copy.timeAxis = axis;
            copy.variables = labelled(copy.variables);
            named.fit = std::make_shared<const Fit>(std::move(copy));
        }
    }
}

int Analysis::add(NamedFit added) {
    const std::string stem = added.name;
    for (int number = 2; std::ranges::count(fits, added.name, &NamedFit::name) > 0; ++number) {
        added.name = stem + " (" + std::to_string(number) + ")";
    }
    return currentFit = append(fits, std::move(added));
}

int Analysis::add(Comparison added) {
    return currentComparison = append(comparisons, std::move(added));
}

int Analysis::addPendingFit(const std::string& fittedGroup, const FitSettings& fitSettings) {
    const DataSet& data = *dataSet(currentData);
    requireGroup(*data.curves, fittedGroup);
    Fit pending{fitSettings, data.curves->variables(), data.curves->timeAxis(),
                static_cast<int>(data.curves->subjectsOf(fittedGroup).size())};
    pending.termination = Termination::Stopped;
    return add(NamedFit{0, fittedGroup.empty() ? wholeSampleName(data) : fittedGroup, currentData, fittedGroup,
                        std::make_shared<const Fit>(std::move(pending))});
}

void Analysis::reuse(const NamedFit& named) {
    currentData = named.dataSet;
    group = named.group;
    settings = named.fit->settings;
    dropUnusedData(*this);
}

void Analysis::removeFit(int id) {
    std::erase_if(fits, [id](const NamedFit& named) { return named.id == id; });
    std::erase_if(comparisons, [id](const Comparison& pair) { return pair.fitA == id || pair.fitB == id; });
    if (!fit(currentFit)) {
        currentFit = fits.empty() ? 0 : fits.back().id;
    }
    if (!comparison(currentComparison)) {
        currentComparison = comparisons.empty() ? 0 : comparisons.back().id;
    }
    dropUnusedData(*this);
}

std::shared_ptr<const CurveSet> Analysis::curvesOf(const NamedFit& named) const {
    return curvesOfGroup(*dataSet(named.dataSet), named.group);
}

std::string Analysis::nameOfPair(const Comparison& compared) const {
    return fit(compared.fitA)->name + " and " + fit(compared.fitB)->name;
}

std::optional<std::string> Analysis::obstacleToComparing(int fitA, int fitB) const {
    const NamedFit* a = fit(fitA);
    const NamedFit* b = fit(fitB);
    if (!a || !b || a == b) {
        return "Choose two different fits.";
    }
    for (const NamedFit* named : {a, b}) {
        if (!named->fit->hasDraws()) {
            return "\"" + named->name + "\" has no result yet.";
        }
    }
    if (!haveSameVariables(*a->fit, *b->fit)) {
        return "\"" + a->name + "\" and \"" + b->name + "\" do not have the same variables.";
    }
    return std::nullopt;
}

std::optional<std::string> Analysis::obstacleToShuffling(const Comparison& compared) const {
    const NamedFit& a = *fit(compared.fitA);
    const NamedFit& b = *fit(compared.fitB);
    if (a.dataSet != b.dataSet || a.group.empty() || b.group.empty() || a.group == b.group) {
        return "The test shuffles subjects between two groups, so it needs fits of two groups of the same prepared "
               "data.";
    }
    const FitSettings& first = a.fit->settings;
    const FitSettings& second = b.fit->settings;
    if (a.fit->frame.basisFunctions != b.fit->frame.basisFunctions || a.fit->frame.splines != b.fit->frame.splines ||
        first.priors != second.priors || first.knowledge != second.knowledge) {
        return "The test needs both groups fitted alike. Fit them together, so that they share their settings.";
    }
    return std::nullopt;
}

std::string wholeSampleName(const DataSet& data, const std::string& noun) {
    std::string text = criteriaText(data.input.where);
    if (!data.input.whereFirst.empty()) {
        text += (text.empty() ? "" : " and ") + criteriaText(data.input.whereFirst) + " at first";
    }
    return text.empty() ? "All " + noun + "s" : text;
}

void requireGroup(const CurveSet& curves, const std::string& group) {
    if (group.empty() || !curves.subjectsOf(group).empty()) {
        return;
    }
    std::string known;
    for (const std::string& name : curves.groups()) {
        known += (known.empty() ? "\"" : ", \"") + name + "\"";
    }
    throw Error("There is no group \"" + group + "\". " +
                (known.empty() ? "These data have no groups." : "The groups are " + known + "."));
}

std::shared_ptr<const CurveSet> curvesOfGroup(const DataSet& data, const std::string& group) {
    if (group.empty()) {
        return data.curves;
    }
    return std::make_shared<const CurveSet>(data.curves->withSubjects(data.curves->subjectsOf(group)));
}

} // namespace flingbn
