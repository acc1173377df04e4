#include "core/prepare/covariates.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/powers.h"
#include "core/data/roles.h"
#include "core/numeric/dense.h"
#include "core/numeric/subject_mean.h"
#include "core/prepare/skewness.h"
#include "core/prepare/value_steps.h"

#include <cmath>
#include <set>

namespace flingbn {
namespace {

// A few whole numbers that many subjects share may be codes, as of sites. If they are amounts after all, a mean for
// each still holds any straight line.
bool holdsCodes(const std::string& name, const std::vector<std::string>& levels, int subjects,
                const InputSettings& settings) {
    if (!settings.categories.empty()) {
        return findName(settings.categories, name) >= 0;
    }
    const auto whole = [](const std::string& level) { return std::fmod(*parseNumber(level), 1) == 0; };
    return levels.size() <= 20 && 5 * std::ssize(levels) <= subjects && std::ranges::all_of(levels, whole);
}

// A row for each subject: 1, then the covariates centred and scaled. `described` gets their names, and how each counts.
Matrix designOf(const Dataset& data, const InputSettings& settings, std::vector<std::string>& described) {
    const std::vector<std::string>& names = settings.covariates;
    const int subjects = data.curves.subjectCount();
    std::vector<double> columns(subjects, 1.0);
    std::size_t count = 1;
    for (const std::string& name : names) {
        const std::vector<std::string>& values = data.attribute(name).values;
        const std::vector<std::string> levels = distinctValues(values);
        if (levels.size() < 2) {
            throw Error("The covariate " + inQuotes(name) +
                        " is the same for every subject, so it explains nothing. Leave it out.");
        }
        const auto word = std::ranges::find_if(levels, [](const std::string& level) { return !parseNumber(level); });
        const bool numeric = word == levels.end() && !holdsCodes(name, levels, subjects, settings);
        described.push_back(
            name + (numeric || levels.size() == 2 ? "" : " (" + std::to_string(levels.size()) + " categories)"));
        if (word != levels.end() && (levels.size() > 50 || (levels.size() > 5 && parseNumber(levels.front())))) {
            throw Error("The covariate " + inQuotes(name) + " has text such as " + inQuotes(*word) +
                        ", but too many different values to be a category.");
        }
        for (std::size_t level = 1; level < (numeric ? 2 : levels.size()); ++level, ++count) {
            for (const std::string& value : values) {
                columns.push_back(numeric ? *parseNumber(value) : value == levels[level] ? 1 : 0);
            }
        }
    }
    if (std::cmp_less_equal(subjects, count + 1)) {
        throw Error("There are too few subjects to regress out " + listText(names) + ".");
    }
    Matrix design = rowsOf(columns, subjects);
    for (int c = 1; c < design.rows(); ++c) {
        const SubjectMean own = meanOverSubjects(design.row(c));
        std::ranges::for_each(design.row(c), [&](double& value) { value = (value - own.mean) / own.error / subjects; });
    }
    return transposed(design);
}

// The part of `values` that the columns of `design` after the first `kept` explain.
Matrix explained(const Matrix& design, const Matrix& values, int kept) {
    Matrix slopes = LeastSquares(design).slopes(values);
    std::fill_n(slopes.values().begin(), kept * slopes.columns(), 0);
    return design * slopes;
}

void regressAtEachTime(CurveSet& curves, int variable, const Matrix& design) {
    Matrix values(curves.subjectCount(), static_cast<int>(curves.times(0, variable).size()));
    for (int s = 0; s < curves.subjectCount(); ++s) {
        std::ranges::copy(curves.values(s, variable), values.row(s).begin());
    }
    values -= explained(design, values, 1);
    for (int s = 0; s < curves.subjectCount(); ++s) {
        std::ranges::copy(values.row(s), curves.values(s, variable).begin());
    }
}

void regressSmoothly(CurveSet& curves, int variable, const Matrix& covariates) {
    std::set<double> times;
    int count = 0;
    for (int s = 0; s < curves.subjectCount(); ++s) {
        times.insert(curves.times(s, variable).begin(), curves.times(s, variable).end());
        count += static_cast<int>(curves.times(s, variable).size());
    }
    if (count == 0) {
        return;
    }
    // Ten values for each coefficient keep a rarely measured variable from being fitted away.
    const int terms = std::clamp(std::min(static_cast<int>(times.size()), count / (10 * covariates.columns())), 1, 4);
    const double span = times.size() > 1 ? *times.rbegin() - *times.begin() : 1;
    Matrix design(count, terms * covariates.columns());
    Matrix values(count, 1);
    for (int s = 0, row = 0; s < curves.subjectCount(); ++s) {
        for (std::size_t i = 0; i < curves.times(s, variable).size(); ++i, ++row) {
            const double time = 2 * (curves.times(s, variable)[i] - *times.begin()) / span - 1;
            for (int c = 0; c < design.columns(); ++c) {
                design(row, c) = covariates(s, c / terms) * std::pow(time, c % terms);
            }
            values(row, 0) = curves.values(s, variable)[i];
        }
    }
    values -= explained(design, values, terms);
    for (int s = 0, row = 0; s < curves.subjectCount(); ++s) {
        for (double& value : curves.values(s, variable)) {
            value = values(row++, 0);
        }
    }
}

} // namespace

void regressOutCovariates(Dataset& data, const InputSettings& settings, Journal& journal) {
    for (const std::string& name : settings.categories) {
        if (name != "none" && findName(settings.covariates, name) < 0) {
            throw Error(inQuotes(name) + " is named as a category, but is not a covariate" + flagHint("--covariates") +
                        ".");
        }
    }
    CurveSet& curves = data.curves;
    std::vector<std::string> described;
    const Matrix design = designOf(data, settings, described);
    const bool shared = curves.sharesOneGrid();
    const Powers powers = choosePowers(curves);
    std::vector<std::string> bent;
    for (int v = 0; v < curves.variableCount(); ++v) {
        const Variable& variable = curves.variables()[v];
        if (addsUp(variable, settings)) {
            continue;
        }
        const auto chosen = std::ranges::find(powers, variable.name, &NamedPower::variable);
        const auto rescale = [&](double (*change)(double, double)) {
            for (int s = 0; chosen != powers.end() && s < curves.subjectCount(); ++s) {
                std::ranges::for_each(curves.values(s, v),
                                      [&](double& value) { value = change(value, chosen->power); });
            }
        };
        rescale(atPower);
        (shared ? regressAtEachTime : regressSmoothly)(curves, v, design);
        rescale(beforePower);
        // What is left of a rating or a censored value is a plain number.
        if (isCoarse(variable) || hasLevels(variable)) {
            curves.variable(v) = {variable.name, variable.unit, variable.position, variable.label};
        }
        if (chosen != powers.end()) {
            bent.push_back((chosen->power == 0 ? "the logarithm of " : "the square root of ") + variable.name);
        }
    }
    journal.step("The effects of " + fullList(described) + " were regressed out of every measured variable, " +
                 (shared ? "separately at each time." : "as polynomials in time of degree up to 3.") +
                 (bent.empty() ? "" : " Because of skew, this was done on " + fullList(bent) + "."));
}

} // namespace flingbn
