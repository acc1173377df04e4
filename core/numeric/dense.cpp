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

} // namespace

Matrix identity(int size) {
    Matrix result(size, size);
    flipped(result).setIdentity();
    return result;
}

Matrix transposed(const Matrix& a) {
    Matrix result(a.columns(), a.rows());
    flipped(result) = flipped(a).transpose();
    return result;
}

Matrix product(const Matrix& a, const Matrix& b) {
    Matrix result(a.rows(), b.columns());
    // Eigen's blocking pays only for large matrices, and it is compiled for the oldest processors.
    if (constexpr int mostDepth = 512; b.columns() >= 4 && a.columns() <= mostDepth) {
        kernels().multiplyDense(result.values().data(), a.rows(), b.columns(), {a.values().data(), a.columns(), 1},
                                a.columns(), b.values().data());
    } else {
        flipped(result).noalias() = flipped(b) * flipped(a);
    }
    return result;
}

Vector product(const Matrix& a, std::span<const double> x) {
    Vector result(a.rows());
    for (int row = 0; row < a.rows(); ++row) {
        result[row] = dot(a.row(row), x);
    }
    return result;
}

Matrix sandwich(const Matrix& a, const Matrix& b) {
    return product(product(a, b), transposed(a));
}

double dot(std::span<const double> a, std::span<const double> b) {
    return mapped(a).dot(mapped(b));
}

void addScaled(std::span<double> a, double factor, std::span<const double> b) {
    Eigen::Map<Eigen::VectorXd>(a.data(), static_cast<Eigen::Index>(a.size())) += factor * mapped(b);
}

Matrix topRows(const Matrix& a, int count) {
    Matrix result(count, a.columns());
    std::copy_n(a.values().begin(), result.values().size(), result.values().begin());
    return result;
}

std::optional<Cholesky> Cholesky::of(Matrix matrix) {
    const Eigen::LLT<Eigen::MatrixXd> decomposition(flipped(matrix));
    if (decomposition.info() != Eigen::Success || !decomposition.matrixLLT().diagonal().allFinite()) {
        return std::nullopt;
    }
    flipped(matrix) = decomposition.matrixLLT();
    Cholesky result;
    result.factor_ = std::move(matrix); // Row i holds column i of L, from the diagonal on.
    return result;
}

Vector Cholesky::solve(Vector x) const {
    for (int i = 0; i < factor_.rows(); ++i) {
        x[i] /= factor_(i, i);
        addScaled(std::span(x).subspan(i + 1), -x[i], factor_.row(i).subspan(i + 1));
    }
    return solveUpper(std::move(x));
}

Vector Cholesky::solveUpper(Vector x) const {
    for (int i = factor_.rows() - 1; i >= 0; --i) {
        x[i] = (x[i] - dot(factor_.row(i).subspan(i + 1), std::span(x).subspan(i + 1))) / factor_(i, i);
    }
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

Matrix inverse(const Matrix& matrix) {
    const Matrix root = inverseRoot(matrix);
    return product(transposed(root), root);
}

double logDeterminant(Matrix matrix) {
    kernels().factorDense(&matrix(0, 0), matrix.rows(), 0, matrix.rows());
    LogProduct reciprocals;
    for (int i = 0; i < matrix.rows(); ++i) {
        reciprocals.multiply(matrix(i, i));
    }
    return -2 * reciprocals.value();
}

Matrix scaled(Matrix a, double factor) {
    flipped(a) *= factor;
    return a;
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
    result.vectors = product(result.vectors, whitening.vectors);
    return result;
}

// With a = U S V', the answer is U V'. The columns of a V are those of U S, and are normalised in turn, which also
// copes with singular values of zero.
Matrix nearestOrthogonal(const Matrix& a) {
    const Matrix right = eigensystem(product(transposed(a), a)).vectors;
    const Matrix scaledLeft = product(right, transposed(a));
    const Eigen::HouseholderQR<Eigen::MatrixXd> decomposition{Eigen::MatrixXd(flipped(scaledLeft))};
    Matrix left(a.rows(), a.rows());
    flipped(left) = Eigen::MatrixXd(decomposition.householderQ());
    for (int i = 0; i < a.rows(); ++i) {
        flipped(left).col(i) *= decomposition.matrixQR()(i, i) < 0 ? -1 : 1;
    }
    return product(transposed(left), right);
}

Complement::Complement(Matrix rows) : normals_(std::move(rows)) {
    for (int i = 0; i < normals_.rows(); ++i) {
        const std::span<double> normal = normals_.row(i);
        std::fill_n(normal.begin(), i, 0);
        normal[i] += std::copysign(mapped(normal).norm(), normal[i]);
        flipped(normals_).col(i) *= std::sqrt(2 / dot(normal, normal));
        for (int later = i + 1; later < normals_.rows(); ++later) {
            reflect(i, normals_.row(later));
        }
    }
}

void Complement::reflect(int index, std::span<double> x) const {
    addScaled(x, -dot(x, normals_.row(index)), normals_.row(index));
}

Vector Complement::reduce(std::span<const double> x) const {
    Vector turned(x.begin(), x.end());
    for (int i = 0; i < normals_.rows(); ++i) {
        reflect(i, turned);
    }
    return {turned.begin() + normals_.rows(), turned.end()};
}

Matrix Complement::reduce(Matrix symmetric) const {
    const int dropped = normals_.rows();
    for (int i = 0; i < dropped; ++i) {
        // (I - n n') A (I - n n') = A - n w' - w n'
        const std::span<const double> normal = normals_.row(i);
        Vector w = product(symmetric, normal);
        addScaled(w, -0.5 * dot(w, normal), normal);
        for (int row = i + 1; row < symmetric.rows(); ++row) {
            flipped(symmetric).col(row) -= normal[row] * mapped(w) + w[row] * mapped(normal);
        }
    }
    Matrix result(symmetric.rows() - dropped, symmetric.rows() - dropped);
    flipped(result) = flipped(symmetric).bottomRightCorner(result.rows(), result.rows());
    return result;
}

Vector Complement::extend(std::span<const double> coordinates) const {
    Vector x(normals_.rows());
    x.insert(x.end(), coordinates.begin(), coordinates.end());
    for (int i = normals_.rows() - 1; i >= 0; --i) {
        reflect(i, x);
    }
    return x;
}

} // namespace flingbn
