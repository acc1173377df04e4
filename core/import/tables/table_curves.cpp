#include "core/import/tables/table_curves.h"

#include "core/base/limits.h"
#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/import/tables/column_names.h"
#include "core/import/tables/judge.h"
#include "core/import/tables/row_selection.h"
#include "core/import/tables/typed_series.h"
#include "core/import/tables/value_checks.h"
#include "core/io/tables/dosing_records.h"
#include "core/prepare/variable_choice.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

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
        readTexts(preview);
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
        if (settings_.segment) {
            cutIntoPieces(subjects_, times_, rows, *settings_.segment, journal_);
            keys_.subjectCount = static_cast<int>(subjects_.subjects.size());
        }
    }

    void collectSeries() {
        if (!layout_.name.empty()) {
            collectNamedSeries();
        }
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

    bool mayBeVariable(std::size_t index) const {
        const int column = columnOfSeries_[index];
        return layout_.name.empty() ? layout_.roleOf(column) != ColumnRole::Subject && column != layout_.group &&
                                          !table_.columns[column].describesFile
                                    : column < 0;
    }

    void readTexts(InputPreview& preview) {
        for (std::size_t i = 0; i < series_.size(); ++i) {
            if (mayBeVariable(i) && !series_[i].cells->column().texts().empty() &&
                kindOf(series_[i], keys_) > SeriesKind::PerSubject) {
                const std::vector<Series> parts = seriesOfTexts(series_[i], settings_, preview, journal_);
                series_[i] = parts.front();
                if (parts.size() > 1) {
                    const auto at = static_cast<std::ptrdiff_t>(++i);
                    series_.insert(series_.begin() + at, parts.back());
                    columnOfSeries_.insert(columnOfSeries_.begin() + at, int{columnOfSeries_[i - 1]});
                }
            }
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
        if (kind != SeriesKind::Empty && series_[index].cells->column().holdsDoses) {
            return "";
        }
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
                   : kind == SeriesKind::Counter || (dated_ && column >= 0 && namesPartsOfDates(series_[index].name))
                       ? "following from the time"
                       : "";
        }
    }

    void sortOutSeries(Dataset& data, InputPreview& preview) {
        for (std::size_t i = 0; i < series_.size(); ++i) {
            const SeriesKind kind = kindOf(series_[i], keys_);
            const bool perSubject = kind == SeriesKind::PerSubject;
            if (perSubject) {
                data.attributes.push_back(attributeOf(series_[i], keys_, journal_));
            }
            const auto among = [&](const std::vector<std::string>& names) {
                return findName(names, series_[i].name) >= 0;
            };
            const bool hasRole = perSubject && (among(settings_.fixed) || among(settings_.outcome)) &&
                                 !among(settings_.variables) && !among(settings_.inputs);
            if (mayBeVariable(i) && !hasRole) {
                const std::string remark = remarkOn(i, kind, perSubject ? &data.attributes.back() : nullptr);
                preview.variables.push_back({series_[i].name, false, remark});
                offered_.push_back(i);
            }
        }
        std::vector<const Series*> curves;
        for (std::size_t v = 0; v < offered_.size() && layout_.name.empty(); ++v) {
            curves.insert(curves.end(), preview.variables[v].remark.empty() ? 1 : 0, &series_[offered_[v]]);
        }
        for (std::size_t v = 0; v < offered_.size() && !curves.empty(); ++v) {
            if (std::string& remark = preview.variables[v].remark;
                remark.empty() && saysWhichIsFilled(series_[offered_[v]], curves)) {
                remark = "a code for the kind of row";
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
        using enum ColumnRole;
        std::set<std::string> used;
        for (std::size_t v = 0; v < offered_.size() && layout_.name.empty(); ++v) {
            used.insert(preview.variables[v].chosen ? series_[offered_[v]].cells->column().name : "");
        }
        const std::vector<std::string> attributes = namesOf(preview.attributes);
        for (ColumnPreview& column : preview.columns) {
            const auto among = [&](const std::vector<std::string>& names) { return findName(names, column.name) >= 0; };
            column.perSubject = among(attributes);
            column.suggested = !column.perSubject ? Ignored : namesOutcomes(column.name) ? Outcome : Fixed;
            if (column.role == Ignored) {
                const bool doses = used.contains(column.name) && table_.columns[table_.require(column.name)].holdsDoses;
                column.role = doses || among(settings_.inputs) || among(settings_.responsive) ? Input
                              : among(settings_.outcome)                                      ? Outcome
                              : among(settings_.fixed)                                        ? Fixed
                              : used.contains(column.name)                                    ? Variable
                              : column.name == preview.group                                  ? Group
                              : among(settings_.covariates)                                   ? Covariate
                                                                                              : Ignored;
            }
        }
    }

    Variable variableOf(std::size_t index) const {
        const Series& series = series_[index];
        const SeriesUnit own = unitOfSeries(index);
        if (!own.conflict.empty()) {
            throw Error(own.conflict);
        }
        if (series.note != Message()) {
            journal_.notice(series.note);
        }
        const bool rating =
            !series.levels.empty() && (settings_.ratings.empty() || findName(settings_.ratings, series.name) >= 0);
        return {.name = series.name,
                .unit = own.unit,
                .kind = series.cells->column().holdsDoses ? VariableKind::Input
                        : rating                          ? VariableKind::Rating
                                                          : VariableKind::Measurement,
                .levels = series.levels};
    }

    void fill(const std::vector<int>& chosen, CurveSet& curves, const Task& task) {
        limits::require(1.0 * chosen.size() * keys_.subjectCount, limits::curves, "curves");
        std::vector<Variable> variables(chosen.size());
        std::ranges::transform(chosen, variables.begin(), [&](int i) { return variableOf(i); });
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
    bool dated_ = times_.dates;
    std::vector<std::size_t> offered_;
};

} // namespace

Dataset curvesOfTable(Table table, const InputSettings& settings, InputPreview& preview, Journal& journal,
                      const Task& task) {
    // Naming the columns of names or values asks for the table as it is.
    if (holdsDosingRecords(table) && settings.nameColumn.empty() && settings.valueColumn.empty()) {
        table = spreadDosingRecords(table, journal);
    }
    ProposedLayout proposed = proposeLayout(table, settings, preview, journal);
    RowTimes times = judgeLayout(table, proposed, settings, preview, journal);
    preview.timeUnit = times.axis.unit;
    for (const NamedValue& given : settings.timeOf) {
        if (findName(namesOf(preview.timeOf), given.name) < 0) {
            journal.notice("A time was given for " + inQuotes(given.name) + ", but no label or header reads so.");
        }
    }
    return Assembly(table, proposed.layout, std::move(times), settings, journal).run(preview, task);
}

} // namespace flingbn
