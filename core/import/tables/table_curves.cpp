#include "core/import/tables/table_curves.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/import/tables/column_names.h"
#include "core/import/tables/judge.h"
#include "core/import/tables/proposal.h"
#include "core/import/tables/row_selection.h"
#include "core/import/tables/series.h"
#include "core/import/tables/value_checks.h"
#include "core/prepare/variable_choice.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flingbn {
namespace {

/// The steps from a table with a known layout to its curves.
class Assembly {
public:
    Assembly(const Table& table, const Layout& layout, RowTimes times, const InputSettings& settings, Journal& journal)
        : table_(table), layout_(layout), settings_(settings), journal_(journal), missingCodes_(settings.missingCodes),
          subjects_(findSubjects(table, layout, settings, journal)), times_(std::move(times)),
          keys_{table, subjects_.ofRow, times_.ofRow, static_cast<int>(subjects_.subjects.size())} {}

    Dataset run(InputPreview& preview, const Task& task) {
        preview.hasSimilarIds = subjects_.similarIds;
        orderRows();
        const RowSelection selection =
            selectRows(*rows_, table_, subjects_, times_, settings_, journal_,
                       [&](int column) { return kindOf(columnSeries(column), keys_) == SeriesKind::PerSubject; });
        collectSeries();
        Dataset data;
        sortOutSeries(data, preview);
        preview.attributes = offeredAttributes(data.attributes);
        const std::vector<int> chosen = choose(preview);
        fill(chosen, data.curves, task);
        InputSettings grouped = settings_;
        if (grouped.group.empty() && layout_.group >= 0 &&
            findName(namesOf(data.attributes), table_.columns[layout_.group].name) >= 0) {
            grouped.group = table_.columns[layout_.group].name;
        }
        preview.group = assignGroups(data, grouped, journal_);
        showRoles(preview);
        selectSubjects(data, selection, settings_, journal_);
        return data;
    }

private:
    Series columnSeries(int column) const {
        // An id, a file's name or a group is never a code for a missing measurement.
        const bool label = layout_.roleOf(column) == ColumnRole::Subject || column == layout_.group ||
                           table_.columns[column].describesFile;
        const auto codes = std::span(missingCodes_).first(label ? 0 : missingCodes_.size());
        return {table_.columns[column].name, std::make_shared<Measurements>(table_.columns[column], codes), rows_};
    }

    void orderRows() {
        std::vector<int>& rows = *rows_;
        rows.resize(table_.rowCount());
        std::iota(rows.begin(), rows.end(), 0);
        const auto untimed = [&](int row) { return std::isnan(times_.ofRow[row]); };
        if (const auto first = std::ranges::find_if(rows, untimed); first != rows.end()) {
            const std::string place = table_.place(*first);
            journal_.notice("Left out " + countText(static_cast<long long>(std::erase_if(rows, untimed)), "row") +
                            " without a time, first on " + place + ".");
        }
        const auto key = [&](int row) { return std::pair(subjects_.ofRow[row], times_.ofRow[row]); };
        if (!std::ranges::is_sorted(rows, {}, key)) {
            std::ranges::stable_sort(rows, {}, key);
        }
    }

    void collectSeries() {
        if (!layout_.name.empty()) {
            collectNamedSeries();
        }
        measured_ = !layout_.name.empty() ? series_.size() : table_.columns.size();
        for (int c = 0; c < table_.columnCount(); ++c) {
            if (layout_.roleOf(c) == ColumnRole::Ignored || layout_.roleOf(c) == ColumnRole::Subject) {
                series_.push_back(columnSeries(c));
                columnOfSeries_.push_back(c);
            }
        }
    }

    void collectNamedSeries() {
        const Labels names = variablesOfRows(table_, layout_);
        limits::require(names.names.size(), limits::variables, "variables",
                        "Is the right column naming them" + flagHint("--name-column") + "?");
        if (!names.respelled.empty()) {
            journal_.notice("Names that differ only in letter case were taken for one variable: " +
                            listText(distinctValues(names.respelled)) + ".");
        }
        if (findName(names.names, "RecordID") >= 0 && findName(names.names, "Height") >= 0) {
            missingCodes_.emplace_back("-1");
            journal_.notice("These are PhysioNet Challenge records, so -1 was read as unknown.");
        }
        std::vector<std::vector<int>> rows(names.names.size());
        int unnamed = 0;
        for (const int row : *rows_) {
            if (names.ofRow[row] >= 0) {
                rows[names.ofRow[row]].push_back(row);
            } else {
                ++unnamed;
            }
        }
        if (unnamed > 0) {
            journal_.notice("Left out " + countText(unnamed, "row") + " with nothing in the column " +
                            inQuotes(table_.joinedNames(layout_.name)) + ".");
        }
        const auto cells = std::make_shared<Measurements>(table_.columns[layout_.value], missingCodes_);
        for (std::size_t i = 0; i < rows.size(); ++i) {
            series_.push_back({names.names[i], cells, std::make_shared<std::vector<int>>(std::move(rows[i]))});
            columnOfSeries_.push_back(-1);
        }
    }

    // With a column for each variable, its units may stand in one such as "glucose_unit".
    SeriesUnit unitOfSeries(std::size_t index) const {
        const std::string key = nameKey(series_[index].name);
        const auto beside = std::ranges::find_if(table_.columns, [&](const Column& column) {
            return !column.texts().empty() && isOneOf(nameKey(column.name), {key + "unit", key + "units"});
        });
        const Column* const units = layout_.unit >= 0                ? &table_.columns[layout_.unit]
                                    : beside == table_.columns.end() ? nullptr
                                                                     : &*beside;
        return unitOf(series_[index], settings_.unitColumn == "none" ? nullptr : units, table_);
    }

