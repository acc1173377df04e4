#include "core/results/effect_words.h"

#include "core/base/number_text.h"
#include "core/data/roles.h"
#include "core/data/variable_names.h"
#include "core/results/direction_words.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace flingbn {
namespace {

// With as many decimals as show the width of the interval to two digits.
std::string sizeText(double value, const EdgeSlope& slope) {
    const double width = std::max({slope.upper - slope.lower, 1e-4 * std::abs(slope.effect), 1e-12});
    const int decimals = std::max(0, 1 - static_cast<int>(std::floor(std::log10(width))));
    return (value < 0 ? "−" : "") + fixedText(std::abs(value), decimals);
}

std::string amountText(const std::string& number, const Variable& variable) {
    return number + " " + (!variable.unit.empty() ? variable.unit : number == "1" ? "unit" : "units");
}

/// The same variable, with the unit that a slope has for it.
Variable asInSlope(Variable variable, const EdgeSlope* slope) {
    variable.unit =
        slope != nullptr && slope->kind != EdgeSlope::Kind::WholeCurves ? latentUnit(variable) : variable.unit;
    return variable;
}

/// A ratio is given for a doubling of a cause that was fitted as its logarithm.
double ratioOf(double logarithm, const EdgeSlope& slope) {
    return std::exp(logarithm * (slope.causePower == 0 ? std::numbers::ln2 : 1));
}

/// "drug against placebo", "doubling" or "g/dL".
std::string stepOfCause(const Variable& cause, const EdgeSlope& slope) {
    if (cause.kind == VariableKind::Fixed && slope.level < std::ssize(cause.levels)) {
        return cause.levels[slope.level] + " against " + cause.levels.front();
    }
    const std::string unit = latentUnit(cause).empty() ? "unit" : latentUnit(cause);
    return slope.causePower == 1                      ? unit
           : slope.causePower == 0 && slope.isRatio() ? "doubling"
                                                      : (slope.causePower == 0 ? "log " : "square root of ") + unit;
}

std::string roleSentence(const std::vector<Variable>& variables, Edge edge, const EdgeSlope& slope,
                         const TimeAxis& axis) {
    const std::vector<std::string> names = shownNames(variables);
    const Variable& cause = variables[edge.from];
    const std::string step = stepOfCause(cause, slope);
    const std::string start = cause.kind == VariableKind::Fixed && !cause.levels.empty()
                                  ? "For " + names[edge.from] + ", " + step + ", "
                                  : "For each " + step + " of " + names[edge.from] + ", ";
    if (slope.isRatio()) {
        return start + (slope.kind == EdgeSlope::Kind::Hazard ? "the hazard ratio of " : "the odds ratio of ") +
               names[edge.to] + " is " + slopeText(slope) + ", given the other causes.";
    }
    const std::string unit = latentUnit(variables[edge.to]);
    return start + names[edge.to] + " differs by " + slopeText(slope) + (unit.empty() ? "" : " " + unit) +
           (slope.kind != EdgeSlope::Kind::Trait ? ""
            : slope.delay > 0                    ? " after " + durationText(slope.delay, axis)
                                                 : ", on average over the study") +
           (slope.local ? ", near typical values." : ".");
}

} // namespace

void addEffectCells(std::vector<NumberCell>& row, const std::vector<Variable>& variables, const Slopes& slopes,
                    Edge edge, bool assumed) {
    if (const EdgeSlope* const slope = slopes.of(edge)) {
        const double factor = slope->isRatio() ? std::log(ratioOf(1, *slope)) : 1;
        row.insert(row.end(),
                   {factor * slope->effect, factor * slope->lower, factor * slope->upper, slope->explained,
                    slope->slopeShare, (slope->isRatio() ? "log " : "") + slopeUnit(variables, edge, slope)});
    } else {
        row.insert(row.end(), 5, std::nan(""));
        row.emplace_back(std::string());
    }
    row.emplace_back(assumed ? 1.0 : 0.0);
}

std::string slopeUnit(const Variable& cause, const Variable& effect) {
    const auto of = [](const Variable& variable) { return variable.unit.empty() ? "unit" : variable.unit; };
    return cause.unit.empty() && effect.unit.empty() ? "" : of(effect) + " per " + of(cause);
}

