#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/import/recordings/plan.h"
#include "ui/pages/import/import_controls.h"
#include "ui/widgets/settings_panel.h"
#include "ui/widgets/text.h"

#include <QFileInfo>
#include <QLabel>
#include <set>

namespace flingbn {
namespace {

using Choices = InputForm::Choices;
using Names = std::vector<std::string>;

void cutAtEvents(InputSettings& settings, const InputPreview& preview) {
    settings.segment.reset();
    settings.epoch = usualEpoch(preview.events, settings.events.empty() ? namesOf(preview.events) : settings.events);
    settings.sample = SampleUnit::Guess;
}

// With no length, each recording is taken whole.
void cutIntoPieces(InputSettings& settings, std::optional<double> length) {
    settings.epoch.reset();
    settings.events.clear();
    settings.pools.clear();
    settings.segment = length;
    settings.sample = SampleUnit::Guess;
    settings.group = settings.group == "event" ? "" : settings.group;
}

bool isWhole(const InputForm& form) {
    const InputSettings& settings = form.settings();
    return isContinuous(form.preview()) && !settings.segment && !settings.epoch && settings.events.empty();
}

void addCutting(InputForm& form, SettingsPanel& panel) {
    const auto continuous = [&form] { return isContinuous(form.preview()); };
    const auto ways = [&form] {
        Choices choices = {{tr("Pieces of a fixed length"), "pieces"},
                           {tr("Nothing: each file is one curve"), "whole"}};
        choices.insert(choices.begin(), form.preview().events.empty() ? 0 : 1, {tr("Epochs around events"), "events"});
        return choices;
    };
    const auto way = [&form]() -> std::string {
        return form.settings().segment ? "pieces" : isWhole(form) ? "whole" : "events";
    };
    const auto setWay = [&form](InputSettings& s, const std::string& chosen) {
        chosen == "events" ? cutAtEvents(s, form.preview())
                           : cutIntoPieces(s, chosen == "pieces" ? std::optional(1.0) : std::nullopt);
    };
    form.showIf(form.addChoice(panel, {tr("Cut into")}, ways, way, setWay), continuous);
    const auto events = [&form] {
        std::vector<CheckList::Item> items;
        const Names names = namesOf(form.preview().events);
        std::set<std::string> chosen;
        for (const std::string& wanted : rejoinedEvents(names, form.settings().events)) {
            std::ranges::copy(matchingEvents(names, wanted), std::inserter(chosen, chosen.end()));
        }
        for (const EventCount& event : form.preview().events) {
            items.push_back({event.name,
                             (chosen.empty() && !form.preview().poolsUnasked) || chosen.contains(event.name),
                             std::to_string(event.count)});
        }
        return items;
    };
    form.showIf(form.addList(panel, {tr("Events")}, 4, true, events,
                             [](InputSettings& s, const Names& names) { s.events = names; }),
                [&form] { return !form.preview().events.empty() && !form.settings().segment && !isWhole(form); });
    const auto crop = [&form](InputSettings& s, bool on) {
        s.epoch = on ? std::optional(form.preview().recordings.front().epochTimes) : std::nullopt;
    };
    form.showIf(
        form.addSwitch(
            panel, {tr("Use only part of each epoch")}, [&form] { return form.settings().epoch.has_value(); }, crop),
        [=] { return !continuous(); });
    form.showIf(panel.addNote(tr("Time from each event")),
                [=, &form] { return continuous() && form.settings().epoch; });
    form.addRange(panel, tr("Epoch"), [] { return "s"; }, &InputSettings::epoch);
    form.addNumber(panel, {tr("Length")}, "s", 3, &InputSettings::segment);
}

void addPools(InputForm& form, SettingsPanel& panel) {
    const auto rows = [&form] {
        std::vector<NamedValue> all;
        const InputSettings& settings = form.settings();
        for (const EventCount& event : form.preview().events) {
            const auto pool = std::ranges::find(settings.pools, event.name, &NamedValue::name);
            if (settings.events.empty() || findName(settings.events, event.name) >= 0) {
                all.push_back({event.name, pool == settings.pools.end() ? event.name : pool->value});
            }
        }
        return all;
    };
    const auto set = [=](InputSettings& s, const NamedValue& pool) {
        s.events = s.events.empty() ? namesOf(rows()) : s.events;
        std::erase_if(s.pools, [&](const NamedValue& old) { return old.name == pool.name; });
        s.pools.insert(s.pools.end(), pool.value.empty() || pool.value == pool.name ? 0 : 1, pool);
    };
    form.showIf(form.addPairs(panel, {tr("Names of the groups"), tr("Events that are given the same name are pooled.")},
                              {tr("Event"), tr("Group")}, rows, set),
                [&form] { return form.settings().group == "event"; });
}

// Other events have other names, so the cutting starts afresh.
void addEventSources(InputForm& form, SettingsPanel& panel) {
    const auto forget = [](InputSettings& s) { s.events.clear(), s.pools.clear(); };
    const auto sources = [&form] {
        std::vector<CheckList::Item> items;
        for (const std::string& name : form.preview().eventSources) {
            items.push_back({name, findName(form.settings().eventsFrom, name) >= 0});
        }
        return items;
    };
    form.showIf(form.addList(
                    panel,
                    {tr("Take events from"),
                     tr("Channels, or columns of events.tsv or trialinfo. With none ticked, the usual ones are used.")},
                    4, false, sources, [=](InputSettings& s, const Names& names) { s.eventsFrom = names, forget(s); }),
                [&form] { return !form.preview().eventSources.empty(); });
    form.showIf(
        form.addSwitch(
            panel,
            {tr("Use only some trigger bits"),
             tr("255 keeps the lower eight, and so hides response buttons and idle lines.")},
            [&form] { return form.settings().triggerMask.has_value(); },
            [=](InputSettings& s, bool on) { s.triggerMask = on ? std::optional(255) : std::nullopt, forget(s); }),
        [&form] { return form.preview().hasTriggers; });
    form.addNumber(
        panel, {tr("Trigger mask")}, {}, 0, [&form] { return std::optional<double>(form.settings().triggerMask); },
        [=](InputSettings& s, double mask) { s.triggerMask = static_cast<int>(mask), forget(s); });
}

void addSources(InputForm& form, SettingsPanel& panel) {
    const std::string anotherFile = "\n"; // no path
    const auto choices = [=, &form] {
        Choices all = {
            {tr("Electrodes"), ""}, {tr("Brain regions (atlas)"), "atlas"}, {tr("Regions from a file…"), anotherFile}};
        if (const std::string& path = form.settings().sources; !isOneOf(path, {"", "atlas"})) {
            all.insert(all.begin() + 2, {tr("Regions of %1").arg(QFileInfo(qs(path)).fileName()), path});
        }
        return all;
    };
    const auto setSources = [](InputSettings& s, const std::string& sources) {
        s.sources = sources;
        s.leadField = sources.empty() ? "" : s.leadField;
    };
    form.addChoice(
        panel,
        {tr("Network between"),
         tr("The signals of brain regions are estimated from the scalp. A file of regions has the "
            "columns name, x, y and z, in MNI millimetres.")},
        choices, [&form] { return form.settings().sources; },
        [=, &form, &panel](InputSettings& s, const std::string& chosen) {
            chosen == anotherFile ? askForFile(form, panel, tr("Brain regions"),
                                               tr("Tables (*.csv *.tsv *.txt);;All files (*)"), setSources)
                                  : setSources(s, chosen);
        });
    form.showIf(addFileChoice(
                    form, panel, {tr("Lead field"), tr("A file to use in place of the built-in model of the head.")},
                    tr("Tables (*.csv *.tsv *.txt);;All files (*)"), [&form] { return form.settings().leadField; },
                    [](InputSettings& s, const std::string& path) { s.leadField = path; }),
                [&form] { return !form.settings().sources.empty(); });
}

void addScale(InputForm& form, SettingsPanel& panel) {
    form.addChoice(
        panel, {tr("The values are"), tr("For a file whose unit is missing or wrong.")},
        fixed({{tr("Right as they are"), ""},
               {tr("1,000 times too small"), numberText(1e3)},
               {tr("A million times too small"), numberText(1e6)},
               {tr("1,000 times too large"), numberText(1e-3)},
               {tr("A million times too large"), numberText(1e-6)}}),
        [&form] { return form.settings().scale ? numberText(*form.settings().scale) : ""; },
        [](InputSettings& s, const std::string& factor) { s.scale = parseNumber(factor); });
}

} // namespace

void addRecordingControls(InputForm& form, SettingsPanel& panel) {
    addCutting(form, panel);
    const auto sample = [&form]() -> std::string {
        const SampleUnit asked = form.settings().sample;
        return asked == SampleUnit::Averages                                                 ? "averages"
               : asked == SampleUnit::Guess && form.preview().sample == SampleUnit::Averages ? "people"
                                                                                             : "trials";
    };
    QWidget* const unit = form.addChoice(
        panel,
        {tr("The sample is"), tr("With several people, all epochs are used and people are the unit of evidence. The "
                                 "paper's analysis averages each one's epochs. With one person, use single epochs.")},
        fixed({{tr("People, with all their epochs"), "people"},
               {tr("Each person's average epoch"), "averages"},
               {tr("Single epochs"), "trials"}}),
        sample, [](InputSettings& s, const std::string& chosen) {
            s.sample = chosen == "people"     ? SampleUnit::Guess
                       : chosen == "averages" ? SampleUnit::Averages
                                              : SampleUnit::Trials;
        });
    form.showIf(unit, [&form] { return !isWhole(form); });
    addGroups(form, panel);
    addPools(form, panel);
    form.addVariables(panel, tr("Channels"), 8);
    addSources(form, panel);
    addSubjectTable(form, panel);
    SettingsPanel& more = *panel.addFold(tr("More"));
    form.addChoice(
        more, {tr("People"), tr("What tells one person's recordings from another's.")},
        fixed({{tr("Automatic"), ""}, {tr("One in each file"), "file"}, {tr("One in each folder"), "folder"}}),
        "subject");
    addFilter(form, more);
    addPositions(form, more);
    addEventSources(form, more);
    addScale(form, more);
    // Recordings at different rates cannot be read at all until this is set.
    const auto lowestRate = [&form] {
        return std::ranges::min(form.preview().recordings, {}, &RecordingPreview::rate).rate;
    };
    form.showIf(form.addSwitch(
                    panel, {tr("Resample to the lowest rate")},
                    [&form] { return form.settings().resample.has_value(); },
                    [=](InputSettings& s, bool on) { s.resample = on ? std::optional(lowestRate()) : std::nullopt; }),
                [&form] {
                    return std::ranges::adjacent_find(form.preview().recordings, std::not_equal_to(),
                                                      &RecordingPreview::rate) != form.preview().recordings.end();
                });
}

bool isContinuous(const InputPreview& preview) {
    return std::ranges::count(preview.recordings, 0, &RecordingPreview::epochs) > 0;
}

InputSettings withUsualCutting(InputSettings settings, const InputPreview& preview) {
    // Rare markers are comments and the like, not trials.
    constexpr int leastTrials = 3;
    for (const EventCount& event : preview.events) {
        if (event.count >= leastTrials * std::ssize(preview.recordings)) {
            settings.events.push_back(event.name);
        }
    }
    // Several files of a few seconds each are evoked responses, already averaged.
    const bool evoked =
        preview.recordings.size() > 1 &&
        std::ranges::all_of(preview.recordings, [](const RecordingPreview& r) { return r.samples < 5 * r.rate; });
    if (!settings.events.empty()) {
        cutAtEvents(settings, preview);
        settings.events.resize(settings.events.size() > 1 ? 0 : 1);
    } else if (!evoked) {
        cutIntoPieces(settings, 1);
    }
    return settings;
}

} // namespace flingbn
