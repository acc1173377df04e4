#include "tests/support/made_results.h"

#include "core/data/electrodes.h"

#include <QStringList>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

namespace flingbn::test {
namespace {

constexpr int kept = 100;
constexpr int splines = 8;

Draw madeDraw(const std::vector<MadeEdge>& edges, int number) {
    Draw draw{.basis = Grid<float>(2, splines), .componentVariance = {2, 1}};
    for (int l = 0; l < splines; ++l) {
        draw.basis(0, l) = 1 + 0.01F * static_cast<float>(number);
        draw.basis(1, l) = static_cast<float>(1.5 * std::cos(std::numbers::pi * l / (splines - 1)));
    }
    for (const MadeEdge& made : edges) {
        if (made.probability > 0.5 && made.edge.from < made.edge.to) {
            draw.edges.push_back(made.edge);
        }
    }
    draw.effects = Grid<float>(static_cast<int>(draw.edges.size()), 4, 0.5F + 0.02F * static_cast<float>(number));
    return draw;
}

} // namespace

Fit madeFit(std::vector<Variable> variables, const std::vector<MadeEdge>& edges) {
    const int count = static_cast<int>(variables.size());
    Fit fit{.settings = {.basisFunctions = 2,
                         .splines = splines,
                         .chains = 4,
                         .iterations = 2 * kept,
                         .warmupShare = 0.5,
                         .checkDirections = false},
            .variables = std::move(variables),
            .subjectCount = 12,
            .frame = {.basisFunctions = 2,
                      .splines = splines,
                      .scales = std::vector<double>(count, 1),
                      .means = Grid<double>(count, splines),
                      .noiseVariance = std::vector<double>(count, 0.1),
                      .varianceKept = 0.9,
                      .timeWeights = std::vector<double>(50, 0.02)},
            .termination = Termination::Completed};
    std::mt19937 random(1);
    const auto jitter = [&random] { return static_cast<float>(random() % 1000) / 1000; };
    for (int number = 0; number < 4; ++number) {
        Chain& chain = fit.chains.emplace_back(Chain{.number = number});
        for (int i = 0; i < 2 * kept; ++i) {
            chain.trace.push_back({-500 + jitter(), static_cast<float>(edges.size()), 1 + jitter(), 0.3F + jitter()});
        }
        // Opposite edges take opposite ends of the chain, as no graph holds both.
        for (const auto& [edge, probability] : edges) {
            const int length = static_cast<int>(std::lround(kept * probability));
            const int first = edge.from < edge.to ? kept : 2 * kept - length;
            chain.spells.push_back({edge, first, first + length});
        }
        chain.draws = {madeDraw(edges, number), madeDraw(edges, -number)};
    }
    return fit;
}

Fit checkedFit() {
    std::vector<Variable> variables = namedVariables({"Rain", "flow", "heat", "C3", "C4"});
    variables[3].position = Position{-0.6, 0, 0.8};
    variables[4].position = Position{0.6, 0, 0.8};
    Fit fit = madeFit(variables, {{{1, 0}, 1}, {{1, 2}, 1}, {{3, 4}, 1}});
    fit.timeAxis = {"day"};
    fit.settings.checkDirections = true;
    const LagProfile profile{1, {0, 0.1F, 0.2F, 0.6F, 0.1F}, std::vector(5, 0.02F)};
    fit.checks = DirectionChecks{.links = {{.edge = {0, 1},
                                            .lean = 1,
                                            .evidence = Evidence::TimeOrder,
                                            .timeOrder = 9,
                                            .delay = 1,
                                            .profile = profile},
                                           {.edge = {1, 2}, .trust = 0.5, .doubt = Doubt::Dependent},
                                           {.edge = {3, 4}, .trust = 0.5, .doubt = Doubt::Conduction}},
                                 .dependent = {2},
                                 .draws = {madeDraw({{{0, 1}, 1}, {{1, 2}, 1}}, 0)}};
    return fit;
}

Analysis madeAnalysis(std::vector<Fit> fits) {
    const std::vector<std::string> groups = {"patients", "controls"};
    std::vector<Subject> subjects(24);
    for (std::size_t i = 0; i < subjects.size(); ++i) {
        subjects[i] = {"s" + std::to_string(i + 1), groups[i / 12]};
    }
    CurveSet curves(subjects, fits.front().variables);
    std::vector<double> times(21);
    std::ranges::generate(times, [step = 0]() mutable { return step++ / 20.0; });
    std::mt19937 random(2);
    const auto uniform = [&random] { return static_cast<double>(random() % 2001) / 1000 - 1; };
    for (int i = 0; i < curves.subjectCount() * curves.variableCount(); ++i) {
        std::vector<double> values(times.size());
        std::ranges::transform(times, values.begin(), [&, level = uniform(), slope = uniform()](double time) {
            return level + slope * std::cos(std::numbers::pi * time) + 0.1 * uniform();
        });
        curves.setCurve(i / curves.variableCount(), i % curves.variableCount(), times, std::move(values));
    }
    Analysis analysis;
    const int data = analysis.add(DataSet{.name = "made.csv",
                                          .input = {.paths = {"made.csv"}},
                                          .curves = std::make_shared<CurveSet>(std::move(curves)),
                                          .steps = {"Curves were band-pass filtered."}});
    for (std::size_t i = 0; i < fits.size(); ++i) {
        analysis.add(NamedFit{
            .name = groups[i], .dataSet = data, .group = groups[i], .fit = std::make_shared<Fit>(std::move(fits[i]))});
    }
    if (fits.size() == 2) {
        analysis.add(Comparison{.fitA = analysis.fits[0].id, .fitB = analysis.fits[1].id});
    }
    analysis.currentFit = analysis.fits.front().id;
    return analysis;
}

std::vector<Variable> namedVariables(const std::vector<std::string>& names) {
    std::vector<Variable> variables(names.size());
    std::ranges::transform(names, variables.begin(), [](const std::string& name) { return Variable{name}; });
    return variables;
}

std::vector<std::string> awkwardNames() {
    return {"a<b>&\"c\"", "=1+1", "Größe", "血糖"};
}

std::vector<Variable> electrodeCap(int count) {
    const QString cap =
        "Fp1 Fpz Fp2 AF7 AF3 AFz AF4 AF8 F7 F5 F3 F1 Fz F2 F4 F6 F8 FT7 FC5 FC3 FC1 FCz FC2 FC4 FC6 FT8 T9 T7 C5 C3 C1 "
        "Cz "
        "C2 C4 C6 T8 T10 TP7 CP5 CP3 CP1 CPz CP2 CP4 CP6 TP8 P7 P5 P3 P1 Pz P2 P4 P6 P8 PO7 PO3 POz PO4 PO8 O1 Oz O2 "
        "Iz "
        "F9 F10 FT9 FT10 TP9 TP10 P9 P10 PO9 PO10 I1 I2 AFp1 AFp2 AFF1h AFF2h AFF5h AFF6h FFC1h FFC2h FFC3h FFC4h "
        "FFC5h "
        "FFC6h FFT7h FFT8h FFT9h FFT10h FCC1h FCC2h FCC3h FCC4h FCC5h FCC6h FTT7h FTT8h FTT9h FTT10h CCP1h CCP2h CCP3h "
        "CCP4h CCP5h CCP6h TTP7h TTP8h CPP1h CPP2h CPP3h CPP4h CPP5h CPP6h TPP7h TPP8h TPP9h TPP10h PPO1h PPO2h PPO5h "
        "PPO6h POO1 POO2 POO9h POO10h OI1h OI2h";
    std::vector<std::string> names;
    for (const QString& name : cap.split(' ').mid(0, count)) {
        names.push_back(name.toStdString());
    }
    std::vector<Variable> variables = namedVariables(names);
    const std::vector<std::optional<Position>> positions = standardPositions(names);
    for (std::size_t i = 0; i < names.size(); ++i) {
        variables[i].position = positions[i];
    }
    return variables;
}

std::vector<MadeEdge> scalpEdges(const std::vector<Variable>& cap, int count) {
    std::mt19937 random(3);
    std::vector<std::pair<double, Edge>> pairs;
    for (int a = 0; a < std::ssize(cap); ++a) {
        for (int b = 0; b < a; ++b) {
            const Position& p = cap[a].position.value();
            const Position& q = cap[b].position.value();
            const double luck = static_cast<double>(1 + random() % 100) / 100;
            pairs.emplace_back(std::sqrt(luck) * std::hypot(p.x - q.x, p.y - q.y, p.z - q.z),
                               random() % 2 == 0 ? Edge{a, b} : Edge{b, a});
        }
    }
    std::ranges::sort(pairs);
    std::vector<MadeEdge> edges(count);
    for (int i = 0; i < count; ++i) {
        edges[i] = {pairs[i].second, static_cast<double>(50 + random() % 51) / 100};
    }
    return edges;
}

} // namespace flingbn::test
