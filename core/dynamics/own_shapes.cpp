#include "core/dynamics/own_shapes.h"

#include "core/base/text.h"
#include "core/dynamics/constants.h"
#include "core/dynamics/kalman.h"
#include "core/numeric/subject_mean.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace flingbn::dynamics {
namespace {

constexpr int mostShapedTimes = 100'000;
constexpr int leastSimulatedCopies = 8;
constexpr int shiftOrder = 3;

/// For one variable. Each column has a value for each of the lattice's times.
struct OwnShape {
    std::string name;
    std::vector<Vector> columns;
    /// Columns that are about as smooth, and that nothing gives a reason for. A mere misfit of the autoregression shows
    /// in these as much.
    std::vector<Vector> controls;
    bool shared = false;
};

template <typename Function>
Vector centredColumn(const Lattice& lattice, Function function) {
    Vector column(lattice.count);
    for (int t = 0; t < lattice.count; ++t) {
        column[t] = function(t);
    }
    std::ranges::for_each(column, [mean = meanOverSubjects(column).mean](double& value) { value -= mean; });
    return column;
}

/// The first terms of the mean curve's Taylor series, by differences that are wide enough to pass over its noise.
OwnShape shiftOf(const ModelData& data, int variable, double spread, const Lattice& lattice) {
    OwnShape shift{.name = "shift in time", .shared = true};
    const double reach = std::max(1.0, lattice.count / 20.0) * lattice.step;
    const double span = data.frame.timeEnd - data.frame.timeStart;
    Vector weights = {1 / (data.frame.scales[variable] * spread)};
    for (int order = 1; order <= shiftOrder; ++order) {
        weights.push_back(0);
        std::adjacent_difference(weights.begin(), weights.end(), weights.begin());
        const Vector& column = shift.columns.emplace_back(centredColumn(lattice, [&](int t) {
            double sum = 0;
            for (int k = 0; k <= order; ++k) {
                const double time = lattice.time(t) + (order - 2 * k) * reach;
                sum += weights[k] * data.centres[variable].mean.at((time - data.frame.timeStart) / span);
            }
            return sum;
        }));
        Vector& moved = shift.controls.emplace_back(column);
        std::ranges::rotate(moved, moved.begin() + lattice.count / 3);
    }
    return shift;
}

/// A shape for each harmonic of the week. Plain numbers may be days.
std::vector<OwnShape> rhythmsOf(const TimeAxis& axis, const Lattice& lattice) {
    const std::string word = lowerCase(axis.unit.empty() ? axis.name : axis.unit);
    const bool hours = isOneOf(word, {"h", "hour", "hours"});
    const bool dated = hours || isOneOf(word, {"d", "day", "days", "date"});
    const double week = (hours ? 7 * 24 : dated || axis.unit.empty() ? 7 : 0) / lattice.step;
    const auto wave = [&](double harmonic) {
        const double turn = 2 * std::numbers::pi * harmonic / week;
        return std::vector{centredColumn(lattice, [=](int t) { return std::cos(turn * t); }),
                           centredColumn(lattice, [=](int t) { return std::sin(turn * t); })};
    };
    std::vector<OwnShape> rhythms;
    for (int harmonic = 1; harmonic <= 3 && 2 * harmonic < week && 2 * week <= lattice.count; ++harmonic) {
        OwnShape& rhythm = rhythms.emplace_back(
            OwnShape{dated ? "weekly rhythm" : "rhythm of 7 time units", wave(harmonic), wave(harmonic - 0.3)});
        std::ranges::move(wave(harmonic + 0.3), std::back_inserter(rhythm.controls));
    }
    return rhythms;
}

/// Every variable gets the same list.
std::vector<OwnShape> possibleShapes(const ModelData& data, int variable, double spread, const Lattice& lattice) {
    const auto along = [&](int t) { return 1.0 * t / lattice.count - 0.5; };
    std::vector<OwnShape> shapes = {{"trend",
                                     {centredColumn(lattice, along)},
                                     {centredColumn(lattice, [&](int t) { return along(t) * along(t); })}},
                                    shiftOf(data, variable, spread, lattice)};
    std::ranges::move(rhythmsOf(data.centred.timeAxis(), lattice), std::back_inserter(shapes));
    return shapes;
}

/// The scores of some columns' amounts, [subject or series, column].
struct Held {
    Matrix scores;
    Matrix squares; ///< Of the terms that each sums.

    Held(int rows, std::size_t columns) : scores(rows, static_cast<int>(columns)), squares(scores) {}

    void gather(const std::vector<Vector>& columns, const Batch& batch, const Smoothed& smoothed,
                std::span<const int> rows) {
        for (int t = 0; t < batch.steps(); ++t) {
            for (int c = 0; c < std::ssize(columns) && !smoothed.errors[t].empty(); ++c) {
                for (int i = 0; i < std::ssize(rows); ++i) {
                    const double term = columns[c][batch.first + t] * smoothed.errors[t](0, i);
                    scores(rows[i], c) += term;
                    squares(rows[i], c) += term * term;
                }
            }
        }
    }

    /// The squared scores over the squares of their terms, so that no scale of a subject or of a time matters.
    double share(int row) const {
        const double size = std::accumulate(squares.row(row).begin(), squares.row(row).end(), 0.0);
        return size > 0 ? dot(scores.row(row), scores.row(row)) / size : 0;
    }

    double meanShare() const {
        double sum = 0;
        for (int row = 0; row < scores.rows(); ++row) {
            sum += share(row);
        }
        return sum / scores.rows();
    }

