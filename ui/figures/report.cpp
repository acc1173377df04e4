#include "ui/figures/report.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/base/version.h"
#include "core/data/powers.h"
#include "core/data/sample_words.h"
#include "core/data/variable_names.h"
#include "core/model/checked.h"
#include "core/posterior/diagnostics.h"
#include "core/results/citation.h"
#include "core/results/direction_words.h"
#include "core/results/effect_words.h"
#include "core/results/engine_words.h"
#include "core/results/methods.h"
#include "core/results/opinion_words.h"
#include "core/results/paper_tables.h"
#include "core/results/sharing.h"
#include "core/results/validation_words.h"
#include "ui/figures/basis_figures.h"
#include "ui/figures/comparison_figures.h"
#include "ui/figures/fit_figures.h"
#include "ui/figures/hidden_figure.h"
#include "ui/figures/joint_figures.h"
#include "ui/figures/network/network_figure.h"
#include "ui/figures/opinions_figure.h"
#include "ui/figures/report_pages.h"
#include "ui/figures/sample_report.h"
#include "ui/figures/validation_figure.h"

#include <algorithm>
#include <cmath>
#include <filesystem>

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

// The folder that holds all the inputs says nothing to a reader, and may name a person.
void omitIdentities(ReportPages& pages, const DataSet& data, const View& view) {
    if (!view.withIds) {
        pages.filter(Redactor(data));
    }
    std::vector<std::string> paths = data.input.paths;
    paths.insert(paths.end(), data.input.joined.begin(), data.input.joined.end());
    paths.insert(paths.end(), {data.input.positions, data.input.excludeFile, data.input.leadField,
                               data.input.sources == "atlas" ? "" : data.input.sources});
    std::erase(paths, "");
    if (paths.empty()) {
        return;
    }
    const auto holds = [&](const std::filesystem::path& folder) {
        return std::ranges::all_of(paths,
                                   [&](const std::string& path) { return path.starts_with((folder / "").string()); });
    };
    std::filesystem::path folder = std::filesystem::path(paths.front()).parent_path();
    while (folder.has_relative_path() && (!folder.has_filename() || !holds(folder))) {
        folder = folder.parent_path();
    }
    if (folder.has_relative_path()) {
        pages.omit((folder / "").string());
        return;
    }
    for (const std::string& path : paths) {
        if (const auto own = std::filesystem::path(path).parent_path(); own.has_relative_path()) {
            pages.omit((own / "").string());
        }
    }
}

// The methods paragraph has the steps of preparation.
void addData(ReportPages& pages, const DataSet& data, const Fit& fit) {
    pages.heading("Data");
    pages.fact("Source", data.simulated || data.input.paths.empty() ? data.name : fullList(data.input.paths));
    std::vector<std::string> names = shownNames(fit.variables);
    const std::string unit = sharedUnit(fit.variables);
    for (std::size_t i = 0; i < names.size() && unit.empty(); ++i) {
        names[i] = labelWithUnit(names[i], fit.variables[i].unit);
    }
    pages.fact(labelWithUnit(countText(fit.variableCount(), "variable"), unit), listed(names, std::identity()));
    pages.fact(labelWithUnit(fit.timeAxis.name, fit.timeAxis.unit),
               significantText(fit.frame.timeStart, 5) + " to " + significantText(fit.frame.timeEnd, 5));
    for (const std::string& notice : plainTexts(data.notices)) {
        pages.fact("Note on reading", withShownNames(notice, fit.variables));
    }
    addSample(pages, data);
}

void addBasisSettings(ReportPages& pages, const Fit& fit) {
    const FitSettings& settings = fit.settings;
    const Priors& priors = settings.priors;
    const auto origin = [](bool given) { return given ? "" : ", chosen from the data"; };
    const auto pair = [](double a, double b) { return "(" + numberText(a) + ", " + numberText(b) + ")"; };
    const bool paper = priors.set == PriorSet::Paper;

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
}

void addSettings(ReportPages& pages, const Fit& fit, const std::string& of) {
    const FitSettings& settings = fit.settings;
    pages.heading("Settings" + of);
    pages.fact("Engine", engineSentence(fit));
    if (fit.trials() != nullptr) {
        pages.fact("Lags", lagsText(fit));
    } else if (fit.dynamics) {
        pages.fact("Lags", lagsText(fit) + (settings.lags ? "" : ", chosen from the data"));
        pages.fact("Subjects' own shapes", fullList(fit.dynamics->shapes));
    } else {
        addBasisSettings(pages, fit);
    }
    const auto shown = [&](const std::string& name) { return withShownNames(name, fit.variables); };
    const auto arrow = [&](const NamedEdge& edge) { return shown(edge.from) + " → " + shown(edge.to); };
    pages.fact("Required edges", listed(settings.knowledge.required, arrow));
    pages.fact("Forbidden edges", listed(settings.knowledge.forbidden, arrow));
    pages.fact("Tiers", listed(settings.knowledge.tiers, [&](auto& tier) { return listed(tier, shown); }, " | "));
    pages.fact("Chains", std::to_string(fit.chains.size()) + " of " + countText(settings.iterations, "iteration") +
                             ", " + std::to_string(settings.warmup()) + " of them warm-up" +
                             (fit.termination == Termination::Stopped ? "; stopped early, so the fit is partial" : ""));
    pages.fact("Seed", std::to_string(settings.seed));
}

