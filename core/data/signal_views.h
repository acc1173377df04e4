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

/// Independent components that another program found.
struct StoredIca {
    std::vector<int> channels; ///< Of the file, from 0.
    Grid<double> unmixing;     ///< A row for each component and a column for each of those channels.
    Grid<double> maps;         ///< Likewise.
    bool operator==(const StoredIca&) const = default;
};

/// What a component comes from. Whatever is not recognised as an artefact is left to the brain.
enum class ComponentKind { Brain, Eye, Heart, Muscle };

inline constexpr auto componentKindNames = std::to_array<std::string_view>({"brain", "eye", "heart", "muscle"});

/// One person's independent components, the largest first.
struct IndependentComponents {
    std::string person;
    std::vector<Variable> channels;
    Grid<double> maps;     ///< A row for each component: its size in each channel.
    Grid<double> unmixing; ///< A row for each component: the weights that give it from the channels.
    Grid<double> courses;  ///< A row for each component, over the seconds in which the eyes moved most.
    double rate = 0;
    std::vector<double> shares; ///< Of the variance.
    std::vector<ComponentKind> kinds;
    std::vector<int> proposed; ///< Those of the kinds that are to be removed.
    std::vector<int> removed;
    bool stored = false; ///< Whether the decomposition is the file's own.
};

/// The prepared recordings of each group. Every person and condition counts once.
struct GroupSignals {
    struct Group {
        std::string name;
        int people = 0;
        Grid<double> decibels; ///< The mean spectrum of each channel.
        Grid<double> average;  ///< The grand average of each channel; empty unless epochs are locked to events.
    };

    std::vector<Variable> channels;
    double step = 1; ///< Hz from one column of a spectrum to the next, starting at 0.
    Interval passed; ///< The frequencies that the filters left.
    std::vector<double> times;
    std::vector<Group> groups;
};

} // namespace flingbn
