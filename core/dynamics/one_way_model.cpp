#include "core/dynamics/one_way_model.h"

#include "core/dynamics/constants.h"

#include <algorithm>
#include <cmath>

namespace flingbn::dynamics {
namespace {

Vector drawnWith(const Matrix& root, Random& random) {
    Vector normals(root.rows());
    std::ranges::generate(normals, [&] { return random.normal(); });
    return root * normals;
}

} // namespace

OneWayModel::OneWayModel(const CurveSet& centred, const std::vector<Edge>& effects, const Task& task)
    : centred_(centred), lattice_(latticeFor(centred)) {
    if (lattice_.count < 2) {
        throw Error("These variables were measured too seldom to simulate from.");
    }
    const CurveSet placed = onLattice(centred, lattice_);
    const auto finer = static_cast<int>(std::max(1.0, std::round(stepsInAGap * lattice_.step / usualGap(placed))));
    lattice_ = {lattice_.start, lattice_.step / finer, (lattice_.count - 1) * finer + 1};
    const Panel panel = panelOf(placed, lattice_);
    Grid<char> free(panel.variables, panel.variables);
    for (int j = 0; j < panel.variables; ++j) {
        free(j, j) = 1;
    }
    std::ranges::for_each(effects, [&](Edge edge) { free(edge.to, edge.from) = 1; });
    mode_ = findMode(panel, plainParameters(panel), {free, false}, task);
}

std::vector<int> OneWayModel::indicesOf(int subject, int variable, int closer) const {
    const std::span<const double> times = centred_.times(subject, variable);
    std::vector<int> indices;
    for (std::size_t t = 0; t < times.size(); ++t) {
        for (int part = t == 0 ? closer : 1; part <= closer; ++part) {
            indices.push_back(lattice_.indexOf(std::lerp(times[t == 0 ? 0 : t - 1], times[t], 1.0 * part / closer)));
        }
    }
    indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
    return indices;
}

CurveSet OneWayModel::simulate(const StudyDesign& design, Random& random) const {
    const Parameters& parameters = mode_.parameters;
    const Matrix pushRoot = lowerRoot(parameters.innovations);
    std::vector<Variable> variables(centred_.variableCount());
    std::ranges::transform(centred_.variables(), variables.begin(),
                           [](const Variable& one) { return Variable{one.name}; });
    CurveSet curves(std::vector<Subject>(static_cast<std::size_t>(design.subjects) * centred_.subjectCount()),
                    variables, centred_.timeAxis());
    for (int i = 0; i < curves.subjectCount(); ++i) {
        std::vector<std::vector<int>> indices(variables.size());
        int first = lattice_.count;
        for (int j = 0; j < curves.variableCount(); ++j) {
            indices[j] = indicesOf(i % centred_.subjectCount(), j, design.visits);
            first = indices[j].empty() ? first : std::min(first, indices[j].front());
        }
        const Vector levels = drawnWith(lowerRoot(parameters.levels), random);
        std::vector<Vector> states = {drawnWith(lowerRoot(mode_.likelihood.stationary), random)};
        for (int j = 0; j < curves.variableCount(); ++j) {
            Vector times;
            Vector values;
            for (const int index : indices[j]) {
                while (std::ssize(states) <= index - first) {
                    Vector next = drawnWith(pushRoot, random);
                    addScaled(next, 1, parameters.effects * states.back());
                    states.push_back(std::move(next));
                }
                times.push_back(lattice_.time(index));
                values.push_back(levels[j] + states[index - first][j] +
                                 std::sqrt(parameters.noise[j]) * random.normal());
            }
            curves.setCurve(i, j, times, std::move(values));
        }
    }
    return curves;
}

} // namespace flingbn::dynamics
