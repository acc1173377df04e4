#include "core/import/recordings/open_recording.h"

#include "core/base/text.h"
#include "core/import/recordings/table_recording.h"
#include "core/io/archive.h"
#include "core/io/recordings/array_recordings.h"
#include "core/io/recordings/bids.h"
#include "core/io/recordings/brainvision.h"
#include "core/io/recordings/edf.h"
#include "core/io/recordings/eeglab.h"
#include "core/io/recordings/egi_binary.h"
#include "core/io/recordings/fieldtrip.h"
#include "core/io/recordings/fif.h"
#include "core/io/recordings/gdf.h"
#include "core/io/recordings/mff.h"
#include "core/io/recordings/neuroscan.h"
#include "core/io/recordings/triggers.h"
#include "core/io/recordings/uci.h"
#include "core/io/recordings/xdf.h"

#include <algorithm>
#include <filesystem>

namespace flingbn {
namespace {

std::optional<ByteSource> sourceIfThere(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(nativePath(path), ignored) ? std::optional(ByteSource::ofFile(path))
                                                                       : std::nullopt;
}

Recording readMffFolder(const std::string& path, const Task& task) {
    std::vector<std::string> names;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(nativePath(path), ignored)) {
        names.push_back(pathText(entry.path().filename()));
    }
    std::ranges::sort(names);
    return readMff(names, [&](const std::string& name) { return sourceIfThere(path + "/" + name); }, task);
}

std::vector<Recording> readMatlab(const std::string& path, const InputSettings& settings, SignalChoices& choices,
                                  const Task& task) {
    const MatValue file = MatValue::ofFile(path, task);
    if (file.field("EEG").field("nbchan").size() == 1) {
        return {readEeglab(path, task)};
    }
    std::vector<std::string> structures = file.fieldNames();
    std::erase_if(structures, [&](const std::string& name) { return !isFieldTrip(file.field(name)); });
    if (structures.empty()) {
        return isFieldTrip(file) ? std::vector{readFieldTrip(file, settings, task)}
                                 : recordingsOfArrays(arraysOfMat(file, task), settings, choices);
    }
    choices.offered.clear();
    std::ranges::for_each(structures, [&](const std::string& name) { choices.offered.push_back({name}); });
    choices.signal = settings.signal.empty() && structures.size() == 1 ? structures.front() : settings.signal;
    if (std::ranges::count(structures, choices.signal) == 0) {
        throw Error("Its FieldTrip structures are " + listText(structures) + ". Choose one of them" +
                    flagHint("--signal") + ".");
    }
    return {readFieldTrip(file.field(choices.signal), settings, task)};
}

std::vector<Recording> readNumPy(const InputFile& file, const InputSettings& settings, SignalChoices& choices,
                                 const Task& task) {
    if (extensionOf(file.path) == "npz") {
        return recordingsOfArrays(readNpz(file.path, task), settings, choices);
    }
    const std::optional<NamedArray> array = readNpy("array", ByteSource::ofFile(file.path).readAll());
    return recordingsOfArrays(array ? std::vector{*array} : std::vector<NamedArray>(), settings, choices);
}

std::vector<Recording> readFormat(const InputFile& file, const InputSettings& settings, SignalChoices& choices,
                                  const Task& task) {
    if (file.format == FileFormat::Mff) {
        return {readMffFolder(file.path, task)};
    }
    const ByteSource source = ByteSource::ofFile(file.path);
    if (source.size() == 0) {
        throw Error("The file is empty.");
    }
    switch (file.format) {
    case FileFormat::Edf:
        return {readEdf(source, task)};
    case FileFormat::Gdf:
        return {readGdf(source)};
    case FileFormat::Fif:
        return {readFif(source, task)};
    case FileFormat::Eeglab:
        return {readEeglab(file.path, task)};
    case FileFormat::Uci:
        return {readUciTrial(readPlainOrGzipped(file.path, task))};
    case FileFormat::Neuroscan:
        return {readNeuroscan(source)};
    case FileFormat::EgiBinary:
        return {readEgiBinary(source, task)};
    case FileFormat::Xdf:
        return {readXdf(source, settings.signal, choices, task)};
    case FileFormat::Matlab:
        return readMatlab(file.path, settings, choices, task);
    case FileFormat::NumPy:
        return readNumPy(file, settings, choices, task);
    case FileFormat::BrainVision:
        return {readBrainVision(
            source.readAll(), [&](const std::string& name) { return sourceIfThere(companionPath(file.path, name)); },
            task)};
    default:
        choices.table = choices.takesRate = true;
        return {readTableRecording(file, settings, task)};
    }
}

} // namespace

std::vector<Recording> openRecordings(const InputFile& file, const InputSettings& settings, SignalChoices& choices,
                                      const Task& task) {
    std::vector<Recording> recordings = readFormat(file, settings, choices, task);
    if (settings.rate && !choices.takesRate) {
        throw Error("It states its own sampling rate. A rate can be given only for a table or an array; to change one, "
                    "resample" +
                    flagHint("--resample") + ".");
    }
    for (Recording& recording : recordings) {
        applyBidsSidecars(file, recording);
        if (settings.scale) {
            std::vector<double> factors(recording.channels.size());
            std::ranges::transform(recording.channels, factors.begin(), [&](const Channel& channel) {
                return channel.unit == microvolts && !channel.trigger ? *settings.scale : 1;
            });
            scaleChannels(recording, std::move(factors));
        }
    }
    return recordings;
}

void addOutsideEvents(const InputFile& file, const InputSettings& settings, Recording& recording, const Task& task) {
    addTriggerEvents(recording, settings, task);
    const auto isChannel = [&](const std::string& name) { return findName(namesOf(recording.channels), name) >= 0; };
    if (std::ranges::none_of(settings.eventsFrom, isChannel)) {
        applyBidsEvents(file, !file.named || !settings.eventsFrom.empty(), recording);
    }
}

} // namespace flingbn
