#pragma once

#include "core/base/journal.h"
#include "core/data/curve_set.h"
#include "core/import/tables/cell_values.h"
#include "core/import/tables/layout.h"
#include "core/import/tables/row_times.h"

namespace flingbn {

struct RowSubjects {
    std::vector<Subject> subjects; ///< In natural order, with their groups still unset.
    std::vector<int> ofRow;
    bool averagesTrials = false;
    bool similarIds = false; ///< Whether some differ only in letter case or leading zeros.
};

/// The ids in some columns together, each carried down over empty cells.
Labels peopleOfRows(const Table& table, const std::vector<int>& columns);

/// Gives each row its subject. An id carries down over empty cells; a person who appears in several groups is a
/// subject in each; and trials are subjects of their own if they are the sample.
RowSubjects findSubjects(const Table& table, const Layout& layout, const InputSettings& settings, Journal& journal);

/// Makes a subject of each stretch of `length`, in the unit of the times' axis, and counts time from its start. Dates
/// are cut at midnight. The rows are in order of subject and time.
void cutIntoPieces(RowSubjects& subjects, RowTimes& times, std::span<const int> rows, double length, Journal& journal);

} // namespace flingbn
