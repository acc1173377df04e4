#pragma once

#include "core/data/input_settings.h"

#include <functional>
#include <string>
#include <vector>

namespace flingbn {

/// One member of InputSettings as text. The command line, the settings file and "Copy as command" all work from the
/// one list of these, so they cannot drift apart.
struct InputField {
    enum class Kind { Text, Number, Range, Switch, List, Pairs };

    std::string name; ///< The flag without its dashes.
    Kind kind = Kind::Text;
    std::string valueName;
    std::string help;
    /// Nothing if the member has its default. A range is "FROM:TO", a switch that is on is one empty text, a list has
    /// an entry for each item, and pairs have two for each.
    std::function<std::vector<std::string>(const InputSettings&)> get;
    /// Takes what get() gives, adding to lists and pairs. Throws an Error that says what the field takes.
    std::function<void(InputSettings&, const std::vector<std::string>&)> set;
    bool compares = false; ///< Whether a pair may be joined by < <= > >= or != in place of =.
};

/// Every member but the paths.
const std::vector<InputField>& inputFields();

/// Applies one use of the field's flag, as typed. An Error's text goes after the name of the flag or control.
void applyArgument(InputSettings& settings, const InputField& field, const std::string& argument);

/// The paths and flags that give flingbn-cli these settings, one entry for each argument, not quoted for any shell.
std::vector<std::string> inputArguments(const InputSettings& settings);

} // namespace flingbn
