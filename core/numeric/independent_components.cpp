#include "core/numeric/independent_components.h"

#include "core/numeric/random.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

constexpr int mostIterations = 200;
constexpr double tolerance = 1e-6;

/// The symmetric inverse square root. Directions without variance get a large finite weight.
Matrix inverseSquareRoot(const Matrix& symmetric) {
    const Eigensystem system = eigensystem(symmetric);
    Matrix weighted = system.vectors;
    for (int i = 0; i < weighted.rows(); ++i) {
        const double root = std::sqrt(std::max(system.values[i], 1e-12 * system.values[0]));
        std::ranges::for_each(weighted.row(i), [=](double& value) { value /= root; });
    }
    return crossProduct(system.vectors, weighted);
}

Matrix decorrelated(const Matrix& rows) {
    return inverseSquareRoot(rows * transposed(rows)) * rows;
}

} // namespace

Matrix unmixing(const Matrix& data, const Task& task) {
    const int size = data.rows();
    const double count = data.columns();
    const Matrix whitening = inverseSquareRoot(data * transposed(data) / count);
    const Matrix white = whitening * data;
    const Matrix byColumn = transposed(white) / count;
    Random random(0);
    Matrix turn(size, size);
    std::ranges::generate(turn.values(), [&] { return random.normal(); });
    turn = decorrelated(turn);
    double change = 1;
    for (int iteration = 0; iteration < mostIterations && change > tolerance; ++iteration) {
        task.check();
        // w becomes E[x tanh(w'x)] - E[1 - tanh^2(w'x)] w
        Matrix squashed = turn * white;
        std::ranges::for_each(squashed.values(), [](double& value) { value = std::tanh(value); });
        Matrix next = squashed * byColumn;
        for (int i = 0; i < size; ++i) {
            addScaled(next.row(i), dot(squashed.row(i), squashed.row(i)) / count - 1, turn.row(i));
        }
        next = decorrelated(next);
        change = 0;
        for (int i = 0; i < size; ++i) {
            change = std::max(change, 1 - std::abs(dot(next.row(i), turn.row(i))));
        }
        turn = std::move(next);
    }
    return turn * whitening;
}

} // namespace flingbn
