#include "core/numeric/dense.h"

#include "core/base/error.h"
#include "core/numeric/kernels.h"
#include "core/numeric/log_product.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/QR>
#include <cmath>

namespace flingbn {
namespace {

// A grid read in Eigen's column order is its transpose.
Eigen::Map<const Eigen::MatrixXd> flipped(const Matrix& a) {
    return {a.values().data(), a.columns(), a.rows()};
}

Eigen::Map<Eigen::MatrixXd> flipped(Matrix& a) {
    return {a.values().data(), a.columns(), a.rows()};
}

Eigen::Map<const Eigen::VectorXd> mapped(std::span<const double> x) {
    return {x.data(), static_cast<Eigen::Index>(x.size())};
}

Eigen::Map<Eigen::VectorXd> changing(std::span<double> x) {
    return {x.data(), static_cast<Eigen::Index>(x.size())};
}

Matrix multiplied(int rows, int columns, Coefficients a, int depth, const double* b) {
    Matrix out(rows, columns);
    if (columns >= 4 && rows > 0 && depth > 0) {
        kernels().multiplyDense(out.values().data(), rows, columns, a, depth, b);
        return out;
    }
    if (columns == 1 && rows >= 4 && depth > 0 && a.rowStride == 1 && a.columnStride == rows) { // As b' a', a row.
        kernels().multiplyDense(out.values().data(), 1, rows, {b, depth, 1}, depth, a.data);
        return out;
    }
    for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < columns; ++column) {
            double sum = 0;
            for (int k = 0; k < depth; ++k) {
                sum += a.data[row * a.rowStride + k * a.columnStride] * b[k * columns + column];
            }
            out(row, column) = sum;
        }
    }
    return out;
}

} // namespace

Matrix identity(int size) {
    Matrix result(size, size);
    flipped(result).setIdentity();
    return result;
}

Matrix columnOf(std::span<const double> values) {
    return rowsOf(values, 1);
}

Matrix rowsOf(std::span<const double> values, int columns) {
    Matrix result(static_cast<int>(values.size()) / columns, columns);
    std::ranges::copy(values, result.values().begin());
    return result;
}

Matrix transposed(const Matrix& a) {
    Matrix result(a.columns(), a.rows());
    flipped(result) = flipped(a).transpose();
    return result;
}

Matrix& operator+=(Matrix& a, const Matrix& b) {
    changing(a.values()) += mapped(b.values());
    return a;
}

Matrix& operator-=(Matrix& a, const Matrix& b) {
    changing(a.values()) -= mapped(b.values());
    return a;
}

Matrix operator+(Matrix a, const Matrix& b) {
    return std::move(a += b);
}

Matrix operator-(Matrix a, const Matrix& b) {
    return std::move(a -= b);
}

Matrix operator*(double factor, Matrix a) {
    flipped(a) *= factor;
    return a;
}

Matrix operator/(Matrix a, double divisor) {
    return (1 / divisor) * std::move(a);
}

// Eigen's blocking pays only for large matrices, since it is compiled for the oldest processors.
Matrix operator*(const Matrix& a, const Matrix& b) {
    if (constexpr int mostDepth = 512; a.columns() <= mostDepth) {
        return timesLeadingRows(a, b);
    }
    Matrix result(a.rows(), b.columns());
    flipped(result).noalias() = flipped(b) * flipped(a);
    return result;
}

Matrix timesLeadingRows(const Matrix& a, const Matrix& b) {
    return multiplied(a.rows(), b.columns(), {a.values().data(), a.columns(), 1}, a.columns(), b.values().data());
}

Matrix crossProduct(const Matrix& a, const Matrix& b) {
    return multiplied(a.columns(), b.columns(), {a.values().data(), 1, a.columns()}, a.rows(), b.values().data());
}

Matrix crossRows(const Matrix& a, int first, int count, int column, int width) {
    return multiplied(width, a.columns(), {&a(first, column), 1, a.columns()}, count, &a(first, 0));
}

