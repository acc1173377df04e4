#include "core/data/channel_names.h"

#include "core/base/text.h"

#include <algorithm>
#include <array>

namespace flingbn {
namespace {

// Clinical systems put "EEG " before every input of the head box.
std::string keyOf(std::string_view name) {
    return nameKey(name.substr(sameIgnoringCase(name.substr(0, 4), "eeg ") ? 4 : 0));
}

bool startsWithAny(const std::string& key, std::string_view starts) {
    return std::ranges::any_of(words(starts), [&](std::string_view start) { return key.starts_with(start); });
}

} // namespace

bool namesOtherSignal(std::string_view name) {
    const std::string key = keyOf(name);
    const auto holds = [&](const char* part) { return key.find(part) != std::string::npos; };
    return namesEyeChannel(name) || std::ranges::any_of(std::array{"ecg", "ekg", "emg", "aux"}, holds) ||
           startsWithAny(key, "status trig sti0 sti1 stim mark event photic light sound") ||
           startsWithAny(key, "resp temp gsr eda sao2 spo2 ple puls chin meg mcg exg erg misc pol dc") ||
           startsWithAny(key, "acc gyr mot mag quat") ||
           startsWithAny(key, "counter cq eq rawcq interpolated hsi headband batt time sampleindex sequence notused "
                              "digital analog adc");
}

bool namesTriggers(std::string_view name) {
    const std::string key = keyOf(name);
    return isOneOf(key, {"status", "trigger", "triggers", "trig", "stim", "event", "events", "sti014", "sti101"}) ||
           (key.starts_with("marker") && !isOneOf(key, {"markerindex", "markertype"}));
}

bool namesEyeChannel(std::string_view name) {
    const std::string key = keyOf(name);
    return key.find("eog") != std::string::npos || startsWithAny(key, "veo heo eye") ||
           isOneOf(key, {"loc", "roc", "loca2", "roca1", "io1", "io2", "lo1", "lo2"});
}

} // namespace flingbn
