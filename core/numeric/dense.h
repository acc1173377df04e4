#pragma once

#include "core/base/grid.h"

#include <optional>
#include <span>
#include <vector>

// Dense linear algebra on grids. It keeps Eigen, which is slow to compile, out of the headers.
namespace flingbn {

using Matrix = Grid<double>;
using Vector = std::vector<double>;

Matrix identity(int size);
Matrix transposed(const Matrix& a);
Matrix product(const Matrix& a, const Matrix& b);
Vector product(const Matrix& a, std::span<const double> x);
/// a b a'
Matrix sandwich(const Matrix& a, const Matrix& b);
double dot(std::span<const double> a, std::span<const double> b);
/// a += factor * b
void addScaled(std::span<double> a, double factor, std::span<const double> b);
/// The first `count` rows.
Matrix topRows(const Matrix& a, int count);

/// The Cholesky factor L of a positive definite matrix.
class Cholesky {
public:
    /// Empty if the matrix is not positive definite.
    static std::optional<Cholesky> of(Matrix matrix);

    /// (L L')^-1 x
    Vector solve(Vector x) const;
    /// L'^-1 x, which turns standard normal draws into draws with the matrix as their precision.
    Vector solveUpper(Vector x) const;

private:
    Matrix factor_;
};

/// L^-1 for a positive definite matrix L L'. Pivots that rounding has made negative are raised, here and below.
Matrix inverseRoot(Matrix matrix);
Matrix inverse(const Matrix& matrix);
double logDeterminant(Matrix matrix);
/// factor * a
Matrix scaled(Matrix a, double factor);

/// Solves a positive semi-definite system, with a ridge just large enough to make it definite.
Vector solveSemidefinite(Matrix matrix, Vector x);

/// Values in falling order, and a row for each vector.
struct Eigensystem {
    Vector values;
    Matrix vectors;
};

Eigensystem eigensystem(const Matrix& symmetric);
/// Solves a v = value * b v for positive definite b, with v' b v = 1.
Eigensystem eigensystem(const Matrix& a, const Matrix& b);

/// The orthogonal matrix nearest to a square one.
Matrix nearestOrthogonal(const Matrix& a);

/// Coordinates for everything orthogonal to some independent rows, by Householder reflections.
class Complement {
public:
    explicit Complement(Matrix rows);

    /// A vector's part in the complement, in its coordinates.
    Vector reduce(std::span<const double> x) const;
    /// A symmetric matrix as a quadratic form on the complement.
    Matrix reduce(Matrix symmetric) const;
    /// The vector with these coordinates.
    Vector extend(std::span<const double> coordinates) const;

private:
    void reflect(int index, std::span<double> x) const;

    Matrix normals_; ///< Of length sqrt(2). Row i starts with i zeros.
};

} // namespace flingbn
