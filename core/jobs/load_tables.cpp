#include "core/jobs/load_tables.h"

#include "core/base/text.h"
#include "core/data/channel_names.h"
#include "core/import/tables/pieces.h"
#include "core/import/tables/table_curves.h"
#include "core/io/positions.h"
#include "core/prepare/placement.h"
#include "core/prepare/sampled_curves.h"

namespace flingbn {
namespace {

void refuseRecordingSettings(const InputSettings& settings) {
    if (!settings.events.empty() || settings.epoch || settings.rejectAbove || settings.rejectFlat ||
        !settings.pools.empty() || !settings.eventsFrom.empty() || !settings.badStretches.empty() ||
        settings.triggerMask) {
        throw Error("Events, epochs and their rejection apply to recordings, not to tables of subjects. For such a "
                    "table, keep some rows" +
                    flagHint("--where") + " or times" + flagHint("--window") + ", or cut each record into pieces" +
                    flagHint("--segment") + ".");
    }
    if (settings.removeBlinks || !settings.components.empty() || repairsBadChannels(settings) ||
        !settings.badChannels.empty() || settings.rate || settings.scale || !settings.axes.empty() ||
        !settings.signal.empty()) {
        throw Error("Blinks, bad channels, a rate, a scale and arrays apply to recordings, not to tables of subjects.");
    }
}

// Places the variables on the scalp, if they are electrodes.
Montage montageOf(CurveSet& curves, const InputSettings& settings, InputPreview& preview, Journal& journal) {
    const std::vector<Electrode> electrodes =
        settings.positions.empty() ? std::vector<Electrode>()
                                   : namingFile(settings.positions, [&] { return readPositions(settings.positions); });
    std::vector<std::string> names = namesOf(curves.variables());
    requireSomePlaced(names, electrodes, settings.positions);
    const std::vector<std::optional<Position>> positions = placeElectrodes(names, electrodes, journal);
    const bool mostPlaced = 2 * std::ranges::count(positions, std::optional<Position>()) < std::ssize(positions);
    const std::vector<std::optional<Position>> others = standardPositions(namesOf(preview.variables));
    for (std::size_t i = 0; i < others.size(); ++i) {
        const int loaded = findName(names, preview.variables[i].name);
        preview.variables[i].position = loaded >= 0 ? positions[loaded] : others[i];
    }
    Montage montage{.kept = static_cast<int>(std::ranges::count(preview.variables, true, &OfferedVariable::chosen))};
    for (int v = 0; v < curves.variableCount(); ++v) {
        curves.variable(v).position = positions[v];
        curves.variable(v).kind = positions[v] ? VariableKind::Scalp : curves.variable(v).kind;
        preview.unplaced.insert(preview.unplaced.end(), v < montage.kept && !positions[v] ? 1 : 0, names[v]);
        if (mostPlaced ? positions[v].has_value() : v < montage.kept || !namesOtherSignal(names[v])) {
            montage.scalp.push_back(v);
        }
    }
    montage.channels = curves.variables();
    return montage;
}

} // namespace

Dataset loadTables(const std::vector<InputFile>& files, const InputSettings& settings, InputPreview& preview,
                   Journal& journal, const Task& task) {
    refuseRecordingSettings(settings);
    preview.tables = true;
    Table table = readPieces(files, settings, preview, journal, partOf(task, 0, 0.8));
    const auto interpret = [&] { return curvesOfTable(std::move(table), settings, preview, journal, task); };
    Dataset data = files.size() == 1 ? namingFile(files.front().name, interpret) : interpret();
    preview.evenlySampled = looksSampled(data.curves);
    applySignalSteps(data.curves, montageOf(data.curves, settings, preview, journal), settings, journal,
                     partOf(task, 0.8, 1));
    return data;
}

} // namespace flingbn
