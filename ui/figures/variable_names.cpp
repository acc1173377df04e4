#include "ui/figures/variable_names.h"

#include "core/data/text.h"

#include <QString>
#include <set>

namespace flingbn {

std::vector<std::string> shownNames(const std::vector<Variable>& variables) {
    std::vector<std::string> names = namesOf(variables);
    std::set<std::string> references;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (std::string& name = names[i]; variables[i].position) {
            name.erase(0, name.starts_with("EEG ") ? 4 : 0);
            name.erase(name.find_last_not_of('.') + 1);
            references.insert(name.substr(std::min(name.find('-'), name.size())));
        }
    }
    for (std::size_t i = 0; references.size() == 1 && i < names.size(); ++i) {
        if (variables[i].position) {
            names[i].resize(names[i].size() - references.begin()->size());
        }
    }
    return std::set(names.begin(), names.end()).size() == names.size() ? names : namesOf(variables);
}

std::vector<std::string> markedNames(const std::vector<Variable>& variables) {
    std::vector<std::string> names = shownNames(variables);
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (variables[i].unit == "log" || variables[i].unit.starts_with("log ")) {
            names[i] += " (log)";
        }
    }
    return names;
}

std::string withShownNames(const std::string& message, const std::vector<Variable>& variables) {
    const std::vector<std::string> shown = shownNames(variables);
    QString text = QString::fromStdString(message);
    for (std::size_t i = 0; i < shown.size(); ++i) {
        text.replace(QString::fromStdString(variables[i].name), QString::fromStdString(shown[i]));
    }
    return text.toStdString();
}

} // namespace flingbn
