#include "core/prepare/value_steps.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/visits.h"

#include <functional>
#include <numeric>

namespace flingbn {
namespace {

std::vector<double> numbersIn(const NamedValue& pair, const std::string& what) {
    std::vector<double> numbers;
    for (const std::string_view word : split(pair.value, ',')) {
        const std::optional<double> number = parseNumber(trimmed(word));
        if (!number) {
            throw Error("The " + what + " of " + inQuotes(pair.name) + " must be a number, not " + inQuotes(word) +
                        ".");
        }
        numbers.push_back(*number);
    }
    return numbers;
}

/// What one variable or trait may not be.
struct ValueRules {
    std::vector<double> codes;
    std::optional<Interval> range;

    ValueRules(const std::string& name, const InputSettings& settings) {
        for (const NamedValue& pair : settings.missingIn) {
            if (sameIgnoringCase(trimmed(pair.name), name)) {
                std::ranges::copy(numbersIn(pair, "code for missing values"), std::back_inserter(codes));
            }
        }
        if (const std::string* const text = valueFor(settings.plausible, name)) {
            range = parseInterval(*text);
            if (!range) {
                throw Error("The plausible range of " + inQuotes(name) +
                            " must be two numbers with the smaller first, such as 0:300, not " + inQuotes(*text) + ".");
            }
        }
    }
    bool isCode(double value) const { return std::ranges::count(codes, value) > 0; }
    bool isImplausible(double value) const { return range && (value < range->from || value > range->to); }
};

void dropValues(CurveSet& curves, int variable, const std::string& reason, const std::function<bool(double)>& goes,
                Journal& journal) {
    const long long before = curves.observationCount();
    for (int s = 0; s < curves.subjectCount(); ++s) {
        std::vector<double> times;
        std::vector<double> values;
        for (std::size_t i = 0; i < curves.times(s, variable).size(); ++i) {
            if (!goes(curves.values(s, variable)[i])) {
                times.push_back(curves.times(s, variable)[i]);
                values.push_back(curves.values(s, variable)[i]);
            }
        }
        if (times.size() < curves.times(s, variable).size()) {
            curves.setCurve(s, variable, times, std::move(values));
        }
    }
    journal.remove({"value", reason, before - curves.observationCount(), before}, Expected::Yes);
}

void convertUnit(CurveSet& curves, int v, const std::string& text, const InputSettings& settings, Journal& journal) {
    Variable& variable = curves.variable(v);
    std::vector<double> numbers = numbersIn({variable.name, text}, "conversion");
    if (numbers.size() > 2 || numbers.front() <= 0) {
        throw Error("The conversion of " + inQuotes(variable.name) +
                    " must be a factor above 0, with any number to add after a comma, not " + inQuotes(text) + ".");
    }
    numbers.resize(2);
    const auto convert = [&](double& value) { value = value * numbers[0] + numbers[1]; };
    for (int s = 0; s < curves.subjectCount(); ++s) {
        std::ranges::for_each(curves.values(s, v), convert);
    }
    if (variable.limit) {
        convert(*variable.limit);
    }
    const std::string* const unit = valueFor(settings.units, variable.name);
    variable.unit = unit != nullptr ? *unit : "";
    journal.step("Values of " + variable.name + " were multiplied by " + numberText(numbers[0]) +
                 (numbers[1] == 0 ? "" : ", and " + numberText(numbers[1]) + " was added") +
                 (unit == nullptr ? "." : ", to give " + *unit + "."));
}

// The time at which each visit starts.
std::vector<double> visitStarts(const CurveSet& curves, int subject, std::span<const int> variables, double span) {
    std::vector<double> draws;
    std::ranges::for_each(variables,
                          [&](int v) { std::ranges::copy(curves.times(subject, v), std::back_inserter(draws)); });
    std::ranges::sort(draws);
    std::vector<double> starts;
    for (const double time : draws) {
        if (starts.empty() || time - starts.back() > span * (1 + 1e-9)) {
            starts.push_back(time);
        }
    }
    return starts;
}

void mergeDraws(CurveSet& curves, const InputSettings& settings, Journal& journal) {
    std::vector<int> measured(curves.variableCount());
    std::iota(measured.begin(), measured.end(), 0);
    std::erase_if(measured, [&](int v) { return addsUp(curves.variables()[v], settings); });
    const long long before = curves.observationCount();
    for (int s = 0; s < curves.subjectCount(); ++s) {
        const std::vector<double> starts = visitStarts(curves, s, measured, *settings.mergeWithin);
        for (const int v : measured) {
            const std::span<const double> own = curves.times(s, v);
            std::vector<double> times;
            std::vector<double> values;
            for (auto first = own.begin(); first != own.end();) {
                const auto next = std::ranges::upper_bound(starts, *first);
                const auto last = next == starts.end() ? own.end() : std::ranges::lower_bound(own, *next);
                times.push_back(*(next - 1));
                values.push_back(combineRepeats(curves.values(s, v).subspan(first - own.begin(), last - first),
                                                curves.variables()[v], settings));
                first = last;
            }
            curves.setCurve(s, v, times, std::move(values));
        }
    }
    const std::string& unit = curves.timeAxis().unit;
    journal.step("Measurements within " + numberText(*settings.mergeWithin) +
                 (unit.empty() ? " units of time" : " " + unit) +
                 " of the first of them were taken for one visit, at that time, and repeated values were " +
                 repeatsText(settings) + " (" + countText(before - curves.observationCount(), "repeat") + ").");
}

} // namespace

bool addsUp(const Variable& variable, const InputSettings& settings) {
    return variable.kind == VariableKind::Input || findName(settings.inputs, variable.name) >= 0 ||
           findName(settings.responsive, variable.name) >= 0;
}

bool isRuledOut(double value, const std::string& name, const InputSettings& settings) {
    const ValueRules rules(name, settings);
    return rules.isCode(value) || rules.isImplausible(value);
}

Message missingCodeHint(const std::string& name, const std::string& code) {
    const std::string quote = nameKey(name).size() + std::ranges::count(name, '_') < name.size() ? "'" : "";
    return flagHint("--missing-in " + quote + name + "=" + code + quote);
}

double combineRepeats(std::span<const double> values, const Variable& variable, const InputSettings& settings) {
    const std::string* const given = valueFor(settings.repeats, variable.name);
    const std::string_view rule = given != nullptr ? given->c_str() : addsUp(variable, settings) ? "sum" : "mean";
    // A code must not be mixed into a real value. If all are codes, one stays for its own step to count.
    std::vector<double> real(values.begin(), values.end());
    std::erase_if(real, [&](double value) { return isRuledOut(value, variable.name, settings); });
    if (real.empty()) {
        return values.front();
    }
    double mean = 0;
    for (int count = 0; const double value : real) {
        ++count;
        mean += value / count - mean / count;
    }
    return rule == "sum"     ? std::accumulate(real.begin(), real.end(), 0.0)
           : rule == "first" ? real.front()
           : rule == "last"  ? real.back()
           : rule == "min"   ? std::ranges::min(real)
           : rule == "max"   ? std::ranges::max(real)
                             : mean;
}

std::string repeatsText(const InputSettings& settings) {
    std::vector<std::string> others;
    for (const auto& [name, rule] : settings.repeats) {
        if (rule != "mean") {
            others.push_back(
                std::string("the ").append(rule).append(isOneOf(rule, {"min", "max"}) ? "imum of " : " of ") + name);
        }
    }
    return others.empty() ? "averaged" : "averaged, except that we took " + fullList(others);
}

void dropRuledOutTraits(Dataset& data, const InputSettings& settings, Journal& journal) {
    for (Attribute& attribute : data.attributes) {
        const ValueRules rules(attribute.name, settings);
        long long count = 0;
        for (std::string& value : attribute.values) {
            if (const auto number = parseNumber(value);
                number && (rules.isCode(*number) || rules.isImplausible(*number))) {
                value.clear();
                ++count;
            }
        }
        if (count > 0) {
            journal.step("In " + countText(count, "subject") + ", " + attribute.name +
                         " was a code for missing values or implausible, and was treated as unknown.");
        }
    }
}

void applyValueSteps(Dataset& data, const InputSettings& settings, Journal& journal) {
    CurveSet& curves = data.curves;
    for (const auto& [name, rule] : settings.repeats) {
        if (!isOneOf(rule, {"mean", "sum", "first", "last", "min", "max"})) {
            throw Error("Repeats of " + inQuotes(name) + " can combine by mean, sum, first, last, min or max, not by " +
                        inQuotes(rule) + ".");
        }
    }
    for (const auto* const pairs :
         {&settings.missingIn, &settings.plausible, &settings.conversions, &settings.repeats}) {
        const bool forTraits = pairs == &settings.missingIn || pairs == &settings.plausible;
        for (const NamedValue& pair : *pairs) {
            if (findName(namesOf(curves.variables()), pair.name) < 0 &&
                (!forTraits || findName(namesOf(data.attributes), pair.name) < 0)) {
                journal.notice("A rule was given for " + inQuotes(pair.name) + ", which is not among the variables.");
            }
        }
    }
    for (int v = 0; v < curves.variableCount(); ++v) {
        const std::string name = curves.variables()[v].name;
        const ValueRules rules(name, settings);
        for (const double code : rules.codes) {
            dropValues(
                curves, v, "where " + name + " had the missing code " + numberText(code),
                [code](double value) { return value == code; }, journal);
        }
        if (rules.range) {
            dropValues(
                curves, v,
                "where " + name + " lay outside " + numberText(rules.range->from) + " to " +
                    numberText(rules.range->to),
                [&](double value) { return rules.isImplausible(value); }, journal);
        }
    }
    if (settings.mergeWithin) {
        mergeDraws(curves, settings, journal);
    }
    for (int v = 0; v < curves.variableCount(); ++v) {
        if (const std::string* const text = valueFor(settings.conversions, curves.variables()[v].name)) {
            convertUnit(curves, v, *text, settings, journal);
        }
    }
}

} // namespace flingbn
