#include "core/pilot/reduction.h"

#include "core/model/splines.h"
#include "core/numeric/kernels.h"
#include "core/pilot/centring.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace flingbn {
namespace {

constexpr double evenShare = 0.02;

std::vector<Splines::Local> splinesAt(const Splines& splines, const Vector& times) {
    std::vector<Splines::Local> locals(times.size());
    std::ranges::transform(times, locals.begin(), [&](double time) { return splines.at(time); });
    return locals;
}

/// The values times the inverse of the noise's correlation matrix, which is tridiagonal.
Vector decorrelated(std::span<const double> values, double correlation) {
    Vector result(values.begin(), values.end());
    for (std::size_t t = 1; correlation != 0 && t < values.size(); ++t) {
        const double factor = correlation / (1 - correlation * correlation);
        result[t] += factor * (correlation * values[t] - values[t - 1]);
        result[t - 1] += factor * (correlation * values[t - 1] - values[t]);
    }
    return result;
}

Matrix gramOfGrid(const std::vector<Splines::Local>& locals, int splineCount, double correlation) {
    Matrix design(splineCount, static_cast<int>(locals.size()));
    for (int t = 0; t < design.columns(); ++t) {
        for (int a = 0; a < Splines::order; ++a) {
            design(locals[t].first + a, t) = locals[t].values[a];
        }
    }
    Matrix gram(splineCount, splineCount);
    for (int a = 0; a < splineCount; ++a) {
        std::ranges::copy(design * decorrelated(design.row(a), correlation), gram.row(a).begin());
    }
    return gram;
}

void addCurve(ReducedVariable& reduced, int subject, const std::vector<Splines::Local>& locals,
              std::span<const double> values, double correlation) {
    const Vector weighted = decorrelated(values, correlation);
    reduced.squares += dot(values, weighted);
    reduced.observations += values.size();
    for (std::size_t t = 0; t < values.size(); ++t) {
        const Splines::Local& local = locals[t];
        for (int a = 0; a < Splines::order; ++a) {
            reduced.projections[local.first + a][subject] += local.values[a] * weighted[t];
        }
        for (int a = 0; reduced.bands.count() > 0 && a < Splines::order; ++a) {
            for (int b = a; b < Splines::order; ++b) {
                reduced.bands[bandIndex(local.first + a, b - a)][subject] += local.values[a] * local.values[b];
            }
        }
    }
}

} // namespace

Vector timeWeights(const CurveSet& curves, int splineCount) {
    std::map<int, std::pair<std::span<const double>, double>> grids;
    for (int i = 0; i < curves.subjectCount(); ++i) {
        for (int j = 0; j < curves.variableCount(); ++j) {
            auto& [times, count] = grids[curves.gridNumber(i, j)];
            times = curves.times(i, j);
            count += 1;
        }
    }
    const int last = std::max(240, 4 * splineCount);
    const UnitTime unit(curves);
    const double share = (1 - evenShare) / curves.observationCount();
    Vector weights(last + 1, evenShare / (last + 1));
    for (const auto& [number, grid] : grids) {
        for (const double time : grid.first) {
            const double position = unit(time) * last;
            const int before = std::min(static_cast<int>(position), last - 1);
            weights[before] += share * grid.second * (before + 1 - position);
            weights[before + 1] += share * grid.second * (position - before);
        }
    }
    return weights;
}

ReducedCurves reduce(const CurveSet& curves, int splineCount, const Vector& timeWeights, double noiseCorrelation,
                     const Task& task) {
    const Splines splines(splineCount);
    const Eigensystem system = eigensystem(splines.roughness(), splines.gram(timeWeights));
    ReducedCurves reduced{.subjectCount = curves.subjectCount(), .modes = Matrix(splineCount, splineCount)};
    for (int mode = 0; mode < splineCount; ++mode) {
        std::ranges::copy(system.vectors.row(splineCount - 1 - mode), reduced.modes.row(mode).begin());
        reduced.roughness.push_back(mode < 2 ? 0 : system.values[splineCount - 1 - mode]); // Lines have none.
    }
    const UnitTime unit(curves);
    const bool shared = curves.sharesOneGrid();
    std::vector<Splines::Local> locals;
    int grid = -1;
    for (int j = 0; j < curves.variableCount(); ++j) {
        task.check();
        ReducedVariable& variable = reduced.variables.emplace_back();
        variable.projections = Rows(splineCount, curves.subjectCount());
        variable.bands = Rows(shared ? 0 : bandIndex(splineCount, 0), curves.subjectCount());
        for (int i = 0; i < curves.subjectCount(); ++i) {
            if (grid != curves.gridNumber(i, j)) {
                grid = curves.gridNumber(i, j);
                locals = splinesAt(splines, unit(curves.times(i, j)));
            }
            addCurve(variable, i, locals, curves.values(i, j), noiseCorrelation);
        }
    }
    if (shared) {
        reduced.sharedGram = sandwich(reduced.modes, gramOfGrid(locals, splineCount, noiseCorrelation));
    }
    return reduced;
}

// The noise's precision becomes I + (1 / share - 1) F F', where F is orthonormal over the grid and spans the basis.
void discountNoiseWithin(ReducedCurves& reduced, const Matrix& basis, double share) {
    const int splines = reduced.splineCount();
    const double extra = 1 / share - 1;
    const Matrix functions = eigensystem(identity(basis.rows()), sandwich(basis, reduced.sharedGram)).vectors * basis;
    const Matrix coefficients = functions * reduced.modes;
    const Matrix overlaps = functions * reduced.sharedGram; // F'C in modes
    reduced.sharedGram += extra * crossProduct(overlaps, overlaps);
    Matrix inSplines = overlaps * reduced.modes;
    const Matrix modeProducts = crossProduct(reduced.modes, reduced.modes);
    for (int k = 0; k < basis.rows(); ++k) {
        const std::span<double> row = inSplines.row(k);
        std::ranges::copy(solveSemidefinite(modeProducts, Vector(row.begin(), row.end())), row.begin());
    }
    Rows scores(basis.rows(), reduced.subjectCount);
    for (ReducedVariable& variable : reduced.variables) {
        kernels().combine(scores, Store::Replace, {&coefficients(0, 0), splines, 1}, variable.projections);
        variable.squares += extra * kernels().dot(scores, scores);
        kernels().scale(scores, Store::Replace, extra, scores);
        kernels().combine(variable.projections, Store::Add, {&inSplines(0, 0), 1, splines}, scores);
    }
}

} // namespace flingbn
