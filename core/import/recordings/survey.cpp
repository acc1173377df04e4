#include "core/import/recordings/survey.h"

#include "core/base/number_text.h"
#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace flingbn {
namespace {

constexpr double leastRate = 20;

std::string whose(const std::vector<std::string>& some, std::size_t all) {
    return all == 1 ? "" : some.size() == all ? " in everyone" : " in " + listText(some, 3);
}

} // namespace

Survey surveyRecordings(const PlannedRecordings& recordings, const Task& task) {
    const Montage& montage = recordings.plan.montage;
    const std::vector<std::string> people = recordings.people();
    Survey survey;
    std::vector<std::string> suspects;
    std::vector<std::string> blinking;
    std::map<double, std::vector<std::string>> humming;
    std::map<double, std::vector<std::string>> misscaled;
    double largestBlink = 0;
    for (const std::string& person : people) {
        task.report(1.0 * (&person - people.data()) / people.size(), "Looking over " + person);
        // With many people a shorter look at each is enough to see what is common.
        const Excerpts excerpts = recordings.excerpts(person, people.size() > 10 ? 30 : 60, task);
        if (excerpts.pieces.empty() || excerpts.rate < leastRate) {
            continue;
        }
        const SlowSignal signal(excerpts);
        if (const double spread = typicalSpread(signal, montage); spread > 3000 || spread < 0.02) {
            misscaled[std::pow(1000, std::round(std::log(10 / spread) / std::log(1000)))].push_back(person);
            continue;
        }
        if (signal.values.columns() < 4 * signal.rate) {
            continue;
        }
        std::vector<int> sound = montage.scalp;
        for (const int row : survey.suspects[person] = suspectChannels(signal, montage)) {
            suspects.push_back(montage.channels[row].name + (people.size() > 1 ? " of " + person : ""));
            std::erase(sound, row);
        }
        if (const double size = blinkSize(signal, montage, sound); size > 0) {
            blinking.push_back(person);
            largestBlink = std::max(largestBlink, size);
        }
        if (const double hertz = humFrequency(excerpts, montage); hertz > 0) {
            humming[hertz].push_back(person);
        }
    }
    using enum Artefact::Kind;
    for (const auto& [factor, some] : misscaled) {
        survey.artefacts.push_back({WrongUnit,
                                    "The signals" + whose(some, people.size()) + " are about " +
                                        fixedText(std::max(factor, 1 / factor), 0) + " times too " +
                                        (factor > 1 ? "small" : "large") +
                                        " for EEG in microvolts, so the unit is probably wrong. They can be rescaled" +
                                        flagHint("--scale " + numberText(factor)) + ".",
                                    some.size() == people.size() ? factor : 0});
    }
    if (!blinking.empty()) {
        survey.artefacts.push_back(
            {Blinks, "There are blinks of " + std::string(blinking.size() > 1 ? "up to " : "about ") +
                         fixedText(10 * std::round(largestBlink / 10), 0) + " µV" + whose(blinking, people.size()) +
                         ". They reach many channels at once, which makes false edges. They can be removed" +
                         flagHint("--remove-blinks") + "."});
    }
    if (!suspects.empty()) {
        survey.artefacts.push_back(
            {SuspectChannels, "These channels look flat, noisy or loose: " + listText(suspects, 6) +
                                  ". They can be left out, or repaired" + flagHint("--interpolate auto") + "."});
    }
    for (const auto& [hertz, some] : humming) {
        survey.artefacts.push_back({Hum,
                                    "There is mains hum at " + numberText(hertz) + " Hz" + whose(some, people.size()) +
                                        ". All channels share it, which makes false edges. It can be removed" +
                                        flagHint("--notch " + numberText(hertz)) + ".",
                                    hertz});
    }
    return survey;
}

bool isDealtWith(const Artefact& artefact, const InputSettings& settings) {
    switch (artefact.kind) {
    case Artefact::Kind::Blinks:
        return settings.removeBlinks;
    case Artefact::Kind::SuspectChannels:
        return std::ranges::count(settings.interpolate, "auto") > 0;
    case Artefact::Kind::Hum:
        return settings.notch == artefact.value || (settings.band && 1.25 * settings.band->to <= artefact.value) ||
               (settings.resample && !settings.envelope && *settings.resample < 1.6 * artefact.value);
    default:
        return false;
    }
}

} // namespace flingbn
