#include "core/analysis/stored_curves.h"

#include "core/analysis/stored_trials.h"
#include "core/data/recording.h"
#include "core/data/roles.h"
#include "core/data/view_names.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace flingbn {
namespace {

bool allFinite(const std::vector<double>& values) {
    return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

std::vector<std::vector<double>> restoreGrids(const Json& json, std::string_view store) {
    ArrayReader times(store, json["times"]);
    std::vector<std::vector<double>> grids;
    for (const int length : ArrayReader(store, json["grid_lengths"]).rest<int>()) {
        const std::vector<double>& grid = grids.emplace_back(times.take<double>(length));
        requireSound(allFinite(grid) && std::ranges::adjacent_find(grid, std::greater_equal()) == grid.end(), "times");
    }
    return grids;
}

void restoreRole(const Json& item, Variable& variable) {
    if (item.has("levels")) {
        variable.levels = item["levels"].asTexts();
    }
    if (item.has("limit")) {
        variable.limit = item["limit"].asNumber();
    }
    if (item.has("centre")) {
        const std::vector<double> at = item["centre"].asNumbers();
        requireSound(at.size() == 3, "regions");
        variable.centre = {at[0], at[1], at[2]};
    }
    variable.responds = item.has("responds") && item["responds"].asBool();
}

} // namespace

Json storeVariables(const std::vector<Variable>& variables) {
    std::vector<Json> list;
    for (const Variable& variable : variables) {
        const std::optional<Position>& at = variable.position;
        const Json position = at ? Json(std::vector{at->x, at->y, at->z}) : Json();
        list.push_back(Json::object({{"name", variable.name},
                                     {"unit", variable.unit},
                                     {"position", position},
                                     {"kind", nameOf(variableKindNames, variable.kind)}}));
        if (!variable.levels.empty()) {
            list.back().set("levels", variable.levels);
        }
        if (variable.limit) {
            list.back().set("limit", *variable.limit);
        }
        if (variable.centre) {
            list.back().set("centre", std::vector(variable.centre->begin(), variable.centre->end()));
        }
        if (variable.responds) {
            list.back().set("responds", true);
        }
    }
    return list;
}

std::vector<Variable> restoreVariables(const Json& json) {
    std::vector<Variable> variables;
    for (const Json& item : json.items()) {
        variables.push_back({item["name"].asText(), item["unit"].asText()});
        if (!item["position"].isNull()) {
            const std::vector<double> at = item["position"].asNumbers();
            requireSound(at.size() == 3, "positions");
            variables.back().position = {at[0], at[1], at[2]};
        }
        if (Variable& variable = variables.back(); item.has("kind")) {
            variable.kind =
                static_cast<VariableKind>(item["kind"].asChoice({variableKindNames.begin(), variableKindNames.end()}));
        } else if (variable.position || variable.unit == microvolts) { // As formats 1 and 2 took it.
            variable.kind = VariableKind::Scalp;
        }
        restoreRole(item, variables.back());
    }
    return variables;
}

Json storeTimeAxis(const TimeAxis& axis) {
    return Json::object({{"name", axis.name}, {"unit", axis.unit}});
}

TimeAxis restoreTimeAxis(const Json& json) {
    return {json["name"].asText(), json["unit"].asText()};
}

Json storeCurves(const CurveSet& curves, ArrayWriter& arrays) {
    std::vector<Json> subjects;
    for (const Subject& subject : curves.subjects()) {
        subjects.push_back(
            Json::object({{"name", subject.name}, {"group", subject.group}, {"person", subject.person}}));
        if (subject.trials.moments) {
            subjects.back().set("trials", storeMoments(*subject.trials.moments, arrays));
        }
    }
    std::map<int, int> storedNumber;
    std::vector<std::span<const double>> grids;
    std::vector<int> gridOfCurve;
    for (int subject = 0; subject < curves.subjectCount(); ++subject) {
        for (int variable = 0; variable < curves.variableCount(); ++variable) {
            const auto [entry, isNew] = storedNumber.try_emplace(curves.gridNumber(subject, variable), grids.size());
            if (isNew) {
                grids.push_back(curves.times(subject, variable));
            }
            gridOfCurve.push_back(entry->second);
            arrays.append(curves.values(subject, variable));
        }
    }
    Json json = Json::object({{"subjects", subjects},
                              {"variables", storeVariables(curves.variables())},
                              {"time_axis", storeTimeAxis(curves.timeAxis())},
                              {"values", arrays.close()}});
    std::vector<int> lengths;
    for (const std::span<const double> grid : grids) {
        arrays.append(grid);
        lengths.push_back(static_cast<int>(grid.size()));
    }
    json.set("times", arrays.close());
    json.set("grid_lengths", arrays.keep(std::move(lengths)));
    json.set("grid_of_curve", arrays.keep(std::move(gridOfCurve)));
    return json;
}

CurveSet restoreCurves(const Json& json, std::string_view store) {
    std::vector<Variable> variables = restoreVariables(json["variables"]);
    std::vector<Subject> subjects;
    for (const Json& item : json["subjects"].items()) {
        subjects.push_back({item["name"].asText(), item["group"].asText(), item["person"].asText()});
        if (item.has("trials")) {
            subjects.back().trials.moments = std::make_shared<const TrialMoments>(
                restoreMoments(item["trials"], store, subjects.front().trials.moments.get(), curveCount(variables)));
        }
    }
    const std::vector<std::vector<double>> grids = restoreGrids(json, store);
    const Grid<int> gridOfCurve =
        ArrayReader(store, json["grid_of_curve"])
            .takeGrid<int>(static_cast<int>(subjects.size()), static_cast<int>(variables.size()));
    CurveSet curves(std::move(subjects), std::move(variables), restoreTimeAxis(json["time_axis"]));
    ArrayReader values(store, json["values"]);
    for (int subject = 0; subject < curves.subjectCount(); ++subject) {
        for (int variable = 0; variable < curves.variableCount(); ++variable) {
            const int grid = gridOfCurve(subject, variable);
            requireSound(grid >= 0 && grid < std::ssize(grids), "times");
            std::vector<double> curve = values.take<double>(std::ssize(grids[grid]));
            requireSound(allFinite(curve), "values");
            curves.setCurve(subject, variable, grids[grid], std::move(curve));
        }
    }
    return curves;
}

} // namespace flingbn
