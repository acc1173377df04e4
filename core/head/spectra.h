#pragma once

#include "core/data/trial_moments.h"

#include <Eigen/Dense>

// Cross-spectra as Eigen's matrices. Only the sources that work on them include this.
namespace flingbn::head {

using Eigen::MatrixXd;
using Eigen::VectorXd;
using RowMajor = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// The square matrix that a row holds.
inline MatrixXd squareIn(const Grid<float>& grid, int row, int size) {
    return Eigen::Map<const RowMajor>(&grid(row, 0), size, size).cast<double>();
}

inline void setSquare(Grid<float>& grid, int row, const MatrixXd& square) {
    Eigen::Map<RowMajor>(&grid(row, 0), square.rows(), square.cols()) = square.cast<float>();
}

inline MatrixXd realPart(const MatrixXd& both) {
    return 0.5 * (both + both.transpose());
}

inline MatrixXd imaginaryPart(const MatrixXd& both) {
    return 0.5 * (both - both.transpose());
}

/// Scaled so that the mean power of a dimension is 1.
inline MatrixXd withUnitPower(const MatrixXd& both) {
    return both * (static_cast<double>(both.rows()) / (both.trace() + 1e-30));
}

/// Diagonal loading, as a share of the mean power. It keeps a beamformer from cancelling a source that lies a little
/// away from where the head model has it.
constexpr double loading = 0.02;

/// The loaded inverse of the real part of a cross-spectrum with unit power.
inline MatrixXd precisionOf(const MatrixXd& both) {
    const MatrixXd unit = MatrixXd::Identity(both.rows(), both.rows());
    return (realPart(both) + loading * unit).llt().solve(unit);
}

/// The covariance of a region's real patterns, from the head model's, whose trace is 1. No head is the model's, so it
/// gains a tenth of the other regions' and a hundredth that is any pattern at all.
inline MatrixXd withMisfit(const MatrixXd& own, const MatrixXd& meanOfAll) {
    return own + 0.1 * meanOfAll + 0.01 / static_cast<double>(own.rows()) * MatrixXd::Identity(own.rows(), own.rows());
}

} // namespace flingbn::head
