#include "ui/pages/data/cleaning_controls.h"

#include "core/base/number_text.h"
#include "core/base/text.h"
#include "core/data/input_settings.h"
#include "core/data/scalp_regions.h"
#include "ui/document/document.h"
#include "ui/document/jobs.h"
#include "ui/pages/data/components_dialog.h"
#include "ui/parts/input/reading.h"
#include "ui/widgets/settings_panel.h"
#include "ui/widgets/text.h"

#include <QPushButton>

namespace flingbn {
namespace {

using Choices = InputForm::Choices;
using Names = std::vector<std::string>;

bool isKeyword(const std::string& name) {
    return name == "bad" || name == "auto";
}

void setRepair(InputSettings& settings, const std::string& way) {
    std::erase_if(settings.interpolate, isKeyword);
    settings.interpolate.insert(settings.interpolate.end(), way.empty() ? 0 : 1, way);
}

std::vector<Variable> placedChannels(const InputForm& form) {
    std::vector<Variable> placed;
    for (const OfferedVariable& offered : form.preview().variables) {
        placed.insert(placed.end(), offered.position ? 1 : 0, {offered.name, {}, offered.position});
    }
    return placed;
}

void addBlinks(InputForm& form, SettingsPanel& panel) {
    form.showIf(form.addSwitch(panel,
                               {tr("Remove blinks"), tr("Independent component analysis of each person's recordings.")},
                               &InputSettings::removeBlinks),
                [&form] { return !form.preview().recordings.empty(); });
    for (const std::string kind : {"heart", "muscle"}) {
        form.showIf(form.addSwitch(
                        panel, {tr("Remove %1 components too").arg(qs(kind))},
                        [=, &form] { return std::ranges::count(form.settings().removeAlso, kind) > 0; },
                        [=](InputSettings& s, bool on) {
                            std::erase(s.removeAlso, kind);
                            s.removeAlso.insert(s.removeAlso.end(), on ? 1 : 0, kind);
                        }),
                    [&form] { return form.settings().removeBlinks; });
    }
    auto* review = new QPushButton(tr("See what is removed…"));
    panel.addWidget(review);
    form.showIf(review, [&form] { return form.settings().removeBlinks; });
    QObject::connect(review, &QPushButton::clicked, review,
                     [&form, review] { (new ComponentsDialog(form, review))->open(); });
}

void addRepair(InputForm& form, SettingsPanel& panel) {
    const auto way = [&form] {
        const auto found = std::ranges::find_if(form.settings().interpolate, isKeyword);
        return found == form.settings().interpolate.end() ? "" : *found;
    };
    form.showIf(form.addChoice(panel,
                               {tr("Bad channels"), tr("A repaired channel is rebuilt from the others, in that "
                                                       "recording only. So is one that the recording lacks.")},
                               fixed({{tr("Leave out for everyone"), ""},
                                      {tr("Repair those marked"), "bad"},
                                      {tr("Repair marked and suspect ones"), "auto"}}),
                               way, setRepair),
                [&form] { return !form.preview().recordings.empty(); });
    const auto items = [&form] {
        std::vector<CheckList::Item> all;
        for (const Variable& channel : placedChannels(form)) {
            all.push_back({channel.name,
                           findName(form.settings().interpolate, channel.name) >= 0,
                           {},
                           form.shownName(channel.name)});
        }
        return all;
    };
    form.addList(panel, {tr("Always repair"), tr("Rebuilt from the others in every recording, by spherical splines.")},
                 3, false, items, [=](InputSettings& s, const Names& names) {
                     const std::string kept = way();
                     s.interpolate = names;
                     setRepair(s, kept);
                 });
}

// Each channel with its region, and back.
std::vector<NamedValue> regionOfEach(const InputForm& form) {
    std::vector<NamedValue> rows;
    for (const std::string& channel : form.tickedVariables()) {
        const auto region = std::ranges::find_if(form.settings().regions, [&](const NamedValue& r) {
            return std::ranges::count(words(r.value, ","), channel) > 0;
        });
        rows.push_back({channel, region == form.settings().regions.end() ? "" : region->name});
    }
    return rows;
}

std::vector<NamedValue> regionsOf(const std::vector<NamedValue>& rows) {
    std::vector<NamedValue> regions;
    for (const auto& [channel, name] : rows) {
        if (const auto region = std::ranges::find(regions, name, &NamedValue::name); region != regions.end()) {
            region->value.append(",").append(channel);
        } else if (!name.empty()) {
            regions.push_back({name, channel});
        }
    }
    return regions;
}

void addRegions(InputForm& form, SettingsPanel& panel) {
    const auto way = [&form]() -> std::string {
        return !form.settings().regions.empty() ? "own" : form.settings().standardRegions ? "usual" : "";
    };
    const auto setWay = [&form](InputSettings& s, const std::string& chosen) {
        std::vector<Variable> placed = placedChannels(form);
        std::erase_if(placed,
                      [ticked = form.tickedVariables()](const Variable& v) { return findName(ticked, v.name) < 0; });
        std::vector<NamedValue> rows;
        for (const ScalpRegion region : scalpRegions(placed)) {
            rows.push_back({placed[rows.size()].name, regionName(region)});
        }
        s.standardRegions = chosen == "usual";
        s.regions = chosen == "own" ? regionsOf(rows) : std::vector<NamedValue>();
    };
    form.addChoice(
        panel,
        {tr("Nodes of the network"), tr("Regions lie further apart than channels, and so share less of their signal.")},
        fixed({{tr("Single channels"), ""},
               {tr("Means of the usual regions"), "usual"},
               {tr("Means of my own regions"), "own"}}),
        way, setWay);
    const auto set = [&form](InputSettings& s, const NamedValue& changed) {
        std::vector<NamedValue> rows = regionOfEach(form);
        std::ranges::find(rows, changed.name, &NamedValue::name)->value = changed.value;
        s.regions = regionsOf(rows);
    };
    form.showIf(form.addPairs(
                    panel, {tr("Regions"), tr("A channel without a region is left out.")},
                    {tr("Channel"), tr("Region")}, [&form] { return regionOfEach(form); }, set),
                [=] { return way() == "own"; });
}

} // namespace

void addCleaningControls(InputForm& form, SettingsPanel& panel) {
    const auto placed = [&form] { return form.preview().evenlySampled && !placedChannels(form).empty(); };
    addBlinks(form, panel);
    form.showIf(form.addSwitch(panel,
                               {tr("Surface Laplacian"),
                                tr("Current source density. It lessens volume conduction, by which neighbouring "
                                   "channels share a source without one causing the other.")},
                               &InputSettings::laplacian),
                placed);
    SettingsPanel& more = *panel.addFold(tr("Hum, drift, bad channels, regions"));
    form.showIf(more.parentWidget(), [&form] { return form.preview().evenlySampled; });
    form.addChoice(
        more, {tr("Mains hum")}, fixed({{tr("Leave it"), ""}, {tr("Remove 50 Hz"), "50"}, {tr("Remove 60 Hz"), "60"}}),
        [&form] { return form.settings().notch ? numberText(*form.settings().notch) : ""; },
        [](InputSettings& s, const std::string& hertz) { s.notch = parseNumber(hertz); });
    form.addSwitch(more, {tr("Remove slow drift"), tr("A high-pass filter, which comes before epochs are rejected.")},
                   &InputSettings::highPass, 0.5);
    form.addNumber(more, {tr("High-pass at")}, "Hz", 2, &InputSettings::highPass);
    auto* onScalp = new SettingsPanel;
    more.addWidget(onScalp);
    addRepair(form, *onScalp);
    addRegions(form, *onScalp);
    form.showIf(onScalp, placed);
}

void addBandFits(InputForm& form, SettingsPanel& panel, Document& document) {
    SettingsPanel& fold = *panel.addFold(tr("Several bands"));
    auto* list = new CheckList(tr("Bands"), 5);
    std::vector<CheckList::Item> items;
    for (const auto& [name, hertz] : namedBands()) {
        items.push_back({name, isOneOf(name, {"theta", "alpha", "beta"}),
                         numberText(hertz.from) + " to " + numberText(hertz.to) + " Hz"});
    }
    list->setItems(items);
    auto* start = new QPushButton(tr("Fit each band"));
    start->setToolTip(plainToolTip(tr("Prepares and fits the bands one after another, with the Fit page's settings.")));
    fold.addWidget(list);
    fold.addWidget(start);
    form.showIf(fold.parentWidget(), [&form] { return form.preview().evenlySampled; });
    const auto enable = [=, &document] { start->setEnabled(!document.busy() && !list->ticked().empty()); };
    QObject::connect(list, &CheckList::edited, start, enable);
    QObject::connect(&document, &Document::busyChanged, start, enable);
    QObject::connect(start, &QPushButton::clicked, start, [list, &form, &document] {
        document.jobs().startBandFits([settings = form.settings(), bands = list->ticked()](const Task& task) {
            std::vector<DataSet> all;
            for (const std::string& band : bands) {
                InputSettings own = settings;
                own.band = parseBand(band);
                all.push_back(readDataSet(own, task));
            }
            return all;
        });
    });
}

QString remedyText(const Artefact& artefact) {
    switch (artefact.kind) {
    case Artefact::Kind::Blinks:
        return tr("Remove them");
    case Artefact::Kind::SuspectChannels:
        return tr("Repair them");
    case Artefact::Kind::Hum:
        return tr("Remove it");
    default:
        return artefact.value > 0 ? tr("Rescale") : QString();
    }
}

void applyRemedy(const Artefact& artefact, InputSettings& settings) {
    switch (artefact.kind) {
    case Artefact::Kind::Blinks:
        settings.removeBlinks = true;
        break;
    case Artefact::Kind::SuspectChannels:
        setRepair(settings, "auto");
        break;
    case Artefact::Kind::Hum:
        settings.notch = artefact.value;
        break;
    default:
        settings.scale = settings.scale.value_or(1) * artefact.value;
    }
}

} // namespace flingbn
