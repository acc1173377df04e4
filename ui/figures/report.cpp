#include "ui/figures/report.h"

#include "core/data/number_text.h"
#include "core/data/sample_words.h"
#include "core/data/version.h"
#include "core/model/checked.h"
#include "core/model/powers.h"
#include "core/model/spike_notice.h"
#include "core/posterior/diagnostics.h"
#include "core/results/citation.h"
#include "core/results/direction_words.h"
#include "core/results/methods.h"
#include "core/results/opinion_words.h"
#include "ui/figures/basis_figures.h"
#include "ui/figures/comparison_figures.h"
#include "ui/figures/fit_figures.h"
#include "ui/figures/hidden_figure.h"
#include "ui/figures/network/network_figure.h"
#include "ui/figures/opinions_figure.h"
#include "ui/figures/report_pages.h"
#include "ui/figures/variable_names.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

template <typename Items, typename Text>
std::string listed(const Items& items, Text text, const std::string& separator = ", ") {
    std::string list;
    for (const auto& item : items) {
        list += (list.empty() ? "" : separator) + std::invoke(text, item);
    }
    return list;
}

void addData(ReportPages& pages, const DataSet& data, const NamedFit& named) {
    const Fit& fit = *named.fit;
    pages.heading("Data");
    pages.fact("Source",
               data.simulated || data.input.paths.empty() ? data.name : listed(data.input.paths, std::identity()));
    pages.fact(sampleHeading(*data.curves) + "s",
               std::to_string(fit.subjectCount) + (named.group.empty() ? "" : ", group " + named.group));
    pages.fact(countText(fit.variableCount(), "variable"), listed(markedNames(fit.variables), std::identity()));
    pages.fact(labelWithUnit(fit.timeAxis.name, fit.timeAxis.unit),
               significantText(fit.frame.timeStart, 5) + " to " + significantText(fit.frame.timeEnd, 5));
    pages.heading("Preparation");
    std::vector<std::string> steps = data.steps;
    if (!fit.frame.powers.empty()) {
        steps.push_back(powersText(fit.frame.powers));
    }
    if (const std::string spikes = spikeNotice(fit); !spikes.empty()) {
        steps.push_back(spikes);
    }
    pages.paragraph(steps.empty() ? "The curves were used as they were read." : listed(steps, std::identity(), " "));
    for (const std::string& notice : data.notices) {
        pages.paragraph(withShownNames(notice, fit.variables));
    }
}

void addSettings(ReportPages& pages, const Fit& fit) {
    const FitSettings& settings = fit.settings;
    const Priors& priors = settings.priors;
    const auto origin = [](bool given) { return given ? "" : ", chosen from the data"; };
    const auto pair = [](double a, double b) { return "(" + numberText(a) + ", " + numberText(b) + ")"; };
    const bool paper = priors.set == PriorSet::Paper;
    pages.heading("Settings");
    pages.fact("Basis functions (K)", std::to_string(fit.frame.basisFunctions) +
                                          origin(settings.basisFunctions.has_value()) + "; they can hold " +
                                          percentText(fit.frame.varianceKept) + " of the variance");
    pages.fact("Splines (L)", std::to_string(fit.frame.splines) + origin(settings.splines.has_value()));
    pages.fact("Hidden causes", std::to_string(fit.frame.hiddenCauses) + origin(settings.hiddenCauses.has_value()));
    pages.fact("Priors", paper ? "The paper's" : "Unit-free");
    pages.fact("Disturbances", "Modelled as " + lawText(fit));
    if (fit.frame.law == LawKind::Free) {
        pages.fact("Covariances and effects",
                   "Inverse Wishart and matrix normal, with a learned scale that follows a gamma" +
                       pair(priors.scaleShape, priors.scaleRate) + " in one dimension");
    } else {
        pages.fact("Mixture weights", "Dirichlet(" + numberText(priors.mixtureConcentration) + ")");
        pages.fact("Mixture variances",
                   "Inverse gamma" + (paper ? pair(priors.varianceShape, priors.varianceScale)
                                            : "(" + numberText(priors.varianceShape) + ", b), where b follows a gamma" +
                                                  pair(priors.scaleShape, priors.scaleRate)));
        pages.fact("Effect variance", "Inverse gamma" + pair(priors.effectShape, priors.effectScale));
    }
    pages.fact("Noise variance", "Inverse gamma" + pair(priors.noiseShape, priors.noiseScale));
    pages.fact("Edge probability", "Beta" + pair(priors.edgePresent, priors.edgeAbsent) + "; at most " +
                                       countText(priors.maxParents, "direct cause"));
    const auto arrow = [](const NamedEdge& edge) { return edge.from + " → " + edge.to; };
    pages.fact("Required edges", listed(settings.knowledge.required, arrow));
    pages.fact("Forbidden edges", listed(settings.knowledge.forbidden, arrow));
    pages.fact("Tiers",
               listed(settings.knowledge.tiers, [](auto& tier) { return listed(tier, std::identity()); }, " | "));
    pages.fact("Chains", std::to_string(fit.chains.size()) + " of " + countText(settings.iterations, "iteration") +
                             ", " + std::to_string(settings.warmup()) + " of them warm-up" +
                             (fit.termination == Termination::Stopped ? "; stopped early, so the fit is partial" : ""));
    pages.fact("Seed", std::to_string(settings.seed));
}

