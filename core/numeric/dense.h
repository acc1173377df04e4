#pragma once

#include "core/base/grid.h"

#include <optional>
#include <span>
#include <vector>

// Dense linear algebra on grids. Eigen does the work, but is too slow to compile to stand in a header. Products and
// small Cholesky factors take most of a fit's time, and use the kernels for this processor instead.
namespace flingbn {

using Matrix = Grid<double>;
using Vector = std::vector<double>;

Matrix identity(int size);
Matrix columnOf(std::span<const double> values);
/// The values, cut into rows of this length.
Matrix rowsOf(std::span<const double> values, int columns);
Matrix transposed(const Matrix& a);

Matrix& operator+=(Matrix& a, const Matrix& b);
Matrix& operator-=(Matrix& a, const Matrix& b);
Matrix operator+(Matrix a, const Matrix& b);
Matrix operator-(Matrix a, const Matrix& b);
Matrix operator*(double factor, Matrix a);
Matrix operator/(Matrix a, double divisor);
Matrix operator*(const Matrix& a, const Matrix& b);
Vector operator*(const Matrix& a, std::span<const double> x);
/// a times the first a.columns() rows of b.
Matrix timesLeadingRows(const Matrix& a, const Matrix& b);
/// a' times the first a.rows() rows of b, with no copy.
Matrix crossProduct(const Matrix& a, const Matrix& b);
/// Within `count` rows of a from `first` on: the cross-products of `width` columns from `column` on with all columns.
Matrix crossRows(const Matrix& a, int first, int count, int column, int width);
/// a b a'
Matrix sandwich(const Matrix& a, const Matrix& b);
double dot(std::span<const double> a, std::span<const double> b);
/// The correlation, if both are centred; 0 if either is all zeros.
double cosine(std::span<const double> a, std::span<const double> b);
/// a += factor * b
void addScaled(std::span<double> a, double factor, std::span<const double> b);

Matrix block(const Matrix& a, int row, int column, int rows, int columns);
Matrix topRows(const Matrix& a, int count);
/// The rows and columns with these indices.
Matrix selected(const Matrix& a, std::span<const int> indices);
/// Adds factor * b where its first cell lies on a(row, column).
void addBlock(Matrix& a, int row, int column, double factor, const Matrix& b);
/// Evens out the rounding between the two triangles.
void symmetrise(Matrix& a);
/// Cross-products with the diagonal raised just enough to invert them.
Matrix ridged(Matrix products);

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
    Matrix upper_;
};

/// L^-1 for a positive definite matrix L L'. Pivots that rounding has made negative are raised, here and below.
Matrix inverseRoot(Matrix matrix);
/// L
Matrix lowerRoot(const Matrix& matrix);
Matrix inverse(const Matrix& matrix);
double logDeterminant(Matrix matrix);

/// Solves a positive semi-definite system, with a ridge just large enough to make it definite.
Vector solveSemidefinite(Matrix matrix, Vector x);

/// Regressions on the columns of one design, which may be none, or depend on each other.
class LeastSquares {
public:
    /// Each column's slope is penalised by `ridge` times its sum of squares.
    explicit LeastSquares(Matrix design, double ridge = 0);

    /// A column for each column of responses.
    Matrix slopes(const Matrix& responses) const { return solver_ * responses; }
    Matrix residuals(const Matrix& responses) const { return responses - design_ * slopes(responses); }
    /// The diagonal of the hat matrix.
    Vector leverages() const;

private:
    Matrix design_;
    Matrix solver_;
};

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
/// Orthonormal rows that span everything orthogonal to some independent ones.
Matrix orthogonalComplement(const Matrix& rows);

} // namespace flingbn