void addDiagnostics(ReportPages& pages, const Fit& fit, const View& view, const std::string& of,
                    const std::vector<FitNotice>& said = {}) {
    const Diagnostics diagnostics = diagnose(fit);
    pages.heading("Diagnostics" + of);
    pages.paragraph(diagnostics.headline + " " + diagnostics.explanation);
    const auto warn = [&](const std::string& text) {
        pages.paragraph("Warning: " + withShownNames(text, fit.variables));
    };
    for (const FitNotice& notice : fit.warnings) {
        // The methods paragraph has the transforms already.
        if (notice.kind != FitNotice::Kind::Transforms && (view.withIds || notice.kind != FitNotice::Kind::Subjects) &&
            std::ranges::count(said, notice) == 0) {
            warn(notice.message.plain());
        }
    }
    std::ranges::for_each(diagnostics.warnings, warn);
    NumberTable table{.columns = {"Quantity", "R-hat", "Effective size, bulk", "Effective size, tail"}};
    const auto whole = [](std::optional<double> size) { return size ? fixedText(*size, 0) : "–"; };
    for (const QuantityDiagnostics& quantity : diagnostics.quantities) {
        table.rows.push_back({quantity.label, quantity.convergence.rHat.value_or(std::nan("")),
                              whole(quantity.convergence.bulkSize), whole(quantity.convergence.tailSize)});
    }
    pages.table(table);
    pages.figure(tracesFigure(fit), "The monitored quantities of every chain" + of + ".");
}

void addTable(ReportPages& pages, const std::string& title, const PaperTable& table, bool withNote = true) {
    if (!table.table.rows.empty()) {
        pages.table(table.table, title);
        pages.paragraph(withNote ? table.note : "");
    }
}

void addFindings(ReportPages& pages, const Fit& fit, const NetworkResult& result, const ShownGraph& graph) {
    constexpr std::size_t mostInWords = 4;
    if (result.checking == Checking::ModelAlone) {
        pages.paragraph("These are the model's own directions. The checks of direction were left aside.");
        return;
    }
    const DirectionVerdict verdict = judgeDirections(fit);
    pages.paragraph(withShownNames(verdict.headline + " " + verdict.explanation, fit.variables));
    std::vector<Edge> confirmed = graph.whole.arrows;
    std::erase_if(confirmed, [&](Edge edge) {
        return !result.confirms(edge) || result.assumes(edge) || result.edges.probability(edge.from, edge.to) < 0.9;
    });
    std::ranges::stable_sort(
        confirmed, {}, [&](Edge edge) { return result.slopes.of(edge) ? -result.slopes.of(edge)->explained : 0; });
    confirmed.resize(std::min(confirmed.size(), mostInWords));
    const std::vector<std::string> names = shownNames(fit.variables);
    for (const Edge edge : confirmed) {
        pages.paragraph(
            directionReason(result, names, fit.timeAxis, edge) + " " +
            (result.slopes.of(edge) ? effectSentence(fit.variables, edge, *result.slopes.of(edge), fit.timeAxis) : ""));
    }
}

void addRegions(ReportPages& pages, const NetworkResult& result, const ShownGraph& graph) {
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
}

void addRefits(ReportPages& pages, const NetworkResult& result, const ShownGraph& graph, const std::string& of) {
    NumberTable table{.columns = {"From", "To", "Share of subsets", "Share of other settings"}};
    const std::vector<std::string> names = markedNames(result.variables);
    for (const auto [from, to] : graph.whole.arrows) {
        table.rows.push_back({names[from], names[to],
                              result.stability ? result.stability->edge(from, to) : std::nan(""),
                              result.sensitivity ? result.sensitivity->edge(from, to) : std::nan("")});
    }
    if ((result.stability || result.sensitivity) && !table.rows.empty()) {
        pages.heading("Stability: how many refits find each edge" + of);
        pages.table(table);
    }
}

