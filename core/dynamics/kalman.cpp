#include "core/dynamics/kalman.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace flingbn::dynamics {
namespace {

Matrix standardNormals(int rows, int columns, Random& random) {
    Matrix draws(rows, columns);
    std::ranges::generate(draws.values(), [&] { return random.normal(); });
    return draws;
}

/// Quicker than addScaled() on the short rows that most batches have.
void addRow(Matrix& x, int row, double factor, const Matrix& y, int from) {
    double* const target = &x(row, 0);
    const double* const source = &y(from, 0);
    for (int i = 0, count = x.columns(); i < count; ++i) {
        target[i] += factor * source[i];
    }
}

/// From a step, the first one with values; the number of steps if none has any.
int nextVisit(const Batch& batch, int step) {
    while (step < batch.steps() && batch.seen[step].empty()) {
        ++step;
    }
    return step;
}

/// The sum of N T P, and of N, over every step within the gaps between visits. With S the stationary covariance, the
/// j-th of a gap's g steps has N_j = T'^(g-1-j) N T^(g-1-j) and P_j = S + T^j (P - S) T'^j. So gaps of one length are
/// summed first, and Horner's rule does the rest.
class GapSums {
public:
    GapSums(int longest, int moving) : ends_(longest, Matrix(moving, moving)), products_(ends_) {}

    /// `n` has the leading rows of N at the gap's end, as many as its leap has.
    void add(int gap, const Matrix& n, const Matrix& carried) {
        addBlock(ends_[gap - 1], 0, 0, 1, block(n, 0, 0, n.rows(), carried.columns()));
        addBlock(products_[gap - 1], 0, 0, 1, n * carried);
    }

    /// As Expected::paths.
    Matrix paths(const Matrix& effects, const Matrix& stationary) const {
        const int p = effects.rows();
        const int moving = effects.columns();
        Matrix longerEnds(moving, moving);
        Matrix longerProducts = longerEnds;
        Matrix n = longerEnds;
        Matrix sum = longerEnds;
        for (int k = static_cast<int>(ends_.size()) - 1; k >= 0; --k) {
            longerEnds += ends_[k];
            longerProducts = transposed(advanced(effects, transposed(longerProducts))) + products_[k];
            n = retreated(effects, transposed(retreated(effects, transposed(n)))) + longerEnds;
            sum = retreated(effects, sum) + longerProducts;
        }
        Matrix result(p, moving + p);
        addBlock(result, 0, 0, 1, topRows(sum, p) + topRows(n, p) * advanced(effects, stationary));
        addBlock(result, 0, moving, 1, block(n, 0, 0, p, p));
        return result;
    }

private:
    std::vector<Matrix> ends_;
    std::vector<Matrix> products_;
};

} // namespace

Kalman::Kalman(const Parameters& parameters, const Matrix& stationary, const Panel& panel, const Batch& batch,
               int runIn)
    : parameters_(parameters), panel_(panel), batch_(batch), runIn_(runIn), firstGap_(runIn + nextVisit(batch, 0)),
      steps_(batch.steps()) {
    const int p = parameters.variables();
    const int moving = parameters.moving();
    int size = moving + p;
    for (const Shape& shape : panel.shapes) {
        shapeRows_.push_back(size);
        size += shape.shared ? 1 : p;
    }
    first_ = Matrix(size, size);
    addBlock(first_, 0, 0, 1, stationary);
    addBlock(first_, moving, moving, 1, parameters.levels);
    for (int i = moving + p; i < size; ++i) {
        first_(i, i) = 1;
    }
    int longest = firstGap_;
    for (int t = nextVisit(batch, 0), next = 0; (next = nextVisit(batch, t + 1)) < batch.steps(); t = next) {
        steps_[t].gap = next - t;
        longest = std::max(longest, next - t);
    }
    Matrix power = identity(moving);
    for (int gap = 1; gap <= longest; ++gap) {
        power = advanced(parameters.effects, power);
        leaps_.push_back(topRows(power, std::min(moving, gap * p)));
    }
    Matrix covariance = first_;
    for (int t = nextVisit(batch, 0); t < batch.steps(); t = nextVisit(batch, t + 1)) {
        update(t, covariance);
        if (Step& step = steps_[t]; step.gap > 0) {
            addBlock(covariance, 0, 0, -1, stationary);
            const Matrix carried = advanced(leap(step.gap), covariance);
            step.carried = block(carried, 0, 0, size, moving);
            covariance = advanced(leap(step.gap), transposed(carried));
            addBlock(covariance, 0, 0, 1, stationary);
        }
    }
}

