#include "app/cli/fit_verbs.h"

#include "app/cli/fit_options.h"
#include "app/cli/input_options.h"
#include "app/cli/terminal.h"
#include "core/analysis/analysis_file.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/input_settings.h"
#include "core/data/sample_words.h"
#include "core/io/atomic_file.h"
#include "core/jobs/command.h"
#include "core/jobs/fitting.h"
#include "core/jobs/load.h"
#include "core/jobs/merge.h"
#include "core/jobs/new_subjects.h"
#include "core/jobs/output_folder.h"
#include "core/jobs/outputs.h"
#include "core/results/validation_words.h"
#include "core/runs/refits.h"

#include <algorithm>
#include <filesystem>
#include <iostream>

namespace flingbn::cli {
namespace {

void reportFit(const Json& fit, const std::string& member) {
    if (fit["diagnostics"].isNull()) {
        return;
    }
    std::cout << (fit["group"].isNull() ? "" : fit["group"].asText() + ": ")
              << countText(fit["n_subjects"].asInt(), member) << ", "
              << (fit["engine"].has("trials") ? countText(fit["engine"]["trials"].asInt(), "trial")
                  : fit["engine"].has("lags") ? countText(fit["engine"]["lags"].asInt(), "lag")
                                              : countText(fit["settings"]["basis_functions"].asInt(), "basis function"))
              << ", " << countText(fit["n_chains"].asInt(), "chain") << ". " << fit["diagnostics"]["headline"].asText()
              << '\n';
    std::cout << fit["engine"]["headline"].asText() << '\n';
    const Json directions = fit["directions"];
    std::cout << trimmed(directions["headline"].asText() + " " + directions["explanation"].asText()) << '\n';
    if (const std::string hidden = fit["hidden_causes"]["headline"].asText(); !hidden.empty()) {
        std::cout << hidden << '\n';
    }
    if (!fit["validation"].isNull()) {
        std::cout << fit["validation"]["headline"].asText() << '\n';
    }
    for (const std::string_view key : otherMethodKeys) {
        if (const std::string name(key); fit["second_opinions"].has(name)) {
            std::cout << fit["second_opinions"][name]["headline"].asText() << '\n';
        }
    }
}

void writeAndReport(const Analysis& analysis, const std::string& folder) {
    Json summary;
    try {
        summary = writeOutputs(folder, analysis);
    } catch (const std::bad_alloc&) {
        throw Error("There is not enough memory to write the tables. If " + analysisPathIn(folder) +
                    " was saved, resume can write them from it.");
    }
    if (summary.isNull()) {
        return;
    }
    // The data's notices were given while reading.
    std::vector<std::string> warnings = summary["warnings"].asTexts();
    for (const DataSet& data : analysis.dataSets) {
        for (const std::string& notice : withFlags(data.notices)) {
            std::erase(warnings, notice);
        }
    }
    warn(warnings);
    const std::string member = sampleNoun(*analysis.dataSets.front().curves);
    for (const Json& fit :
         summary.has("p_value") ? std::vector{summary["fit_a"], summary["fit_b"]} : std::vector{summary}) {
        reportFit(fit, member);
    }
    if (summary.has("differences") && !summary["differences"].asText().empty()) {
        std::cout << summary["differences"].asText() << '\n';
    }
    if (summary.has("p_value") && !summary["p_value"].isNull()) {
        std::cout << "Overall difference: p = " << significantText(summary["p_value"].asNumber(), 3) << " from "
                  << countText(summary["permutations"].asInt(), "shuffle") << ".\n";
    }
}

// Work that did not finish goes beside a finished result, not over it.
std::string folderForUnfinished(const std::string& out) {
    if (!holdsFinishedRun(out)) {
        return out;
    }
    std::cerr << "The finished result in " << out << " is kept.\n";
    prepareOutputFolder(out + "/interrupted");
    return out + "/interrupted";
}

ExitStatus runAndWrite(Analysis& analysis, const RunRequest& request, OutputFolder& out, const std::stop_token& stop,
                       const std::function<void()>& atTheEnd = {}) {
    try {
        completeAnalysis(analysis, request.threads, terminalTask(stop), [&](const std::function<Analysis()>& sofar) {
            out.checkpoint(sofar, std::chrono::duration<double>(request.checkpointSeconds));
        });
        if (request.secondOpinions) {
            addSecondOpinions(analysis, terminalTask(stop));
        }
        if (atTheEnd && !stop.stop_requested()) {
            atTheEnd();
        }
    } catch (const Error&) {
        if (std::ranges::any_of(analysis.fits, [](const NamedFit& named) { return named.fit->hasDraws(); })) {
            const std::string folder = folderForUnfinished(request.out);
            writeAnalysis(analysisPathIn(folder), analysis);
            std::cerr << "What had finished is saved in " << analysisPathIn(folder) << ".\n";
        }
        throw;
    }
    const bool stopped = stop.stop_requested();
    const std::string folder = stopped ? folderForUnfinished(request.out) : request.out;
    writeAndReport(analysis, folder);
    out.dropCheckpoint();
    if (!stopped) {
        return Done;
    }
    std::cerr << "Interrupted. The finished work is saved; to go on, repeat the command or run: flingbn-cli resume "
              << shellWord(folder) << " --out " << shellWord(request.out)
              << (request.secondOpinions ? " --second-opinions\n" : "\n");
    return Interrupted;
}

/// Reads the data, lets `plan` add what is to be run, and runs what the folder does not hold of that already.
ExitStatus planAndRun(const FitOptions& options, const std::stop_token& stop,
                      const std::function<void(Analysis&)>& plan) {
    OutputFolder out(options.out, options.input.paths);
    if (options.part.count > 1 && holdsFinishedRun(options.out) && readOutput(options.out, {stop}).part.count == 1) {
        throw Error("\"" + options.out +
                    "\" holds a finished result, which a part would replace. Give each part a folder of its own.");
    }
    Analysis analysis = beginAnalysis(options, stop);
    std::optional<CurveSet> held;
    if (options.heldOut > 0) {
        held = holdOut(analysis.dataSets.front(), options.heldOut, analysis.settings.seed);
    }
    plan(analysis);
    planStudies(analysis, options, stop);
    if (out.continueInto(analysis, options.keepsFinished)) {
        std::cerr << "Going on from the work in " << options.out << ".\n";
    }
    const ExitStatus status = runAndWrite(analysis, options, out, stop, [&] {
        if (NamedFit& named = analysis.fits.front(); held) {
            named.fit = testedOn(analysis, named, *held, options.heldOut, {.threads = options.threads});
        }
    });
    if (options.recipe && status == Done && options.part.count == 1) {
        for (const std::string& sentence : changesSince(*options.recipe, analysis)) {
            std::cout << sentence << '\n';
        }
    }
    return status;
}

template <typename Options, typename Run>
ExitStatus forEachBand(const Options& options, const Run& run) {
    if (options.bands.empty()) {
        return run(options);
    }
    if (options.input.band) {
        throw UsageError("Give either --band or --bands, not both.");
    }
    const auto folderOf = [&](Interval band) {
        std::string name = bandName(band);
        std::erase(name, ' ');
        return options.out + "/" + name;
    };
    const bool ended = std::ranges::all_of(options.bands, holdsFinishedRun, folderOf);
    for (const Interval band : options.bands) {
        Options one = options;
        std::cout << "Band: " << bandName(band) << '\n';
        one.input.band = band;
        one.out = folderOf(band);
        one.keepsFinished = !ended;
        if (const ExitStatus status = run(one); status != Done) {
            return status;
        }
    }
    return Done;
}

/// With two groups in the data, a name that is left out is the other one.
void chooseGroups(const CurveSet& curves, std::string& groupA, std::string& groupB) {
    std::vector<std::string> groups = curves.groups();
    if (groups.size() < 2) {
        throw Error("A comparison needs two groups, and these data have " +
                    std::string(groups.empty() ? "none" : "one") +
                    ". Name the column that holds them with --group. For a score alone, use \"fit\" with --score.");
    }
    requireGroup(curves, groupA);
    requireGroup(curves, groupB);
    if (groups.size() > 2 && (groupA.empty() || groupB.empty())) {
        throw Error("These data have " + std::to_string(groups.size()) + " groups, among them \"" + groups[0] +
                    "\" and \"" + groups[1] + "\". Choose two with --group-a and --group-b.");
    }
    if (groupA.empty()) {
        groupA = groups[groups[0] == groupB ? 1 : 0];
    }
    if (groupB.empty()) {
        groupB = groups[groups[0] == groupA ? 1 : 0];
    }
    if (groupA == groupB) {
        throw UsageError("--group-a and --group-b must differ.");
    }
}

} // namespace

void declareFit(Verb& verb) {
    struct Options : FitOptions {
        std::string group;
    };
    const auto options = std::make_shared<Options>();
    verb.option(
        "--only-group", "NAME", [options](const std::string& name) { options->group = name; },
        "Prepare every subject, then fit just this group");
    const auto takeShare = [options](double share) {
        if (!(share > 0 && share < 1)) {
            throw UsageError("--hold-out takes a share between 0 and 1, such as 0.3.");
        }
        options->heldOut = share;
    };
    verb.number("--hold-out", "SHARE", takeShare, "Fit without this share of the people, and test the network on them");
    declareFitOptions(verb, *options);
    verb.action([options](const std::stop_token& stop) {
        if (options->recipe = takeRecipe(options->input, {stop}); options->recipe) {
            options->group = options->group.empty() ? options->recipe->group : options->group;
            options->heldOut = options->heldOut > 0 ? options->heldOut : options->recipe->heldOut;
        }
        if (options->heldOut > 0 && options->part.count > 1) {
            throw UsageError("--hold-out needs the whole run, and cannot be used with --part.");
        }
        return forEachBand(*options, [&](const Options& one) {
            return planAndRun(one, stop, [&](Analysis& analysis) {
                analysis.group = one.group;
                analysis.addPendingFit(analysis.group, analysis.settings);
            });
        });
    });
}

void declareCompare(Verb& verb) {
    struct Options : FitOptions {
        std::string groupA;
        std::string groupB;
        int permutations = 99;
    };
    const auto options = std::make_shared<Options>();
    verb.option(
        "--group-a", "NAME", [options](const std::string& name) { options->groupA = name; },
        "The first group; needed if there are more than two");
    verb.option(
        "--group-b", "NAME", [options](const std::string& name) { options->groupB = name; }, "The second group");
    declareCount(
        verb, "--permutations", 0, [options](int count) { options->permutations = count; },
        "Shuffles of the group labels; 99 by default, and 0 for no test");
    declareFitOptions(verb, *options);
    verb.action([options](const std::stop_token& stop) {
        options->recipe = takeRecipe(options->input, {stop});
        if (options->recipe && options->groupA.empty() && options->groupB.empty()) {
            options->groupA = options->recipe->groups.groupA;
            options->groupB = options->recipe->groups.groupB;
        }
        return forEachBand(*options, [&](Options one) {
            return planAndRun(one, stop, [&](Analysis& analysis) {
                const CurveSet& curves = *analysis.dataSets.front().curves;
                chooseGroups(curves, one.groupA, one.groupB);
                const FitSettings shared =
                    sharedSettings(curves, one.groupA, one.groupB, analysis.settings, {stop, {}, one.threads});
                addPendingComparison(analysis, one.groupA, one.groupB, shared);
                addPendingJointFit(analysis, shared, {one.groupA, one.groupB, shared.contrast.score});
                analysis.currentFit = analysis.comparisons.front().fitA;
                if (one.permutations > 0) {
                    analysis.comparisons.front().shuffles =
                        std::make_shared<const Study>(planShuffles(shared, one.groupA, one.groupB, one.permutations));
                }
            });
        });
    });
}

void declareResume(Verb& verb) {
    struct Options : RunRequest {
        std::string source;
        int moreChains = 0;
    };
    const auto options = std::make_shared<Options>();
    verb.argument("ANALYSIS", options->source, "An analysis file, or the output folder that holds one");
    verb.required("--out", "DIR", options->out, "The folder for the results, which may be the same");
    declareCount(
        verb, "--more-chains", 1, [options](int count) { options->moreChains = count; },
        "Also add so many chains to each fit");
    declareRunRequest(verb, *options);
    verb.action([options](const std::stop_token& stop) {
        Analysis analysis = readOutput(options->source, {stop});
        if (options->moreChains > 0) {
            if (analysis.part.count > 1) {
                throw Error("Merge the parts before adding chains.");
            }
            for (NamedFit& named : analysis.fits) {
                named.fit = std::make_shared<const Fit>(withMoreChains(*named.fit, options->moreChains));
            }
        }
        OutputFolder out(options->out, {});
        return runAndWrite(analysis, *options, out, stop);
    });
}

void declareValidate(Verb& verb) {
    struct Options {
        std::string source;
        InputSettings input;
        std::string out;
    };
    const auto options = std::make_shared<Options>();
    verb.argument("ANALYSIS", options->source, "An analysis file, or the output folder that holds one");
    verb.option(
        "--out", "DIR", [options](const std::string& folder) { options->out = folder; },
        "A folder for the analysis with its test, which may be the same. Without it the table is printed");
    declareInputOptions(verb, options->input);
    verb.action([options](const std::stop_token& stop) {
        const bool folder = std::filesystem::is_directory(options->source);
        Recipe recipe = readRecipe(folder ? analysisPathIn(options->source) : options->source, {stop});
        NamedFit* const named = recipe.earlier ? recipe.earlier->fit(recipe.earlier->currentFit) : nullptr;
        if (named == nullptr || recipe.earlier->part.count > 1) {
            throw Error(inQuotes(options->source) + " holds no whole fit to test.");
        }
        std::optional<OutputFolder> out;
        if (!options->out.empty()) {
            out.emplace(options->out, options->input.paths);
        }
        const LoadedCurves loaded = loadCurves(overridden(recipe.input, options->input), terminalTask(stop));
        warn(withFlags(loaded.notices));
        named->fit = testedOn(*recipe.earlier, *named, loaded.curves, 0, terminalTask(stop));
        if (out) {
            writeOutputs(options->out, *recipe.earlier);
        } else {
            std::cout << csvText(validationTable(*named->fit));
        }
        std::cout << validationSentence(*named->fit) << '\n';
        return Done;
    });
}

void declareMerge(Verb& verb) {
    struct Options {
        std::vector<std::string> parts;
        std::string out;
        int threads = 0;
    };
    const auto options = std::make_shared<Options>();
    verb.arguments("PART", options->parts, "The output folder of each part");
    verb.required("--out", "DIR", options->out, "The folder for the results");
    declareCount(
        verb, "--threads", 1, [options](int count) { options->threads = count; }, "By default, one for each core");
    verb.action([options](const std::stop_token& stop) {
        std::vector<Analysis> parts;
        parts.reserve(options->parts.size());
        for (const std::string& path : options->parts) {
            parts.push_back(readOutput(path, {stop}));
        }
        const OutputFolder out(options->out, {});
        const Analysis whole = mergeAnalyses(std::move(parts), {stop, {}, options->threads});
        writeAndReport(whole, options->out);
        return Done;
    });
}

} // namespace flingbn::cli
