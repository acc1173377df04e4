#include "app/cli/figure_request.h"

#include "app/cli/input_options.h"
#include "app/cli/terminal.h"
#include "app/cli/verb.h"
#include "core/analysis/analysis_file.h"
#include "core/base/text.h"
#include "core/data/roles.h"
#include "core/data/view_names.h"
#include "core/evidence/quality.h"
#include "core/io/atomic_file.h"
#include "core/jobs/command.h"
#include "core/jobs/outputs.h"
#include "core/posterior/diagnostics.h"
#include "core/results/draws_csv.h"
#include "core/results/graph_files.h"
#include "core/results/sharing.h"
#include "core/results/subject_table.h"
#include "core/runs/planning.h"
#include "ui/figures/basis_figures.h"
#include "ui/figures/caption.h"
#include "ui/figures/comparison_figures.h"
#include "ui/figures/effect_figures.h"
#include "ui/figures/figure_file.h"
#include "ui/figures/fit_figures.h"
#include "ui/figures/hidden_figure.h"
#include "ui/figures/joint_figures.h"
#include "ui/figures/lag_figure.h"
#include "ui/figures/legibility.h"
#include "ui/figures/network/network_figure.h"
#include "ui/figures/opinions_figure.h"
#include "ui/figures/planning_figure.h"
#include "ui/figures/quality_figures.h"
#include "ui/figures/report.h"
#include "ui/figures/summary_figure.h"
#include "ui/figures/validation_figure.h"

#include <QFileInfo>
#include <algorithm>

namespace flingbn::cli {
namespace {

std::string outputExtension(const FigureRequest& request) {
    const std::string extension = QFileInfo(QString::fromStdString(request.out)).suffix().toLower().toStdString();
    const FigureKind kind = request.kind.value_or(FigureKind::Network);
    std::vector<std::string> allowed = {"pdf", "svg", "png", "tiff", "tif", "csv"};
    if (kind == FigureKind::Network) {
        allowed.insert(allowed.end(), {"dot", "graphml"});
    } else if (kind == FigureKind::Report || kind == FigureKind::Adjacency || kind == FigureKind::Draws ||
               kind == FigureKind::Subjects) {
        allowed = {kind == FigureKind::Report ? "pdf" : "csv"};
    } else if (kind == FigureKind::Shareable) {
        allowed = {"flingbn"};
    }
    if (std::ranges::find(allowed, extension) == allowed.end()) {
        std::string list;
        for (const std::string& one : allowed) {
            list += (list.empty() ? "." : one == allowed.back() ? " or ." : ", .") + one;
        }
        throw UsageError("For --kind " + nameOf(figureKindNames, kind) + ", --out must end in " + list + ".");
    }
    return extension;
}

View viewOf(const FigureRequest& request, View view) {
    if (request.threshold && request.falseRate) {
        throw UsageError("Give either --threshold or --false-rate, not both.");
    }
    if (request.threshold || request.falseRate) {
        view.threshold = request.threshold.value_or(view.threshold);
        view.falseRate = request.falseRate;
    }
    view.measure = request.measure.value_or(request.falseRate ? EdgeMeasure::Probability : view.measure);
    if (request.falseRate && view.measure != EdgeMeasure::Probability) {
        throw UsageError("--false-rate applies only to --measure probability.");
    }
    view.layout = request.kind == FigureKind::Matrix ? NetworkLayout::Matrix : request.layout.value_or(view.layout);
    view.network = request.network.value_or(view.network);
    if (request.band && request.moment) {
        throw UsageError("Give either --in-band or --at, not both.");
    }
    if (request.band || request.moment) {
        view.band = request.band;
        view.moment = request.moment;
    }
    if (request.interval && !(*request.interval >= 0)) {
        throw UsageError("--after takes a time of 0 or more.");
    }
    view.interval = request.interval ? request.interval : view.interval;
    view.sizing = request.sizing.value_or(view.sizing);
    view.colourRegions = view.colourRegions || request.colourRegions;
    view.uncertainLinks = view.uncertainLinks && !request.hideUncertain;
    view.hiddenCauses = view.hiddenCauses && !request.hideHidden;
    view.strengths = view.strengths && !request.plainEdges;
    view.modelAlone = view.modelAlone || request.modelAlone;
    view.withIds = request.withIds;
    view.paperColours = view.paperColours || request.paperColours;
    ExportChoices& choices = view.exporting;
    if (request.preset) {
        choices = withPreset(choices, *request.preset);
    }
    choices.format = formatOfPath(request.out).value_or(choices.format);
    choices.widthMm = request.widthMm.value_or(choices.widthMm);
    choices.heightMm = request.heightMm;
    choices.fontPoints = request.fontPoints.value_or(choices.fontPoints);
    choices.dpi = request.dpi.value_or(choices.dpi);
    try {
        validate(choices);
    } catch (const Error& error) {
        throw UsageError(error.what());
    }
    return view;
}

// Makes one file's content from an analysis whose view already holds the request's choices.
class Drawer {
public:
    Drawer(const FigureRequest& request, const Analysis& analysis, const Task& task)
        : request_(request), analysis_(analysis), task_(task), kind_(request.kind.value_or(FigureKind::Network)) {}