void Kalman::update(int step, Matrix& covariance) {
    const Matrix cross = observed(step, covariance);
    Matrix variance = observed(step, transposed(cross));
    for (int k = 0; k < variance.rows(); ++k) {
        variance(k, k) += noiseAt(step, k);
    }
    const Matrix root = inverseRoot(std::move(variance));
    for (int k = 0; k < root.rows(); ++k) {
        logNormaliser_ += std::log(root(k, k)) - 0.5 * std::log(2 * std::numbers::pi);
    }
    Step& own = steps_[step];
    own.precision = crossProduct(root, root);
    own.gain = own.precision * cross;
    covariance -= crossProduct(cross, own.gain);
    symmetrise(covariance);
}

Matrix Kalman::observed(int step, const Matrix& x) const {
    const std::vector<int>& seen = batch_.seen[step];
    Matrix y(static_cast<int>(seen.size()), x.columns());
    for (int k = 0; k < y.rows(); ++k) {
        addRow(y, k, 1, x, seen[k]);
        addRow(y, k, 1, x, parameters_.moving() + seen[k]);
        for (std::size_t s = 0; s < shapeRows_.size(); ++s) {
            const auto& [values, shared] = panel_.shapes[s];
            addRow(y, k, values(batch_.first + step, seen[k]), x, shapeRows_[s] + (shared ? 0 : seen[k]));
        }
    }
    return y;
}

void Kalman::addBack(int step, Matrix& x, double factor, const Matrix& y) const {
    const std::vector<int>& seen = batch_.seen[step];
    for (int k = 0; k < y.rows(); ++k) {
        addRow(x, seen[k], factor, y, k);
        addRow(x, parameters_.moving() + seen[k], factor, y, k);
        for (std::size_t s = 0; s < shapeRows_.size(); ++s) {
            const auto& [values, shared] = panel_.shapes[s];
            addRow(x, shapeRows_[s] + (shared ? 0 : seen[k]), factor * values(batch_.first + step, seen[k]), y, k);
        }
    }
}

double Kalman::noiseAt(int step, int row) const {
    return parameters_.noise[batch_.seen[step][row]] + (batch_.coarseness.empty() ? 0 : batch_.coarseness[step][row]);
}

Matrix Kalman::knownAt(int step, int count) const {
    Matrix known(panel_.columns, count);
    for (int column = 0; column < known.rows(); ++column) {
        for (int i = 0; i < count; ++i) {
            known(column, i) = batch_.known[step](column, static_cast<int>(1LL * i * batch_.width() / count));
        }
    }
    return known;
}

Matrix Kalman::firstMean(int count) const {
    Matrix state(first_.rows(), count);
    if (panel_.columns > panel_.drives) {
        Matrix traits = knownAt(0, count);
        std::fill_n(traits.values().begin(), panel_.drives * count, 0);
        addBlock(state, parameters_.moving(), 0, 1, parameters_.roles * traits);
    }
    return state;
}

Matrix Kalman::movedOn(int step, const Matrix& state) const {
    Matrix next = advanced(parameters_.effects, state);
    if (panel_.drives > 0) {
        addBlock(next, 0, 0, 1,
                 timesLeadingRows(block(parameters_.roles, 0, 0, panel_.variables, panel_.drives),
                                  knownAt(step, state.columns())));
    }
    return next;
}

