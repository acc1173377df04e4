#pragma once

#include "core/base/journal.h"
#include "core/import/recordings/event_names.h"
#include "core/io/input_files.h"

namespace flingbn {

/// Works out whose each recording is, and adds what its name and any BIDS tables say of it as attributes. `files` has
/// the file of each recording. `subject` is "file" or "folder" to say what names the person, or empty to guess.
void identifyPeople(std::vector<ListedRecording>& recordings, const std::vector<const InputFile*>& files,
                    const std::string& subject, Journal& journal);

} // namespace flingbn
