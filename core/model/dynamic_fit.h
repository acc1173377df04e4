#pragma once

#include "core/base/grid.h"
#include "core/data/input_settings.h"
#include "core/model/edge.h"

#include <optional>
#include <string>
#include <vector>

// What the dynamics engine leaves behind, beside what every engine does.
namespace flingbn {

/// One coefficient of an arrow from a trait or an input, or into an outcome.
struct RoleTerm {
    enum class Kind {
        Shift,   ///< Of a variable's level by a trait.
        Push,    ///< Of its state by a trait, at every step.
        Input,   ///< Of its state by an input, `index` steps later.
        Outcome, ///< Of a trait or of a variable's present value, on the log hazard, the log odds or the value.
        Usual,   ///< What a subject's usual level adds to that.
    };

    Edge edge;
    Kind kind = Kind::Shift;
    int index = 0; ///< For a trait with several values, the one that is held against the first.
    bool operator==(const RoleTerm&) const = default;
};

/// A delay between two regions or electrodes. Its gain is the square of a lagged correlation, less that of the reverse.
struct Coupling {
    Edge edge;
    double delay = 0;    ///< Seconds
    double ghost = 0;    ///< The lagged correlation that stronger couplings could leak into it.
    double located = 1;  ///< The chance that both ends lie in the regions named, and not in their neighbours.
    Grid<float> spectra; ///< [subject, frequency]: the parts of the gain.
    Grid<float> windows; ///< [subject, window of time]: the gain.
    bool operator==(const Coupling&) const = default;
};

/// What a network from single trials rests on.
struct TrialFrame {
    int trials = 0;
    std::vector<int> persons; ///< As personNumbers() gives them.
    std::vector<double> hertz;
    std::vector<Interval> windows;
    std::vector<Coupling> couplings; ///< In the order of the delayed terms.
    bool operator==(const TrialFrame&) const = default;
};

/// The terms of the three networks that are in question. The others are taken to be absent.
struct DynamicTerms {
    std::vector<Edge> delayed;  ///< Sorted. Each has a coefficient for each lag, and every variable's own past is here.
    std::vector<Edge> sameTime; ///< Sorted and with from < to, as in the next.
    std::vector<Edge> between;
    std::vector<RoleTerm> roles;
    bool operator==(const DynamicTerms&) const = default;
};

/// A delayed effect that clearly departs from a straight line.
struct Bend {
    Edge edge;
    double share = 0;                 ///< Of the effect's gain.
    std::vector<double> coefficients; ///< For each lag, in standard deviations. Positive ones curve upwards.
    bool operator==(const Bend&) const = default;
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
    /// [outcome, step]: the hazard of a subject on the mean curves, with the mean traits. Rows of endpoints are 0.
    Grid<double> hazards;
    /// Set for single trials. Each delayed term is then one lagged correlation, and no state is followed.
    std::optional<TrialFrame> trials;
    std::vector<Bend> bends; ///< Sorted.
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
    std::vector<float> roles;         ///< With variables in units of the state, and all else in its own.
    bool operator==(const DynamicDraw&) const = default;
};

/// How the two engines' predictions of new subjects' curves compared.
struct EngineContest {
    double dynamicsShare = 0; ///< Of the curves tried, those that the dynamics engine predicts better.
    double z = 0;             ///< How far that is above the least that it needs, in standard errors.
    bool operator==(const EngineContest&) const = default;
};

} // namespace flingbn
