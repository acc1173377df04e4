#pragma once

#include "core/import/tables/row_subjects.h"
#include "core/import/tables/row_times.h"
#include "core/prepare/value_steps.h"

namespace flingbn {

/// What the rows showed about subjects, who can be left out only once they have their groups.
struct RowSelection {
    struct Failure {
        std::string reason;
        std::vector<char> subjects; ///< Whether each fails.
        Expected expected = Expected::Yes;
    };

    std::vector<Failure> failures;
    std::vector<NamedValue> ofSubjects; ///< The criteria on columns that do not change within subjects.
};

/// Keeps the rows that meet the criteria, judges the subjects' first visits, and counts the rows' times from their
/// origin, in the unit of their axis. The rows are in order of subject and time.
RowSelection selectRows(std::vector<int>& rows, const Table& table, const RowSubjects& subjects, RowTimes& times,
                        const InputSettings& settings, Journal& journal,
                        const std::function<bool(int column)>& describesSubjects);

/// Enrols the subjects, and leaves out those that are excluded or fail a criterion.
void selectSubjects(Dataset& data, const RowSelection& rows, const InputSettings& settings, Journal& journal);

/// Points out values of a variable that look like codes for "unknown", unless the settings rule them out.
void noteMissingCodes(const CurveSet& curves, int variable, const InputSettings& settings, Journal& journal);

/// Says what became of so many repeats, those that add up aside.
void noteRepeats(long long count, const InputSettings& settings, Journal& journal);

} // namespace flingbn
