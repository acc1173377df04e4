#include "core/results/effect_words.h"

#include "core/base/number_text.h"
#include "core/data/variable_names.h"
#include "core/results/direction_words.h"

#include <algorithm>
#include <cmath>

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

} // namespace

void addEffectCells(std::vector<NumberCell>& row, const std::vector<Variable>& variables, const Slopes& slopes,
                    Edge edge, bool assumed) {
    if (const EdgeSlope* const slope = slopes.of(edge)) {
        row.insert(row.end(), {slope->effect, slope->lower, slope->upper, slope->explained, slope->slopeShare,
                               slopeUnit(variables, edge, slope)});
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
    return slope != nullptr && slope->isCorrelation() ? "" : slopeUnit(variables[edge.from], variables[edge.to]);
}

std::string slopeText(const EdgeSlope& slope) {
    return sizeText(slope.effect, slope) + " (" + sizeText(slope.lower, slope) + " to " + sizeText(slope.upper, slope) +
           ")";
}

std::string effectSentence(const std::vector<Variable>& variables, Edge edge, const EdgeSlope& slope,
                           const TimeAxis& axis) {
    const std::vector<std::string> names = shownNames(variables);
    const std::string& effect = names[edge.to];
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
    if (slope.poorSummary()) {
        return "One slope sums this edge up poorly: it is delayed, or changes along the curves." + share;
    }
    const double sign = slope.effect < 0 ? -1 : 1;
    const double least = std::min(sign * slope.lower, sign * slope.upper);
    const double most = std::max(sign * slope.lower, sign * slope.upper);
    return std::string(slope.local ? "Near typical values, w" : "W") + (inTime ? "hen a subject's " : "here ") +
           names[edge.from] + " is " + amountText("1", variables[edge.from]) + " higher, " + effect + " is " +
           amountText(sizeText(sign * slope.effect, slope), variables[edge.to]) + (sign < 0 ? " lower" : " higher") +
           later + " (95% interval " + sizeText(least, slope) + " to " + sizeText(most, slope) + ")." + share;
}

std::string wholePercent(double share) {
    return share < 0.005 ? "<1%" : fixedText(100 * share, 0) + "%";
}

} // namespace flingbn
