#include "core/import/recordings/cleaning.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/input_settings.h"
#include "core/prepare/eye_components.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace flingbn {
namespace {

constexpr double trainingSeconds = 160;

std::vector<int> parseComponents(const std::string& text, int count) {
    std::set<int> chosen;
    for (const std::string_view word : words(text == "none" ? std::string_view() : text, ", ")) {
        const double number = parseNumber(word).value_or(0);
        if (number < 1 || number > count || number != std::floor(number)) {
            throw Error("The components are numbered from 1 to " + std::to_string(count) + ", so " + inQuotes(word) +
                        " cannot be removed.");
        }
        chosen.insert(static_cast<int>(number) - 1);
    }
    return {chosen.begin(), chosen.end()};
}

std::string countRange(const std::vector<long long>& counts, const std::string& noun) {
    const auto [fewest, most] = std::ranges::minmax(counts);
    return (fewest == most ? "" : std::to_string(fewest) + " to ") + countText(most, noun);
}

} // namespace

Cleaning::Cleaning(const PlannedRecordings& recordings, const Survey& survey, const InputSettings& settings)
    : recordings_(recordings), survey_(survey), settings_(settings), spatial_(settings, recordings.plan.montage) {
    for (const NamedValue& choice : settings.components) {
        if (!settings.removeBlinks) {
            throw Error("Components can be chosen only where blinks are removed" + flagHint("--remove-blinks") + ".");
        }
        if (const std::vector<std::string> people = recordings.people(); std::ranges::count(people, choice.name) == 0) {
            throw Error("Components were chosen for " + inQuotes(choice.name) + ", but the people are " +
                        listText(people) + ".");
        }
    }
}

std::vector<int> Cleaning::rebuiltRows(const std::string& person) const {
    std::vector<int> marked;
    for (const RecordingPlan::Source& source : recordings_.plan.sources) {
        if (repairsBadChannels(settings_) && recordings_.personOf(source) == person) {
            marked.insert(marked.end(), source.bad.begin(), source.bad.end());
        }
    }
    if (const auto suspects = survey_.suspects.find(person);
        suspects != survey_.suspects.end() && std::ranges::count(settings_.interpolate, "auto") > 0) {
        marked.insert(marked.end(), suspects->second.begin(), suspects->second.end());
    }
    return spatial_.rebuilt(marked);
}

IndependentComponents Cleaning::components(const std::string& person, const Task& task) const {
    const Montage& montage = recordings_.plan.montage;
    std::vector<int> rows = montage.scalp;
    std::ranges::for_each(rebuiltRows(person), [&](int row) { std::erase(rows, row); });
    const Excerpts excerpts = recordings_.excerpts(person, trainingSeconds, task);
    if (excerpts.pieces.empty() || excerpts.rate < 20) {
        throw Error("Removing blinks needs a rate of at least 20 Hz.");
    }
    IndependentComponents found = findEyeComponents(SlowSignal(excerpts), montage, rows, task);
    found.person = person;
    if (const auto choice = std::ranges::find(settings_.components, person, &NamedValue::name);
        choice != settings_.components.end()) {
        found.removed = parseComponents(choice->value, found.maps.rows());
    }
    return found;
}

const Matrix& Cleaning::mixing(const std::string& person, const Task& task) {
    if (person_ != person) {
        if (settings_.removeBlinks && !components_.contains(person)) {
            (components_[person] = components(person, task)).courses = {};
        }
        mixing_ = spatial_.matrix(rebuiltRows(person), settings_.removeBlinks ? &components_.at(person) : nullptr);
        person_ = person;
    }
    return mixing_;
}

void Cleaning::describeComponents(Journal& journal) const {
    std::vector<long long> counts;
    std::vector<long long> removed;
    std::vector<std::string> untouched;
    long long changed = 0;
    for (const auto& [person, found] : components_) {
        counts.push_back(found.maps.rows());
        removed.push_back(std::ssize(found.removed));
        untouched.insert(untouched.end(), found.eyes.empty() && found.removed.empty() ? 1 : 0, person);
        changed += found.removed != found.eyes ? 1 : 0;
    }
    const bool several = components_.size() > 1;
    journal.step(std::string("Eye artefacts were removed by independent component analysis") +
                 (several ? " of each person's recordings" : "") + " (FastICA, " + countRange(counts, "component") +
                 "), discarding " + countRange(removed, "component") +
                 (changed == 0 ? " identified automatically."
                  : several
                      ? " identified automatically, or by inspection in " + std::to_string(changed) + " of the people."
                      : " chosen by inspection."));
    if (!untouched.empty()) {
        journal.notice("No eye component was found for " + listText(untouched) +
                       ", so none was removed. One can be chosen" + flagHint("--components") + ".");
    }
}

void Cleaning::describe(Journal& journal) const {
    if (!components_.empty()) {
        describeComponents(journal);
    }
    const std::vector<std::string> people = recordings_.people();
    std::vector<long long> counts;
    std::vector<std::string> rebuilt;
    for (const std::string& person : people) {
        const std::vector<int> rows = rebuiltRows(person);
        counts.push_back(std::ssize(rows));
        for (const int row : rows) {
            rebuilt.push_back(recordings_.plan.montage.channels[row].name + (people.size() > 1 ? " of " + person : ""));
        }
    }
    if (!rebuilt.empty()) {
        journal.step("Bad channels were interpolated by spherical splines (" +
                     (people.size() > 1 ? countRange(counts, "channel") + " for each person" : listText(rebuilt, 20)) +
                     ").");
        if (people.size() > 1) {
            journal.notice("Interpolated: " + listText(rebuilt, 30) + ".");
        }
    }
    spatial_.describe(journal);
}

std::string componentsText(const std::vector<int>& components) {
    std::string text;
    for (const int component : components) {
        text.append(text.empty() ? "" : ",").append(std::to_string(component + 1));
    }
    return text.empty() ? "none" : text;
}

} // namespace flingbn
