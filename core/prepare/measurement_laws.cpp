#include "core/prepare/measurement_laws.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/numeric/distributions.h"
#include "core/prepare/variable_choice.h"

#include <cmath>
#include <map>

namespace flingbn {
namespace {

/// Scales of up to seven points are ratings. Longer ones, and larger counts, are near enough to continuous.
constexpr std::size_t mostRatingLevels = 7;
constexpr double largestSmallCount = 10;
constexpr std::size_t mostTalliedValues = 1000;

/// How often each value occurs. Empty if there are too many to be a rating or a small count.
std::map<double, long long> tallyOf(const CurveSet& curves, int variable) {
    std::map<double, long long> tally;
    for (int i = 0; i < curves.subjectCount(); ++i) {
        for (const double value : curves.values(i, variable)) {
            if (++tally[value]; tally.size() > mostTalliedValues) {
                return {};
            }
        }
    }
    return tally;
}

bool areCounts(const std::map<double, long long>& tally) {
    return !tally.empty() && std::ranges::all_of(tally, [](const auto& entry) {
        return entry.first >= 0 && entry.first == std::round(entry.first);
    });
}

/// Whether a negative binomial describes whole numbers better than a rounded normal that piles up at their ends, as a
/// scale from 0 to 10 does. Both have their mean and variance.
bool spreadAsCounts(const std::map<double, long long>& tally, double all) {
    double mean = 0;
    double variance = 0;
    std::ranges::for_each(tally, [&](const auto& entry) { mean += entry.first * entry.second / all; });
    std::ranges::for_each(tally,
                          [&](const auto& entry) { variance += std::pow(entry.first - mean, 2) * entry.second / all; });
    if (variance == 0) {
        return false;
    }
    const double size = mean * mean / std::max(variance - mean, 1e-6 * mean); // Poisson's law is the limit.
    const auto above = [=](double value) { return normalTail((value - mean) / std::sqrt(variance)); };
    double logRatio = 0;
    for (const auto& [value, count] : tally) {
        const double rounded =
            (value == 0 ? 1 : above(value - 0.5)) - (value == tally.rbegin()->first ? 0 : above(value + 0.5));
        logRatio +=
            count * (logGamma(value + size) - logGamma(size) - logGamma(value + 1) - size * std::log1p(mean / size) -
                     value * std::log1p(size / mean) - std::log(rounded + 1e-300));
    }
    return logRatio > 0;
}

VariableKind kindByValues(const std::map<double, long long>& tally) {
    long long all = 0;
    long long small = 0;
    for (const auto& [value, count] : tally) {
        all += count;
        small += value <= largestSmallCount ? count : 0;
    }
    if (tally.size() > 1 && tally.size() <= mostRatingLevels && all > 4 * std::ssize(tally)) {
        return tally.size() == 2 ? VariableKind::Binary : VariableKind::Rating;
    }
    return areCounts(tally) && tally.begin()->first == 0 && 2 * small > all && spreadAsCounts(tally, all)
               ? VariableKind::Count
               : VariableKind::Measurement;
}

void markNamed(CurveSet& curves, const std::vector<std::string>& names, VariableKind kind) {
    for (const std::string& name : names) {
        if (name == "none") {
            continue;
        }
        const int v = requireVariable(namesOf(curves.variables()), name, "variable");
        const std::map<double, long long> tally = tallyOf(curves, v);
        if (kind == VariableKind::Count ? !areCounts(tally) : tally.empty()) {
            throw Error(inQuotes(name) +
                        (kind == VariableKind::Count
                             ? " cannot be fitted as a count: its values must be small whole numbers from 0."
                             : " has too many different values to be a rating."));
        }
        curves.variable(v).kind = kind;
    }
}

void describeLaws(const CurveSet& curves, const std::vector<std::string>& guessed, Journal& journal) {
    std::map<std::string, std::vector<std::string>> byLaw;
    for (const Variable& variable : curves.variables()) {
        if (variable.kind == VariableKind::Rating || variable.kind == VariableKind::Count) {
            byLaw[variable.kind == VariableKind::Rating ? "ratings" : "counts"].push_back(variable.name);
        }
    }
    std::vector<std::string> parts;
    for (auto& [law, names] : byLaw) {
        std::erase_if(names, [&](const std::string& name) { return findName(guessed, name) < 0; });
        parts.insert(parts.end(), names.empty() ? 0 : 1, "Taken for " + law + ": " + listText(names) + ". ");
    }
    if (!parts.empty()) {
        journal.notice(parts.front() + (parts.size() > 1 ? parts.back() : "") +
                       "If that is wrong, name the ratings and the counts yourself" + flagHint("--ratings, --counts") +
                       ".");
    }
}

} // namespace

void markMeasurementLaws(CurveSet& curves, const InputSettings& settings, bool recognise, Journal& journal) {
    std::vector<std::string> guessed;
    for (int v = 0; v < curves.variableCount(); ++v) {
        Variable& variable = curves.variable(v);
        if (variable.kind == VariableKind::Rating && variable.levels.size() == 2) {
            variable.kind = VariableKind::Binary;
        } else if (variable.kind == VariableKind::Rating && !settings.ratings.empty()) {
            variable.kind = VariableKind::Measurement;
        } else if (recognise && variable.kind == VariableKind::Measurement && !variable.responds && !variable.limit) {
            const VariableKind kind = kindByValues(tallyOf(curves, v));
            if (kind == VariableKind::Binary) {
                variable.kind = kind;
            } else if (kind != VariableKind::Measurement &&
                       (kind == VariableKind::Rating ? settings.ratings : settings.counts).empty()) {
                variable.kind = kind;
                guessed.insert(
                    guessed.end(),
                    findName(settings.ratings, variable.name) + findName(settings.counts, variable.name) == -2 ? 1 : 0,
                    variable.name);
            }
        }
    }
    markNamed(curves, settings.ratings, VariableKind::Rating);
    markNamed(curves, settings.counts, VariableKind::Count);
    for (const auto& [name, text] : settings.limits) {
        const std::optional<double> limit = parseNumber(text);
        const bool logged = findName(settings.logVariables, name) >= 0;
        if (!limit || (logged && *limit <= 0)) {
            throw Error("The limit of detection of " + inQuotes(name) + " must be a number" +
                        (logged ? " above 0" : "") + ", not " + inQuotes(text) + ".");
        }
        curves.variable(requireVariable(namesOf(curves.variables()), name, "variable")).limit =
            logged ? std::log(*limit) : *limit;
    }
    describeLaws(curves, guessed, journal);
}

} // namespace flingbn