std::string slopeUnit(const std::vector<Variable>& variables, Edge edge, const EdgeSlope* slope) {
    const Variable cause = asInSlope(variables[edge.from], slope);
    const Variable effect = asInSlope(variables[edge.to], slope);
    if (slope == nullptr || slope->kind == EdgeSlope::Kind::WholeCurves || slope->kind == EdgeSlope::Kind::InTime) {
        return slopeUnit(cause, effect);
    }
    if (slope->isCorrelation()) {
        return "";
    }
    const std::string measure = slope->kind == EdgeSlope::Kind::Hazard ? "hazard ratio"
                                : slope->kind == EdgeSlope::Kind::Odds ? "odds ratio"
                                : effect.unit.empty()                  ? "units"
                                                                       : effect.unit;
    return measure + (cause.kind == VariableKind::Fixed && !cause.levels.empty() ? ", " : " per ") +
           stepOfCause(cause, *slope);
}

std::string slopeText(const EdgeSlope& slope) {
    if (slope.isRatio()) {
        const EdgeSlope ratio{ratioOf(slope.effect, slope), ratioOf(slope.lower, slope), ratioOf(slope.upper, slope)};
        return slopeText(ratio);
    }
    return sizeText(slope.effect, slope) + " (" + sizeText(slope.lower, slope) + " to " + sizeText(slope.upper, slope) +
           ")";
}

std::string effectSentence(const std::vector<Variable>& variables, Edge edge, const EdgeSlope& slope,
                           const TimeAxis& axis) {
    const std::vector<std::string> names = shownNames(variables);
    const std::string& effect = names[edge.to];
    if (slope.kind == EdgeSlope::Kind::Coupling) {
        return names[edge.from] + " leads " + effect + " by about " + durationText(slope.delay, {"Time", "s"}) +
               ". Their lagged correlation, less that of the reverse, is " + slopeText(slope) +
               " on average over people.";
    }
    if (slope.isRatio() || slope.kind == EdgeSlope::Kind::Trait || slope.kind == EdgeSlope::Kind::Endpoint) {
        return roleSentence(variables, edge, slope, axis);
    }
    if (slope.isCorrelation()) {
        return std::string("Given the other variables, ") +
               (slope.kind == EdgeSlope::Kind::Between ? "the subjects' levels of " : "the unpredicted changes in ") +
               names[edge.from] + " and " + effect + " correlate at " + slopeText(slope) + ".";
    }
    const bool inTime = slope.kind == EdgeSlope::Kind::InTime;
    const std::string share = " The edge accounts for " + wholePercent(slope.explained) + " of the variance of " +
                              effect + (inTime ? " that the rest of the past leaves open." : ".");
    const std::string later = !inTime           ? ""
                              : slope.delay > 0 ? " " + durationText(slope.delay, axis) + " later"
                                                : " at once";
    const std::string bend = slope.bend == 0
                                 ? ""
                                 : std::string("The effect curves ") + (slope.bend > 0 ? "upwards" : "downwards") +
                                       ", and the response shows only its straight part.";
    if (slope.poorSummary() && inTime) {
        return bend + " One slope sums it up poorly." + share;
    }
    if (slope.poorSummary()) {
        return "One slope sums this edge up poorly: it is delayed, or changes along the curves." + share;
    }
    const double sign = slope.effect < 0 ? -1 : 1;
    const double least = std::min(sign * slope.lower, sign * slope.upper);
    const double most = std::max(sign * slope.lower, sign * slope.upper);
    return std::string(slope.local ? "Near typical values, w" : "W") + (inTime ? "hen a subject's " : "here ") +
           names[edge.from] + " is " + amountText("1", asInSlope(variables[edge.from], &slope)) + " higher, " + effect +
           " is " + amountText(sizeText(sign * slope.effect, slope), asInSlope(variables[edge.to], &slope)) +
           (sign < 0 ? " lower" : " higher") + later + " (95% interval " + sizeText(least, slope) + " to " +
           sizeText(most, slope) + ")." + (bend.empty() ? "" : " " + bend) + share;
}

std::string wholePercent(double share) {
    return share < 0.005 ? "<1%" : fixedText(100 * share, 0) + "%";
}

} // namespace flingbn