    double meanSquare(int column) const {
        double sum = 0;
        for (int row = 0; row < scores.rows(); ++row) {
            sum += scores(row, column) * scores(row, column);
        }
        return sum / scores.rows();
    }
};

struct ShapeTest {
    Held own;
    Held control;
    /// The ratios of the shape's to the controls', in series from the model: of their shares, and of their variances.
    double shareRatio = 1;
    double varianceRatio = 1;

    double excess(int subject) const { return own.share(subject) - shareRatio * control.share(subject); }

    /// A generous bound on the standard deviation of a column's amounts: the autoregression has taken up much of a
    /// shape that is there, so the moment estimate is too small.
    double spread(int column) const {
        const double information = varianceRatio * control.meanSquare(column);
        const double relative = own.meanShare() / (shareRatio * control.meanShare()) - 1;
        return relative > 0 && information > 0 ? clearZ * std::sqrt(relative / information) : 0;
    }
};

std::vector<ShapeTest> testShapes(const std::vector<OwnShape>& shapes, const Panel& alone, const Task& task) {
    std::vector<ShapeTest> tests;
    std::ranges::transform(shapes, std::back_inserter(tests), [&](const OwnShape& shape) {
        return ShapeTest{{alone.subjects, shape.columns.size()}, {alone.subjects, shape.controls.size()}};
    });
    if (alone.batches.empty()) {
        return tests;
    }
    const Mode mode = fitQuickly(alone, task);
    Matrix usual(static_cast<int>(shapes.size()), 4, 1e-300); // The shares and then the variances of the two kinds.
    Random random(1);
    for (const Batch& batch : alone.batches) {
        task.check();
        const Kalman kalman(mode.parameters, mode.likelihood.stationary, alone, batch);
        std::vector<int> copies(leastSimulatedCopies + 2 * batch.width());
        std::iota(copies.begin(), copies.end(), 0);
        const Smoothed real = kalman.smooth(batch.values);
        const Smoothed simulated = kalman.smooth(kalman.simulate(static_cast<int>(copies.size()), random));
        for (int s = 0; s < std::ssize(shapes); ++s) {
            tests[s].own.gather(shapes[s].columns, batch, real, batch.subjects);
            tests[s].control.gather(shapes[s].controls, batch, real, batch.subjects);
            for (const int kind : {0, 1}) {
                const std::vector<Vector>& columns = kind == 0 ? shapes[s].columns : shapes[s].controls;
                Held held(static_cast<int>(copies.size()), columns.size());
                held.gather(columns, batch, simulated, copies);
                usual(s, kind) += batch.width() * held.meanShare();
                usual(s, 2 + kind) += batch.width() * held.meanSquare(0);
            }
        }
    }
    for (int s = 0; s < std::ssize(shapes); ++s) {
        tests[s].shareRatio = usual(s, 0) / usual(s, 1);
        tests[s].varianceRatio = usual(s, 2) / usual(s, 3);
    }
    return tests;
}

/// One amount for all variables has the sum of their scores.
ShapeTest joined(const std::vector<ShapeTest>& tests) {
    ShapeTest sum = tests.front();
    for (const ShapeTest& test : std::span(tests).subspan(1)) {
        sum.own.scores += test.own.scores;
        sum.own.squares += test.own.squares;
        sum.control.scores += test.control.scores;
        sum.control.squares += test.control.squares;
        sum.shareRatio += test.shareRatio;
    }
    sum.shareRatio /= tests.size();
    sum.varianceRatio = 1;
    return sum;
}

} // namespace

Mode fitQuickly(const Panel& panel, const Task& task) {
    // Visits that are many steps apart say nothing of longer lags.
    const bool dense = std::ssize(panel.batches) <= workParts && panel.batches.front().steps() > 2 * lagChoices.back();
    return findMode(panel, withLags(plainParameters(panel), dense ? lagChoices.back() : 1), {}, task, roughSteps);
}

std::vector<std::string> addOwnShapes(Panel& panel, const ModelData& data, const CurveSet& placed,
                                      const Lattice& lattice, std::span<const int> variables,
                                      std::span<const int> subjects, const Task& task) {
    if (lattice.count > mostShapedTimes) {
        return {};
    }
    std::vector<std::vector<OwnShape>> shapes(panel.variables);
    std::vector<std::vector<ShapeTest>> tests(panel.variables);
    task.forEach(panel.variables, [&](int j) {
        shapes[j] = possibleShapes(data, variables[j], panel.spreads[j], lattice);
        tests[j] = testShapes(shapes[j], panelOfSome(placed, lattice, variables.subspan(j, 1), subjects, panel.scales),
                              {task.stop});
    });
    std::vector<std::string> names;
    for (std::size_t s = 0; s < shapes.front().size(); ++s) {
        const OwnShape& first = shapes.front()[s];
        std::vector<ShapeTest> own;
        std::ranges::transform(tests, std::back_inserter(own),
                               [=](const std::vector<ShapeTest>& all) { return all[s]; });
        if (first.shared) {
            own = {joined(own)};
        }
        Vector excess(subjects.size());
        for (const ShapeTest& test : own) {
            std::ranges::transform(excess, subjects, excess.begin(),
                                   [&](double sum, int i) { return sum + test.excess(i); });
        }
        if (meanOverSubjects(excess).z() < clearZ) {
            continue;
        }
        for (int c = 0; c < std::ssize(first.columns); ++c) {
            Matrix rows(panel.variables, lattice.count);
            for (int j = 0; j < panel.variables; ++j) {
                addScaled(rows.row(j), own[first.shared ? 0 : j].spread(c), shapes[j][s].columns[c]);
            }
            panel.shapes.push_back({transposed(rows), first.shared});
        }
        if (std::ranges::count(names, first.name) == 0) {
            names.push_back(first.name);
        }
    }
    return names;
}

} // namespace flingbn::dynamics
