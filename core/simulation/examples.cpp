#include "core/simulation/examples.h"

#include "core/base/text.h"
#include "core/data/electrodes.h"
#include "core/data/roles.h"
#include "core/numeric/dense.h"
#include "core/simulation/scalp.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

using Names = std::vector<std::string>;

constexpr auto titles = std::to_array<std::string_view>(
    {"Simulated EEG", "Simulated clinic visits", "Simulated trial", "Simulated resting EEG"});

struct NamedEffect {
    std::string from;
    std::string to;
    int lag = 1;
    double strength = 0;
};

/// The effects must lead from earlier names to later ones.
TrueModel modelWith(const Names& names, const std::vector<std::array<double, 2>>& memory,
                    const std::vector<NamedEffect>& effects) {
    TrueModel model{.order = std::vector<int>(names.size())};
    std::iota(model.order.begin(), model.order.end(), 0);
    model.dynamics = Dynamics{model.order, memory};
    for (const NamedEffect& effect : effects) {
        model.edges.push_back({findName(names, effect.from), findName(names, effect.to)});
        model.dynamics->effects.push_back({model.edges.back(), effect.lag, effect.strength});
    }
    return model;
}

std::vector<Subject> subjectsIn(const Names& groups, int each) {
    std::vector<Subject> subjects;
    for (const std::string& group : groups) {
        for (int i = 0; i < each; ++i) {
            subjects.push_back({"S" + std::to_string(subjects.size() + 1), group});
        }
    }
    return subjects;
}

/// What an electrode records: the source beneath it, a share of those nearby, and noise.
Vector recorded(const std::vector<Matrix>& sources, const std::vector<Variable>& electrodes, int subject, int electrode,
                Random& random) {
    constexpr double reach = 0.38;
    constexpr double microvolts = 4;
    Vector values(sources.front().columns());
    std::ranges::generate(values, [&] { return 0.1 * microvolts * random.normal(); });
    const Position& own = *electrodes[electrode].position;
    for (std::size_t source = 0; source < sources.size(); ++source) {
        const Position& other = *electrodes[source].position;
        const double distance = std::hypot(own.x - other.x, own.y - other.y, own.z - other.z) / reach;
        addScaled(values, microvolts * std::exp(-0.5 * distance * distance), sources[source].row(subject));
    }
    return values;
}

// One second at 64 Hz of rhythmic sources, some of which drive distant ones 31 or 47 ms later.
Simulation eeg() {
    constexpr int each = 80;
    constexpr int rate = 64;
    const Names names = {"O1", "O2", "Pz", "P3", "P4", "P7", "P8", "Cz",  "C3", "C4",
                         "T7", "T8", "Fz", "F3", "F4", "F7", "F8", "Fp1", "Fp2"};
    const std::vector<std::optional<Position>> positions = standardPositions(names);
    Random random(1);
    std::vector<Variable> variables;
    std::vector<std::array<double, 2>> memory;
    for (const std::string& name : names) {
        variables.push_back({.name = name, .position = positions[variables.size()], .kind = VariableKind::Scalp});
        memory.push_back(rhythm(std::lerp(8.0, 11.0, random.uniform()) / rate, 0.85));
    }
    const std::vector<NamedEffect> both = {{"O1", "T7", 2, 0.6}, {"O2", "T8", 2, 0.6}, {"Pz", "Fz", 3, 0.6}};
    std::array<TrueModel, 2> models;
    CurveSet curves(subjectsIn({"controls", "patients"}, each), variables, {"Time", "s"});
    Vector times(rate);
    std::ranges::generate(times, [step = 0.0]() mutable { return step++ / rate; });
    for (const int group : {0, 1}) {
        std::vector<NamedEffect> effects = both;
        effects.push_back(group == 0 ? NamedEffect{"P3", "F3", 3, 0.6} : NamedEffect{"P4", "F4", 3, 0.6});
        models[group] = modelWith(names, memory, effects);
        const std::vector<Matrix> sources = runDynamics(*models[group].dynamics, each, rate, random);
        for (int i = 0; i < each; ++i) {
            for (int j = 0; j < curves.variableCount(); ++j) {
                curves.setCurve(group * each + i, j, times, recorded(sources, variables, i, j, random));
            }
        }
    }
    return {models[0], std::move(curves)};
}

