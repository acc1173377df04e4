#include "app/cli/data_verbs.h"

#include "app/cli/input_options.h"
#include "app/cli/terminal.h"
#include "core/io/atomic_file.h"
#include "core/io/curves_csv.h"
#include "core/io/file_formats.h"
#include "core/io/input_summary.h"
#include "core/io/own_outputs.h"
#include "core/jobs/load.h"

#include <filesystem>
#include <iostream>
#include <memory>

namespace flingbn::cli {

void declareInfo(Verb& verb) {
    const auto settings = std::make_shared<InputSettings>();
    const auto json = std::make_shared<bool>(false);
    declareInputOptions(verb, *settings);
    verb.flag("--json", [json] { *json = true; }, "Answer in JSON");
    verb.action([=](const std::stop_token& stop) {
        takeRecipe(*settings, {stop});
        InputSummary summary;
        summariseInputs(*settings, Depth::Checks, summary, terminalTask(stop));
        if (*json) {
            std::cout << summaryJson(summary);
        } else {
            std::cout << summaryText(summary);
            warn(withFlags(summary.warnings));
        }
        return Done;
    });
}

void declareCurves(Verb& verb) {
    const auto settings = std::make_shared<InputSettings>();
    const auto out = std::make_shared<std::string>();
    declareInputOptions(verb, *settings);
    verb.required("--out", "FILE.csv", *out, "Where to write the curves");
    verb.action([=](const std::stop_token& stop) {
        takeRecipe(*settings, {stop});
        refuseOverwritingInput(*settings, *out);
        if (formatOf(*out) > FileFormat::Delimited || !refusalOf(*out).empty() || isArchive(*out)) {
            throw UsageError("The curves are written as CSV, so --out should end in .csv.");
        }
        AtomicFile file(*out);
        const LoadedCurves loaded = loadCurves(*settings, terminalTask(stop));
        warn(withFlags(loaded.notices));
        file.write(curvesCsv(loaded.curves));
        file.commit();
        noteOutput(*out, settings->paths);
        return Done;
    });
}

} // namespace flingbn::cli
