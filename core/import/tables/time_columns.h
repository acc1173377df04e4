#pragma once

#include "core/base/journal.h"
#include "core/data/input_settings.h"
#include "core/data/table.h"

namespace flingbn {

/// The columns whose headers name a variable and a time, such as "sbp_week4", "T1_read" or just "0.5".
struct TimeColumns {
    struct Entry {
        int column = 0;
        std::string variable; ///< "value" if the header is only a time.
        std::string label;
    };

    std::vector<Entry> entries;

    /// Of the ways to split each header, it takes the one that most other headers agree with.
    TimeColumns(const Table& table, const InputSettings& settings);

    bool holds(int column) const;
    bool onlyTimes() const;
};

/// The table with a row for each row and time, a column for each variable, and a last column of the times' labels.
Table stackTimeColumns(const Table& table, TimeColumns columns, const InputSettings& settings, Journal& journal);

} // namespace flingbn