// Two years in steps of a month, seen at 10 visits on each patient's own dates. Creatinine is skewed.
Simulation clinic() {
    constexpr int patients = 300;
    constexpr int months = 25;
    constexpr int visits = 10;
    const Names names = {"Activity", "Weight", "Glucose", "Pressure", "Cholesterol", "Creatinine"};
    const std::vector<std::pair<double, double>> levelAndSpread = {{60, 8},  {80, 6},  {6, 0.5},
                                                                   {130, 9}, {5, 0.5}, {4.4, 0.55}};
    const TrueModel model = modelWith(names, {{0.8, 0}, {0.9, 0}, {0.75, 0}, {0.75, 0}, {0.8, 0}, {0.85, 0}},
                                      {{"Activity", "Weight", 2, -0.6},
                                       {"Weight", "Glucose", 2, 0.6},
                                       {"Weight", "Pressure", 1, 0.5},
                                       {"Weight", "Cholesterol", 2, 0.5},
                                       {"Glucose", "Creatinine", 3, 0.5},
                                       {"Pressure", "Creatinine", 2, 0.5}});
    std::vector<Variable> variables(names.size());
    std::ranges::transform(names, variables.begin(), [](const std::string& name) { return Variable{name}; });
    CurveSet curves(subjectsIn({""}, patients), variables, {"Time", "months"});
    Random random(1);
    const std::vector<Matrix> states = runDynamics(*model.dynamics, patients, months, random);
    for (int i = 0; i < patients; ++i) {
        std::vector<int> seen = random.permutation(months);
        seen.resize(visits);
        std::ranges::sort(seen);
        for (int j = 0; j < curves.variableCount(); ++j) {
            Vector values;
            for (const int month : seen) {
                const auto [level, spread] = levelAndSpread[j];
                const double value = level + spread * (states[j](i, month) + 0.15 * random.normal());
                values.push_back(names[j] == "Creatinine" ? std::exp(value) : value);
            }
            curves.setCurve(i, j, Vector(seen.begin(), seen.end()), std::move(values));
        }
    }
    return {model, std::move(curves)};
}

// Two years, with a visit every other month until the kidneys fail. The treatment lowers the pressure.
Simulation trial() {
    constexpr int patients = 400;
    constexpr int months = 24;
    enum Node { Weight, Glucose, Pressure, Creatinine, Treated, Failure };
    const std::array<std::pair<double, double>, 4> levelAndSpread = {{{80, 3}, {6, 0.5}, {135, 8}, {110, 10}}};
    const std::vector<Variable> variables = {{"Weight", "kg"},
                                             {"Glucose", "mmol/L"},
                                             {"Pressure", "mmHg"},
                                             {"Creatinine", "µmol/L"},
                                             {.name = "Treated", .kind = VariableKind::Fixed, .levels = {"0", "1"}},
                                             {.name = "Failure", .kind = VariableKind::Event}};
    CurveSet curves(subjectsIn({""}, patients), variables, {"Time", "months"});
    Random random(1);
    for (int i = 0; i < patients; ++i) {
        const double treated = i % 2;
        std::array<double, 4> state = {};
        std::array<double, 4> levels = {};
        std::ranges::generate(levels, [&] { return 0.7 * random.normal(); });
        Vector times;
        std::array<Vector, 4> values;
        std::pair<double, double> end = {months, 0};
        for (int month = -months; month < end.first; ++month) {
            const std::array<double, 4> pushes = {0, 0.25 * state[Weight],
                                                  0.2 * state[Weight] - (month > 0 ? 0.25 * treated : 0),
                                                  0.15 * state[Glucose] + 0.2 * state[Pressure]};
            const bool seen = month >= 0 && month % 2 == 0;
            times.insert(times.end(), seen ? 1 : 0, month);
            for (int j = 0; j < Treated; ++j) {
                state[j] = 0.75 * state[j] + pushes[j] + 0.55 * random.normal();
                const auto [level, spread] = levelAndSpread[j];
                values[j].insert(values[j].end(), seen ? 1 : 0,
                                 level + spread * (levels[j] + state[j] + 0.2 * random.normal()));
            }
            if (month >= 0 && random.uniform() < 0.012 * std::exp(0.6 * (levels[Creatinine] + state[Creatinine]))) {
                end = {month + 0.5, 1};
            }
        }
        for (int j = 0; j < Treated; ++j) {
            curves.setCurve(i, j, times, std::move(values[j]));
        }
        curves.setCurve(i, Treated, Vector{0}, {treated});
        curves.setCurve(i, Failure, Vector{end.first}, {end.second});
    }
    return {{.edges = {{Weight, Glucose},
                       {Weight, Pressure},
                       {Glucose, Creatinine},
                       {Pressure, Creatinine},
                       {Creatinine, Failure},
                       {Treated, Pressure}}},
            std::move(curves)};
}

