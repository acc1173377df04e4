#include "core/dynamics/information.h"

#include "core/dynamics/kalman.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

// The coordinates are the terms' entries of A, of Q^-1 and of S^-1, and then the diagonals of Q^-1, S^-1 and R, and
// the coefficients of the design.
namespace flingbn::dynamics {
namespace {

/// The Monte Carlo error in a variance is about the square root of 2 over the number of series.
constexpr int seriesForACoordinate = 10;
constexpr int leastSimulatedSeries = 3000;
constexpr int seriesAtOnce = 96;
/// Earlier steps add little to the information.
constexpr int runInSteps = 12;

struct Layout {
    int sameTime = 0;
    int between = 0;
    int innovations = 0;
    int levels = 0;
    int noise = 0;
    int roles = 0;
    int size = 0;

    Layout(const DynamicTerms& terms, int p, int lags, int columns)
        : sameTime(static_cast<int>(terms.delayed.size()) * lags),
          between(sameTime + static_cast<int>(terms.sameTime.size())),
          innovations(between + static_cast<int>(terms.between.size())), levels(innovations + p), noise(levels + p),
          roles(noise + p), size(roles + p * columns) {}
};

class Scorer {
public:
    Scorer(const Parameters& parameters, const DynamicTerms& terms)
        : parameters_(parameters), terms_(terms),
          layout_(terms, parameters.variables(), parameters.lags(), parameters.roles.columns()) {}

    const Layout& layout() const { return layout_; }

    /// A row for each series.
    Matrix scores(const Smoothed& smoothed, const Expected& expected, const Batch& batch) const {
        const int p = parameters_.variables();
        const int moving = parameters_.moving();
        const Matrix levels = parameters_.levels * block(smoothed.start, moving, 0, p, smoothed.start.columns());
        const Matrix expectedLevels = sandwich(parameters_.levels, block(expected.start, moving, moving, p, p));
        Matrix rows(levels.columns(), layout_.size);
        for (int i = 0; i < rows.rows(); ++i) {
            Matrix excess = crossRows(smoothed.paths, i * smoothed.transitions, smoothed.transitions, moving, p);
            excess -= expected.paths;
            const Matrix pushes = sandwich(parameters_.innovations, block(excess, 0, moving, p, p));
            const auto level = [&](int a, int b) { return levels(a, i) * levels(b, i) - expectedLevels(a, b); };
            auto score = rows.row(i).begin();
            for (const auto [cause, effect] : terms_.delayed) {
                for (int column = cause; column < moving; column += p) {
                    *score++ = excess(effect, column);
                }
            }
            score = std::ranges::transform(terms_.sameTime, score, [&](Edge e) { return -pushes(e.from, e.to); }).out;
            std::ranges::transform(terms_.between, score, [&](Edge e) { return -level(e.from, e.to); });
            for (int j = 0; j < p; ++j) {
                rows(i, layout_.innovations + j) = -0.5 * pushes(j, j);
                rows(i, layout_.levels + j) = -0.5 * level(j, j);
                rows(i, layout_.noise + j) = -0.5 * expected.errors[j];
            }
            std::ranges::copy(smoothed.roleScores.row(i), rows.row(i).begin() + layout_.roles);
            for (int t = 0; t < batch.steps(); ++t) {
                for (int k = 0; k < smoothed.errors[t].rows(); ++k) {
                    rows(i, layout_.noise + batch.seen[t][k]) += 0.5 * std::pow(smoothed.errors[t](k, i), 2);
                }
            }
        }
        return rows;
    }

private:
    const Parameters& parameters_;
    const DynamicTerms& terms_;
    Layout layout_;
};

/// Sums the outer products of rows, a few hundred at a time.
class OuterSum {
public:
    explicit OuterSum(int size) : waiting_(2 * seriesAtOnce, size), sum_(size, size) {}

    void add(double weight, const Matrix& rows) {
        for (int i = 0; i < rows.rows(); ++i) {
            std::ranges::transform(rows.row(i), waiting_.row(count_).begin(),
                                   [root = std::sqrt(weight)](double value) { return root * value; });
            if (++count_ == waiting_.rows()) {
                flush();
            }
        }
    }

    Matrix finish() {
        flush();
        for (int row = 0; row < sum_.rows(); ++row) {
            for (int column = 0; column < row; ++column) {
                sum_(row, column) = sum_(column, row);
            }
        }
        return std::move(sum_);
    }

private:
    /// The upper triangle, in bands of columns that fit the processor's cache.
    void flush() {
        constexpr int band = 48;
        const Matrix columns = transposed(waiting_);
        for (int first = 0; first < sum_.rows() && count_ > 0; first += band) {
            const int width = std::min(band, sum_.rows() - first);
            addBlock(sum_, 0, first, 1,
                     block(columns, 0, 0, first + width, count_) * block(waiting_, 0, first, count_, width));
        }
        count_ = 0;
    }

