#include "core/simulation/simulation.h"

#include "core/model/range_check.h"
#include "core/model/splines.h"
#include "core/numeric/random.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

constexpr int sharedTimes = 200;
constexpr double laplaceScale = 0.5;
enum Stream { ModelStream, CurveStream, PilotStream };

void validate(const SimulationDesign& design) {
    requireWithin("The number of subjects", design.subjects, 1, 1e6);
    requireWithin("The number of variables", design.variables, 1, 2000);
    requireWithin("The number of components", design.components, 1, 20);
    requireWithin("The number of points", design.points, design.uneven ? 1 : design.components + 1,
                  design.uneven ? sharedTimes : 1e5);
    requireWithin("The number of values in all", 1.0 * design.subjects * design.variables * design.points, 1, 5e8);
    requireWithin("The degree", design.degree, 0, design.variables);
    requireWithin("The effect size", design.effectSize, 0, 100);
    requireWithin("The signal-to-noise ratio", design.signalToNoise, 1e-3, 1e6);
}

double meanProduct(std::span<const double> a, std::span<const double> b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) / a.size();
}

Grid<double> drawBasis(int components, const std::vector<double>& times, Random& random) {
    const Splines splines(std::max(components + 1, Splines::order));
    Grid<double> basis(components, static_cast<int>(times.size()));
    std::vector<double> coefficients(splines.count());
    for (int k = 0; k < components; ++k) {
        const std::span<double> function = basis.row(k);
        std::ranges::generate(coefficients, [&] { return random.normal(); });
        std::ranges::transform(times, function.begin(),
                               [&](double time) { return splines.evaluate(std::span(coefficients), time); });
        for (int earlier = 0; earlier < k; ++earlier) {
            const double overlap = meanProduct(function, basis.row(earlier));
            std::ranges::transform(function, basis.row(earlier), function.begin(),
                                   [=](double ours, double theirs) { return ours - overlap * theirs; });
        }
        const double size = std::sqrt(meanProduct(function, function));
        std::ranges::for_each(function, [=](double& value) { value /= size; });
    }
    return basis;
}

/// One variable's scores, subjects x K, given those of its causes.
Grid<double> drawScores(const TrueModel& model, int node, const std::vector<Grid<double>>& scores, int subjects,
                        Random& random) {
    const int components = model.basis.rows();
    Grid<double> own(subjects, components);
    std::ranges::generate(own.values(), [&] { return random.laplace(model.disturbanceScales[node]); });
    for (std::size_t e = 0; e < model.edges.size(); ++e) {
        for (int i = 0; model.edges[e].to == node && i < subjects; ++i) {
            for (int k = 0; k < components; ++k) {
                own(i, k) += components * meanProduct(model.effects[e].row(k), scores[model.edges[e].from].row(i));
            }
        }
    }
    return own;
}

void equaliseVariances(TrueModel& model, std::uint64_t seed) {
    constexpr int pilotSubjects = 2000;
    Random random(seed, PilotStream);
    std::vector<Grid<double>> scores(model.order.size());
    for (const int node : model.order) {
        scores[node] = drawScores(model, node, scores, pilotSubjects, random);
        const double size = std::sqrt(meanProduct(scores[node].values(), scores[node].values()));
        const auto shrink = [=](double& value) { value /= size; };
        std::ranges::for_each(scores[node].values(), shrink);
        shrink(model.disturbanceScales[node]);
        for (std::size_t e = 0; e < model.edges.size(); ++e) {
            if (model.edges[e].to == node) {
                std::ranges::for_each(model.effects[e].values(), shrink);
            }
        }
    }
}

/// Names that sort in their numerical order.
std::string numbered(const std::string& prefix, int index, int count) {
    const std::string digits = std::to_string(index + 1);
    return prefix + std::string(std::to_string(count).size() - digits.size(), '0') + digits;
}

void observe(CurveSet& curves, int node, const Grid<double>& scores, const TrueModel& model,
             const SimulationDesign& design, Random& random) {
    std::vector<int> seen(model.times.size());
    std::iota(seen.begin(), seen.end(), 0);
    double absoluteSum = 0;
    for (int i = 0; i < design.subjects; ++i) {
        if (design.uneven) {
            seen = random.permutation(model.basis.columns());
            seen.resize(design.points);
            std::ranges::sort(seen);
        }
        std::vector<double> times;
        std::vector<double> values;
        for (const int point : seen) {
            double value = 0;
            for (int k = 0; k < scores.columns(); ++k) {
                value += scores(i, k) * model.basis(k, point);
            }
            times.push_back(model.times[point]);
            values.push_back(value);
            absoluteSum += std::abs(value);
        }
        curves.setCurve(i, node, times, std::move(values));
    }
    const double noise = absoluteSum / design.subjects / seen.size() / design.signalToNoise;
    for (int i = 0; i < design.subjects; ++i) {
        for (double& value : curves.values(i, node)) {
            value += noise * random.normal();
        }
    }
}

} // namespace

TrueModel drawModel(const SimulationDesign& design) {
    validate(design);
    Random random(design.seed, ModelStream);
    TrueModel model;
    for (int i = 0; i < (design.uneven ? sharedTimes : design.points); ++i) {
        model.times.push_back(design.uneven ? random.uniform() : i / (design.points - 1.0));
    }
    std::ranges::sort(model.times);
    model.basis = drawBasis(design.components, model.times, random);
    model.order = random.permutation(design.variables);
    model.disturbanceScales.assign(design.variables, laplaceScale);
    for (int later = 1; later < design.variables; ++later) {
        for (int earlier = 0; earlier < later; ++earlier) {
            if (random.uniform() < design.degree / design.variables) {
                model.edges.push_back({model.order[earlier], model.order[later]});
                std::ranges::generate(model.effects.emplace_back(design.components, design.components).values(),
                                      [&] { return design.effectSize * random.normal(); });
            }
        }
    }
    if (design.equalVariances) {
        equaliseVariances(model, design.seed);
    }
    return model;
}

CurveSet drawCurves(const TrueModel& model, const SimulationDesign& design) {
    const int variableCount = static_cast<int>(model.order.size());
    std::vector<Subject> subjects(design.subjects);
    for (int i = 0; i < design.subjects; ++i) {
        subjects[i].name = numbered("s", i, design.subjects);
    }
    std::vector<Variable> variables(variableCount);
    for (int j = 0; j < variableCount; ++j) {
        variables[j].name = numbered("v", j, variableCount);
    }
    CurveSet curves(std::move(subjects), std::move(variables));
    Random random(design.seed, CurveStream);
    std::vector<Grid<double>> scores(variableCount);
    for (const int node : model.order) {
        scores[node] = drawScores(model, node, scores, design.subjects, random);
        observe(curves, node, scores[node], model, design, random);
    }
    return curves;
}

Simulation simulate(const SimulationDesign& design) {
    TrueModel truth = drawModel(design);
    CurveSet curves = drawCurves(truth, design);
    return {std::move(truth), std::move(curves)};
}

} // namespace flingbn
