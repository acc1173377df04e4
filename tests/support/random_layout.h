#pragma once

#include "core/data/curve_set.h"
#include "tests/support/sample_files.h"

#include <random>

namespace flingbn::test {

/// A random study, laid out at random: which of subjects, variables and times runs along the columns, which over files
/// or sheets, how times and numbers are spelled, in what order rows come, and what clutter surrounds them.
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

    std::vector<std::string> timeCells(int index) const;
    double valueAt(const std::array<int, 3>& at) const {
        return values_[(at[0] * sizes_[1] + at[1]) * sizes_[2] + at[2]];
    }
    std::array<int, 3> placeOf(int i) const {
        return {i / sizes_[2] / sizes_[1], i / sizes_[2] % sizes_[1], i % sizes_[2]};
    }

    std::array<int, 3> sizes_ = {};
    std::vector<double> times_;
    std::vector<double> values_; ///< NaN where one is missing.
    int calendar_ = 0;           ///< Above 0, how the times are written as dates.
    bool decimalComma_ = false;
    bool capitals_ = false;
    int across_ = -1; ///< The axis along the columns, if any: 1 for variables, 2 for times, 3 for both.
    int pieces_ = -1; ///< The axis over files or sheets, if any; 0 is subjects.
    int spelling_ = 0;
    bool sheets_ = false;
    std::map<std::string, Rows> tables_;
    std::map<std::string, std::string> files_;
};

} // namespace flingbn::test
