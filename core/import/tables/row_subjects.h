#pragma once

#include "core/data/curve_set.h"
#include "core/import/tables/layout.h"

namespace flingbn {

struct RowSubjects {
    std::vector<Subject> subjects; ///< In natural order, with their groups still unset.
    std::vector<int> ofRow;
    bool averagesTrials = false;
};

/// Gives each row its subject. An id carries down over empty cells; a person who appears in several groups is a
/// subject in each; and trials are subjects of their own if they are the sample.
RowSubjects findSubjects(const Table& table, const Layout& layout, const InputSettings& settings, Journal& journal);

} // namespace flingbn