void addDiagnostics(ReportPages& pages, const Fit& fit, const Diagnostics& diagnostics) {
    pages.heading("Diagnostics");
    pages.paragraph(diagnostics.headline + " " + diagnostics.explanation);
    for (const std::vector<std::string>* warnings : {&fit.warnings, &diagnostics.warnings}) {
        for (const std::string& warning : *warnings) {
            pages.paragraph("Warning: " + withShownNames(warning, fit.variables));
        }
    }
    NumberTable table{.columns = {"Quantity", "R-hat", "Effective size, bulk", "Effective size, tail"}};
    const auto whole = [](std::optional<double> size) { return size ? fixedText(*size, 0) : "–"; };
    for (const QuantityDiagnostics& quantity : diagnostics.quantities) {
        table.rows.push_back({quantity.label, quantity.convergence.rHat.value_or(std::nan("")),
                              whole(quantity.convergence.bulkSize), whole(quantity.convergence.tailSize)});
    }
    pages.table(table);
    pages.figure(*tracesFigure(fit), "The monitored quantities of every chain.");
}

NumberTable edgeRows(const NetworkResult& result, std::vector<Edge> edges, bool tooFewChains) {
    NumberTable table{.columns = {"From", "To", "Probability", "Error", "Reverse", "Link"}};
    for (const EdgeMeasure measure : {EdgeMeasure::Stability, EdgeMeasure::Sensitivity}) {
        if (result.refits(measure) != nullptr) {
            table.columns.emplace_back(measure == EdgeMeasure::Stability ? "Stability" : "Sensitivity");
        }
    }
    if (result.checking == Checking::Done) {
        table.columns.insert(table.columns.end(), {"Model alone", "Evidence"});
    }
    std::ranges::sort(edges, {},
                      [&](Edge edge) { return std::pair(-result.edges.probability(edge.from, edge.to), edge); });
    const std::vector<std::string> names = markedNames(result.variables);
    for (const auto [from, to] : edges) {
        table.rows.push_back({names[from], names[to], result.edges.probability(from, to),
                              tooFewChains ? NumberCell("unknown") : result.edges.error(from, to),
                              result.edges.probability(to, from), result.edges.link(from, to)});
        for (const EdgeMeasure measure : {EdgeMeasure::Stability, EdgeMeasure::Sensitivity}) {
            if (const Stability* const refits = result.refits(measure)) {
                table.rows.back().emplace_back(refits->edge(from, to));
            }
        }
        if (result.checking == Checking::Done) {
            table.rows.back().emplace_back(result.modelProbability(from, to));
            table.rows.back().emplace_back(evidenceWord(result, {from, to}));
        }
    }
    return table;
}

void addDirections(ReportPages& pages, const Fit& fit, const NetworkResult& result, const ShownGraph& graph) {
    if (result.checking == Checking::ModelAlone) {
        pages.paragraph("These are the model's own directions. The checks of direction were left aside.");
        return;
    }
    const DirectionVerdict verdict = judgeDirections(fit);
    pages.paragraph(withShownNames(verdict.headline + " " + verdict.explanation, fit.variables));
    const std::vector<std::string> names = shownNames(fit.variables);
    for (const Edge edge : graph.whole.arrows) {
        if (result.confirms(edge)) {
            pages.paragraph(directionReason(result, names, fit.timeAxis, edge));
        }
    }
}

void addEdges(ReportPages& pages, const NetworkResult& result, const ShownGraph& graph, bool tooFewChains) {
    if (std::ranges::any_of(result.regions, [](ScalpRegion region) { return region != ScalpRegion::Unplaced; })) {
        NumberTable regions = regionTable(result.regions, graph.whole.arrows);
        regions.columns.front() = "From \\ to";
        for (std::vector<NumberCell>& row : regions.rows) {
            std::transform(row.begin() + 1, row.end(), row.begin() + 1,
                           [](const NumberCell& count) { return numberText(std::get<double>(count)); });
        }
        pages.heading("Edges within and between scalp regions");
        pages.table(regions);
    }
    if (!graph.whole.arrows.empty()) {
        pages.heading("Edges");
        pages.paragraph(
            "The error is the Monte Carlo standard error of the probability. Reverse is the probability of the "
            "opposite direction, and Link that of an edge in either direction.");
        pages.table(edgeRows(result, graph.whole.arrows, tooFewChains));
    }
    if (!graph.whole.undirected.empty()) {
        pages.heading("Links of uncertain direction");
        pages.paragraph(
            "These links pass the threshold while neither direction does. Each is listed the likelier way.");
        pages.table(edgeRows(result, graph.whole.undirected, tooFewChains));
    }
}

