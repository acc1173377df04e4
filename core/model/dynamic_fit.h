#pragma once

#include "core/base/grid.h"
#include "core/model/edge.h"

#include <string>
#include <vector>

// What the dynamics engine leaves behind, beside what every engine does.
namespace flingbn {

/// The terms of the three networks that are in question. The others are taken to be absent.
struct DynamicTerms {
    std::vector<Edge> delayed;  ///< Sorted. Each has a coefficient for each lag, and every variable's own past is here.
    std::vector<Edge> sameTime; ///< Sorted and with from < to, as in the next.
    std::vector<Edge> between;
    bool operator==(const DynamicTerms&) const = default;
};

/// The model that the chains drew from.
struct DynamicFrame {
    int lags = 1;
    double step = 1;  ///< Of one lag, in the data's time unit.
    int thinning = 1; ///< Only every so many values were used.
    /// What each subject has their own amount of, beside their levels, such as "trend".
    std::vector<std::string> shapes;
    std::vector<double> spreads; ///< For each variable: the fitted scale's value of one unit of the state.
    Grid<double> innovations;    ///< Q, the covariance of what the past does not predict.
    DynamicTerms terms;
    bool operator==(const DynamicFrame&) const = default;
};

/// An arrow in one draw.
struct DynamicArrow {
    Edge edge;
    float explained = 0; ///< Its share of the variance of the effect's innovations.
    float sameTime = 0;  ///< The partial correlation of the innovations, or 0 without a same-time link.
    int delayed = 0;     ///< 1 if its delayed effect counts by itself, and 0 if it acts within a step.
    bool operator==(const DynamicArrow&) const = default;
};

/// Coefficients in the order of the frame's terms.
struct DynamicDraw {
    std::vector<float> delayed;  ///< Lag by lag for each term, in units of the state.
    std::vector<float> sameTime; ///< Partial correlations, as the next.
    std::vector<float> between;
    std::vector<DynamicArrow> arrows; ///< Sorted.
    bool operator==(const DynamicDraw&) const = default;
};

/// How the two engines' predictions of new subjects' curves compared.
struct EngineContest {
    double dynamicsShare = 0; ///< Of the curves tried, those that the dynamics engine predicts better.
    double z = 0;             ///< How far that is above the least that it needs, in standard errors.
    bool operator==(const EngineContest&) const = default;
};

} // namespace flingbn
