#pragma once

#include "core/data/input_preview.h"
#include "core/data/journal.h"
#include "core/data/table.h"

namespace flingbn {

/// Which column of a table plays which part. A part that none plays is -1.
struct Layout {
    int subject = -1;
    int time = -1;
    int name = -1; ///< With `value`, for a table with a row for each value.
    int value = -1;
    int group = -1;
    int trial = -1;
};

/// Takes the parts from the settings and guesses the rest, first reshaping a table that has a column for each time.
/// Shows in `preview` what it found, even if it then throws an Error.
Layout findLayout(Table& table, const InputSettings& settings, InputPreview& preview, Journal& journal);

/// Whether the column merely counts the rows.
bool numbersRows(const Table& table, int column);

} // namespace flingbn