Vector operator*(const Matrix& a, std::span<const double> x) {
    Vector result(a.rows());
    changing(result).noalias() = flipped(a).transpose().lazyProduct(mapped(x));
    return result;
}

Matrix sandwich(const Matrix& a, const Matrix& b) {
    return a * b * transposed(a);
}

double cosine(std::span<const double> a, std::span<const double> b) {
    return dot(a, b) / (std::sqrt(dot(a, a) * dot(b, b)) + 1e-300);
}

double dot(std::span<const double> a, std::span<const double> b) {
    return mapped(a).dot(mapped(b));
}

void addScaled(std::span<double> a, double factor, std::span<const double> b) {
    changing(a) += factor * mapped(b);
}

Matrix block(const Matrix& a, int row, int column, int rows, int columns) {
    Matrix part(rows, columns);
    flipped(part) = flipped(a).block(column, row, columns, rows);
    return part;
}

Matrix topRows(const Matrix& a, int count) {
    return block(a, 0, 0, count, a.columns());
}

Matrix selected(const Matrix& a, std::span<const int> indices) {
    const Eigen::Map<const Eigen::VectorXi> kept(indices.data(), std::ssize(indices));
    Matrix part(static_cast<int>(kept.size()), static_cast<int>(kept.size()));
    flipped(part) = flipped(a)(kept, kept);
    return part;
}

void addBlock(Matrix& a, int row, int column, double factor, const Matrix& b) {
    flipped(a).block(column, row, b.columns(), b.rows()) += factor * flipped(b);
}

void symmetrise(Matrix& a) {
    flipped(a).triangularView<Eigen::StrictlyLower>() = 0.5 * (flipped(a) + flipped(a).transpose());
    flipped(a).triangularView<Eigen::StrictlyUpper>() = flipped(a).transpose();
}

Matrix ridged(Matrix products) {
    flipped(products).diagonal().array() = flipped(products).diagonal().array() * (1 + 1e-7) + 1e-100;
    return products;
}

std::optional<Cholesky> Cholesky::of(Matrix matrix) {
    const Eigen::LLT<Eigen::MatrixXd> decomposition(flipped(matrix));
    if (decomposition.info() != Eigen::Success || !decomposition.matrixLLT().diagonal().allFinite()) {
        return std::nullopt;
    }
    flipped(matrix) = decomposition.matrixLLT();
    Cholesky result;
    result.upper_ = std::move(matrix);
    return result;
}

Vector Cholesky::solve(Vector x) const {
    flipped(upper_).triangularView<Eigen::Lower>().solveInPlace(changing(x));
    return solveUpper(std::move(x));
}

Vector Cholesky::solveUpper(Vector x) const {
    flipped(upper_).transpose().triangularView<Eigen::Upper>().solveInPlace(changing(x));
    return x;
}

Matrix inverseRoot(Matrix matrix) {
    const int size = matrix.rows();
    kernels().factorDense(&matrix(0, 0), size, 0, size);
    Matrix root(size, size);
    for (int row = 0; row < size; ++row) {
        root(row, row) = matrix(row, row);
        for (int earlier = 0; earlier < row; ++earlier) {
            const double factor = matrix(row, earlier) * matrix(row, row);
            flipped(root).col(row).head(earlier + 1) -= factor * flipped(root).col(earlier).head(earlier + 1);
        }
    }
    return root;
}

Matrix lowerRoot(const Matrix& matrix) {
    return matrix * transposed(inverseRoot(matrix));
}

Matrix inverse(const Matrix& matrix) {
    const Matrix root = inverseRoot(matrix);
    return crossProduct(root, root);
}

double logDeterminant(Matrix matrix) {
    kernels().factorDense(&matrix(0, 0), matrix.rows(), 0, matrix.rows());
    LogProduct reciprocals;
    for (int i = 0; i < matrix.rows(); ++i) {
        reciprocals.multiply(matrix(i, i));
    }
    return -2 * reciprocals.value();
}