void addSideResults(ReportPages& pages, const DataSet& data, const Fit& fit, const NetworkFigure& network) {
    if (const FigurePointer loadings = hiddenCausesFigure(network.result())) {
        pages.heading("Hidden common causes");
        pages.paragraph(hiddenCausesText(network.result().hidden, shownNames(fit.variables)));
        pages.figure(loadings, "How many standard deviations of each variable go directly with one of the hidden "
                               "cause. Its overall sign is arbitrary.");
    }
    if (const FigurePointer opinions = opinionsFigure(network)) {
        pages.heading("Second opinions");
        pages.paragraph("Three other methods were run on the same curves.");
        pages.figure(opinions, "The networks that other methods find in the same curves. They allow for no hidden "
                               "cause and take no prior knowledge.");
        for (const SecondOpinion& opinion : fit.opinions) {
            if (!opinion.applies()) {
                pages.paragraph(opinionText(opinion, fit, sampleNoun(*data.curves)));
            }
        }
    }
}

std::shared_ptr<const NetworkFigure> wholeNetwork(const Fit& fit, NetworkResult result, View view, const Task& task) {
    view.neighbourhood = Neighbourhood::Everything;
    return networkFigure(std::make_shared<NetworkResult>(std::move(result)), view, task,
                         judgeChains(fit).verdict == Verdict::TooFewChains);
}

void addThreeNetworks(ReportPages& pages, const Analysis& analysis, const NamedFit& named, const Task& task) {
    pages.heading("The three networks");
    View view = analysis.view;
    for (const NetworkKind kind : {NetworkKind::Delayed, NetworkKind::SameTime, NetworkKind::Between}) {
        view.network = kind;
        const auto network =
            wholeNetwork(*named.fit, summariseNetwork(named, *analysis.curvesOf(named), view), view, task);
        if (network->drawing().edges.empty() && network->graph().arrows.empty()) {
            pages.paragraph(networkTitle({.kind = kind}) + ": none reaches the threshold.");
        } else {
            pages.figure(network);
        }
    }
}

void addJoint(ReportPages& pages, const Analysis& analysis, const NamedFit& named, const Task& task) {
    const auto result = std::make_shared<const JointResult>(summariseJoint(named, *analysis.curvesOf(named)));
    const ShownDifferences shown = showDifferences(*result, analysis.view);
    pages.heading("What differs");
    pages.paragraph(resultsSentence(*result, shown));
    pages.figure(jointFigure(result, analysis.view, placeJoint(*result, analysis.view.layout, task)));
    addTable(pages, "The effects that differ.", differingTable(*result, shown));
    pages.paragraph(contrastSentences(*named.fit));
}

/// The sentences of `text` that `earlier` does not have.
std::string newSentences(const std::string& text, const std::string& earlier) {
    std::string kept;
    for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
        end = std::min(text.find(". ", start), text.size() - 1) + 1;
        const std::string sentence = text.substr(start, end - start);
        kept += earlier.find(sentence) == std::string::npos ? sentence + " " : "";
    }
    return kept;
}

void addClosing(ReportPages& pages, const Fit& fit, const std::string& command) {
    const bool scalp = std::ranges::any_of(fit.variables, [](const Variable& one) { return one.position.has_value(); });
    pages.heading("Assumptions");
    pages.paragraph(std::string("No arrow can rule out a common cause that was not measured. ") +
                    (fit.dynamics ? "Time order shows which variable moves first, and a quick response to a shared "
                                    "cause also does. The effects are taken to be linear, and the same at all times. "
                                  : "The model finds only those that drive many variables. Shape and structure assume "
                                    "linear effects, independent disturbances and no feedback. ") +
                    "A link is usually better known than its direction." +
                    std::string(scalp ? " On the scalp, volume conduction links neighbouring electrodes." : ""));
    if (!fit.pooled) {
        pages.heading("Repeating this analysis");
        pages.paragraph("With FLiNG-BN " + version() + ", in the folder that holds the data:");
        pages.paragraph(command);
    }
    pages.heading("Reference");
    pages.paragraph(citation());
}

} // namespace

