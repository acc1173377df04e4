#pragma once

#include "core/data/curve_set.h"
#include "tests/support/sample_files.h"

#include <random>

namespace flingbn::test {

/// One data set of 5 subjects, 3 variables and 4 times, laid out at random: which of the three runs along the columns,
/// which over files or sheets, how times are spelled, in what order rows come, and what clutter surrounds them.
class RandomLayout {
public:
    explicit RandomLayout(std::mt19937& random);

    /// Returns what to open.
    std::string write(const Folder& folder) const;
    bool matches(const CurveSet& curves) const;

    std::string shown; ///< The first piece, for a failing test to print.

private:
    using Rows = std::vector<std::vector<std::string>>;

    std::string nameOf(int axis, int index) const;
    Rows rowsOf(int piece, std::mt19937& random) const;

    int across_ = -1; ///< The axis along the columns, if any: 1 for variables, 2 for times, 3 for both.
    int pieces_ = -1; ///< The axis over files or sheets, if any; 0 is subjects.
    int spelling_ = 0;
    bool sheets_ = false;
    std::map<std::string, Rows> tables_;
    std::map<std::string, std::string> files_;
};

} // namespace flingbn::test
