#include "core/simulation/simulation.h"

#include "core/model/range_check.h"
#include "core/model/splines.h"
#include "core/numeric/dense.h"
#include "core/numeric/random.h"

#include <algorithm>
#include <cmath>
#include <functional>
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

/// Delays of a few steps would go unseen among 200 times, so there a visit comes at about every third step.
int timeCount(const SimulationDesign& design) {
    return !design.uneven                  ? design.points
           : design.world == World::Delays ? std::max(3 * design.points, design.components + 1)
                                           : sharedTimes;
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
    if (!model.shapes.empty()) {
        own = own * model.shapes[node];
    }
    for (std::size_t e = 0; e < model.edges.size(); ++e) {
        for (int i = 0; model.edges[e].to == node && i < subjects; ++i) {
            for (int k = 0; k < components; ++k) {
                own(i, k) += components * meanProduct(model.effects[e].row(k), scores[model.edges[e].from].row(i));
            }
        }
    }
    return own;
}

/// Components of falling size along axes of the variable's own.
Matrix drawShape(int components, Random& random) {
    Matrix shape(components, components);
    std::ranges::generate(shape.values(), [&] { return random.normal(); });
    shape = nearestOrthogonal(shape);
    for (int k = 0; k < components; ++k) {
        std::ranges::for_each(shape.row(k), [size = 1.6 * std::pow(0.7, k)](double& value) { value *= size; });
    }
    return shape;
}

// Lags are of 1 to 3 steps, and memories last 3 to 10.
Dynamics drawDynamics(const TrueModel& model, double effectSize, Random& random) {
    Dynamics dynamics{.order = model.order};
    for (std::size_t j = 0; j < model.order.size(); ++j) {
        dynamics.memory.push_back({std::lerp(0.7, 0.9, random.uniform()), 0});
    }
    for (const Edge edge : model.edges) {
        const int lag = 1 + random.below(3);
        const double strength = effectSize * std::lerp(0.3, 0.6, random.uniform());
        dynamics.effects.push_back({edge, lag, random.uniform() < 0.5 ? strength : -strength});
    }
    return dynamics;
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

/// `valueAt` takes a subject and a point.
void observe(CurveSet& curves, int node, const std::function<double(int, int)>& valueAt, const TrueModel& model,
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
            const double value = valueAt(i, point);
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
    for (int i = 0; i < timeCount(design); ++i) {
        const bool scattered = design.uneven && design.world != World::Delays;
        model.times.push_back(scattered ? random.uniform() : i / (timeCount(design) - 1.0));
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
    for (int j = 0; j < design.variables && design.world == World::OwnShapes; ++j) {
        model.shapes.push_back(drawShape(design.components, random));
    }
    if (design.world == World::Delays) {
        model.dynamics = drawDynamics(model, design.effectSize, random);
    } else if (design.equalVariances) {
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
    if (model.dynamics) {
        const std::vector<Matrix> values = runDynamics(*model.dynamics, design.subjects, timeCount(design), random);
        for (const int node : model.order) {
            observe(curves, node, [&](int i, int point) { return values[node](i, point); }, model, design, random);
        }
        return curves;
    }
    const Matrix functions = transposed(model.basis);
    std::vector<Grid<double>> scores(variableCount);
    for (const int node : model.order) {
        scores[node] = drawScores(model, node, scores, design.subjects, random);
        const auto valueAt = [&](int i, int point) {
            return std::inner_product(scores[node].row(i).begin(), scores[node].row(i).end(),
                                      functions.row(point).begin(), 0.0);
        };
        observe(curves, node, valueAt, model, design, random);
    }
    return curves;
}

Simulation simulate(const SimulationDesign& design) {
    TrueModel truth = drawModel(design);
    CurveSet curves = drawCurves(truth, design);
    return {std::move(truth), std::move(curves)};
}

} // namespace flingbn