// Each person rests for ten pieces of 2 s. Three lobes each drive a distant one.
Simulation regions() {
    constexpr int people = 32;
    constexpr int pieces = 10;
    constexpr int samples = 2 * simulatedEegRate;
    const std::vector<Edge> edges = {{0, 6}, {1, 5}, {2, 9}};
    std::vector<Subject> subjects;
    for (const Subject& person : subjectsIn({""}, people)) {
        for (int piece = 1; piece <= pieces; ++piece) {
            subjects.push_back({.name = person.name + " " + std::to_string(piece), .person = person.name});
        }
    }
    CurveSet curves(subjects, simulatedElectrodes(), {"Time", "s"});
    Vector times(samples);
    std::ranges::generate(times, [step = 0.0]() mutable { return step++ / simulatedEegRate; });
    Random random(1);
    for (int i = 0; i < people; ++i) {
        const Matrix channels = simulateScalp(edges, 0.2 + 0.6 * random.uniform(), pieces * samples, random);
        for (int cell = 0; cell < pieces * channels.rows(); ++cell) {
            const double* const first = &channels(cell / pieces, cell % pieces * samples);
            curves.setCurve(i * pieces + cell % pieces, cell / pieces, times, {first, first + samples});
        }
    }
    return {{.edges = edges}, std::move(curves)};
}

} // namespace

Simulation simulateExample(Example example) {
    return std::array{eeg, clinic, trial, regions}[static_cast<int>(example)]();
}

CurveSet asColumns(const CurveSet& curves) {
    std::vector<Variable> variables = curves.variables();
    const bool event = variables.back().kind == VariableKind::Event;
    variables.insert(variables.end(), event ? 1 : 0, {"Followed"});
    CurveSet table(curves.subjects(), variables, curves.timeAxis());
    for (int i = 0; i < curves.subjectCount(); ++i) {
        const std::span<const double> visits = curves.times(i, 0);
        for (int j = 0; j < table.variableCount(); ++j) {
            if (j == curves.variableCount()) {
                table.setCurve(i, j, visits, Vector(visits.size(), curves.times(i, j - 1)[0]));
            } else if (const std::span<const double> values = curves.values(i, j); isCurve(variables[j])) {
                table.setCurve(i, j, curves.times(i, j), {values.begin(), values.end()});
            } else {
                table.setCurve(i, j, visits, Vector(visits.size(), values[0]));
            }
        }
    }
    return table;
}

DataSet exampleData(Example example) {
    return {.name = std::string(titles[static_cast<int>(example)]),
            .curves = std::make_shared<const CurveSet>(simulateExample(example).curves),
            .steps = {"The curves were simulated from a known network, and describe no real person."},
            .simulated = true};
}

std::optional<Example> exampleOf(const DataSet& data) {
    if (!data.simulated) {
        return std::nullopt;
    }
    const auto found = std::ranges::find(titles, data.name) - titles.begin();
    return found < std::ssize(titles) ? static_cast<Example>(found) : Example::Clinic;
}

} // namespace flingbn
