#pragma once

#include "core/base/grid.h"
#include "core/data/curve_set.h"
#include "core/model/fit.h"
#include "core/simulation/dynamics.h"

#include <cstdint>
#include <vector>

namespace flingbn {

/// What the curves obey.
enum class World {
    Paper,     ///< The paper's model.
    OwnShapes, ///< The same, but each variable's disturbances have a covariance of their own.
    Delays,    ///< Dynamics in time, with no basis at all.
};

/// As `simulate --world` takes them.
inline constexpr auto worldNames = std::to_array<std::string_view>({"paper", "own-shapes", "delays"});

/// The defaults are the paper's design on an even grid.
struct SimulationDesign {
    int subjects = 100;
    int variables = 30;
    int points = 125;
    bool uneven = false; ///< Each curve has its own `points` times, drawn from 200 shared ones.
    int components = 5;
    double degree = 2;           ///< Each pair is joined with probability degree / variables.
    double effectSize = 1;       ///< The standard deviation of an effect block's entries.
    double signalToNoise = 5;    ///< Mean absolute value over the noise's standard deviation.
    bool equalVariances = false; ///< Rescale every variable to unit variance, so that size does not betray order.
    World world = World::Paper;
    std::uint64_t seed = 1;
};

/// A known model to draw curves from.
struct TrueModel {
    std::vector<double> times; ///< From 0 to 1.
    Grid<double> basis;        ///< K x times; each function has mean square 1 over the times.
    std::vector<int> order;    ///< Causes come before their effects.
    std::vector<Edge> edges;
    std::vector<Grid<double>> effects;     ///< For each edge, [effect's component, cause's component].
    std::vector<double> disturbanceScales; ///< For each variable, of its Laplace disturbances.
    std::vector<Grid<double>> shapes;      ///< If any, for each variable the K x K matrix that mixes those.
    std::optional<Dynamics> dynamics;      ///< If set, it replaces the basis, effects and disturbances.
};

struct Simulation {
    TrueModel truth;
    CurveSet curves;
};

/// Draws a basis, a graph and effects. Throws an Error for an impossible design.
TrueModel drawModel(const SimulationDesign& design);

/// Draws subjects from a model, which may have been edited, for instance to join neighbouring electrodes.
CurveSet drawCurves(const TrueModel& model, const SimulationDesign& design);

/// drawModel, then drawCurves.
Simulation simulate(const SimulationDesign& design);

} // namespace flingbn
