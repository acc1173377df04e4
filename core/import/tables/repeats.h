#pragma once

#include "core/import/tables/layout.h"

namespace flingbn {

/// Rows that share their subject, variable and time, and yet give different values.
struct Repeats {
    std::vector<std::pair<int, int>> pairs; ///< Up to a few thousand.
    /// The columns of labels that differ within most pairs, and so tell the repeats apart; the likeliest first.
    std::vector<int> tellers;
    double depth = 1; ///< The mean number of rows at one time.
    int measured = 0; ///< How many other columns hold measurements that differ.
    int onlyMeasured = -1;
};

/// Rows that `where` leaves out are ignored.
Repeats findRepeats(const Table& table, const Layout& layout, std::span<const int> series,
                    std::span<const double> times, std::span<const NamedValue> where);

} // namespace flingbn
