#include "core/workflow/load.h"

#include "core/data/electrodes.h"
#include "core/data/number_text.h"
#include "core/data/text.h"
#include "core/data/visits.h"
#include "core/io/tables/read_tables.h"
#include "core/prepare/signal_steps.h"
#include "core/prepare/tables/table_curves.h"
#include "core/prepare/visit_steps.h"

namespace flingbn {
namespace {

// A step's own progress, as a part of the whole.
Task partOf(const Task& task, double from, double to) {
    return {task.stop, [=](double share, const std::string& step) { task.report(from + share * (to - from), step); }};
}

Dataset loadTables(const std::vector<InputFile>& files, const InputSettings& settings, InputPreview& preview, Journal& journal, const Task& task) {
    if (!settings.events.empty() || settings.epoch || settings.segment || settings.rejectAbove || settings.rejectFlat) {
        throw Error("Events, epochs and their rejection apply to recordings, not to tables. For a table, keep some rows (--where) or times (--window).");
    }
    Table table = readTables(files, settings, preview, journal, partOf(task, 0, 0.8));
    const auto interpret = [&] { return curvesOfTable(std::move(table), settings, preview, journal, task); };
    Dataset data = files.size() == 1 ? namingFile(files.front().name, interpret) : interpret();
    const std::string& unit = data.curves.timeAxis().unit;
    preview.evenlySampled = data.curves.times(0, 0).size() >= 16 && evenStep(data.curves.times(0, 0)) && isOneOf(unit, {"", "s", "ms"});
    const auto kept = static_cast<int>(std::ranges::count(preview.variables, true, &OfferedVariable::chosen));
    applySignalSteps(data.curves, kept, settings, journal, partOf(task, 0.8, 1));
    return data;
}

void placeElectrodes(CurveSet& curves, InputPreview& preview) {
    const std::vector<std::optional<Position>> standard = standardPositions(namesOf(curves.variables()));
    for (int v = 0; v < curves.variableCount(); ++v) {
        Variable& variable = curves.variable(v);
        variable.position = standard[v];
        if (!variable.position) {
            preview.unplaced.push_back(variable.name);
        }
    }
}

} // namespace

LoadedCurves loadCurves(const InputSettings& settings, InputPreview& preview, const Task& task) {
    Journal journal;
    const InputFiles inputs(settings.paths, journal, task);
    Dataset data = loadTables(inputs.files(), settings, preview, journal, task);
    applyVisitSteps(data, settings, journal);
    placeElectrodes(data.curves, preview);
    return {std::move(data.curves), std::move(journal.notices), std::move(journal.steps)};
}

LoadedCurves loadCurves(const InputSettings& settings, const Task& task) {
    InputPreview unused;
    return loadCurves(settings, unused, task);
}

std::string describeCurves(const CurveSet& curves) {
    const bool channels = std::ranges::any_of(curves.variables(), [](const Variable& v) { return v.position || v.unit == "µV"; });
    std::string text = countText(curves.subjectCount(), "subject") + ", " + countText(curves.variableCount(), channels ? "channel" : "variable");
    if (curves.sharesOneGrid()) {
        text += ", " + countText(std::ssize(curves.times(0, 0)), "point") + " each";
    } else if (curves.subjectCount() > 0) {
        std::vector<long long> visits(curves.subjectCount());
        for (int s = 0; s < curves.subjectCount(); ++s) {
            visits[s] = std::ssize(visitTimes(curves, s));
        }
        const auto [fewest, most] = std::ranges::minmax(visits);
        text += ", " + (fewest == most ? "" : std::to_string(fewest) + " to ") + countText(most, "time") + " each";
    }
    const long long groups = std::ssize(curves.groups());
    return groups == 0 ? text : text + ", " + countText(groups, "group");
}

} // namespace flingbn