    std::string content(const std::string& extension) const {
        if (kind_ == FigureKind::Report) {
            return showsBoth() ? reportPdf(analysis_, comparison(), commandOf(analysis_, comparison()), task_)
                               : reportPdf(analysis_, fit(), commandOf(analysis_, fit()), task_);
        }
        if (kind_ == FigureKind::Draws) {
            return drawsCsv(*fit().fit);
        }
        if (kind_ == FigureKind::Subjects) {
            const NamedFit& named = fit();
            const NetworkResult result = network(named);
            return csvText(
                subjectTable(*named.fit, *analysis_.curvesOf(named), result, showGraph(result, analysis_.view)));
        }
        if (kind_ == FigureKind::Adjacency || extension == "dot" || extension == "graphml") {
            const NetworkResult result = network(fit());
            const ShownGraph graph = showGraph(result, analysis_.view);
            if (kind_ == FigureKind::Adjacency) {
                return csvText(adjacencyTable(result, graph));
            }
            return extension == "dot" ? dotText(result, graph) : graphmlText(result, graph);
        }
        FigurePointer drawn = figure();
        if (request_.caption) {
            warnOf(drawn->caption().empty() ? "This kind of figure has no caption." : "");
            drawn = withPrintedCaption(drawn, drawn->caption());
        }
        if (extension == "csv") {
            return csvText(drawn->numbers());
        }
        warnOf(legibilityAdvice(*drawn, analysis_.view.exporting));
        return figureFile(*drawn, analysis_.view.exporting);
    }

private:
    static void warnOf(const std::string& warning) {
        if (!warning.empty()) {
            warn({warning});
        }
    }

    Reading reading() const { return readingOf(analysis_.view); }
    bool showsBoth() const { return request_.fit.empty() && !analysis_.comparisons.empty(); }

    const NamedFit& fit() const {
        if (analysis_.fits.empty()) {
            throw Error("\"" + request_.analysis + "\" holds no fit.");
        }
        if (request_.fit.empty()) {
            const NamedFit* const current = analysis_.fit(analysis_.currentFit);
            const NamedFit& chosen = current != nullptr ? *current : analysis_.fits.back();
            warnOf(analysis_.fits.size() > 1 ? "This shows the fit \"" + chosen.name + "\". --fit chooses another."
                                             : "");
            return chosen;
        }
        std::string names;
        for (const auto member : {&NamedFit::name, &NamedFit::group}) {
            if (const auto found = std::ranges::find(analysis_.fits, request_.fit, member);
                found != analysis_.fits.end()) {
                return *found;
            }
        }
        for (const NamedFit& named : analysis_.fits) {
            names += (names.empty() ? "\"" : ", \"") + named.name + "\"";
        }
        throw Error("The analysis has no fit named \"" + request_.fit + "\". It has " + names + ".");
    }

    const Comparison& comparison() const {
        if (analysis_.comparisons.empty()) {
            throw Error("\"" + request_.analysis + "\" holds no comparison. The command \"compare\" makes one.");
        }
        const Comparison* const current = analysis_.comparison(analysis_.currentComparison);
        return current != nullptr ? *current : analysis_.comparisons.back();
    }

    void requireMeasure(const NetworkResult& result) const {
        const EdgeMeasure measure = request_.measure.value_or(EdgeMeasure::Probability);
        if (measure != EdgeMeasure::Probability && result.refits(measure) == nullptr) {
            throw Error(result.checking == Checking::ModelAlone
                            ? "Refits keep only checked probabilities, so they cannot be shown for the model alone."
                            : "No refits for " + measureName(measure) + " have been run on this fit.");
        }
    }

