#include "core/jobs/command.h"

#include "core/analysis/settings_file.h"
#include "core/base/number_text.h"
#include "core/data/view_names.h"
#include "core/io/input_fields.h"
#include "core/results/joint_result.h"
#include "core/simulation/examples.h"

#include <algorithm>

namespace flingbn {
namespace {

std::string option(const std::string& flag, const std::string& value) {
    return " " + flag + (value.starts_with('-') ? "=" : " ") + shellWord(value);
}

std::string option(const std::string& flag, const std::optional<int>& value) {
    return value ? option(flag, std::to_string(*value)) : "";
}

std::string start(const std::string& verb, const DataSet& data) {
    if (const std::optional<Example> example = exampleOf(data)) {
        return "flingbn-cli simulate --example " + nameOf(exampleNames, *example) + " --out example && flingbn-cli " +
               verb + " example/curves.csv" +
               (example == Example::Trial     ? " --fixed Treated --outcome Followed,Failure"
                : example == Example::Regions ? " --sources atlas"
                                              : "");
    }
    std::string line = "flingbn-cli " + verb;
    for (const std::string& argument : inputArguments(data.input)) {
        line += " " + shellWord(argument);
    }
    return line;
}

// Settings that have a flag are given by it, and any others as JSON.
std::string fitOptions(FitSettings settings) {
    const FitSettings usual;
    std::string line = option("--basis-functions", std::exchange(settings.basisFunctions, std::nullopt));
    line += option("--splines", std::exchange(settings.splines, std::nullopt));
    line += option("--chains", std::exchange(settings.chains, std::nullopt));
    line += option("--iterations", std::exchange(settings.iterations, usual.iterations));
    if (const int most = std::exchange(settings.maxIterations, usual.maxIterations); most > 0) {
        line += option("--max-iterations", most);
    }
    line += option("--seed", std::to_string(std::exchange(settings.seed, usual.seed)));
    if (settings.priors == priorsOf(PriorSet::Paper)) {
        line += " --priors paper";
        settings.priors = usual.priors;
    }
    if (settings.engine != usual.engine) {
        line += option("--engine", nameOf(engineNames, std::exchange(settings.engine, usual.engine)));
    }
    line += option("--lags", std::exchange(settings.lags, std::nullopt));
    line += settings.contrast.score.empty() ? "" : option("--score", std::exchange(settings.contrast.score, ""));
    if (settings.law != usual.law) {
        line += option("--law", nameOf(lawNames, std::exchange(settings.law, usual.law)));
    }
    line += option("--hidden-causes", std::exchange(settings.hiddenCauses, std::nullopt));
    if (settings.powers == Powers()) {
        line += " --no-transform";
        settings.powers = usual.powers;
    }
    return settings == usual ? line : line + option("--settings", changedSettingsToJson(settings).text(false));
}

std::string studyOptions(const NamedFit& named) {
    return (named.subsets ? option("--subsets", named.subsets->planned) : "") +
           (named.sensitivity ? " --sensitivity" : "") + (named.fit->opinions.empty() ? "" : " --second-opinions");
}

std::string fitCommand(const Analysis& analysis, const NamedFit& named, const std::string& folder) {
    const double heldOut = named.fit->validation ? named.fit->validation->heldOut : 0;
    return start("fit", *analysis.dataSet(named.dataSet)) +
           (named.group.empty() ? "" : option("--only-group", named.group)) + fitOptions(named.fit->settings) +
           studyOptions(named) + (heldOut > 0 ? option("--hold-out", numberText(heldOut)) : "") +
           option("--out", folder);
}

} // namespace

std::string commandOf(const Analysis& analysis, const NamedFit& named) {
    return fitCommand(analysis, named, "result");
}

std::string commandOf(const Analysis& analysis, const Comparison& compared) {
    const NamedFit& a = *analysis.fit(compared.fitA);
    const NamedFit& b = *analysis.fit(compared.fitB);
    const bool twoGroups = !analysis.obstacleToShuffling(compared);
    FitSettings shared = a.fit->settings;
    FitSettings other = b.fit->settings;
    if (shared.maxIterations > 0) { // One group's chains may have had to run longer.
        shared.iterations = other.iterations = std::min(shared.iterations, other.iterations);
    }
    const bool together =
        twoGroups && shared == other && shared.basisFunctions && shared.splines && studyOptions(a) == studyOptions(b);
    std::string line;
    if (!together) {
        line = fitCommand(analysis, a, "result-a") + " && " + fitCommand(analysis, b, "result-b");
        if (!twoGroups || !compared.shuffles) {
            return line;
        }
        line += " && ";
        shared.basisFunctions = a.fit->frame.basisFunctions;
        shared.splines = a.fit->frame.splines;
    }
    if (const NamedFit* const joint = jointFitOf(analysis, compared)) {
        shared.contrast.score = joint->fit->settings.contrast.score;
    }
    return line + start("compare", *analysis.dataSet(a.dataSet)) + option("--group-a", a.group) +
           option("--group-b", b.group) + fitOptions(shared) + (together ? studyOptions(a) : "") +
           option("--permutations", compared.shuffles ? compared.shuffles->planned - 1 : 0) + " --out result";
}

std::string windowsWord(const std::string& word) {
    constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./\\:";
    if (!word.empty() && word.find_first_not_of(plain) == std::string::npos) {
        return word;
    }
    // Backslashes are doubled only before a quote. A percent sign is safe only outside the quotes, behind a caret.
    std::string quoted = "\"";
    std::size_t backslashes = 0;
    for (const char letter : word) {
        quoted.append(letter == '"' || letter == '%' ? backslashes : 0, '\\');
        quoted += letter == '"' ? "\"\"" : letter == '%' ? "\"^%\"" : std::string(1, letter);
        backslashes = letter == '\\' ? backslashes + 1 : 0;
    }
    return quoted.append(backslashes, '\\') + '"';
}

std::string shellWord(const std::string& word) {
#ifdef _WIN32
    return windowsWord(word);
#endif
    constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,/:=@";
    if (!word.empty() && word.find_first_not_of(plain) == std::string::npos && !word.starts_with('=')) {
        return word;
    }
    std::string quoted = "'";
    for (const char letter : word) {
        quoted += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
    }
    return quoted + "'";
}

} // namespace flingbn
