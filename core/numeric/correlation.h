#pragma once

namespace flingbn {

/// The correlation of pairs of values, updated as Welford does a variance.
struct Correlation {
    double count = 0;
    double meanA = 0;
    double meanB = 0;
    double aa = 0;
    double bb = 0;
    double ab = 0;

    void add(double a, double b) {
        const double da = a - meanA;
        const double db = b - meanB;
        meanA += da / ++count;
        meanB += db / count;
        aa += da * (a - meanA);
        bb += db * (b - meanB);
        ab += da * (b - meanB);
    }
    /// The share of either's variance that a straight line on the other leaves. Not a number if one is constant.
    double unexplained() const { return 1 - ab * ab / (aa * bb); }
};

} // namespace flingbn