    NetworkResult network(const NamedFit& named) const {
        NetworkResult result = summariseNetwork(named, *analysis_.curvesOf(named), analysis_.view);
        if (request_.network && result.kind != request_.network) {
            throw Error("Only a fit with effects in time has that network. Fit with --engine dynamics.");
        }
        if (request_.band || request_.moment) {
            requireValues(*analysis_.curvesOf(named));
        }
        if ((request_.band && !result.fromTrials) ||
            (request_.moment && (!result.fromTrials || result.scope.empty()))) {
            throw Error(result.fromTrials ? "Only epochs of a second or more around events have windows of time."
                                          : "Only a network from single trials of EEG has bands and windows of time.");
        }
        if (request_.interval && (!result.inTime || result.kind != NetworkKind::Effects)) {
            throw Error("--after applies to all effects together, in a fit of effects in time.");
        }
        requireMeasure(result);
        return result;
    }

    // Names may hold commas, so the text is matched against every pair.
    Edge edgeOf(const Fit& fitted) const {
        if (request_.edge.empty()) {
            throw UsageError("--kind " + nameOf(figureKindNames, kind_) + " needs --edge FROM,TO.");
        }
        for (int from = 0; from < fitted.variableCount(); ++from) {
            for (int to = 0; to < fitted.variableCount(); ++to) {
                if (fitted.variables[from].name + "," + fitted.variables[to].name == request_.edge) {
                    return {from, to};
                }
            }
        }
        throw Error("\"" + request_.edge + "\" does not name two of the fit's variables.");
    }

    FigurePointer ofEdge() const {
        const Fit& fitted = *fit().fit;
        const Edge edge = edgeOf(fitted);
        const bool effect = kind_ == FigureKind::Effect;
        if (FigurePointer drawn = effect ? effectFigure(fitted, edge, reading()) : lagFigure(fitted, edge)) {
            return drawn;
        }
        throw Error((effect ? "No stored draw has the edge " : "Time order was not checked for ") +
                    edgeName(fitted.variables, edge) + ".");
    }

    FigurePointer compared() const {
        const auto result =
            std::make_shared<const ComparisonResult>(summariseComparison(analysis_, comparison(), reading()));
        const PairColours colours = pairColours(analysis_, comparison().fitA, comparison().fitB);
        if (kind_ == FigureKind::Basis) {
            return comparedBasesFigure(*analysis_.fit(comparison().fitA)->fit, *analysis_.fit(comparison().fitB)->fit,
                                       *result, colours);
        }
        if (kind_ == FigureKind::Test) {
            if (!result->test) {
                throw Error(result->a.checking == Checking::ModelAlone
                                ? "The test is of the checked probabilities, so it cannot be shown for the model alone."
                                : "The difference has not been tested. Run \"compare\" with --permutations.");
            }
            return differenceTestFigure(*result->test);
        }
        requireMeasure(result->a);
        requireMeasure(result->b);
        const Placement placement = placeComparison(*result, analysis_.view.layout, task_);
        warnOf(placement.notice);
        return comparisonFigure(result, analysis_.view, placement,
                                kind_ == FigureKind::Groups        ? ComparisonPanels::Networks
                                : kind_ == FigureKind::Differences ? ComparisonPanels::Differences
                                                                   : ComparisonPanels::All,
                                colours);
    }

    FigurePointer ofJoint() const {
        const NamedFit* const named = request_.fit.empty() ? jointFitInView(analysis_) : &fit();
        if (named == nullptr || !isJoint(*named->fit)) {
            throw Error("There is no joint fit. \"compare\" makes one, and so does \"fit\" with --score.");
        }
        const auto result = std::make_shared<const JointResult>(summariseJoint(*named, *analysis_.curvesOf(*named)));
        if (kind_ == FigureKind::Joint) {
            return jointFigure(result, analysis_.view, placeJoint(*result, analysis_.view.layout, task_));
        }
        const FigurePointer drawn = differenceFigure(*result, edgeOf(*named->fit));
        return drawn ? drawn
                     : throw Error("The joint fit has no sizes for " +
                                   edgeName(named->fit->variables, edgeOf(*named->fit)) + ". Try its reverse.");
    }

