#include "core/import/tables/row_selection.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/prepare/dataset.h"

#include <cmath>
#include <numeric>

namespace flingbn {

std::vector<NamedValue> filterRows(std::vector<int>& rows, const Table& table, const InputSettings& settings,
                                   const std::function<bool(int)>& describesSubjects) {
    std::vector<NamedValue> others;
    std::vector<int> columns;
    for (const NamedValue& condition : settings.where) {
        const int column = table.find(condition.name);
        if (column < 0 || describesSubjects(column)) {
            others.push_back(condition);
        } else {
            columns.push_back(column);
        }
    }
    for (const int index : columns) {
        const Column& column = table.columns[index];
        const Labels labels = labelsOf(column, table.rowCount(), LetterCase::Ignored);
        std::vector<char> wanted(labels.names.size());
        std::ranges::transform(labels.names, wanted.begin(),
                               [&](const std::string& name) { return isWanted(name, column.name, settings.where); });
        std::erase_if(rows, [&](int row) { return labels.ofRow[row] < 0 || wanted[labels.ofRow[row]] == 0; });
        if (rows.empty()) {
            throw Error("No row has the " + column.name + " that was asked for. Its values are " +
                        listText(labels.names) + ".");
        }
    }
    return others;
}

void setOrigin(RowTimes& times, std::span<const int> rows, const RowSubjects& subjects, const InputSettings& settings,
               Journal& journal) {
    const bool ownOrigin =
        settings.timeOrigin == TimeOrigin::FirstVisit || (times.dates && settings.timeOrigin == TimeOrigin::Guess);
    std::vector<double> origins(ownOrigin ? subjects.subjects.size() : 1, ownOrigin || times.dates ? HUGE_VAL : 0);
    const auto originOf = [&](int row) -> double& { return origins[ownOrigin ? subjects.ofRow[row] : 0]; };
    if (ownOrigin || times.dates) {
        for (const int row : rows) {
            originOf(row) = std::min(originOf(row), times.ofRow[row]);
        }
        journal.step(ownOrigin ? "Time was counted from each subject's first visit."
                               : "Time was counted from the earliest date.");
    }
    for (const int row : rows) {
        times.ofRow[row] = (times.ofRow[row] - originOf(row)) / times.perUnit;
    }
}

bool addsUp(const Variable& variable, const InputSettings& settings) {
    return variable.kind == VariableKind::Input || findName(settings.inputs, variable.name) >= 0 ||
           findName(settings.responsive, variable.name) >= 0;
}

double combineRepeats(std::span<const double> values, const Variable& variable, const InputSettings& settings) {
    if (addsUp(variable, settings)) {
        return std::accumulate(values.begin(), values.end(), 0.0);
    }
    double mean = 0;
    for (int count = 0; const double value : values) {
        ++count;
        mean += value / count - mean / count;
    }
    return mean;
}

void noteRepeats(long long count, const InputSettings& /*settings*/, Journal& journal) {
    journal.notice("Values of the same subject, variable and time were averaged (" + countText(count, "repeat") + ").");
}

} // namespace flingbn
