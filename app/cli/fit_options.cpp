#include "app/cli/fit_options.h"

#include "app/cli/input_options.h"
#include "app/cli/terminal.h"
#include "core/analysis/settings_file.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/input_settings.h"
#include "core/io/atomic_file.h"
#include "core/io/input_record.h"
#include "core/jobs/load.h"
#include "core/model/fit_options.h"
#include "core/runs/engine.h"
#include "core/runs/refits.h"

#include <algorithm>
#include <charconv>
#include <filesystem>

namespace flingbn::cli {
namespace {

Part parsePart(const std::string& text) {
    Part part{0, 0};
    const char* end = text.data() + text.size();
    const char* slash = std::from_chars(text.data(), end, part.index).ptr;
    if (slash == end || *slash != '/' || std::from_chars(slash + 1, end, part.count).ptr != end || part.index < 1 ||
        part.index > part.count) {
        throw UsageError("--part takes I/N with I from 1 to N, such as 2/8, not \"" + text + "\".");
    }
    return part;
}

void declareSetting(Verb& verb, const FitOption& option, FitOptions& options) {
    const auto take = [&option, &options](int value) {
        const auto change = [&option, value](FitSettings& settings) { option.access.set(settings, value); };
        options.changes.emplace_back(change);
        if (option.key == "iterations") { // This goes first, so that --max-iterations holds wherever it stands.
            options.changes.emplace(options.changes.begin(), [](FitSettings& settings) { settings.maxIterations = 0; });
        }
    };
    if (option.choices.empty()) {
        const FitOption::Value usual = option.access.get({});
        declareCount(verb, option.flag, static_cast<int>(option.least), take,
                     option.help + " By default " + (usual ? numberText(*usual) : "automatic"));
        return;
    }
    std::string keys;
    for (const FitOption::Choice& choice : option.choices) {
        keys += (keys.empty() ? "" : &choice == &option.choices.back() ? " or " : ", ") + std::string(choice.key);
    }
    const auto choose = [&option, keys, take](const std::string& word) {
        const auto found = std::ranges::find(option.choices, word, &FitOption::Choice::key);
        if (found == option.choices.end()) {
            throw UsageError(option.flag + " takes " + keys + ", not \"" + word + "\".");
        }
        take(static_cast<int>(found - option.choices.begin()));
    };
    verb.option(option.flag, "NAME", choose, keys + "; the first by default. " + option.help);
}

} // namespace

void declareCount(Verb& verb, const std::string& flag, int least, std::function<void(int)> take,
                  const std::string& help) {
    const auto checked = [flag, least, take = std::move(take)](int value) {
        if (value < least) {
            throw UsageError(flag + " must be " + std::to_string(least) + " or more, not " + std::to_string(value) +
                             ".");
        }
        take(value);
    };
    verb.integer(flag, "N", checked, help);
}

void declareRunRequest(Verb& verb, RunRequest& request) {
    verb.number(
        "--checkpoint-every", "SECONDS", [&request](double seconds) { request.checkpointSeconds = seconds; },
        "How often the work so far is saved; 30 by default");
    verb.flag(
        "--second-opinions", [&request] { request.secondOpinions = true; },
        "Also run FPCA-LiNGAM, FPCA-PC and the functional graphical lasso");
    declareCount(
        verb, "--threads", 1, [&request](int value) { request.threads = value; },
        "Threads to use; one for each core by default. The result is the same");
}

void declareFitOptions(Verb& verb, FitOptions& options) {
    const auto takeBands = [&options](const std::string& text) {
        for (const std::string_view name : split(text, ',')) {
            const std::optional<Interval> band = parseBand(name);
            if (!band) {
                throw UsageError("--bands takes names such as alpha, or LOW:HIGH, not " + inQuotes(name) + ".");
            }
            options.bands.push_back(*band);
        }
    };
    verb.option("--bands", "A,B", takeBands, "Run once for each band, in a folder of its own within --out");
    verb.required("--out", "DIR", options.out, "The folder for the results");
    for (const FitOption& option : fitOptions()) {
        if (!option.flag.empty()) {
            declareSetting(verb, option, options);
        }
    }
    const auto change = [&options](const std::function<void(FitSettings&)>& edit) { options.changes.push_back(edit); };
    verb.option(
        "--score", "COLUMN",
        [change](const std::string& name) {
            change([name](FitSettings& settings) { settings.contrast.score = name; });
        },
        "A trait on which effects may depend; with compare, its interaction with the groups");
    verb.flag(
        "--no-transform", [change] { change([](FitSettings& settings) { settings.powers = Powers(); }); },
        "Fit strongly skewed variables as they are, without a logarithm or square root");
    verb.option(
        "--settings", "FILE", [&options](const std::string& source) { options.settingsSource = source; },
        "A JSON file of settings, or the JSON itself. Flags override it");
    declareCount(
        verb, "--subsets", 1, [&options](int value) { options.subsets = value; },
        "Also refit on so many random subsets of the subjects");
    verb.flag(
        "--sensitivity", [&options] { options.sensitivity = true; }, "Also refit with other dimensions and priors");
    verb.option(
        "--part", "I/N", [&options](const std::string& text) { options.part = parsePart(text); },
        "Run share I of N of the chains and refits, to be joined by merge");
    declareRunRequest(verb, options);
    declareInputOptions(verb, options.input);
}

Analysis beginAnalysis(const FitOptions& options, const std::stop_token& stop) {
    const SettingsFile file = !options.settingsSource.empty() ? readSettings(options.settingsSource)
                              : options.recipe                ? SettingsFile{options.recipe->settings}
                                                              : SettingsFile();
    Analysis analysis{.settings = file.fit, .part = options.part};
    for (const auto& change : options.changes) {
        change(analysis.settings);
    }
    InputSettings input = overridden(file.input, options.input);
    if (const std::string& score = analysis.settings.contrast.score;
        !score.empty() && findName(input.fixed, score) < 0) {
        input.fixed.push_back(score);
    }
    const std::string& first = input.paths.front();
    prepareOutputFolder(options.out);
    LoadedCurves loaded = loadCurves(input, terminalTask(stop));
    warn(withFlags(loaded.notices));
    const std::string name = std::filesystem::path(first).filename().string();
    analysis.add(DataSet{0, name.empty() ? first : name, input,
                         std::make_shared<const CurveSet>(std::move(loaded.curves)), std::move(loaded.notices),
                         std::move(loaded.steps), false, std::make_shared<const Ledger>(std::move(loaded.ledger)),
                         checksumsOf(input, {stop})});
    return analysis;
}

void planStudies(Analysis& analysis, const FitOptions& options, const std::stop_token& stop) {
    if (options.subsets == 0 && !options.sensitivity) {
        return;
    }
    for (NamedFit& named : analysis.fits) {
        const FitSettings& asked = named.fit->settings;
        if (!analysis.comparisons.empty() && !asked.contrast.empty()) { // A comparison's refits are of its groups.
            continue;
        }
        const FitSettings settings = resolveSettings(*analysis.curvesOf(named), asked, {stop});
        if (options.subsets > 0) {
            named.subsets = std::make_shared<const Study>(planSubsets(settings, options.subsets));
        }
        if (options.sensitivity) {
            named.sensitivity =
                std::make_shared<const Study>(planSensitivity(settings, analysis.curvesOf(named)->variables()));
        }
    }
}

} // namespace flingbn::cli