void addSideResults(ReportPages& pages, const DataSet& data, const Fit& fit, const NetworkFigure& network) {
    if (const FigurePointer loadings = hiddenCausesFigure(network.result())) {
        pages.heading("Hidden common causes");
        pages.paragraph(hiddenCausesText(network.result().hidden, shownNames(fit.variables)));
        pages.figure(*loadings, "How many standard deviations of each variable go directly with one of the hidden "
                                "cause. Its overall sign is arbitrary.");
    }
    if (const FigurePointer opinions = opinionsFigure(network)) {
        pages.heading("Second opinions");
        pages.figure(*opinions, "The networks that other methods find in the same curves. They allow for no hidden "
                                "cause and take no prior knowledge.");
        for (const SecondOpinion& opinion : fit.opinions) {
            if (!opinion.applies()) {
                pages.paragraph(opinionText(opinion, fit, sampleNoun(*data.curves)));
            }
        }
    }
}

void addFit(ReportPages& pages, const Analysis& analysis, const NamedFit& named, View view, const Task& task) {
    const Fit& fit = *named.fit;
    const DataSet& data = *analysis.dataSet(named.dataSet);
    view.neighbourhood = Neighbourhood::Everything;
    const Diagnostics diagnostics = diagnose(fit);
    const bool tooFewChains = diagnostics.verdict == Verdict::TooFewChains;
    const auto network = networkFigure(std::make_shared<NetworkResult>(summariseNetwork(
                                           fit, named.subsets.get(), named.sensitivity.get(), readingOf(view))),
                                       view, task, tooFewChains);
    const ShownGraph& graph = network->graph();
    pages.heading("Methods: " + named.name);
    pages.paragraph(methodsParagraph(data, named, graph, readingOf(view)));
    addData(pages, data, named);
    addSettings(pages, fit);
    pages.heading("Network");
    pages.figure(*network, "The estimated network: " + countText(std::ssize(graph.whole.arrows), "edge") +
                               ", a density of " + percentText(graph.whole.density) +
                               (network->result().cautious()
                                    ? ". A filled head marks a confirmed direction, from cause to effect, and an open "
                                      "head the likelier end of an unconfirmed link."
                                    : ". Only under the model's assumptions does an arrow lead from cause to effect."));
    pages.heading("Evidence for the directions");
    addDirections(pages, fit, network->result(), graph);
    addSideResults(pages, data, fit, *network);
    task.check();
    pages.heading("Basis functions");
    pages.figure(*basisFigure({namedBasis(named.name, fit, fitColour(analysis, named))}, fit.timeAxis),
                 "The learned basis functions. Where no band shows, it is narrower than the line.");
    addDiagnostics(pages, fit, diagnostics);
    addEdges(pages, network->result(), graph, tooFewChains);
}

void addClosing(ReportPages& pages, const std::string& command) {
    pages.heading("Assumptions");
    pages.paragraph("No arrow can rule out a common cause that was not measured: the model finds only those that drive "
                    "many variables. Time order shows which variable moves "
                    "first, and a quick response to a shared cause also does. Shape and structure assume linear "
                    "effects, independent disturbances and no feedback. A link is usually better known than its "
                    "direction. On the scalp, volume conduction links neighbouring electrodes.");
    pages.heading("Repeating this analysis");
    pages.paragraph("With FLiNG-BN " + version() + ":");
    pages.paragraph(command);
    pages.heading("Reference");
    pages.paragraph(citation());
}

} // namespace

std::string reportPdf(const Analysis& analysis, const NamedFit& named, const std::string& command, const Task& task) {
    ReportPages pages("FLiNG-BN report: " + named.name);
    addFit(pages, analysis, named, analysis.view, task);
    addClosing(pages, command);
    return pages.finish();
}

std::string reportPdf(const Analysis& analysis, const Comparison& compared, const std::string& command,
                      const Task& task) {
    const auto result =
        std::make_shared<const ComparisonResult>(summariseComparison(analysis, compared, readingOf(analysis.view)));
    const NamedFit& a = *analysis.fit(compared.fitA);
    const NamedFit& b = *analysis.fit(compared.fitB);
    const Placement placement = placeComparison(*result, analysis.view.layout, task);
    const PairColours colours = pairColours(analysis, a.id, b.id);
    ReportPages pages("FLiNG-BN report: " + result->nameA + " and " + result->nameB);
    pages.heading("Methods: comparison");
    pages.paragraph(methodsParagraph(compared, *result));
    pages.figure(*comparisonFigure(result, analysis.view, placement, ComparisonPanels::Networks), "The two networks.");
    pages.figure(*comparisonFigure(result, analysis.view, placement, ComparisonPanels::Differences, colours),
                 "Their common and differing edges.");
    pages.figure(*comparedBasesFigure(*a.fit, *b.fit, *result, colours), "The basis functions of both fits, aligned.");
    if (result->test) {
        pages.figure(*differenceTestFigure(*result->test), "The permutation test of the networks' overall difference.");
    }
    // Each fit is reported under the threshold that the comparison used.
    const ShownComparison shown = showComparison(*result, analysis.view);
    View view = analysis.view;
    view.threshold = shown.threshold;
    view.measure = shown.measure;
    view.falseRate.reset();
    addFit(pages, analysis, a, view, task);
    addFit(pages, analysis, b, view, task);
    addClosing(pages, command);
    return pages.finish();
}

} // namespace flingbn
