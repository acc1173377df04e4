#pragma once

#include "core/model/fit.h"
#include "core/numeric/dense.h"

namespace flingbn {

/// Whether what a variable's causes leave unexplained is independent of them.
enum class ResidualCheck { NoCauses, Untested, Passed, Failed };

/// One subject's curve of one variable, in its fitted unit.
struct PredictedCurve {
    Vector observedTimes;
    Vector observed;
    Vector times;
    Vector smoothed;  ///< By the basis, or the latent course.
    Vector predicted; ///< From the causes, or from the subject's earlier visits.
    Vector lower;     ///< 95% of such subjects' values should lie between these.
    Vector upper;
};

/// How well one variable is described, given its causes in the likeliest graph.
struct VariableQuality {
    std::vector<int> causes;
    double held = 0;      ///< The share of its variance that the basis or the latent course holds.
    double explained = 0; ///< The share that is predicted without the values themselves; never negative.
    ResidualCheck residuals = ResidualCheck::Untested;
    std::vector<int> worstFirst; ///< The subjects that have values, by how far those are from the prediction.
    Matrix scores;               ///< A row for each subject.
    Matrix predicted;            ///< The same from the causes' scores.
    Matrix spread;               ///< K x K: the covariance of their difference.
    double noiseVariance = 0;    ///< Of what the basis leaves over.
    /// In a model of effects in time, each subject's curve. The four members above are then empty.
    std::vector<PredictedCurve> courses;
    double inBand = 0; ///< The share of the values in their bands.
};

struct FitQuality {
    CurveSet curves; ///< After the powers.
    FitFrame frame;
    Matrix basis;       ///< K x L: B-spline coefficients.
    Matrix sharedMeans; ///< Each variable's mean at each time, if all curves share their times; otherwise empty.
    std::vector<VariableQuality> variables;

    bool inTime() const { return !variables.empty() && !variables.front().courses.empty(); }

    /// The basis functions at some times: a row for each time.
    Matrix functionsAt(std::span<const double> times) const;
    /// A variable's mean curve at some times, which must be the shared ones if there are such.
    Vector meanAt(int variable, std::span<const double> times) const;
    PredictedCurve curveOf(int variable, int subject) const;
};

} // namespace flingbn
