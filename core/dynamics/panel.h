#pragma once

#include "core/dynamics/design.h"

namespace flingbn::dynamics {

/// Series that are measured alike, and so share the Kalman filter's covariances. A series is a subject's values, or a
/// piece of a long recording.
struct Batch {
    int first = 0;                      ///< The lattice's index of the first step.
    std::vector<std::vector<int>> seen; ///< For each step, the variables measured.
    std::vector<Matrix> values;         ///< For each step, a row for each of those and a column for each series.
    std::vector<int> subjects;          ///< For each series.
    double weight = 1;
    /// For each step, a row for each of the design's columns and a column for each series. Empty without a design.
    std::vector<Matrix> known;
    /// For each step and variable seen, what a coarse reading adds to the noise's variance. Empty if none is coarse.
    std::vector<Vector> coarseness;

    int steps() const { return static_cast<int>(seen.size()); }
    int width() const { return static_cast<int>(subjects.size()); }
};

/// Beside their levels, each series holds its own standard normal amounts of it.
struct Shape {
    Matrix values;       ///< [lattice index, variable]
    bool shared = false; ///< One amount holds for all variables; otherwise each has its own.
};

/// Curves laid out for the Kalman filter.
struct Panel {
    int variables = 0;
    int subjects = 0;
    std::vector<Batch> batches;
    std::vector<Shape> shapes;
    Vector spreads;  ///< What each variable was divided by: its standard deviation within subjects.
    Vector scales;   ///< What each subject's values were divided by after that.
    int columns = 0; ///< Of the design.
    int drives = 0;
};

/// `placed` comes from onLattice(). A subject that fluctuates more than the median one is scaled down to it, and one
/// with far more values is weighted down, so that no subject outweighs the rest. If any variable is coarse,
/// each series is a batch of its own.
Panel panelOf(const CurveSet& placed, const Lattice& lattice, const Design& design = {});

/// The same for some variables and subjects, with the scales given and no weights.
Panel panelOfSome(const CurveSet& placed, const Lattice& lattice, std::span<const int> variables,
                  std::span<const int> subjects, Vector scales);

/// Some of a panel's variables alone, in rising order.
Panel withVariables(const Panel& panel, const std::vector<int>& kept);

/// The steps at which anything is measured, weighted.
double visitCount(const Panel& panel);
/// For each variable, its weighted number of values less one for each series that has any.
Vector valuesBesideLevels(const Panel& panel);
/// n / (n - k) for k parameters, if all variables had as many values as the median one. A fit understates variances by
/// this factor, and Akaike's criterion its parameters' price (Hurvich and Tsai 1989).
double smallSampleFactor(const Panel& panel, int parameters);

} // namespace flingbn::dynamics
