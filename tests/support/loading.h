#pragma once

#include "core/io/input_fields.h"
#include "core/jobs/load.h"

#include <QString>
#include <algorithm>

namespace flingbn::test {

/// Flags without their dashes, and their values.
using Flags = std::vector<std::pair<std::string, std::string>>;

inline InputSettings inputOf(std::vector<std::string> paths, const Flags& flags = {}) {
    InputSettings settings{std::move(paths)};
    for (const auto& [name, value] : flags) {
        applyArgument(settings, *std::ranges::find(inputFields(), name, &InputField::name), value);
    }
    return settings;
}

inline LoadedCurves load(const std::string& path, const Flags& flags = {}) {
    return loadCurves(inputOf({path}, flags));
}

/// The message with which loading fails.
inline QString refusal(const std::string& path, const Flags& flags = {}) {
    try {
        load(path, flags);
    } catch (const Error& error) {
        return error.what();
    }
    return "It was read.";
}

inline QString noticesOf(const LoadedCurves& loaded) {
    QString all;
    for (const std::string& notice : withFlags(loaded.notices)) {
        all += QString::fromStdString(notice) + "\n";
    }
    return all;
}

inline std::vector<double> copyOf(std::span<const double> values) {
    return {values.begin(), values.end()};
}

} // namespace flingbn::test

#define VERIFY_SAYS(text, part)                                                                                        \
    do {                                                                                                               \
        const QString& said = (text);                                                                                  \
        QVERIFY2(said.contains(part), qPrintable(said));                                                               \
    } while (false)
