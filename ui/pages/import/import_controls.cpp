#include "ui/pages/import/import_controls.h"

#include "core/base/text.h"
#include "core/prepare/dataset.h"
#include "ui/parts/input/reading.h"
#include "ui/widgets/settings_panel.h"
#include "ui/widgets/text.h"

#include <QFileDialog>
#include <QFileInfo>
#include <QPushButton>

namespace flingbn {
namespace {

using Choices = InputForm::Choices;
using Names = std::vector<std::string>;

std::vector<long long> axisSizes(const SignalChoices& choices) {
    const auto chosen = std::ranges::find(choices.offered, choices.signal, &OfferedSignal::name);
    return chosen == choices.offered.end() ? std::vector<long long>() : chosen->sizes;
}

// A column of the preview gets its role there.
bool isColumn(const InputForm& form, const std::string& name) {
    return std::ranges::count(form.preview().columns, name, &ColumnPreview::name) > 0;
}

void addAxis(InputForm& form, SettingsPanel& panel, std::size_t axis) {
    const auto axes = [&form] {
        return form.settings().axes.empty() ? form.preview().choices.axes : form.settings().axes;
    };
    const auto choices = [&form, axis] {
        const std::vector<long long> sizes = axisSizes(form.preview().choices);
        const QString size = QString::number(axis < sizes.size() ? sizes[axis] : 0);
        return Choices{{tr("%1 of what?").arg(size), ""},
                       {tr("%1 channels").arg(size), "channel"},
                       {tr("%1 times").arg(size), "time"},
                       {tr("%1 trials").arg(size), "trial"},
                       {tr("%1 subjects").arg(size), "subject"}};
    };
    const auto set = [=, &form](InputSettings& s, const std::string& meaning) {
        s.axes = axes();
        s.axes.resize(axisSizes(form.preview().choices).size());
        s.axes[axis] = meaning;
    };
    form.showIf(form.addChoice(
                    panel, {tr("Axis %1").arg(axis + 1)}, choices,
                    [=] { return axis < axes().size() ? axes()[axis] : ""; }, set),
                [&form, axis] { return axis < axisSizes(form.preview().choices).size(); });
}

// What must be settled before a file can be read as a recording at all.
void addSignalControls(InputForm& form, SettingsPanel& panel) {
    const auto signalChoices = [&form] {
        Choices all;
        std::ranges::for_each(form.preview().choices.offered,
                              [&](const OfferedSignal& s) { all.emplace_back(qs(s.name), s.name); });
        return all;
    };
    const auto signal = [&form] {
        return form.settings().signal.empty() ? form.preview().choices.signal : form.settings().signal;
    };
    form.showIf(form.addChoice(panel, {tr("Signals are in")}, signalChoices, signal,
                               [](InputSettings& s, const std::string& name) { (s = {s.paths}).signal = name; }),
                [&form] { return form.preview().choices.offered.size() > 1; });
    for (std::size_t axis = 0; axis < 4; ++axis) {
        addAxis(form, panel, axis);
    }
    const auto turnRate = [&form](InputSettings& s, bool on) {
        s.rate = on ? std::optional(form.preview().recordings.empty() ? 250 : form.preview().recordings.front().rate)
                    : std::nullopt;
    };
    form.showIf(
        form.addSwitch(
            panel, {tr("Give the sampling rate")}, [&form] { return form.settings().rate.has_value(); }, turnRate),
        [&form] { return form.preview().choices.takesRate; });
    form.addNumber(panel, {tr("Sampling rate")}, "Hz", 3, &InputSettings::rate);
}

} // namespace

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
            for (const std::string& field : preview.eventFields) {
                choices.emplace_back(tr("By each event's %1").arg(qs(field)), field);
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

void askForFile(InputForm& form, QWidget& from, const QString& title, const QString& filter,
                const InputForm::Set<std::string>& set) {
    auto* dialog = new QFileDialog(from.window(), title, QFileInfo(qs(form.settings().paths.front())).path(), filter);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setFileMode(QFileDialog::ExistingFile);
    QObject::connect(dialog, &QFileDialog::fileSelected, &form, [set, &form](const QString& path) {
        form.edit([&](InputSettings& s) { set(s, path.toStdString()); });
    });
    dialog->open();
}

QWidget* addFileChoice(InputForm& form, SettingsPanel& panel, const InputForm::Label& label, const QString& filter,
                       const InputForm::Get<std::string>& get, const InputForm::Set<std::string>& set) {
    auto* button = new QPushButton;
    QWidget* const row = panel.addRow(label.text, button, label.tip);
    form.follow([=] {
        const QString name = button->fontMetrics().elidedText(inputsName({{get()}}), Qt::ElideMiddle, 150);
        button->setText(get().empty() ? tr("Choose a file…") : tr("Remove %1").arg(withoutMnemonics(name)));
    });
    QObject::connect(button, &QPushButton::clicked, &form, [=, &form] {
        if (!get().empty()) {
            form.edit([&](InputSettings& s) { set(s, {}); });
            return;
        }
        askForFile(form, *button, label.text, filter, set);
    });
    return row;
}

void addSubjectTable(InputForm& form, SettingsPanel& panel) {
    QWidget* const file = addFileChoice(
        form, panel,
        {tr("Table of subjects"), tr("A file with a row for each subject, such as demographics. It is joined by id.")},
        tr("Tables (*.csv *.tsv *.txt *.xlsx *.xls *.ods *.sav *.dta *.rds);;All files (*)"),
        [&form] { return form.settings().joined.empty() ? "" : form.settings().joined.front(); },
        [&form](InputSettings& s, const std::string& path) {
            s.joined.assign(path.empty() ? 0 : 1, path);
            std::erase_if(s.fixed, [&](const std::string& name) { return !isColumn(form, name); });
        });
    form.showIf(file, [&form] { return form.preview().recordings.size() != 1 || !form.settings().joined.empty(); });
    const auto traits = [&form] {
        std::vector<CheckList::Item> items;
        for (const std::string& name : namesOf(form.preview().attributes)) {
            if (!isColumn(form, name) && name != form.preview().group &&
                !isOneOf(name, {"file", "folder", "sheet", "label", "participant_id", "task", "session", "run"})) {
                items.push_back({name, findName(form.settings().fixed, name) >= 0});
            }
        }
        return items;
    };
    const auto setTraits = [&form](InputSettings& s, const Names& names) {
        std::erase_if(s.fixed, [&](const std::string& name) { return !isColumn(form, name); });
        std::erase_if(s.covariates, [&](const std::string& name) { return findName(names, name) >= 0; });
        s.fixed.insert(s.fixed.end(), names.begin(), names.end());
    };
    form.showIf(form.addList(panel,
                             {tr("Traits and scores"),
                              tr("A joint fit adjusts for these, and can ask whether effects depend on one.")},
                             3, false, traits, setTraits),
                [=] { return !traits().empty(); });
}

void addPositions(InputForm& form, SettingsPanel& panel) {
    addFileChoice(
        form, panel,
        {tr("Electrode positions"),
         tr("A .locs, .ced, .elc, .sfp, .bvef or electrodes.tsv file. Without one, positions come from the "
            "recording or from the channels' names.")},
        tr("Positions (*.locs *.loc *.ced *.elc *.sfp *.bvef *.tsv *.csv);;All files (*)"),
        [&form] { return form.settings().positions; },
        [](InputSettings& s, const std::string& path) { s.positions = path; });
}

void addImportControls(InputForm& form, SettingsPanel& panel) {
    addSignalControls(form, panel);
    auto* tables = new SettingsPanel;
    auto* recordings = new SettingsPanel;
    panel.addWidget(tables);
    panel.addWidget(recordings);
    addTableControls(form, *tables);
    addRecordingControls(form, *recordings);
    form.showIf(tables, [&form] { return form.preview().tables; });
    form.showIf(recordings, [&form] { return !form.preview().recordings.empty(); });
    const auto kind = [&form]() -> std::string { return form.preview().tables ? "curves" : "recording"; };
    const auto setKind = [](InputSettings& s, const std::string& chosen) {
        (s = {s.paths}).tableKind = chosen == "curves" ? TableKind::Curves : TableKind::Recording;
    };
    form.showIf(
        form.addChoice(
            panel,
            {tr("The table holds"), tr("A continuous recording, such as a headset's export, can be cut into epochs.")},
            fixed({{tr("Curves of subjects"), "curves"}, {tr("A continuous recording"), "recording"}}), kind, setKind),
        [&form] { return form.preview().tables || form.preview().choices.table; });
}

} // namespace flingbn
