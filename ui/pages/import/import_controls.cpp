#include "ui/pages/import/import_controls.h"

#include "core/data/text.h"
#include "core/prepare/recordings/plan.h"
#include "ui/pages/input/reading.h"
#include "ui/widgets/settings_panel.h"
#include "ui/widgets/text.h"

#include <QFileDialog>
#include <QLabel>
#include <QPushButton>

namespace flingbn {
namespace {

using Choices = InputForm::Choices;
using Names = std::vector<std::string>;

QString tr(const char* text) {
    return QObject::tr(text);
}

InputForm::Get<Choices> fixed(Choices choices) {
    return [choices = std::move(choices)] { return choices; };
}

// The first choice leaves the matter to the guess, and says what that was.
Choices columnChoices(const InputPreview& preview, ColumnRole role, bool guessed) {
    const auto current = std::ranges::find(preview.columns, role, &ColumnPreview::role);
    Choices choices = {
        {guessed && current != preview.columns.end() ? tr("Automatic: %1").arg(qs(current->name)) : tr("Automatic"),
         ""}};
    for (const ColumnPreview& column : preview.columns) {
        choices.emplace_back(qs(column.name), column.name);
    }
    return choices;
}

void addGroups(InputForm& form, SettingsPanel& panel) {
    form.addChoice(
        panel, {tr("Groups"), tr("Each group can be fitted by itself, and two can be compared.")},
        [&form] {
            const InputPreview& preview = form.preview();
            const bool guessed = form.settings().group.empty() && !preview.group.empty();
            Choices choices = {{guessed ? tr("Automatic: %1").arg(qs(preview.group)) : tr("Automatic"), ""},
                               {tr("None"), "none"}};
            if (preview.events.size() > 1) {
                choices.emplace_back(tr("A group for each event"), "event");
            }
            for (const OfferedAttribute& attribute : preview.attributes) {
                if (!attribute.values.empty()) {
                    choices.emplace_back(qs(attribute.name + " (" + listText(attribute.values, 3) + ")"),
                                         attribute.name);
                }
            }
            return choices;
        },
        "group");
}

void addFilter(InputForm& form, SettingsPanel& panel) {
    const auto valuesOf = [&form](const std::string& name) {
        const auto found = std::ranges::find(form.preview().attributes, name, &OfferedAttribute::name);
        return found == form.preview().attributes.end() ? Names() : found->values;
    };
    const auto column = [&form] { return form.settings().where.empty() ? "" : form.settings().where.front().name; };
    const auto keep = [](InputSettings& settings, const std::string& name, const Names& values) {
        settings.where.clear();
        std::ranges::for_each(values, [&](const std::string& value) { settings.where.push_back({name, value}); });
    };
    const auto choices = [&form] {
        Choices all = {{tr("Everyone"), ""}};
        for (const OfferedAttribute& attribute : form.preview().attributes) {
            if (!attribute.values.empty()) {
                all.emplace_back(tr("Chosen by %1").arg(qs(attribute.name)), attribute.name);
            }
        }
        return all;
    };
    form.addChoice(panel, {tr("Keep")}, choices, column,
                   [=](InputSettings& s, const std::string& name) { keep(s, name, valuesOf(name)); });
    const auto items = [=, &form] {
        std::vector<CheckList::Item> all;
        for (const std::string& value : valuesOf(column())) {
            all.push_back({value, isWanted(value, column(), form.settings().where)});
        }
        return all;
    };
    QWidget* const list = form.addList(panel, {tr("Values")}, 5, true, items,
                                       [=](InputSettings& s, const Names& values) { keep(s, column(), values); });
    form.showIf(list, [=] { return !column().empty(); });
}

void addPositions(InputForm& form, SettingsPanel& panel) {
    auto* button = new QPushButton;
    panel.addRow(tr("Electrode positions"), button,
                 tr("A .locs, .ced, .elc, .sfp, .bvef or electrodes.tsv file. Without one, positions come from the "
                    "recording or from the channels' names."));
    form.follow([button, &form] {
        const std::string& path = form.settings().positions;
        const QString name = button->fontMetrics().elidedText(inputsName({{path}}), Qt::ElideMiddle, 150);
        button->setText(path.empty() ? tr("Choose a file…") : tr("Remove %1").arg(withoutMnemonics(name)));
    });
    QObject::connect(button, &QPushButton::clicked, &form, [button, &form] {
        if (!form.settings().positions.empty()) {
            form.edit([](InputSettings& s) { s.positions.clear(); });
            return;
        }
        auto* dialog = new QFileDialog(
            button->window(), tr("Choose electrode positions"), QFileInfo(qs(form.settings().paths.front())).path(),
            tr("Positions (*.locs *.loc *.ced *.elc *.sfp *.bvef *.tsv *.csv);;All files (*)"));
        dialog->setAttribute(Qt::WA_DeleteOnClose);
        dialog->setFileMode(QFileDialog::ExistingFile);
        QObject::connect(dialog, &QFileDialog::fileSelected, &form, [&form](const QString& path) {
            form.edit([&](InputSettings& s) { s.positions = path.toStdString(); });
        });
        dialog->open();
    });
}

void addTableControls(InputForm& form, SettingsPanel& panel) {
    const auto sheets = [&form] {
        Choices choices;
        std::ranges::for_each(form.preview().sheets,
                              [&](const std::string& name) { choices.emplace_back(qs(name), name); });
        return choices;
    };
    const auto sheet = [&form] { return form.settings().sheet.empty() ? form.preview().sheet : form.settings().sheet; };
    // What was chosen among one sheet's columns means nothing in another.
    const auto changeSheet = [](InputSettings& s, const std::string& name) { (s = {s.paths}).sheet = name; };
    form.showIf(form.addChoice(panel, {tr("Sheet")}, sheets, sheet, changeSheet),
                [&form] { return form.preview().sheets.size() > 1; });
    form.addChoice(
        panel, {tr("Subjects"), tr("What tells one subject from another.")},
        [&form] {
            Choices choices = columnChoices(form.preview(), ColumnRole::Subject, form.settings().subject.empty());
            choices.insert(choices.begin() + 1,
                           {{tr("One in each file"), "file"}, {tr("One in each folder"), "folder"}});
            return choices;
        },
        "subject");
    form.addChoice(
        panel, {tr("Time"), tr("Numbers, dates or hours:minutes.")},
        [&form] {
            Choices choices = columnChoices(form.preview(), ColumnRole::Time, form.settings().time.empty());
            if (form.preview().timesInHeader) {
                choices = {{tr("Automatic: in the columns' names"), ""}};
            }
            choices.insert(choices.begin() + 1, {tr("In the columns' names"), "header"});
            return choices;
        },
        "time");
    addGroups(form, panel);
    form.addVariables(panel, tr("Variables"), 12);

    SettingsPanel& spelling = *panel.addFold(tr("Numbers, dates and text"));
    form.addChoice(spelling, {tr("Decimal mark")},
                   fixed({{tr("Automatic"), ""}, {tr("Point: 1,234.5"), "point"}, {tr("Comma: 1.234,5"), "comma"}}),
                   "decimal");
    form.addChoice(spelling, {tr("Order of dates")},
                   fixed({{tr("Automatic"), ""},
                          {tr("Day first: 31/12/2024"), "day-first"},
                          {tr("Month first: 12/31/2024"), "month-first"}}),
                   "dates");
    form.addWords(spelling,
                  {tr("Codes for missing values"),
                   tr("Such as -99; unknown. Empty cells, NA, NaN, . and #N/A are always missing.")},
                  &InputSettings::missingCodes);
    form.addChoice(spelling, {tr("Text encoding")},
                   fixed({{tr("Automatic"), ""},
                          {"UTF-8", "UTF-8"},
                          {tr("Western European"), "WINDOWS-1252"},
                          {tr("Central European"), "WINDOWS-1250"},
                          {tr("Cyrillic"), "WINDOWS-1251"},
                          {tr("Greek"), "WINDOWS-1253"},
                          {tr("Turkish"), "WINDOWS-1254"},
                          {"Mac OS Roman", "MACINTOSH"},
                          {tr("Simplified Chinese"), "GB18030"},
                          {tr("Traditional Chinese"), "BIG5"},
                          {tr("Japanese"), "CP932"},
                          {tr("Korean"), "CP949"}}),
                   "encoding");
    SettingsPanel& more = *panel.addFold(tr("More"));
    for (const ColumnRole role : {ColumnRole::VariableName, ColumnRole::Value}) {
        const bool name = role == ColumnRole::VariableName;
        form.addChoice(
            more,
            {name ? tr("Column of variable names") : tr("Column of values"),
             tr("For a table with a row for each value.")},
            [=, &form] {
                Choices choices = columnChoices(
                    form.preview(), role, (name ? form.settings().nameColumn : form.settings().valueColumn).empty());
                choices.insert(choices.begin() + 1, name ? 1 : 0, {tr("None: a column for each variable"), "none"});
                return choices;
            },
            name ? "name-column" : "value-column");
    }
    addFilter(form, more);
    addPositions(form, more);
}

void cutAtEvents(InputSettings& settings, const InputPreview& preview) {
    settings.segment.reset();
    settings.epoch = usualEpoch(preview.events, settings.events.empty() ? namesOf(preview.events) : settings.events);
    settings.sample = SampleUnit::Guess;
}

// With no length, each recording is taken whole.
void cutIntoPieces(InputSettings& settings, std::optional<double> length) {
    settings.epoch.reset();
    settings.events.clear();
    settings.segment = length;
    settings.sample = SampleUnit::Trials;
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
        for (const std::string& wanted : form.settings().events) {
            std::ranges::copy(matchingEvents(names, wanted), std::inserter(chosen, chosen.end()));
        }
        for (const EventCount& event : form.preview().events) {
            items.push_back({event.name, chosen.empty() || chosen.contains(event.name), std::to_string(event.count)});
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
    form.addNumber(
        panel, {tr("Length")}, "s", 3, [&form] { return form.settings().segment; },
        [](InputSettings& s, double seconds) { s.segment = seconds; });
}

void addRecordingControls(InputForm& form, SettingsPanel& panel) {
    addCutting(form, panel);
    const auto sample = [&form]() -> std::string {
        return (form.settings().sample == SampleUnit::Guess ? form.preview().sample : form.settings().sample) ==
                       SampleUnit::Averages
                   ? "averages"
                   : "trials";
    };
    QWidget* const unit = form.addChoice(
        panel,
        {tr("The sample is"), tr("The network is learned from how the members of the sample differ. With many people, "
                                 "average each one's epochs. With one person, use single epochs.")},
        fixed({{tr("Each person's average epoch"), "averages"}, {tr("Single epochs"), "trials"}}), sample,
        [](InputSettings& s, const std::string& chosen) {
            s.sample = chosen == "averages" ? SampleUnit::Averages : SampleUnit::Trials;
        });
    form.showIf(unit, [&form] { return !isWhole(form); });
    addGroups(form, panel);
    form.addVariables(panel, tr("Channels"), 8);
    SettingsPanel& more = *panel.addFold(tr("More"));
    form.addChoice(
        more, {tr("People"), tr("What tells one person's recordings from another's.")},
        fixed({{tr("Automatic"), ""}, {tr("One in each file"), "file"}, {tr("One in each folder"), "folder"}}),
        "subject");
    addFilter(form, more);
    addPositions(form, more);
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

} // namespace

void addImportControls(InputForm& form, SettingsPanel& panel) {
    auto* tables = new SettingsPanel;
    auto* recordings = new SettingsPanel;
    panel.addWidget(tables);
    panel.addWidget(recordings);
    addTableControls(form, *tables);
    addRecordingControls(form, *recordings);
    form.showIf(tables, [&form] { return form.preview().tables; });
    form.showIf(recordings, [&form] { return !form.preview().recordings.empty(); });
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
    } else if (!evoked) {
        cutIntoPieces(settings, 1);
    }
    return settings;
}

} // namespace flingbn
