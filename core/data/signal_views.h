#pragma once

#include "core/base/grid.h"
#include "core/data/curve_set.h"
#include "core/data/input_settings.h"

namespace flingbn {

// What is shown of recordings before they are fitted.

/// Some seconds of one recording, as the file has them.
struct SignalPage {
    struct Mark {
        std::string name;
        Interval seconds;
        bool dropped = false;
    };

    std::vector<Variable> channels;
    std::vector<char> bad;
    Grid<double> values;
    double rate = 0;
    Interval seconds;
    std::vector<Mark> events;
    std::vector<Mark> epochs;
    std::vector<Interval> gaps; ///< Cuts, and stretches that the file marks as bad.
};

struct Spectra {
    std::vector<Variable> channels;
    std::vector<char> bad;
    double step = 1;    ///< Hz from one column to the next, starting at 0.
    Grid<double> power; ///< Squared units for each Hz.
};

/// One person's independent components, the largest first.
struct IndependentComponents {
    std::string person;
    std::vector<Variable> channels;
    Grid<double> maps;     ///< A row for each component: its size in each channel.
    Grid<double> unmixing; ///< A row for each component: the weights that give it from the channels.
    Grid<double> courses;  ///< A row for each component, over the seconds in which the eyes moved most.
    double rate = 0;
    std::vector<double> shares; ///< Of the variance.
    std::vector<int> eyes;      ///< Those found to come from the eyes.
    std::vector<int> removed;
};

} // namespace flingbn
