#include "app/cli/input_options.h"

#include "core/base/error.h"
#include "core/io/input_fields.h"

#include <filesystem>

namespace flingbn::cli {

void declareInputOptions(Verb& verb, InputSettings& settings) {
    verb.arguments("INPUT", settings.paths, "Tables or recordings: files, folders or archives");
    for (const InputField& field : inputFields()) {
        const auto take = [&settings, &field](const std::string& argument) {
            try {
                applyArgument(settings, field, argument);
            } catch (const Error& error) {
                throw UsageError("--" + field.name + " " + error.what());
            }
        };
        if (field.kind == InputField::Kind::Switch) {
            verb.flag("--" + field.name, [take] { take({}); }, field.help);
        } else {
            verb.option("--" + field.name, field.valueName, take, field.help);
        }
    }
}

void refuseOverwritingInput(const InputSettings& settings, const std::string& out) {
    std::vector<std::string> paths = settings.paths;
    paths.insert(paths.end(), settings.joined.begin(), settings.joined.end());
    paths.push_back(settings.excludeFile);
    for (const std::string& path : paths) {
        if (std::error_code ignored; std::filesystem::equivalent(path, out, ignored)) {
            throw UsageError("--out names the input " + path + ", which would be overwritten.");
        }
    }
}

InputSettings overridden(const InputSettings& base, const InputSettings& typed) {
    InputSettings merged = typed;
    for (const InputField& field : inputFields()) {
        if (const std::vector<std::string> texts = field.get(base); !texts.empty() && field.get(typed).empty()) {
            field.set(merged, texts);
        }
    }
    return merged;
}

std::optional<Recipe> takeRecipe(InputSettings& typed, const Task& task) {
    if (!isRecipe(typed.paths.front())) {
        return {};
    }
    Recipe recipe = readRecipe(typed.paths.front(), task);
    typed.paths.erase(typed.paths.begin());
    if (typed.paths.empty()) {
        typed.paths = recipe.input.paths;
    }
    typed = overridden(recipe.input, typed);
    return recipe;
}

} // namespace flingbn::cli