void Kalman::filter(const std::vector<Matrix>& values, const std::function<void(int, Matrix&, Matrix&)>& visit) const {
    Matrix state = firstMean(values.front().columns());
    for (int t = 0; t < batch_.steps(); ++t) {
        Matrix innovation = values[t];
        if (!innovation.empty()) {
            innovation -= observed(t, state);
            state += crossProduct(steps_[t].gain, innovation);
        }
        Matrix next = movedOn(t, state);
        visit(t, innovation, state);
        state = std::move(next);
    }
}

Vector Kalman::predictionSpreads(int step) const {
    const Matrix variance = batch_.seen[step].empty() ? Matrix() : inverse(steps_[step].precision);
    Vector spreads(variance.rows());
    for (int k = 0; k < variance.rows(); ++k) {
        spreads[k] = std::sqrt(variance(k, k));
    }
    return spreads;
}

std::vector<Matrix> Kalman::innovations(const std::vector<Matrix>& values) const {
    std::vector<Matrix> errors;
    filter(values, [&](int t, Matrix& innovation, Matrix& /*state*/) {
        const Vector spreads = predictionSpreads(t);
        for (int k = 0; k < innovation.rows(); ++k) {
            std::ranges::for_each(innovation.row(k), [&](double& error) { error /= spreads[k]; });
        }
        errors.push_back(std::move(innovation));
    });
    return errors;
}

std::vector<Matrix> Kalman::filtered() const {
    std::vector<Matrix> states;
    filter(batch_.values,
           [&](int /*step*/, Matrix& /*innovation*/, Matrix& state) { states.push_back(std::move(state)); });
    return states;
}

Smoothed Kalman::smooth(const std::vector<Matrix>& values) const {
    const int width = values.front().columns();
    const int moving = parameters_.moving();
    Smoothed result{.logLikelihoods = Vector(width, logNormaliser_),
                    .transitions = runIn_ + batch_.steps(),
                    .errors = std::vector<Matrix>(values.size()),
                    .roleScores = Matrix(width, panel_.variables * panel_.columns)};
    filter(values, [&](int t, Matrix& innovation, Matrix& /*state*/) {
        if (!innovation.empty()) {
            const Matrix& weighted = result.errors[t] = steps_[t].precision * innovation;
            for (int k = 0; k < innovation.rows(); ++k) {
                for (int i = 0; i < width; ++i) {
                    result.logLikelihoods[i] -= 0.5 * innovation(k, i) * weighted(k, i);
                }
            }
        }
    });
    // What is known moves some rows of the state, whose scores are r.
    const auto scoreRoles = [&](int step, const Matrix& r, int firstRow, int firstColumn, int endColumn) {
        const Matrix known = firstColumn < endColumn ? knownAt(step, width) : Matrix();
        for (int column = firstColumn; column < endColumn; ++column) {
            for (int j = 0; j < panel_.variables; ++j) {
                for (int i = 0; i < width; ++i) {
                    result.roleScores(i, j * panel_.columns + column) += r(firstRow + j, i) * known(column, i);
                }
            }
        }
    };

    result.paths = Matrix(width * result.transitions, moving + panel_.variables);
    const auto keep = [&](int step, const Matrix& rows, int count, int firstColumn) {
        for (int i = 0; i < width; ++i) {
            double* const path = &result.paths(i * result.transitions + runIn_ + step, firstColumn);
            for (int k = 0; k < count; ++k) {
                path[k] = rows(k, i);
            }
        }
    };
    std::vector<Matrix> pushes(result.transitions);
    Matrix r(first_.rows(), width);
    for (int t = batch_.steps() - 1; t >= -runIn_; --t) {
        if (t >= 0) {
            scoreRoles(t, r, 0, 0, panel_.drives);
        }
        keep(t, r, panel_.variables, moving);
        pushes[runIn_ + t] = timesLeadingRows(parameters_.innovations, r);
        r = retreated(parameters_.effects, r);
        if (t >= 0 && !result.errors[t].empty()) {
            result.errors[t] -= steps_[t].gain * r;
            addBack(t, r, 1, result.errors[t]);
        }
    }
    scoreRoles(0, r, moving, panel_.drives, panel_.columns);
    // The fast state smoother needs no covariance but the first.
    Matrix state = topRows(first_, moving) * r;
    for (int t = -runIn_; t < batch_.steps(); ++t) {
        keep(t, state, moving, 0);
        state = t < 0 ? advanced(parameters_.effects, state) : movedOn(t, state);
        addBlock(state, 0, 0, 1, pushes[runIn_ + t]);
    }
    result.start = std::move(r);
    return result;
}

