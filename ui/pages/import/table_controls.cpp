#include "core/data/text.h"
#include "ui/pages/import/import_controls.h"
#include "ui/widgets/settings_panel.h"
#include "ui/widgets/text.h"

namespace flingbn {
namespace {

using Choices = InputForm::Choices;
using Names = std::vector<std::string>;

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

} // namespace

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

} // namespace flingbn
