#pragma once

#include "core/prepare/recording_plan.h"

#include <map>

namespace flingbn {

/// Empty if the event has no such field.
std::string fieldOf(const Event& event, std::string_view name);

/// Names events after the fields that `sources` lists, or else adds an event's value to a trial type that has several.
/// Offers the fields and channels in `preview`, and throws an Error for a source that is neither.
void nameEvents(std::vector<ListedRecording>& recordings, const std::vector<std::string>& sources,
                InputPreview& preview);

/// The names among `names` that `wanted` stands for: itself, or else all that have it as a part between slashes or as
/// their first word, whatever the case and spacing. So "S1" is "Stimulus/S  1", and "S2" is "S2 match" and "S2
/// nomatch". ERPLAB's "B1,3(11)" is also "B1", "B3" and "11".
std::vector<std::string> matchingEvents(const std::vector<std::string>& names, const std::string& wanted);

/// The wanted names, with those joined again that are one name with commas in it.
std::vector<std::string> rejoinedEvents(const std::vector<std::string>& names, const std::vector<std::string>& wanted);

/// The group of each event's name: the pool that it was put in, or else the one of several wanted names that stands for
/// it and others, or else its own name.
std::map<std::string, std::string> eventGroups(const std::vector<std::string>& names, const InputSettings& settings);

} // namespace flingbn
