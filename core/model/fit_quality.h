#pragma once

#include "core/model/fit.h"
#include "core/numeric/dense.h"

namespace flingbn {

/// Whether what a variable's causes leave unexplained is independent of them.
enum class ResidualCheck { NoCauses, Untested, Passed, Failed };

/// How well one variable is described, given its causes in the likeliest graph.
struct VariableQuality {
    std::vector<int> causes;
    double held = 0;      ///< The share of its variance that the basis holds.
    double explained = 0; ///< The share that its causes predict in a subject who was left out; never negative.
    ResidualCheck residuals = ResidualCheck::Untested;
    std::vector<int> worstFirst; ///< The subjects that have values, by how far those are from the prediction.
    Matrix scores;               ///< A row for each subject.
    Matrix predicted;            ///< The same from the causes' scores.
    Matrix spread;               ///< K x K: the covariance of their difference.
    double noiseVariance = 0;    ///< Of what the basis leaves over.
};

/// One subject's curve of one variable, in its fitted unit.
struct PredictedCurve {
    Vector observedTimes;
    Vector observed;
    Vector times;
    Vector smoothed;  ///< By the basis.
    Vector predicted; ///< From the causes; the mean curve if there are none.
    Vector lower;     ///< 95% of such subjects' values should lie between these.
    Vector upper;
};

struct FitQuality {
    CurveSet curves; ///< After the powers.
    FitFrame frame;
    Matrix basis;       ///< K x L: B-spline coefficients.
    Matrix sharedMeans; ///< Each variable's mean at each time, if all curves share their times; otherwise empty.
    std::vector<VariableQuality> variables;

    /// The basis functions at some times: a row for each time.
    Matrix functionsAt(std::span<const double> times) const;
    /// A variable's mean curve at some times, which must be the shared ones if there are such.
    Vector meanAt(int variable, std::span<const double> times) const;
    PredictedCurve curveOf(int variable, int subject) const;
};

} // namespace flingbn
