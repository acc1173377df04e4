#include "core/prepare/redundancy.h"

#include "core/numeric/correlation.h"
#include "core/numeric/dense.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

// The share of a variable's variance that may be left unexplained: enough for values rounded to a few digits.
constexpr double tolerance = 1e-5;

// A row of unit length for each variable: its deviations from the mean curve at a spread of subjects and times.
Grid<double> deviations(const CurveSet& curves) {
    const int wanted = std::max(1000, 6 * curves.variableCount());
    const int subjects = std::min(curves.subjectCount(), wanted);
    const std::size_t points = curves.times(0, 0).size();
    const int times = static_cast<int>(std::min<std::size_t>(points, wanted / subjects + 1));
    Grid<double> rows(curves.variableCount(), subjects * times);
    for (int v = 0; v < rows.rows(); ++v) {
        for (int t = 0; t < times; ++t) {
            const std::span<double> across = rows.row(v).subspan(t * subjects, subjects);
            const std::size_t point = (2 * t + 1) * points / (2 * times);
            for (int s = 0; s < subjects; ++s) {
                across[s] = curves.values(s, v)[point] - curves.values(0, v)[point];
            }
            const double mean = std::accumulate(across.begin(), across.end(), 0.0) / subjects;
            std::ranges::for_each(across, [&](double& value) { value -= mean; });
        }
        const double length = std::sqrt(dot(rows.row(v), rows.row(v)));
        std::ranges::for_each(rows.row(v), [&](double& value) { value = std::isnormal(length) ? value / length : 0; });
    }
    return rows;
}

// Grows the Cholesky factor of the correlations one variable at a time. One that adds nothing is a sum of the others.
std::vector<Redundancy> sums(const CurveSet& curves, const Task& task) {
    const Grid<double> rows = deviations(curves);
    std::vector<int> independent;
    std::vector<std::vector<double>> factor;
    std::vector<Redundancy> found;
    for (int v = 0; v < rows.rows() && 2 * std::ssize(independent) < rows.columns(); ++v) {
        task.check();
        std::vector<double> row;
        row.reserve(independent.size() + 1);
        for (std::size_t k = 0; k < independent.size(); ++k) {
            row.push_back((dot(rows.row(v), rows.row(independent[k])) - dot(row, std::span(factor[k]).first(k))) /
                          factor[k][k]);
        }
        const double variance = dot(rows.row(v), rows.row(v));
        if (const double left = variance - dot(row, row); left > tolerance) {
            row.push_back(std::sqrt(left));
            factor.push_back(std::move(row));
            independent.push_back(v);
        } else if (variance > 0) {
            Redundancy& redundancy = found.emplace_back(Redundancy{v});
            for (std::size_t k = row.size(); k-- > 0;) {
                const double weight = row[k] / factor[k][k];
                std::ranges::transform(row, factor[k], row.begin(), [&](double a, double b) { return a - weight * b; });
                if (std::abs(weight) > 0.02) {
                    redundancy.sources.insert(redundancy.sources.begin(), independent[k]);
                }
            }
        }
    }
    return found;
}

bool isCopy(const CurveSet& curves, int a, int b) {
    Correlation correlation;
    long long seen = 0;
    for (int s = 0; s < curves.subjectCount(); ++s) {
        const std::span<const double> first = curves.times(s, a);
        const std::span<const double> second = curves.times(s, b);
        for (std::size_t i = 0, j = 0; i < first.size() && j < second.size(); ++seen) {
            if (first[i] == second[j]) {
                correlation.add(curves.values(s, a)[i++], curves.values(s, b)[j++]);
            } else {
                ++(first[i] < second[j] ? i : j);
            }
        }
        // Most pairs soon show that they differ, or that they are never measured together.
        if ((correlation.count > 30 && correlation.unexplained() > 0.01) || (seen > 300 && correlation.count == 0)) {
            return false;
        }
    }
    return correlation.count >= 10 && correlation.unexplained() < tolerance;
}

} // namespace

std::vector<Redundancy> findRedundancies(const CurveSet& curves, const Task& task) {
    if (curves.sharesOneGrid()) {
        return sums(curves, task);
    }
    std::vector<Redundancy> found;
    for (int v = 1; v < curves.variableCount(); ++v) {
        task.check();
        for (int earlier = 0; earlier < v; ++earlier) {
            if (isCopy(curves, earlier, v)) {
                found.push_back({v, {earlier}});
                break;
            }
        }
    }
    return found;
}

} // namespace flingbn
