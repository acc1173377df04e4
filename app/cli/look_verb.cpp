#include "app/cli/look_verb.h"

#include "app/cli/figure_verb.h"
#include "app/cli/input_options.h"
#include "app/cli/terminal.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/data/input_settings.h"
#include "core/io/atomic_file.h"
#include "core/io/own_outputs.h"
#include "core/jobs/load.h"
#include "core/jobs/recording_set.h"
#include "core/prepare/rejection.h"
#include "core/results/sample_tables.h"
#include "ui/figures/figure_file.h"
#include "ui/figures/flow_figure.h"
#include "ui/figures/signals/signal_figures.h"

namespace flingbn::cli {
namespace {

struct LookRequest {
    InputSettings input;
    std::string out;
    std::string kind = "signals";
    std::string of;
    Interval seconds = {0, 10};
};

LoadedCurves loadWithNotices(const InputSettings& input, const Task& task) {
    LoadedCurves loaded = loadCurves(input, task);
    warn(withFlags(loaded.notices));
    return loaded;
}

std::string sampleTableText(const LookRequest& request, const Task& task) {
    const std::string extension = extensionOf(request.out);
    if (!isOneOf(extension, {"csv", "html"})) {
        throw UsageError("--kind " + request.kind + " is a table, so --out must end in .csv or .html.");
    }
    LoadedCurves loaded = loadWithNotices(request.input, task);
    if (request.kind == "subjects") {
        return extension == "csv" ? csvText(ledgerTable(loaded.ledger)) : htmlText(printedLedger(loaded.ledger));
    }
    Analysis labelled;
    labelled.add(DataSet{.input = request.input, .curves = std::make_shared<const CurveSet>(std::move(loaded.curves))});
    const PaperTable table = descriptiveTable(loaded.ledger, *labelled.dataSets.front().curves);
    return extension == "csv" ? csvText(table.table) : htmlText(table);
}

FigurePointer figureOf(const LookRequest& request, const Task& task) {
    if (request.kind == "flow") {
        return flowFigure(loadWithNotices(request.input, task).ledger);
    }
    if (request.kind == "overview") {
        return overviewFigure(loadGroupSignals(request.input, task));
    }
    const std::shared_ptr<RecordingSet> set = RecordingSet::open(request.input, task);
    const auto found = std::ranges::find_if(set->listed(), [&](const ListedRecording& listed) {
        return isOneOf(request.of, {"", listed.name, listed.recording.person});
    });
    if (found == set->listed().end()) {
        throw Error("No file or person is named " + inQuotes(request.of) + ". The files are " +
                    listText(namesOf(set->listed())) + ".");
    }
    if (request.of.empty() && (request.kind == "components" ? set->people().size() : set->listed().size()) > 1) {
        warn({"This shows " + (request.kind == "components" ? found->recording.person : found->name) +
              ". --of chooses another."});
    }
    const auto index = static_cast<int>(found - set->listed().begin());
    if (request.kind == "components") {
        return independentComponentsFigure(set->components(found->recording.person, task));
    }
    const bool cleans = cleansSignals(request.input);
    if (request.kind == "spectra") {
        const FigurePointer before = spectraFigure(set->spectra(index, task));
        return cleans ? beforeAndAfter(before, spectraFigure(set->cleanedSpectra(index, task))) : before;
    }
    SignalPage page = set->page(index, 0, limits::variables, request.seconds, task);
    const double spacing = usualSpacing(page);
    const FigurePointer before = signalsFigure(std::move(page), spacing);
    return cleans ? beforeAndAfter(before, signalsFigure(set->cleanedPage(index, request.seconds, task), spacing))
                  : before;
}

} // namespace

void declareLook(Verb& verb) {
    const auto request = std::make_shared<LookRequest>();
    declareInputOptions(verb, request->input);
    verb.required("--out", "FILE", request->out,
                  "Ends in .pdf, .svg, .png or .tiff, or in .csv for the numbers; a table in .csv or .html");
    const auto takeKind = [request](const std::string& kind) {
        request->kind = kind;
        if (!isOneOf(kind, {"signals", "spectra", "components", "overview", "flow", "subjects", "description"})) {
            throw UsageError(
                "--kind takes signals, spectra, components, overview, flow, subjects or description, not " +
                inQuotes(kind) + ".");
        }
    };
    verb.option("--kind", "NAME", takeKind,
                "Of a recording: signals, spectra, components. Of the sample: overview, flow, subjects, description");
    verb.option(
        "--of", "NAME", [request](const std::string& name) { request->of = name; },
        "A file or a person; by default the first");
    const auto takeSeconds = [request](const std::string& text) {
        const std::optional<Interval> seconds = parseInterval(text);
        if (!seconds || seconds->from < 0) {
            throw UsageError("--seconds takes START:END from 0 up, not " + inQuotes(text) + ".");
        }
        request->seconds = *seconds;
    };
    verb.option("--seconds", "START:END", takeSeconds, "The stretch of signals; by default 0:10");
    verb.action([request](const std::stop_token& stop) {
        takeRecipe(request->input, {stop});
        refuseOverwritingInput(request->input, request->out);
        if (isOneOf(request->kind, {"subjects", "description"})) {
            writeFileAtomically(request->out, sampleTableText(*request, terminalTask(stop)));
            noteOutput(request->out, request->input.paths);
            return Done;
        }
        const std::optional<ImageFormat> format = formatOfPath(request->out);
        if (!format && extensionOf(request->out) != "csv") {
            throw UsageError("--out must end in .pdf, .svg, .png, .tiff or .csv.");
        }
        withFonts([&] {
            const FigurePointer figure = figureOf(*request, terminalTask(stop));
            ExportChoices choices;
            choices.format = format.value_or(choices.format);
            choices.widthMm = 180;
            writeFileAtomically(request->out, format ? figureFile(*figure, choices) : csvText(figure->numbers()));
        });
        return Done;
    });
}

} // namespace flingbn::cli
