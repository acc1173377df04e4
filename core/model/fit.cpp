#include "core/model/fit.h"

#include "core/data/roles.h"
#include "core/model/checked.h"

#include <algorithm>

namespace flingbn {

int Fit::keptIterations(const Chain& chain) const {
    return std::max(0, static_cast<int>(chain.trace.size()) - settings.warmup());
}

bool Fit::hasDraws() const {
    return std::ranges::any_of(chains, [this](const Chain& chain) { return keptIterations(chain) > 0; });
}

double Fit::powerOf(int variable) const {
    const auto found = std::ranges::find(frame.powers, variables[variable].name, &NamedPower::variable);
    return found == frame.powers.end() ? 1 : found->power;
}

std::string Fit::fittedUnit(int variable) const {
    std::string unit = dynamics ? latentUnit(variables[variable]) : variables[variable].unit;
    const double power = powerOf(variable);
    if (power == 1) {
        return unit;
    }
    return (power == 0 ? "log" : "square root") + (unit.empty() ? "" : (power == 0 ? " " : " of ") + unit);
}

FitSettings resolved(FitSettings settings, const FitFrame& frame) {
    settings.basisFunctions = frame.basisFunctions;
    settings.splines = frame.splines;
    settings.law = frame.law;
    settings.powers = frame.powers;
    settings.hiddenCauses = frame.hiddenCauses;
    return settings;
}

FitSettings resolvedSettings(const Fit& fit) {
    if (fit.frame.basisFunctions == 0) {
        return fit.settings;
    }
    FitSettings settings = resolved(fit.settings, fit.frame);
    settings.engine = engineOn(fit.variables, fit.settings, fit.engine());
    settings.lags = fit.dynamics && !fit.dynamics->trials ? fit.dynamics->lags : settings.lags;
    return settings;
}

bool haveSameDimensions(const Fit& a, const Fit& b) {
    return a.frame.basisFunctions == b.frame.basisFunctions && a.frame.splines == b.frame.splines &&
           a.frame.hiddenCauses == b.frame.hiddenCauses && a.engine() == b.engine() &&
           (!a.dynamics || (a.dynamics->lags == b.dynamics->lags && a.dynamics->terms == b.dynamics->terms));
}

bool haveSameVariables(const Fit& a, const Fit& b) {
    return std::ranges::equal(a.variables, b.variables, {}, &Variable::name, &Variable::name);
}

std::vector<Message> messagesOf(const std::vector<FitNotice>& notices) {
    std::vector<Message> messages(notices.size());
    std::ranges::transform(notices, messages.begin(), &FitNotice::message);
    return messages;
}

} // namespace flingbn
