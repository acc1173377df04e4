#include "core/data/roles.h"

#include "core/base/error.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace flingbn {

bool isOutcome(const Variable& variable) {
    return variable.kind == VariableKind::Event || variable.kind == VariableKind::Endpoint;
}

bool isCurve(const Variable& variable) {
    return variable.kind != VariableKind::Input && variable.kind != VariableKind::Fixed && !isOutcome(variable);
}

bool isCoarse(const Variable& variable) {
    return variable.kind == VariableKind::Rating || variable.kind == VariableKind::Count ||
           (variable.kind == VariableKind::Measurement && variable.limit);
}

bool hasLevels(const Variable& variable) {
    return variable.kind == VariableKind::Rating || variable.kind == VariableKind::Binary;
}

std::string latentUnit(const Variable& variable) {
    return variable.kind == VariableKind::Rating  ? "latent SD"
           : variable.kind == VariableKind::Count ? "log rate"
                                                  : variable.unit;
}

int curveCount(const std::vector<Variable>& variables) {
    return static_cast<int>(std::ranges::find_if_not(variables, isCurve) - variables.begin());
}

bool hasRoles(const std::vector<Variable>& variables) {
    return !std::ranges::all_of(variables, isCurve);
}

bool curvesShareOneGrid(const CurveSet& curves) {
    return curves.sharesOneGrid(curveCount(curves.variables()));
}

CurveSet withVariables(const CurveSet& curves, std::span<const int> variables) {
    std::vector<Variable> kept(variables.size());
    std::ranges::transform(variables, kept.begin(), [&](int j) { return curves.variables()[j]; });
    CurveSet part(curves.subjects(), std::move(kept), curves.timeAxis());
    for (int i = 0; i < part.subjectCount(); ++i) {
        for (int j = 0; j < part.variableCount(); ++j) {
            const std::span<const double> values = curves.values(i, variables[j]);
            part.setCurve(i, j, curves.times(i, variables[j]), {values.begin(), values.end()});
        }
    }
    return part;
}

CurveSet measuredPart(const CurveSet& curves) {
    if (!hasRoles(curves.variables())) {
        return curves;
    }
    std::vector<int> measured(curveCount(curves.variables()));
    std::iota(measured.begin(), measured.end(), 0);
    return withVariables(curves, measured);
}

std::vector<int> personNumbers(const std::vector<Subject>& subjects) {
    std::map<std::string, int> known;
    std::vector<int> numbers;
    int next = 0;
    for (const Subject& subject : subjects) {
        const int number = subject.person.empty() ? next : known.try_emplace(subject.person, next).first->second;
        numbers.push_back(number);
        next += number == next ? 1 : 0;
    }
    return numbers;
}

bool isWithheld(const CurveSet& curves) {
    return curves.subjectCount() > 0 && curves.variableCount() > 0 && curves.subjects().front().name.empty() &&
           curves.observationCount() == 0;
}

void requireValues(const CurveSet& curves) {
    if (isWithheld(curves)) {
        throw Error("This needs the subjects' values, and a shareable file holds results only.");
    }
}

} // namespace flingbn