Vector solveSemidefinite(Matrix matrix, Vector x) {
    double ridge = 1e-14 * flipped(matrix).trace() / matrix.rows() + 1e-300;
    for (int attempt = 0; attempt < 8; ++attempt, ridge *= 100) {
        flipped(matrix).diagonal().array() += ridge;
        if (const auto factor = Cholesky::of(matrix)) {
            return factor->solve(std::move(x));
        }
    }
    throw Error("The values are too large or too small to compute with. Express them in other units.");
}

// With X P = Q R, the slopes are P R^-1 Q' y. The ridge is a further row for each column.
LeastSquares::LeastSquares(Matrix design, double ridge)
    : design_(std::move(design)), solver_(design_.columns(), design_.rows()) {
    if (design_.empty()) {
        return;
    }
    Eigen::MatrixXd x = Eigen::MatrixXd::Zero(design_.rows() + design_.columns(), design_.columns());
    x.topRows(design_.rows()) = flipped(design_).transpose();
    x.bottomRows(design_.columns()).diagonal() = std::sqrt(ridge) * flipped(design_).rowwise().norm();
    const Eigen::ColPivHouseholderQR<Eigen::MatrixXd> qr(x);
    Eigen::MatrixXd q = Eigen::MatrixXd::Identity(x.rows(), qr.rank());
    q.applyOnTheLeft(qr.householderQ());
    const Eigen::MatrixXd solved = qr.matrixR()
                                       .topLeftCorner(qr.rank(), qr.rank())
                                       .triangularView<Eigen::Upper>()
                                       .solve(q.topRows(design_.rows()).transpose());
    for (int k = 0; k < qr.rank(); ++k) {
        flipped(solver_).col(qr.colsPermutation().indices()(k)) = solved.row(k);
    }
}

Vector LeastSquares::leverages() const {
    Vector sums(design_.rows());
    changing(sums) = flipped(design_).transpose().cwiseProduct(flipped(solver_)).rowwise().sum();
    return sums;
}

Eigensystem eigensystem(const Matrix& symmetric) {
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver{Eigen::MatrixXd(flipped(symmetric))};
    const int size = symmetric.rows();
    Eigensystem result{Vector(size), Matrix(size, size)};
    for (int i = 0; i < size; ++i) {
        result.values[i] = solver.eigenvalues()(size - 1 - i);
        flipped(result.vectors).col(i) = solver.eigenvectors().col(size - 1 - i);
    }
    return result;
}

Eigensystem eigensystem(const Matrix& a, const Matrix& b) {
    Eigensystem whitening = eigensystem(b);
    for (int i = 0; i < b.rows(); ++i) {
        flipped(whitening.vectors).col(i) /= std::sqrt(whitening.values[i]);
    }
    Eigensystem result = eigensystem(sandwich(whitening.vectors, a));
    result.vectors = result.vectors * whitening.vectors;
    return result;
}

// With a = U S V', the answer is U V'. The columns of a V are those of U S, and are normalised in turn, which also
// copes with singular values of zero.
Matrix nearestOrthogonal(const Matrix& a) {
    const Matrix right = eigensystem(crossProduct(a, a)).vectors;
    const Matrix scaledLeft = right * transposed(a);
    const Eigen::HouseholderQR<Eigen::MatrixXd> decomposition{Eigen::MatrixXd(flipped(scaledLeft))};
    Matrix left(a.rows(), a.rows());
    flipped(left) = Eigen::MatrixXd(decomposition.householderQ());
    for (int i = 0; i < a.rows(); ++i) {
        flipped(left).col(i) *= decomposition.matrixQR()(i, i) < 0 ? -1 : 1;
    }
    return crossProduct(left, right);
}

Matrix orthogonalComplement(const Matrix& rows) {
    const Eigen::HouseholderQR<Eigen::MatrixXd> decomposition{Eigen::MatrixXd(flipped(rows))};
    Matrix others(rows.columns() - rows.rows(), rows.columns());
    flipped(others) = Eigen::MatrixXd(decomposition.householderQ()).rightCols(others.rows());
    return others;
}

} // namespace flingbn
