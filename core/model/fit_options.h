#pragma once

#include "core/model/fit_settings.h"

#include <functional>

namespace flingbn {

/// One member of FitSettings that is a number, a choice or a switch. The settings file, the command line, the window's
/// form and the check of ranges all work from the one list of these.
struct FitOption {
    enum class Section { Model, Sampling, Priors };
    enum class Kind { Whole, WholeOrAutomatic, Share, Real, Choice, Switch };
    /// A choice is its index, a switch 0 or 1, and automatic is empty.
    using Value = std::optional<double>;

    struct Access {
        Kind kind = Kind::Whole;
        std::function<Value(const FitSettings&)> get;
        std::function<void(FitSettings&, Value)> set;
    };

    struct Choice {
        std::string_view key;
        std::string label;
    };

    Section section = Section::Model;
    std::string key;   ///< In the settings file; those of the priors stand in an object of their own.
    std::string flag;  ///< Empty if the command line leaves it to the settings file.
    std::string label; ///< In the window.
    std::string help;
    Access access;
    std::string subject; ///< How an error about its range begins; by default its label.
    double least = 1e-12;
    double most = 1e12;
    std::string leastText; ///< What its least value stands for, if not for itself.
    std::vector<Choice> choices;
    std::function<bool(const FitSettings&)> matters; ///< Given the other settings. Empty if it always does.

    std::vector<std::string> choiceKeys() const;
};

/// In the order in which they are shown and applied.
const std::vector<FitOption>& fitOptions();

} // namespace flingbn
