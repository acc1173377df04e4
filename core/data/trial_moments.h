#pragma once

#include "core/base/grid.h"
#include "core/data/input_settings.h"

namespace flingbn {

/// Element k is the covariance of the signals (rows) with themselves k steps earlier (columns).
using LaggedCovariances = std::vector<Grid<float>>;

/// All that the dynamics engine needs of one person's trials, however many hours they last.
struct TrialMoments {
    struct Window {
        Interval seconds;
        LaggedCovariances lagged;
        bool operator==(const Window&) const = default;
    };

    int trials = 0;
    double samples = 0; ///< In all of the trials, at one for each step.
    double step = 0;    ///< Seconds
    int width = 1;      ///< The number of signals that stand for each variable.
    LaggedCovariances lagged;
    std::vector<Window> windows; ///< Of epochs around events; otherwise empty.
    bool operator==(const TrialMoments&) const = default;
};

} // namespace flingbn
