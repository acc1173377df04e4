#include "app/cli/simulate_verb.h"

#include "app/cli/fit_options.h"
#include "core/base/text.h"
#include "core/data/view_names.h"
#include "core/head/regions.h"
#include "core/io/atomic_file.h"
#include "core/io/csv_field.h"
#include "core/io/curves_csv.h"
#include "core/simulation/examples.h"

namespace flingbn::cli {
namespace {

struct Options {
    SimulationDesign design;
    std::optional<int> points;
    std::optional<Example> example;
    bool designed = false;
    std::string out;
};

std::string truthCsv(const Simulation& simulation, bool ofRegions) {
    const std::vector<std::string> names =
        ofRegions ? namesOf(head::atlasFor(simulation.curves.variableCount())) : namesOf(simulation.curves.variables());
    std::string text = csvLine({"from", "to"});
    for (const Edge edge : simulation.truth.edges) {
        text += csvLine({names[edge.from], names[edge.to]});
    }
    return text;
}

ExitStatus run(Options options) {
    if (options.example && options.designed) {
        throw UsageError("--example has a design of its own, and takes no other option but --out.");
    }
    options.design.points = options.points.value_or(options.design.uneven ? 10 : options.design.points);
    const Simulation simulation = options.example ? simulateExample(*options.example) : simulate(options.design);
    prepareOutputFolder(options.out);
    writeFileAtomically(options.out + "/curves.csv", curvesCsv(asColumns(simulation.curves)));
    writeFileAtomically(options.out + "/truth.csv", truthCsv(simulation, options.example == Example::Regions));
    return Done;
}

} // namespace

void declareSimulate(Verb& verb) {
    const auto options = std::make_shared<Options>();
    const auto into = [options](auto& target) {
        return [options, &target](auto value) {
            target = value;
            options->designed = true;
        };
    };
    SimulationDesign& design = options->design;
    verb.required("--out", "DIR", options->out, "The folder for curves.csv and truth.csv");
    declareCount(verb, "--subjects", 1, into(design.subjects), "100 by default");
    declareCount(verb, "--variables", 1, into(design.variables), "30 by default");
    declareCount(verb, "--points", 1, into(options->points), "On each curve; 125 by default, or 10 with --uneven");
    verb.flag("--uneven", [set = into(design.uneven)] { set(true); }, "Give each curve its own times");
    declareCount(verb, "--components", 1, into(design.components), "True basis functions; 5 by default");
    verb.number("--degree", "D", into(design.degree),
                "Each pair is joined with probability D / variables; 2 by default");
    verb.number("--effect-size", "SD", into(design.effectSize), "Of the effects' entries; 1 by default");
    verb.number("--signal-to-noise", "RATIO", into(design.signalToNoise), "5 by default");
    declareCount(verb, "--seed", 0, into(design.seed), "1 by default");
    const auto takeWorld = [set = into(design.world)](const std::string& name) {
        const std::optional<World> world = choiceNamed<World>(worldNames, name);
        if (!world) {
            throw UsageError("--world takes paper, own-shapes or delays, not \"" + name + "\".");
        }
        set(*world);
    };
    verb.option("--world", "NAME", takeWorld, "What the curves obey: paper (the default), own-shapes or delays");
    const auto takeExample = [options](const std::string& name) {
        options->example = choiceNamed<Example>(exampleNames, name);
        if (!options->example) {
            throw UsageError("--example takes eeg, clinic, trial or regions, not \"" + name + "\".");
        }
    };
    verb.option("--example", "NAME", takeExample,
                "One of the window's examples instead: eeg, clinic, trial or regions");
    verb.action([options](const std::stop_token& /*stop*/) { return run(*options); });
}

} // namespace flingbn::cli
