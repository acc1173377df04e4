#include "core/data/variable_names.h"

#include "core/base/text.h"

#include <algorithm>
#include <cctype>
#include <set>

namespace flingbn {
namespace {

bool inWord(char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_';
}

/// "FC5", "AFz", "Fp1" or "FCC3h". A name of any other form is left as it is.
std::string inStandardCase(const std::string& name) {
    std::string upper = name;
    std::ranges::transform(upper, upper.begin(), [](unsigned char letter) { return std::toupper(letter); });
    const std::size_t letters = upper.find_first_not_of("ACFINOPT");
    if (letters == 0 || letters > 3 || upper.find_first_not_of("0123456789ZH", letters) != std::string::npos) {
        return name;
    }
    upper.back() = static_cast<char>(std::tolower(upper.back()));
    if (const std::size_t pole = upper.find("FP"); pole != std::string::npos) {
        upper[pole + 1] = 'p';
    }
    return upper;
}

std::vector<std::string> tidiedNames(const std::vector<Variable>& variables) {
    std::vector<std::string> names = namesOf(variables);
    std::set<std::string> references;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (std::string& name = names[i]; variables[i].position) {
            name.erase(0, name.starts_with("EEG ") ? 4 : 0);
            name.erase(name.find_last_not_of('.') + 1);
            references.insert(name.substr(std::min(name.find('-'), name.size())));
        }
    }
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (variables[i].position) {
            const std::size_t suffix = references.size() == 1 ? references.begin()->size() : 0;
            names[i] = inStandardCase(names[i].substr(0, names[i].size() - suffix));
        }
    }
    return std::set(names.begin(), names.end()).size() == names.size() ? names : namesOf(variables);
}

} // namespace

std::vector<std::string> shownNames(const std::vector<Variable>& variables) {
    std::vector<std::string> names = tidiedNames(variables);
    for (std::size_t i = 0; i < names.size(); ++i) {
        names[i] = variables[i].label.empty() ? names[i] : variables[i].label;
    }
    return names;
}

std::vector<std::string> markedNames(const std::vector<Variable>& variables) {
    std::vector<std::string> names = shownNames(variables);
    for (std::size_t i = 0; i < names.size(); ++i) {
        names[i] += isLogarithm(variables[i]) ? " (log)" : "";
    }
    return names;
}

bool isLogarithm(const Variable& variable) {
    return variable.unit == "log" || variable.unit.starts_with("log ");
}

std::string measuredUnit(const Variable& variable) {
    return isLogarithm(variable) ? variable.unit.substr(std::min<std::size_t>(4, variable.unit.size())) : variable.unit;
}

std::string withShownNames(const std::string& message, const std::vector<Variable>& variables) {
    const std::vector<std::string> shown = shownNames(variables);
    std::string text;
    for (std::size_t at = 0; at < message.size();) {
        std::size_t longest = 0;
        std::string replacement(1, message[at]);
        for (std::size_t i = 0; i < shown.size() && (at == 0 || !inWord(message[at - 1])); ++i) {
            const std::string& name = variables[i].name;
            if (name.size() > longest && message.compare(at, name.size(), name) == 0 &&
                !inWord(message[at + name.size()])) {
                longest = name.size();
                replacement = shown[i];
            }
        }
        text += replacement;
        at += std::max<std::size_t>(longest, 1);
    }
    return text;
}

std::string sharedUnit(const std::vector<Variable>& variables) {
    const std::string unit = variables.empty() ? "" : variables.front().unit;
    return std::ranges::count(variables, unit, &Variable::unit) == std::ssize(variables) ? unit : "";
}

} // namespace flingbn
