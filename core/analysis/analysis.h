#pragma once

#include "core/base/ledger.h"
#include "core/base/message.h"
#include "core/data/curve_set.h"
#include "core/data/input_settings.h"
#include "core/data/view.h"
#include "core/model/fit.h"
#include "core/model/study.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

// Everything that one .flingbn file holds. The large parts are shared and never change, so a copy is cheap and may
// go to another thread. Ids count from 1, and 0 means none.
namespace flingbn {

/// Curves as one preparation of some files left them.
struct DataSet {
    int id = 0;
    std::string name; ///< Such as the file's name.
    InputSettings input;
    std::shared_ptr<const CurveSet> curves;       ///< Every group's; never null.
    std::vector<Message> notices;                 ///< What was dropped, repaired or assumed.
    std::vector<std::string> steps;               ///< The preparation, a sentence for each step.
    bool simulated = false;                       ///< One of the built-in examples, which no file holds.
    std::shared_ptr<const Ledger> ledger;         ///< Null for an example, and in files of earlier releases.
    std::map<std::string, std::string> checksums; ///< Of each input, by its path, when it was read.
};

struct NamedFit {
    int id = 0;
    std::string name;
    int dataSet = 0;
    std::string group;                        ///< Empty if every subject was fitted.
    std::shared_ptr<const Fit> fit;           ///< Never null, but it may have no draws if it was stopped early.
    std::shared_ptr<const Study> subsets;     ///< Null until asked for, and perhaps incomplete.
    std::shared_ptr<const Study> sensitivity; ///< Likewise.

    /// Whether its settings call for chains that have not run to their end.
    bool unfinished() const { return fit->termination == Termination::Stopped; }
};

/// Two fits of the same variables.
struct Comparison {
    int id = 0;
    int fitA = 0;
    int fitB = 0;
    std::shared_ptr<const Study> shuffles; ///< Null until asked for, and perhaps incomplete.

    /// The id of the other fit, or 0 if `fit` is not one of the two.
    int partnerOf(int fit) const { return fitA == fit ? fitB : fitB == fit ? fitA : 0; }
};

struct Analysis {
    std::vector<DataSet> dataSets;
    std::vector<NamedFit> fits;
    std::vector<Comparison> comparisons;
    FitSettings settings; ///< For the next fit. A finished fit has its own.
    std::string group;    ///< For the next fit; empty for every subject.
    View view;
    int currentData = 0; ///< What the next fit will use.
    int currentFit = 0;
    int currentComparison = 0;
    Part part; ///< Other than 1 of 1, this is a share of a divided run that waits to be merged.

    /// Each is null if there is none with that id.
    const DataSet* dataSet(int id) const;
    const NamedFit* fit(int id) const;
    NamedFit* fit(int id);
    const Comparison* comparison(int id) const;
    Comparison* comparison(int id);

    /// Each gives the item a new id, makes it current and returns the id. A data set replaces those that no fit uses,
    /// and a fit's name gets a number if another has it.
    int add(DataSet added);
    int add(NamedFit added);
    int add(Comparison added);
    /// Adds a fit of the current data that has yet to run: it is marked Stopped, and has no frame and no chains.
    int addPendingFit(const std::string& fittedGroup, const FitSettings& fitSettings);
    /// Makes a fit's data, group and settings those of the next fit. Data that no fit uses are dropped.
    void reuse(const NamedFit& named);
    /// Gives a data set's variables, and those of its fits, the labels and units that its input settings state.
    void applyLabels(int dataId);

    /// Also removes the fit's comparisons, and its data if nothing else needs them.
    void removeFit(int id);

    /// Just the subjects that a fit was made from.
    std::shared_ptr<const CurveSet> curvesOf(const NamedFit& named) const;
    /// The names of its two fits.
    std::string nameOfPair(const Comparison& compared) const;
    /// Why two fits cannot be compared, or nothing if they can.
    std::optional<std::string> obstacleToComparing(int fitA, int fitB) const;
    /// Why labels cannot be shuffled, or nothing if the fits are two groups of one data set with equal dimensions.
    std::optional<std::string> obstacleToShuffling(const Comparison& compared) const;
};

/// What a fit of every group is called: "All subjects", or else the criteria that chose them.
std::string wholeSampleName(const DataSet& data, const std::string& noun = "subject");

/// Throws an Error that lists the groups, unless the name is one of them or empty.
void requireGroup(const CurveSet& curves, const std::string& group);

/// The subjects of a group, or the same curves for an empty name.
std::shared_ptr<const CurveSet> curvesOfGroup(const DataSet& data, const std::string& group);

} // namespace flingbn
