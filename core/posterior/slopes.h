#pragma once

#include "core/posterior/scores.h"

#include <map>

namespace flingbn {

/// A direct effect summed up as the one slope that comes closest to it, over the draws that have the edge.
struct EdgeSlope {
    enum class Kind {
        WholeCurves, ///< Between the two curves as wholes.
        InTime,      ///< Of a change in the cause on the effect, `delay` later.
        SameTime,    ///< No slope, but a partial correlation of the two variables' innovations,
        Between,     ///< or of the subjects' levels.
        Coupling,    ///< No slope, but the lagged correlation of two whitened signals.
        Trait,       ///< The difference that a trait makes to a curve, on average over the study.
        Hazard,      ///< The logarithm of a hazard ratio, for each fitted unit of the cause,
        Odds,        ///< or of an odds ratio.
        Endpoint,    ///< On a number at the end.
    };

    double effect = 0; ///< In the effect's own units for each of the cause's.
    double lower = 0;  ///< The 95% interval.
    double upper = 0;
    double explained = 0;  ///< The variance of the whole direct effect, as a share of the effect variable's.
    double slopeShare = 0; ///< How much of the direct effect's variance the slope reproduces.
    bool local = false;    ///< A variable was fitted at a power, so the slope holds near typical values.
    Matrix block;          ///< The mean effect on the scores of Slopes::basis, [effect's, cause's].
    Kind kind = Kind::WholeCurves;
    double delay = 0; ///< In the data's time unit; 0 within a step.

    double standardised = 0; ///< With each curve in its standard deviations, within subjects if the fit has those.
    int level = 1;           ///< The value of a trait that is held against its first.
    double causePower = 1;   ///< The power at which a ratio takes the cause.
    int bend = 0;            ///< 1 if the effect clearly curves upwards, and -1 if downwards.

    bool isCorrelation() const { return kind == Kind::SameTime || kind == Kind::Between || kind == Kind::Coupling; }
    bool isRatio() const { return kind == Kind::Hazard || kind == Kind::Odds; }

    /// As for a delay or a shift of phase, or an effect whose sign changes along the curves.
    bool poorSummary() const { return slopeShare < 0.5; }

    /// 1 or -1, or 0 if the interval includes zero or one slope is a poor summary.
    int sign() const { return poorSummary() ? 0 : lower > 0 ? 1 : upper < 0 ? -1 : 0; }
};

struct Slopes {
    Matrix basis;                    ///< The spline coefficients of the functions that the blocks refer to.
    std::map<Edge, EdgeSlope> edges; ///< Those that enough stored draws have.

    /// Null for an edge that is too rare.
    const EdgeSlope* of(Edge edge) const;
};

/// `curves` are those that were fitted.
Slopes summariseSlopes(const Fit& fit, const CurveSet& curves, Reading reading = Reading::Checked);

/// Each subject's own slope for each of `edges`, once the others among them are allowed for: a row for each subject.
/// It is not a number where the edge is too rare, or the subject lacks one of the two curves.
Matrix subjectSlopes(const Fit& fit, const CurveSet& curves, const Slopes& slopes, const std::vector<Edge>& edges);

} // namespace flingbn