// N becomes N - Z'GN - NG'Z + Z'DZ, which is N - H - H' for H = Z'(GN - DZ / 2).
void Kalman::updateBack(int step, Matrix& n, Expected& sums, std::vector<Vector>* errorVariances) const {
    Matrix half = transposed(steps_[step].gain * n);
    const Matrix d = steps_[step].gain * half + steps_[step].precision;
    for (int k = 0; k < d.rows(); ++k) {
        sums.errors[batch_.seen[step][k]] += d(k, k);
        sums.errorInformation[batch_.seen[step][k]] += d(k, k) * d(k, k);
        if (errorVariances != nullptr) {
            errorVariances->resize(batch_.steps());
            (*errorVariances)[step].push_back(d(k, k));
        }
    }
    addBack(step, half, -0.5, d);
    addBack(step, n, -2, transposed(half));
    symmetrise(n);
}

Expected Kalman::expected(std::vector<Vector>* errorVariances) const {
    const int moving = parameters_.moving();
    Expected sums{.errors = Vector(panel_.variables), .errorInformation = Vector(panel_.variables)};
    GapSums gaps(static_cast<int>(leaps_.size()), moving);
    Matrix n(first_.rows(), first_.rows());
    const auto leapBack = [&](int gap, const Matrix& carried) {
        if (gap > 0) {
            gaps.add(gap, topRows(n, leap(gap).rows()), carried);
            n = retreated(leap(gap), transposed(retreated(leap(gap), n)));
        }
    };
    for (int t = batch_.steps() - 1; t >= 0; --t) {
        leapBack(steps_[t].gap, steps_[t].carried);
        if (!batch_.seen[t].empty()) {
            updateBack(t, n, sums, errorVariances);
        }
    }
    leapBack(firstGap_, Matrix(first_.rows(), moving));
    sums.paths = gaps.paths(parameters_.effects, block(first_, 0, 0, moving, moving));
    sums.start = std::move(n);
    return sums;
}

std::vector<Matrix> Kalman::simulate(int count, Random& random) const {
    const Matrix pushRoot = lowerRoot(parameters_.innovations);
    Matrix state = lowerRoot(first_) * standardNormals(first_.rows(), count, random);
    state += firstMean(count);
    std::vector<Matrix> values;
    for (int t = 0; t < batch_.steps(); ++t) {
        Matrix& measured = values.emplace_back(observed(t, state));
        const Matrix noise = standardNormals(measured.rows(), count, random);
        for (int k = 0; k < measured.rows(); ++k) {
            addRow(measured, k, std::sqrt(noiseAt(t, k)), noise, k);
        }
        state = movedOn(t, state);
        addBlock(state, 0, 0, 1, pushRoot * standardNormals(panel_.variables, count, random));
    }
    return values;
}

Matrix signalOf(const Matrix& states, int moving, const Panel& panel, int index) {
    Matrix signal = topRows(states, panel.variables);
    int row = moving;
    signal += block(states, row, 0, panel.variables, states.columns());
    row += panel.variables;
    for (const auto& [values, shared] : panel.shapes) {
        for (int j = 0; j < panel.variables; ++j) {
            addRow(signal, j, values(std::min(index, values.rows() - 1), j), states, row + (shared ? 0 : j));
        }
        row += shared ? 1 : panel.variables;
    }
    return signal;
}

} // namespace flingbn::dynamics