    const char* remarkOn(std::size_t index, SeriesKind kind, const Attribute* attribute) const {
        const int column = columnOfSeries_[index];
        switch (kind) {
        case SeriesKind::Empty:
            return "empty";
        case SeriesKind::PerSubject:
            return distinctValues(attribute->values).size() > 1 ? "fixed for each subject" : "constant";
        case SeriesKind::Text:
            return "text";
        default:
            if (column >= 0 && namesBookkeeping(series_[index].name)) {
                return "a form's status or number";
            }
            if (sameIgnoringCase(series_[index].name, "time") ||
                sameIgnoringCase(series_[index].name, table_.joinedNames(layout_.time))) {
                return "named like the time";
            }
            if (const std::string conflict = unitOfSeries(index).conflict; !conflict.empty()) {
                journal_.notice(conflict);
                return "having mixed units";
            }
            return column >= 0 && (column == layout_.trial || numbersRows(table_, column)) ? "numbering the rows"
                   : kind == SeriesKind::OfTime ? "the same for every subject"
                                                : "";
        }
    }

    void sortOutSeries(Dataset& data, InputPreview& preview) {
        for (std::size_t i = 0; i < series_.size(); ++i) {
            const int column = columnOfSeries_[i];
            const SeriesKind kind = kindOf(series_[i], keys_);
            const bool perSubject = kind == SeriesKind::PerSubject;
            if (perSubject) {
                data.attributes.push_back(attributeOf(series_[i], keys_, journal_));
            }
            if (i < measured_ && (column < 0 || (layout_.roleOf(column) != ColumnRole::Subject &&
                                                 column != layout_.group && !table_.columns[column].describesFile))) {
                const std::string remark = remarkOn(i, kind, perSubject ? &data.attributes.back() : nullptr);
                preview.variables.push_back({series_[i].name, false, remark});
                offered_.push_back(i);
            }
        }
    }

    std::vector<int> choose(InputPreview& preview) const {
        std::vector<int> chosen = chooseVariables(preview.variables, settings_, "variable", journal_);
        showRoles(preview);
        for (int& index : chosen) {
            index = static_cast<int>(offered_[index]);
        }
        return chosen;
    }

    void showRoles(InputPreview& preview) const {
        const std::vector<std::string> offered = namesOf(preview.variables);
        for (ColumnPreview& column : preview.columns) {
            if (column.role == ColumnRole::Ignored) {
                const int variable = !layout_.name.empty() ? -1 : findName(offered, column.name);
                column.role = variable >= 0 && preview.variables[variable].chosen ? ColumnRole::Variable
                              : column.name == preview.group                      ? ColumnRole::Group
                              : findName(settings_.covariates, column.name) >= 0  ? ColumnRole::Covariate
                                                                                  : ColumnRole::Ignored;
            }
        }
    }

    void fill(const std::vector<int>& chosen, CurveSet& curves, const Task& task) {
        limits::require(1.0 * chosen.size() * keys_.subjectCount, limits::curves, "curves");
        std::vector<Variable> variables(chosen.size());
        std::ranges::transform(chosen, variables.begin(), [&](int i) {
            const SeriesUnit own = unitOfSeries(i);
            return own.conflict.empty() ? Variable{series_[i].name, own.unit} : throw Error(own.conflict);
        });
        curves = CurveSet(subjects_.subjects, variables, times_.axis);
        long long repeats = 0;
        for (int v = 0; v < curves.variableCount(); ++v) {
            task.check();
            const SeriesTally tally = fillCurves(series_[chosen[v]], keys_, settings_, curves, v);
            repeats += addsUp(variables[v], settings_) ? 0 : tally.repeats;
            if (tally.limits > 0) {
                journal_.notice(inQuotes(variables[v].name) + " has " + countText(tally.limits, "value") +
                                " given as a limit, such as " + inQuotes(tally.firstLimit) +
                                ". A value below a limit counts as half of it, and one above a limit as the limit.");
            }
            noteMissingCodes(curves, v, settings_, journal_);
        }
        if (subjects_.averagesTrials) {
            journal_.step("Each subject's trials were averaged.");
        }
        if (repeats > 0) {
            noteRepeats(repeats, settings_, journal_);
        }
    }

    const Table& table_;
    const Layout& layout_;
    const InputSettings& settings_;
    Journal& journal_;
    std::vector<std::string> missingCodes_;
    RowSubjects subjects_;
    RowTimes times_;
    RowKeys keys_;
    std::shared_ptr<std::vector<int>> rows_ = std::make_shared<std::vector<int>>();
    std::vector<Series> series_;
    std::vector<int> columnOfSeries_; ///< -1 for a series that is named on its rows.
    std::size_t measured_ = 0;        ///< So many series, from the first, may be variables.
    std::vector<std::size_t> offered_;
};

} // namespace

Dataset curvesOfTable(Table table, const InputSettings& settings, InputPreview& preview, Journal& journal,
                      const Task& task) {
    Layout layout = proposeLayout(table, settings, preview, journal);
    RowTimes times = judgeLayout(table, layout, settings, preview, journal);
    for (const NamedValue& given : settings.timeOf) {
        if (findName(namesOf(preview.timeOf), given.name) < 0) {
            journal.notice("A time was given for " + inQuotes(given.name) + ", but no label or header reads so.");
        }
    }
    return Assembly(table, layout, std::move(times), settings, journal).run(preview, task);
}

} // namespace flingbn
