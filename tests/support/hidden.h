#pragma once

#include "core/numeric/dense.h"
#include "core/simulation/simulation.h"

#include <algorithm>

namespace flingbn::test {

/// Curves of eight variables with the edges v1 -> v2 -> v3 and v5 -> v6. A ninth, which is then dropped, acts on the
/// first seven: with the opposite sign on v7, and not at all if `strength` is 0.
inline Simulation confounded(double strength, int subjects = 150) {
    constexpr int measured = 8;
    const SimulationDesign design{.subjects = subjects,
                                  .variables = measured + 1,
                                  .points = 30,
                                  .components = 3,
                                  .degree = 0,
                                  .world = World::OwnShapes};
    TrueModel model = drawModel(design);
    model.order = {measured, 0, 1, 2, 3, 4, 5, 6, 7};
    const std::vector<Edge> edges = {{0, 1}, {1, 2}, {4, 5}};
    Random random(3);
    for (const Edge edge : edges) {
        model.edges.push_back(edge);
        std::ranges::generate(model.effects.emplace_back(3, 3).values(), [&] { return 0.4 * random.normal(); });
    }
    for (int j = 0; j < measured - 1; ++j) {
        model.edges.push_back({measured, j});
        model.effects.push_back((j == 6 ? -strength : strength) * identity(3));
    }
    const CurveSet all = drawCurves(model, design);
    CurveSet curves(all.subjects(), {all.variables().begin(), all.variables().end() - 1}, all.timeAxis());
    for (int i = 0; i < subjects; ++i) {
        for (int j = 0; j < measured; ++j) {
            curves.setCurve(i, j, all.times(i, j), {all.values(i, j).begin(), all.values(i, j).end()});
        }
    }
    return {{.edges = edges}, curves};
}

} // namespace flingbn::test
