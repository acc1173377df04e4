#include "core/io/recordings/open_recording.h"

#include "core/data/text.h"
#include "core/io/archive.h"
#include "core/io/recordings/bids.h"
#include "core/io/recordings/brainvision.h"
#include "core/io/recordings/edf.h"
#include "core/io/recordings/eeglab.h"
#include "core/io/recordings/fif.h"
#include "core/io/recordings/uci.h"

namespace flingbn {
namespace {

Recording readFormat(const InputFile& file, const Task& task) {
    const ByteSource source = ByteSource::ofFile(file.path);
    if (source.size() == 0) {
        throw Error("The file is empty.");
    }
    switch (file.format) {
    case FileFormat::Edf:
        return readEdf(source, task);
    case FileFormat::Fif:
        return readFif(source, task);
    case FileFormat::Eeglab:
        return readEeglab(file.path);
    case FileFormat::Uci:
        return readUciTrial(readPlainOrGzipped(file.path, task));
    default:
        return readBrainVision(
            source.readAll(),
            [&](const std::string& name) {
                const std::string path = companionPath(file.path, name);
                return path.empty() ? std::nullopt : std::optional(ByteSource::ofFile(path));
            },
            task);
    }
}

// Empty unless the name starts with a word for a person and a number.
std::string_view personAtStart(std::string_view name) {
    if (name.starts_with("sub-")) {
        return name.substr(0, name.find_first_of("_."));
    }
    const std::size_t digit = std::min(name.find_first_of("0123456789"), name.size());
    const std::string_view start = name.substr(0, name.find_first_not_of("0123456789", digit));
    const bool person = isOneOf(nameKey(name.substr(0, digit)),
                                {"s", "p", "vp", "pt", "sub", "subj", "subject", "participant", "patient"});
    return person && digit < name.size() && nameKey(start) != "p300" ? start : ""; // P300 is an evoked potential
}

std::string withoutExtension(const std::string& path) {
    const std::size_t dot = path.rfind('.');
    return dot != std::string::npos && dot > path.rfind('/') + 1 ? path.substr(0, dot) : path;
}

} // namespace

std::string personInPath(const std::string& path) {
    std::vector<std::string_view> parts = split(path, '/');
    std::ranges::reverse(parts);
    for (const std::string_view part : parts) {
        if (const std::string_view person = personAtStart(part); !person.empty()) {
            return std::string(person);
        }
    }
    std::string name = withoutExtension(path);
    // MNE names the later parts of a split file "a_raw-1.fif" and so on.
    if (const std::size_t dash = name.rfind('-'); dash != std::string::npos && dash >= 3 && isDigit(name.back()) &&
                                                  isOneOf(name.substr(dash - 3, 3), {"raw", "epo"})) {
        name.resize(dash);
    }
    const std::size_t run = lowerCase(name).rfind("run");
    if (run != std::string::npos && run > 0 && !isLetter(name[run - 1]) && isDigit(name.back()) &&
        name.find_first_not_of("-_ 0123456789", run + 3) == std::string::npos) {
        name.resize(name.find_last_not_of("-_ /", run - 1) + 1);
    }
    return name.empty() ? withoutExtension(path) : name;
}

Recording openRecording(const InputFile& file, const std::string& subject, const Task& task) {
    Recording recording = readFormat(file, task);
    applyBidsSidecars(file, recording);
    if (subject == "file") {
        recording.person = withoutExtension(file.name);
    } else if (subject == "folder") {
        recording.person =
            file.name.find('/') == std::string::npos ? file.folder : file.name.substr(0, file.name.rfind('/'));
    } else if (recording.person.empty() || file.stem().starts_with("sub-")) {
        recording.person = personInPath(file.name);
    }
    addBidsAttributes(file, recording);
    return recording;
}

} // namespace flingbn
