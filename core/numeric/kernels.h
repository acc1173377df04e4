#pragma once

#include "core/numeric/row_span.h"

#include <cstdint>

namespace flingbn {

constexpr int maxMixtureComponents = 16;

/// The state of one xoshiro128++ generator for each lane.
struct LaneGenerator {
    std::uint32_t state[4][laneCount];
};

/// A small matrix with any strides, so that a block or a transpose needs no copy.
struct Coefficients {
    const double* data;
    int rowStride;
    int columnStride;
};

enum class Store { Replace, Add, Subtract };

/// A zero-mean Gaussian scale mixture.
struct MixtureView {
    const double* weights;
    const double* variances;
    int size;
};

/// What drawing the mixture labels of one row found.
struct LabelTally {
    double logDensity; ///< With the labels summed out.
    double counts[maxMixtureComponents];
    double squares[maxMixtureComponents];
};

/// The inner loops. "For each lane" means for each position along the rows, usually a subject. "Packed" rows hold a
/// symmetric or triangular matrix for each lane, in the order of packedIndex. A factor is a lower Cholesky factor with
/// the reciprocals on its diagonal.
struct Kernels {
    const char* name;

    /// out[i * b.count + j] = the sum along the rows of a_i b_j.
    void (*cross)(ConstRowSpan a, ConstRowSpan b, double* out);
    /// out[(i * b.count + j) * stride + m] = the sum along the rows of weights_m a_i b_j.
    void (*weightedCross)(ConstRowSpan weights, ConstRowSpan a, ConstRowSpan b, double* out, int stride);
    /// out_i receives the sum over j of c(i, j) in_j. The two must not overlap.
    void (*combine)(RowSpan out, Store how, Coefficients c, ConstRowSpan in);
    /// out_i receives factor * a_i. They may be the same rows.
    void (*scale)(RowSpan out, Store how, double factor, ConstRowSpan a);
    /// out_i receives a_i b_i. They may be the same rows.
    void (*multiply)(RowSpan out, Store how, ConstRowSpan a, ConstRowSpan b);
    /// The sum of a_i b_i over all rows and lanes.
    double (*dot)(ConstRowSpan a, ConstRowSpan b);
    /// The sum of |c a + s b| along one row of each.
    double (*absoluteSum)(double c, ConstRowSpan a, double s, ConstRowSpan b);

    /// For each lane, packed receives the sum of x x' over the groups of `dimension` rows in x.
    void (*outer)(RowSpan packed, Store how, ConstRowSpan x, int dimension);
    /// For each lane, out receives packed * x.
    void (*applySymmetric)(RowSpan out, Store how, ConstRowSpan packed, ConstRowSpan x);
    /// For each lane, replaces a positive definite matrix by its factor.
    void (*factor)(RowSpan packed, int dimension);
    /// For each lane, x = L^-1 x, using the leading x.count rows of the factor.
    void (*solveLower)(ConstRowSpan factor, RowSpan x);
    /// For each lane, x = L'^-1 x, likewise.
    void (*solveUpper)(ConstRowSpan factor, RowSpan x);
    /// For each lane, packed = (L L')^-1.
    void (*invert)(RowSpan packed, ConstRowSpan factor, int dimension);

    /// Factors one matrix, stored by rows, of which the rows before `from` already hold the factor.
    void (*factorDense)(double* matrix, int stride, int from, int dimension);
    /// For each lane, x = L'^-1 x with that one factor.
    void (*solveDenseUpper)(const double* factor, int stride, RowSpan x);
    /// out = a b for unpadded matrices stored by rows. It needs 4 columns or more, and b has `depth` rows.
    void (*multiplyDense)(double* out, int rows, int columns, Coefficients a, int depth, const double* b);

    /// Fills the first `width` lanes of each row with standard normal draws, and the rest with zero.
    void (*normals)(RowSpan out, int width, LaneGenerator& generator);
    /// The log density of the first `width` values of a row.
    double (*mixtureLogDensity)(const double* row, int width, MixtureView mixture);
    /// Draws the label of each of the first `width` values. `labels` has the row's padded length.
    void (*drawLabels)(const double* row, int width, MixtureView mixture, LaneGenerator& generator,
                       std::int32_t* labels, LabelTally& tally);
};

/// The fastest set that this processor runs.
const Kernels& kernels();

/// The set that runs anywhere. It differs from the other in rounding only.
const Kernels& portableKernels();

} // namespace flingbn
