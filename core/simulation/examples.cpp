#include "core/simulation/examples.h"

#include "core/data/electrodes.h"

#include <algorithm>

namespace flingbn {
namespace {

using Names = std::vector<std::string>;

constexpr auto titles = std::to_array<std::string_view>({"Simulated EEG", "Simulated clinic visits"});

/// The design's model with the given edges, which must lead from earlier names to later ones.
TrueModel modelWith(SimulationDesign design, const Names& names, const std::vector<NamedEdge>& edges) {
    // A nearly complete graph supplies more than enough effect blocks.
    design.degree = design.variables - 1;
    TrueModel model = drawModel(design);
    std::ranges::sort(model.order);
    model.edges.clear();
    const auto indexOf = [&](const std::string& name) {
        return static_cast<int>(std::ranges::find(names, name) - names.begin());
    };
    for (const NamedEdge& edge : edges) {
        model.edges.push_back({indexOf(edge.from), indexOf(edge.to)});
    }
    model.effects.resize(edges.size());
    return model;
}

/// Copies curves drawn on times from 0 to 1 into the subjects from `first` on, as level + spread * value.
void place(CurveSet& curves, int first, const CurveSet& drawn, double duration,
           const std::vector<std::pair<double, double>>& levelAndSpread) {
    for (int subject = 0; subject < drawn.subjectCount(); ++subject) {
        for (int variable = 0; variable < drawn.variableCount(); ++variable) {
            const auto [level, spread] = levelAndSpread[variable];
            std::vector<double> times;
            std::vector<double> values;
            for (const double time : drawn.times(subject, variable)) {
                times.push_back(duration * time);
            }
            for (const double value : drawn.values(subject, variable)) {
                values.push_back(level + spread * value);
            }
            curves.setCurve(first + subject, variable, times, std::move(values));
        }
    }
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

Simulation eeg() {
    const Names names = {"O1", "O2", "Pz", "P3", "P4", "P7", "P8", "Cz",  "C3", "C4",
                         "T7", "T8", "Fz", "F3", "F4", "F7", "F8", "Fp1", "Fp2"};
    std::vector<NamedEdge> edges = {{"O1", "O2"}, {"O1", "P3"}, {"O2", "P4"}, {"O1", "P7"},  {"O2", "P8"},
                                    {"Pz", "P3"}, {"Pz", "Cz"}, {"P3", "C3"}, {"P7", "T7"},  {"P8", "T8"},
                                    {"Cz", "C4"}, {"Fz", "F4"}, {"F3", "F7"}, {"F3", "Fp1"}, {"F4", "Fp2"},
                                    {"Cz", "Fz"}, {"C3", "F3"}, {"P4", "C4"}};
    SimulationDesign design{.subjects = 80, .variables = 19, .points = 65, .components = 4, .effectSize = 0.5};
    const TrueModel controls = modelWith(design, names, edges);
    edges.resize(edges.size() - 3);
    edges.insert(edges.end(), {{"T8", "F8"}, {"T7", "F7"}});
    const TrueModel patients = modelWith(design, names, edges);

    const std::vector<std::optional<Position>> positions = standardPositions(names);
    std::vector<Variable> variables;
    variables.reserve(names.size());
    for (const std::string& name : names) {
        variables.push_back({name, "", positions[variables.size()]});
    }
    CurveSet curves(subjectsIn({"controls", "patients"}, design.subjects), variables, {"Time", "s"});
    const std::vector<std::pair<double, double>> microvolts(names.size(), {0, 4});
    place(curves, 0, drawCurves(controls, design), 1, microvolts);
    ++design.seed;
    place(curves, design.subjects, drawCurves(patients, design), 1, microvolts);
    return {controls, std::move(curves)};
}

Simulation clinic() {
    const Names names = {"Activity", "Weight", "Glucose", "Pressure", "Cholesterol", "Creatinine"};
    const std::vector<NamedEdge> edges = {{"Activity", "Weight"},    {"Weight", "Glucose"},
                                          {"Weight", "Pressure"},    {"Weight", "Cholesterol"},
                                          {"Glucose", "Creatinine"}, {"Pressure", "Creatinine"}};
    const SimulationDesign design{.subjects = 300,
                                  .variables = 6,
                                  .points = 10,
                                  .uneven = true,
                                  .components = 3,
                                  .effectSize = 0.7,
                                  .equalVariances = true};
    const TrueModel model = modelWith(design, names, edges);
    std::vector<Variable> variables;
    variables.reserve(names.size());
    for (const std::string& name : names) {
        variables.push_back({name});
    }
    CurveSet curves(subjectsIn({""}, design.subjects), variables, {"Time", "months"});
    place(curves, 0, drawCurves(model, design), 24, {{60, 8}, {80, 6}, {6, 0.5}, {130, 9}, {5, 0.5}, {85, 8}});
    return {model, std::move(curves)};
}

} // namespace

Simulation simulateExample(Example example) {
    return example == Example::Eeg ? eeg() : clinic();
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
    return data.name == titles[0] ? Example::Eeg : Example::Clinic;
}

} // namespace flingbn