std::string reportPdf(const Analysis& analysis, const NamedFit& named, const std::string& command, const Task& task) {
    ReportPages pages("FLiNG-BN report: " + named.name);
    const Fit& fit = *named.fit;
    const DataSet& data = *analysis.dataSet(named.dataSet);
    const Reading reading = readingOf(analysis.view);
    const auto network =
        wholeNetwork(fit, summariseNetwork(named, *analysis.curvesOf(named), reading), analysis.view, task);
    omitIdentities(pages, data, analysis.view);
    pages.heading("Findings");
    addFindings(pages, fit, network->result(), network->graph());
    pages.figure(network);
    addTable(pages, "The links, with the size of each effect.", findingsTable(network->result(), network->graph()));
    if (fit.validation) {
        pages.heading("The test on new subjects");
        if (const FigurePointer tested = validationFigure(fit)) {
            pages.figure(tested);
        } else {
            pages.paragraph(validationSentence(fit));
        }
    }
    if (isJoint(fit)) {
        addJoint(pages, analysis, named, task);
    }
    if (network->result().inTime) {
        addThreeNetworks(pages, analysis, named, task);
    }
    addRefits(pages, network->result(), network->graph(), "");
    addRegions(pages, network->result(), network->graph());
    addSideResults(pages, data, fit, *network);
    task.check();
    if (fit.trials() == nullptr) {
        pages.figure(basisFigure({namedBasis(named.name, fit, fitColour(analysis, named))}, fit.timeAxis));
    }
    pages.heading("Methods");
    pages.paragraph(withShownNames(methodsParagraph(data, named, network->graph(), reading), fit.variables));
    addDiagnostics(pages, fit, analysis.view, "");
    addData(pages, data, fit);
    addSettings(pages, fit, "");
    addClosing(pages, fit, command);
    if (analysis.view.withIds) {
        addSubjects(pages, data);
    }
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
    const ShownComparison shown = showComparison(*result, analysis.view);
    omitIdentities(pages, *analysis.dataSet(a.dataSet), analysis.view);
    omitIdentities(pages, *analysis.dataSet(b.dataSet), analysis.view);
    const PaperTable differing = differingTable(*result, shown);
    if (const NamedFit* const joint = jointFitOf(analysis, compared); joint != nullptr && isJoint(*joint->fit)) {
        addJoint(pages, analysis, *joint, task);
    }
    pages.heading("Findings");
    pages.paragraph((result->test ? "The permutation test of the networks' overall difference gave " +
                                        pValueText(result->test->pValue) + ". "
                                  : "") +
                    "One network alone has " +
                    countText(std::ssize(shown.edges.onlyA) + std::ssize(shown.edges.onlyB), "edge") +
                    ". Groups also differ by chance, so judge each by " +
                    (result->test ? "its adjusted p-value." : "a test, which has not been run."));
    pages.figure(comparisonFigure(result, analysis.view, placement, ComparisonPanels::All, colours));
    addTable(pages, "The edges that one network has and the other lacks.", differing);
    if (result->test) {
        pages.figure(differenceTestFigure(*result->test), "The permutation test of the networks' overall difference.");
    }

    // Each fit is reported under the threshold that the comparison used.
    View view = analysis.view;
    view.threshold = shown.threshold;
    view.measure = shown.measure;
    view.falseRate.reset();
    std::string methods;
    for (const NamedFit* named : {&a, &b}) {
        const DataSet& data = *analysis.dataSet(named->dataSet);
        const auto network = wholeNetwork(*named->fit, named == &a ? result->a : result->b, view, task);
        pages.heading("The network of " + named->name);
        addFindings(pages, *named->fit, network->result(), network->graph());
        addTable(pages, "The links, with the size of each effect.", findingsTable(network->result(), network->graph()),
                 named == &a);
        addRefits(pages, network->result(), network->graph(), " (" + named->name + ")");
        addRegions(pages, network->result(), network->graph());
        addSideResults(pages, data, *named->fit, *network);
        const std::string own = methodsParagraph(data, *named, network->graph(), readingOf(view));
        methods +=
            (named == &a ? "" : "The same held for " + b.name + ", except as follows. ") + newSentences(own, methods);
    }
    pages.figure(comparedBasesFigure(*a.fit, *b.fit, *result, colours));
    pages.heading("Methods");
    pages.paragraph(withShownNames(methods, a.fit->variables));
    pages.paragraph(methodsParagraph(compared, *result));
    addDiagnostics(pages, *a.fit, analysis.view, " (" + a.name + ")");
    addDiagnostics(pages, *b.fit, analysis.view, " (" + b.name + ")", a.fit->warnings);
    addData(pages, *analysis.dataSet(a.dataSet), *a.fit);
    if (a.dataSet != b.dataSet) {
        addData(pages, *analysis.dataSet(b.dataSet), *b.fit);
    }
    const bool alike = a.fit->settings == b.fit->settings && a.fit->chains.size() == b.fit->chains.size() &&
                       resolved(a.fit->settings, a.fit->frame) == resolved(b.fit->settings, b.fit->frame);
    addSettings(pages, *a.fit, alike ? "" : " (" + a.name + ")");
    if (!alike) {
        addSettings(pages, *b.fit, " (" + b.name + ")");
    }
    addClosing(pages, *a.fit, command);
    if (analysis.view.withIds) {
        addSubjects(pages, *analysis.dataSet(a.dataSet));
    }
    return pages.finish();
}

} // namespace flingbn