    Matrix waiting_;
    int count_ = 0;
    Matrix sum_;
};

struct Scores {
    Matrix information;
    Matrix bySubject;
};

/// One part's share of the simulated series, and its batches' real ones.
Scores scoresOfPart(const Mode& mode, const Panel& panel, const Scorer& scorer, int part, const Task& task) {
    const int size = scorer.layout().size;
    const auto addWidth = [](int sum, const Batch& batch) { return sum + batch.width(); };
    const int series = std::accumulate(panel.batches.begin(), panel.batches.end(), 0, addWidth);
    const int copies = (std::max(leastSimulatedSeries, seriesForACoordinate * size) + series - 1) / series;
    OuterSum outer(size);
    Matrix bySubject(panel.subjects, size);
    int piece = 0;
    for (const Batch& batch : panel.batches) {
        std::optional<Kalman> kalman;
        Expected expected;
        for (int done = 0; done < copies * batch.width(); done += seriesAtOnce) {
            if (piece++ % workParts != part) {
                continue;
            }
            task.check();
            if (!kalman) {
                expected =
                    kalman.emplace(mode.parameters, mode.likelihood.stationary, panel, batch, runInSteps).expected();
            }
            Random random(0, piece);
            const int count = std::min(seriesAtOnce, copies * batch.width() - done);
            outer.add(batch.weight / copies,
                      scorer.scores(kalman->smooth(kalman->simulate(count, random)), expected, batch));
            if (done == 0) {
                const Matrix real = scorer.scores(kalman->smooth(batch.values), expected, batch);
                for (int i = 0; i < batch.width(); ++i) {
                    addScaled(bySubject.row(batch.subjects[i]), batch.weight, real.row(i));
                }
            }
        }
    }
    // The inverse of a sum of few outer products is too large, by this factor on average.
    return {outer.finish() / (1 - (size + 1.0) / copies / series), std::move(bySubject)};
}

/// The weak prior holds about as much as one observation of a covariance would. Its shrinkage is left out: it draws the
/// mode towards 0, and must not make it surer too.
void addPriorInformation(Matrix& information, const Layout& layout, const Parameters& parameters,
                         const DynamicTerms& terms) {
    for (int k = 0; k < layout.sameTime; ++k) {
        information(k, k) += 1;
    }
    for (int k = layout.roles; k < layout.size; ++k) {
        information(k, k) += rolePrecision;
    }
    const auto addCovariance = [&](const Matrix& covariance, const std::vector<Edge>& pairs, int first, int diagonal) {
        std::vector<std::tuple<int, Edge, double>> entries;
        entries.reserve(pairs.size() + covariance.rows());
        for (const Edge pair : pairs) {
            entries.emplace_back(first++, pair, 1);
        }
        for (int j = 0; j < covariance.rows(); ++j) {
            entries.emplace_back(diagonal + j, Edge{j, j}, 0.5);
        }
        for (const auto& [row, a, first] : entries) {
            for (const auto& [column, b, second] : entries) {
                information(row, column) += 2 * boundaryPower * first * second *
                                            (covariance(a.from, b.from) * covariance(a.to, b.to) +
                                             covariance(a.from, b.to) * covariance(a.to, b.from));
            }
        }
    };
    addCovariance(parameters.innovations, terms.sameTime, layout.sameTime, layout.innovations);
    addCovariance(parameters.levels, terms.between, layout.between, layout.levels);
    for (int j = 0; j < parameters.variables(); ++j) {
        information(layout.noise + j, layout.noise + j) += boundaryPower / std::pow(parameters.noise[j], 2);
    }
}

/// A coefficient, and how it moves with the coordinates.
struct Linearised {
    double mean = 0;
    std::vector<std::pair<int, double>> slopes;
};

// Where a variable has little memory, the data cannot tell its noise from its innovations. That leaves the size of its
// effects open but not their presence, so each coefficient is taken at a fixed variance of its variables.
std::vector<Linearised> delayedCoefficients(const Mode& mode, const Layout& layout, const std::vector<Edge>& edges) {
    std::vector<Linearised> coefficients;
    for (const auto [cause, effect] : edges) {
        for (int column = cause; column < mode.parameters.moving(); column += mode.parameters.variables()) {
            const double value = mode.parameters.effects(effect, column);
            const double withNoise = -value / mode.likelihood.stationary(cause, cause);
            coefficients.push_back(
                {value, {{static_cast<int>(coefficients.size()), 1}, {layout.noise + cause, withNoise}}});
        }
    }
    for (int j = 0; j < mode.parameters.variables(); ++j) {
        coefficients.push_back({mode.parameters.noise[j], {{layout.noise + j, 1}}});
    }
    return coefficients;
}

std::vector<Linearised> partialCoefficients(const Matrix& covariance, const std::vector<Edge>& pairs, int first,
                                            int diagonal) {
    const Matrix precision = inverse(covariance);
    std::vector<Linearised> coefficients;
    for (const auto [a, b] : pairs) {
        const double scale = -1 / std::sqrt(precision(a, a) * precision(b, b));
        const double value = scale * precision(a, b);
        // It moves as the covariance of the two given all the others does, which noise in either leaves alone.
        const double left = 1 - value * value;
        coefficients.push_back({value,
                                {{first++, scale * (2 - left) / left},
                                 {diagonal + a, -value / left / precision(a, a)},
                                 {diagonal + b, -value / left / precision(b, b)}}});
    }
    return coefficients;
}

Estimate estimateOf(const std::vector<Linearised>& coefficients, const Matrix& covariance, const Matrix& scores) {
    if (coefficients.empty()) {
        return {};
    }
    const auto mapped = [&](const Matrix& byCoordinate) {
        Matrix rows(static_cast<int>(coefficients.size()), byCoordinate.columns());
        for (int row = 0; row < rows.rows(); ++row) {
            for (const auto& [coordinate, slope] : coefficients[row].slopes) {
                addScaled(rows.row(row), slope, byCoordinate.row(coordinate));
            }
        }
        return transposed(rows);
    };
    const Matrix half = mapped(covariance);
    Estimate estimate{.covariance = mapped(half), .influence = scores * half};
    std::ranges::transform(coefficients, std::back_inserter(estimate.mean), &Linearised::mean);
    return estimate;
}

} // namespace

Estimate marginalOf(const Estimate& estimate, const std::vector<int>& kept) {
    Estimate part{.covariance = selected(estimate.covariance, kept),
                  .influence = Matrix(estimate.influence.rows(), static_cast<int>(kept.size()))};
    for (int k = 0; k < std::ssize(kept); ++k) {
        part.mean.push_back(estimate.mean[kept[k]]);
        for (int i = 0; i < part.influence.rows(); ++i) {
            part.influence(i, k) = estimate.influence(i, kept[k]);
        }
    }
    return part;
}

Matrix partialCorrelations(const Matrix& covariance) {
    const Matrix precision = inverse(covariance);
    Matrix partial = identity(covariance.rows());
    for (int a = 0; a < partial.rows(); ++a) {
        for (int b = 0; b < a; ++b) {
            partial(a, b) = partial(b, a) = -precision(a, b) / std::sqrt(precision(a, a) * precision(b, b));
        }
    }
    return partial;
}

Estimates estimatesAt(const Mode& mode, const Panel& panel, const DynamicTerms& terms, const Task& task) {
    const Scorer scorer(mode.parameters, terms);
    const Layout& layout = scorer.layout();
    std::vector<Scores> parts(workParts);
    task.forEach(workParts, [&](int part) { parts[part] = scoresOfPart(mode, panel, scorer, part, task); });
    Scores& all = parts.front();
    for (int part = 1; part < workParts; ++part) {
        all.information += parts[part].information;
        all.bySubject += parts[part].bySubject;
    }
    // Where the prior or a floor holds a parameter, the scores do not sum to zero.
    Vector total(layout.size);
    for (int i = 0; i < panel.subjects; ++i) {
        addScaled(total, 1, all.bySubject.row(i));
    }
    for (int i = 0; i < panel.subjects; ++i) {
        addScaled(all.bySubject.row(i), -1.0 / panel.subjects, total);
    }
    addPriorInformation(all.information, layout, mode.parameters, terms);
    const double factor = smallSampleFactor(panel, layout.size);
    const Matrix root = inverseRoot(std::move(all.information) / factor);
    const Matrix covariance = crossProduct(root, root);
    all.bySubject = std::move(all.bySubject) / std::sqrt(factor); // So the sandwich grows by the same factor.
    const auto partial = [&](const Matrix& of, const std::vector<Edge>& pairs, int first, int diagonal) {
        return estimateOf(partialCoefficients(of, pairs, first, diagonal), covariance, all.bySubject);
    };
    std::vector<Linearised> roles;
    for (int k = layout.roles; k < layout.size; ++k) {
        roles.push_back({mode.parameters.roles.values()[k - layout.roles], {{k, 1}}});
    }
    return {estimateOf(delayedCoefficients(mode, layout, terms.delayed), covariance, all.bySubject),
            partial(mode.parameters.innovations, terms.sameTime, layout.sameTime, layout.innovations),
            partial(mode.parameters.levels, terms.between, layout.between, layout.levels),
            estimateOf(roles, covariance, all.bySubject)};
}

} // namespace flingbn::dynamics
