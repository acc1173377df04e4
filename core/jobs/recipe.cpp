#include "core/jobs/recipe.h"

#include "core/analysis/analysis_file.h"
#include "core/analysis/settings_file.h"
#include "core/base/text.h"
#include "core/data/roles.h"
#include "core/io/byte_source.h"
#include "core/io/file_formats.h"
#include "core/io/input_json.h"
#include "core/io/input_record.h"
#include "core/jobs/outputs.h"
#include "core/posterior/edges.h"

#include <algorithm>
#include <filesystem>
#include <set>

namespace flingbn {
namespace {

Recipe recipeOf(Analysis analysis) {
    const Comparison* const compared = analysis.comparison(analysis.currentComparison);
    const NamedFit* const named = analysis.fit(compared != nullptr ? compared->fitA : analysis.currentFit);
    const DataSet* const data = analysis.dataSet(named != nullptr ? named->dataSet : analysis.currentData);
    if (data == nullptr || data->simulated) {
        throw Error("The analysis was not made from files, so it is no recipe.");
    }
    requireValues(*data->curves);
    Recipe recipe{.input = data->input,
                  .settings = named != nullptr && compared == nullptr ? named->fit->settings : analysis.settings,
                  .checksums = data->checksums};
    if (compared != nullptr) {
        recipe.groups = {named->group, analysis.fit(compared->fitB)->group};
    } else if (named != nullptr) {
        recipe.group = named->group;
        recipe.heldOut = named->fit->validation ? named->fit->validation->heldOut : 0;
    }
    recipe.earlier = std::move(analysis);
    return recipe;
}

/// Its settings are as the data resolved them.
Recipe recipeOf(const Json& summary) {
    const bool compared = summary.has("fit_a");
    const Json fit = compared ? summary["fit_a"] : summary;
    Recipe recipe{inputSettingsFromJson(summary["input"].text()), settingsFromJson(fit["settings"])};
    if (compared) {
        recipe.groups = {fit["group"].asText(), summary["fit_b"]["group"].asText()};
    } else if (!fit["group"].isNull()) {
        recipe.group = fit["group"].asText();
    }
    if (fit.has("validation") && !fit["validation"].isNull()) {
        recipe.heldOut = fit["validation"]["held_out"].asNumber();
    }
    recipe.checksums = checksumsIn(summary);
    return recipe;
}

std::vector<std::string> differingKeys(const Json& a, const Json& b) {
    std::set<std::string> keys;
    for (const Json* const one : {&a, &b}) {
        for (const std::string& key : one->keys()) {
            if (key != "paths" && !(a.has(key) && b.has(key) && a[key] == b[key])) {
                keys.insert(key);
            }
        }
    }
    return {keys.begin(), keys.end()};
}

std::set<std::string> sureArrowsOf(const Analysis& analysis) {
    const NamedFit* const named = analysis.fit(analysis.currentFit);
    std::set<std::string> arrows;
    if (named != nullptr && named->fit->hasDraws()) {
        for (const auto [from, to] : applyThreshold(summariseEdges(*named->fit).probability, 0.9).arrows) {
            arrows.insert(named->fit->variables[from].name + " → " + named->fit->variables[to].name);
        }
    }
    return arrows;
}

std::string changeText(const std::string& what, const std::vector<std::string>& changed) {
    return what + ": " + (changed.empty() ? "none" : fullList(changed)) + ".";
}

} // namespace

bool isRecipe(const std::string& path) {
    return fileNameOf(path) == "summary.json" || isAnalysisFile(path);
}

Recipe readRecipe(const std::string& path, const Task& task) {
    const std::string folder = std::filesystem::absolute(path).parent_path().string();
    const auto read = [&] {
        if (isAnalysisFile(path)) {
            return recipeOf(readAnalysis(path, task));
        }
        if (std::error_code ignored; std::filesystem::exists(path, ignored) && holdsFinishedRun(folder)) {
            return recipeOf(readOutput(folder, task));
        }
        const ByteSource source = ByteSource::ofFile(path);
        return recipeOf(Json::parse(source.read(0, source.size())));
    };
    Recipe recipe = read();
    std::map<std::string, std::string> checksums;
    for (std::string* const input : pathsIn(recipe.input)) {
        const auto saved = recipe.checksums.find(*input);
        *input = relocated(*input, folder);
        if (saved != recipe.checksums.end()) {
            checksums[*input] = saved->second;
        }
    }
    recipe.checksums = std::move(checksums);
    return recipe;
}

std::vector<std::string> changesSince(const Recipe& recipe, const Analysis& analysis) {
    const DataSet& data = analysis.dataSets.front();
    std::vector<std::string> inputs;
    for (const auto& [path, sum] : data.checksums) {
        const auto saved = recipe.checksums.find(path);
        if (saved == recipe.checksums.end() || saved->second != sum) {
            inputs.push_back(path + (saved == recipe.checksums.end() ? " (new)" : ""));
        }
    }
    for (const auto& [path, sum] : recipe.checksums) {
        inputs.insert(inputs.end(), data.checksums.contains(path) ? 0 : 1, path + " (left out)");
    }
    std::vector<std::string> settings =
        differingKeys(Json::parse(inputSettingsToJson(recipe.input)), Json::parse(inputSettingsToJson(data.input)));
    std::ranges::copy(differingKeys(settingsToJson(recipe.settings), settingsToJson(analysis.settings)),
                      std::back_inserter(settings));
    std::vector<std::string> sentences = {recipe.checksums.empty() ? "The recipe has no checksums of its inputs."
                                                                   : changeText("Inputs that changed", inputs),
                                          changeText("Settings that changed", settings)};
    if (recipe.earlier) {
        const std::set<std::string> before = sureArrowsOf(*recipe.earlier);
        const std::set<std::string> after = sureArrowsOf(analysis);
        std::vector<std::string> gained;
        std::vector<std::string> lost;
        std::ranges::set_difference(after, before, std::back_inserter(gained));
        std::ranges::set_difference(before, after, std::back_inserter(lost));
        sentences.push_back(changeText("Arrows that became sure", gained) + " " +
                            changeText("Arrows that are no longer sure", lost));
    }
    return sentences;
}

} // namespace flingbn
