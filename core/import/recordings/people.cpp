#include "core/import/recordings/people.h"

#include "core/base/text.h"
#include "core/io/recordings/bids.h"

#include <algorithm>
#include <map>

namespace flingbn {
namespace {

// Empty unless the name starts with a word for a person and a number.
std::string_view personAtStart(std::string_view name) {
    if (name.starts_with("sub-")) {
        return name.substr(0, std::min(name.find_first_of("_."), name.find("-ave.")));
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

// What a file's name says besides its person and its run: "closed" of "S01_closed_run2".
std::string labelOf(const InputFile& file, const std::string& person) {
    std::string stem = file.stem();
    if (stem.starts_with("sub-") && stem.find("_task-") != std::string::npos) {
        return {};
    }
    stem.erase(0, stem.starts_with(person) ? person.size() : personAtStart(stem).size());
    std::string label;
    for (const std::string_view word : words(stem, " _-.")) {
        const std::string letters = lowerCase(word.substr(0, word.find_last_not_of("0123456789") + 1));
        if (!isOneOf(letters, {"", "r", "run", "b", "block", "part", "trial", "raw", "epo", "ave", "eeg"})) {
            label.append(label.empty() ? "" : " ").append(word);
        }
    }
    return label;
}

// "sub-01", "S001" or "P12" at the start of the file's or a folder's name. Failing that, the path without its extension
// and any run number.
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
    if (name.ends_with("-ave") || name.ends_with("_ave")) {
        name.resize(name.size() - 4);
    }
    const std::size_t run = lowerCase(name).rfind("run");
    if (run != std::string::npos && run > 0 && !isLetter(name[run - 1]) && isDigit(name.back()) &&
        name.find_first_not_of("-_ 0123456789", run + 3) == std::string::npos) {
        name.resize(name.find_last_not_of("-_ /", run - 1) + 1);
    }
    return name.empty() ? withoutExtension(path) : name;
}

// A script often leaves one subject's name in every data set that it writes.
bool namesContradictFiles(const std::vector<ListedRecording>& recordings, const std::vector<const InputFile*>& files,
                          Journal& journal) {
    std::map<std::string, std::string> personOf;
    for (std::size_t r = 0; r < recordings.size(); ++r) {
        const std::string& stated = recordings[r].recording.person;
        const std::string stem = files[r]->stem();
        const std::string named(personAtStart(stem));
        if (!stated.empty() && !named.empty() && !stem.starts_with("sub-") &&
            personOf.try_emplace(stated, named).first->second != named) {
            journal.notice("The files of " + personOf[stated] + " and " +
                           std::string(named).append(" both name their subject ") + inQuotes(stated) +
                           ". The files' own names were taken to tell people apart.");
            return true;
        }
    }
    return false;
}

} // namespace

void identifyPeople(std::vector<ListedRecording>& recordings, const std::vector<const InputFile*>& files,
                    const std::string& subject, Journal& journal) {
    const bool byNames = subject.empty() && namesContradictFiles(recordings, files, journal);
    for (std::size_t r = 0; r < recordings.size(); ++r) {
        const InputFile& file = *files[r];
        Recording& recording = recordings[r].recording;
        if (!recording.part.empty()) {
            recording.person =
                (files.front() == files.back() ? "" : withoutExtension(file.name) + " ") + recording.part;
        } else if (subject == "file") {
            recording.person = withoutExtension(file.name);
        } else if (subject == "folder") {
            recording.person =
                file.name.find('/') == std::string::npos ? file.folder : file.name.substr(0, file.name.rfind('/'));
        } else if (recording.person.empty() || byNames || file.stem().starts_with("sub-")) {
            recording.person = personInPath(file.name);
        }
        namingFile(file.name, [&] { addBidsAttributes(file, recording); });
        for (const std::string stem = file.stem(); const std::string_view entity : words(stem, "_")) {
            if (stem.starts_with("sub-") && (entity.starts_with("desc-") || entity.starts_with("proc-"))) {
                recording.attributes.push_back({std::string(entity.substr(0, 4)), std::string(entity.substr(5))});
            }
        }
        if (const std::string label = labelOf(file, subject == "file" ? personInPath(file.name) : recording.person);
            !label.empty() && recording.part.empty()) {
            recording.attributes.push_back({"label", label});
        }
        recording.attributes.insert(recording.attributes.end(), {{"file", file.name}, {"folder", file.folder}});
    }
}

} // namespace flingbn