    FigurePointer ofQuality() const {
        const NamedFit& named = fit();
        const Fit& fitted = *named.fit;
        const auto variable = std::ranges::find(fitted.variables, request_.variable, &Variable::name);
        if (kind_ == FigureKind::Fitted && request_.variable.empty()) {
            throw UsageError("--kind fitted needs --variable NAME.");
        }
        if (kind_ == FigureKind::Fitted && (variable == fitted.variables.end() || !isCurve(*variable))) {
            throw Error("\"" + request_.variable + "\" is not one of the fit's variables.");
        }
        const FitQuality quality =
            assessFit(fitted, summariseEdges(fitted).probability, *analysis_.curvesOf(named), task_);
        if (kind_ == FigureKind::Quality) {
            return qualityFigure(fitted, quality);
        }
        const FigurePointer drawn = fittedCurvesFigure(
            fitted, quality, static_cast<int>(variable - fitted.variables.begin()),
            request_.subject.empty() ? std::nullopt
                                     : std::optional(findName(namesOf(quality.curves.subjects()), request_.subject)));
        return drawn ? drawn
                     : throw Error("No subject named " + inQuotes(request_.subject) + " has values of that variable.");
    }

    FigurePointer figure() const {
        if (kind_ == FigureKind::Joint || kind_ == FigureKind::Difference) {
            return ofJoint();
        }
        if (kind_ == FigureKind::Validation) {
            const FigurePointer drawn = validationFigure(*fit().fit);
            return drawn ? drawn : throw Error("No arrow has been tested. Use \"validate\", or fit with --hold-out.");
        }
        if (kind_ == FigureKind::Planning) {
            const NamedFit& named = fit();
            return planningFigure(*named.fit,
                                  planFor(*named.fit, summariseEdges(*named.fit).probability,
                                          *analysis_.curvesOf(named), edgeOf(*named.fit), {task_.stop, {}, 0}));
        }
        if (kind_ == FigureKind::Summary) {
            const NamedFit& named = fit();
            return summaryFigure(named, *analysis_.curvesOf(named), analysis_.view,
                                 request_.edge.empty() ? std::nullopt : std::optional(edgeOf(*named.fit)), task_);
        }
        if (kind_ == FigureKind::Quality || kind_ == FigureKind::Fitted) {
            return ofQuality();
        }
        if (kind_ == FigureKind::Hidden) {
            const FigurePointer drawn = hiddenCausesFigure(network(fit()));
            return drawn ? drawn : throw Error("This fit has no hidden cause. --hidden-causes 1 would fit one.");
        }
        if (kind_ == FigureKind::Network || kind_ == FigureKind::Matrix || kind_ == FigureKind::Opinions) {
            const NamedFit& named = fit();
            const auto result = std::make_shared<NetworkResult>(network(named));
            const bool tooFewChains = judgeChains(*named.fit).verdict == Verdict::TooFewChains;
            const auto drawn = networkFigure(result, analysis_.view, task_, tooFewChains);
            warnOf(drawn->drawing().placement.notice);
            if (kind_ == FigureKind::Opinions && result->opinions.empty()) {
                throw Error("This fit has no second opinions. \"resume\" with --second-opinions adds them.");
            }
            return kind_ == FigureKind::Opinions ? opinionsFigure(*drawn) : drawn;
        }
        if (kind_ == FigureKind::Basis && !showsBoth()) {
            const NamedFit& named = fit();
            return basisFigure({namedBasis(named.name, *named.fit, fitColour(analysis_, named))}, named.fit->timeAxis);
        }
        if (kind_ == FigureKind::Traces) {
            return tracesFigure(*fit().fit);
        }
        return kind_ == FigureKind::Effect || kind_ == FigureKind::Lags ? ofEdge() : compared();
    }

    const FigureRequest& request_;
    const Analysis& analysis_;
    const Task& task_;
    FigureKind kind_;
};

} // namespace

void writeFigure(const FigureRequest& request, const Task& task) {
    const std::string extension = outputExtension(request);
    Analysis analysis = readOutput(request.analysis, task);
    if (analysis.part.count > 1) {
        throw Error("\"" + request.analysis + "\" is one part of a divided run. Join the parts with \"merge\" first.");
    }
    analysis.view = viewOf(request, analysis.view);
    if (request.kind == FigureKind::Shareable) {
        const bool folder = QFileInfo(QString::fromStdString(request.analysis)).isDir();
        refuseOverwritingInput({.paths = {folder ? analysisPathIn(request.analysis) : request.analysis}}, request.out);
        writeAnalysis(request.out, shareable(std::move(analysis)), task);
        return;
    }
    const std::string content = Drawer(request, analysis, task).content(extension);
    task.check();
    writeFileAtomically(request.out, content);
}

} // namespace flingbn::cli
