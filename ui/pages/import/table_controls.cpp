#include "core/base/text.h"
#include "ui/pages/import/import_controls.h"
#include "ui/widgets/settings_panel.h"
#include "ui/widgets/text.h"

#include <QLabel>
#include <QPushButton>

namespace flingbn {
namespace {

using Choices = InputForm::Choices;
using Names = std::vector<std::string>;

// The first choice leaves the matter to the guess, and says what that was.
Choices columnChoices(const InputPreview& preview, const std::string& used, bool guessed, const Choices& others = {}) {
    Choices choices = {
        {guessed && !used.empty() ? tr("Automatic: %1").arg(qs(used).replace('+', " + ")) : tr("Automatic"), ""}};
    choices.insert(choices.end(), others.begin(), others.end());
    for (const ColumnPreview& column : preview.columns) {
        choices.emplace_back(qs(column.name), column.name);
    }
    return choices;
}

std::string columnIn(const InputPreview& preview, ColumnRole role) {
    const auto found = std::ranges::find(preview.columns, role, &ColumnPreview::role);
    return found == preview.columns.end() ? "" : found->name;
}

// What the preview found, with what has been typed since.
void addAnswers(InputForm& form, SettingsPanel& panel, const InputForm::Label& label, const QStringList& headings,
                std::vector<NamedValue> InputPreview::* found, std::vector<NamedValue> InputSettings::* given) {
    const auto rows = [=, &form] {
        std::vector<NamedValue> all = form.preview().*found;
        for (const NamedValue& answer : form.settings().*given) {
            const auto row = std::ranges::find(all, answer.name, &NamedValue::name);
            (row == all.end() ? all.emplace_back() : *row) = answer;
        }
        return all;
    };
    const auto set = [=](InputSettings& s, const NamedValue& answer) {
        std::erase_if(s.*given, [&](const NamedValue& old) { return old.name == answer.name; });
        (s.*given).insert((s.*given).end(), answer.value.empty() && given != &InputSettings::variableOf ? 0 : 1,
                          answer);
    };
    form.showIf(form.addPairs(panel, label, headings, rows, set), [=] { return !rows().empty(); });
}

void addParts(InputForm& form, SettingsPanel& panel) {
    const auto sheetChoice = [&form](const QString& text) {
        return Choices(form.preview().sheets.size() > 1 ? 1 : 0, {text, "sheet"});
    };
    form.addChoice(
        panel,
        {tr("Subjects"),
         tr("What tells one subject from another. To use two columns together, click above the second in the table.")},
        [=, &form] {
            Choices others = sheetChoice(tr("One in each sheet"));
            others.insert(others.end(), {{tr("One in each file"), "file"}, {tr("One in each folder"), "folder"}});
            return columnChoices(form.preview(), form.preview().subject, form.settings().subject.empty(), others);
        },
        "subject");
    form.addChoice(
        panel, {tr("Time"), tr("Numbers, dates, hours:minutes, or labels such as Week 4.")},
        [=, &form] {
            Choices others = sheetChoice(tr("In the sheets' names"));
            others.insert(others.end(), {{tr("In the columns' names"), "header"},
                                         {tr("In the files' names"), "file"},
                                         {tr("The order of the rows"), "row"}});
            const bool inNames = form.preview().timesInHeader && !form.preview().timeOf.empty();
            return columnChoices(form.preview(), inNames ? "in the columns' names" : form.preview().time,
                                 form.settings().time.empty(), others);
        },
        "time");
    addAnswers(form, panel, {tr("Times of the labels"), tr("Type a number, or none to leave a label's rows out.")},
               {tr("Label"), tr("Time")}, &InputPreview::timeOf, &InputSettings::timeOf);
    form.showIf(form.addSwitch(panel,
                               {tr("Average repeated values"),
                                tr("Values of one subject, variable and time, even where a column tells them apart.")},
                               &InputSettings::averageRepeats),
                [&form] { return form.preview().hasRepeats || form.settings().averageRepeats; });
    form.showIf(form.addSwitch(panel, {tr("Merge ids such as P01 and p1")}, &InputSettings::mergeIds),
                [&form] { return form.preview().hasSimilarIds || form.settings().mergeIds; });
}

void addRatings(InputForm& form, SettingsPanel& panel) {
    addAnswers(form, panel,
               {tr("Order of rating words"),
                tr("From lowest to highest, with commas between. Words without an order are left out.")},
               {tr("Column"), tr("Lowest to highest")}, &InputPreview::ratingOrder, &InputSettings::ratingOrder);
    const auto assumed = [&form] {
        std::vector<NamedValue> orders = form.preview().ratingOrder;
        std::erase_if(orders, [&](const NamedValue& order) {
            return order.value.empty() || findName(namesOf(form.settings().ratingOrder), order.name) >= 0;
        });
        return orders;
    };
    auto* confirm = new QPushButton(tr("Confirm this order"));
    panel.addWidget(confirm);
    form.showIf(confirm, [=] { return !assumed().empty(); });
    QObject::connect(confirm, &QPushButton::clicked, &form, [=, &form] {
        form.edit([orders = assumed()](InputSettings& s) {
            s.ratingOrder.insert(s.ratingOrder.end(), orders.begin(), orders.end());
        });
    });
}

void addSegments(InputForm& form, SettingsPanel& panel) {
    const auto cut = [](InputSettings& s, bool on) {
        s.segment = on ? std::optional(1.0) : std::nullopt;
        s.tableKind = TableKind::Curves;
    };
    form.addSwitch(
        panel,
        {tr("Cut long records into pieces"),
         tr("Each piece, such as a day of one person's record, is then a subject.")},
        [&form] { return form.settings().segment.has_value(); }, cut);
    form.addNumber(panel, {tr("Length of a piece")}, {}, 3, &InputSettings::segment);
    QLabel* const unit = panel.addNote({});
    form.showIf(unit, [&form] { return form.settings().segment.has_value(); });
    form.follow([unit, &form] {
        const std::string& name = form.preview().timeUnit;
        unit->setText(name.empty() ? tr("In the unit of the times") : tr("In %1").arg(qs(name)));
    });
}

void addShape(InputForm& form, SettingsPanel& panel) {
    const QString tip = tr("For a table with a row for each value.");
    form.addChoice(
        panel, {tr("Column of variable names"), tip},
        [&form] {
            return columnChoices(form.preview(), form.preview().nameColumn, form.settings().nameColumn.empty(),
                                 {{tr("None: a column for each variable"), "none"},
                                  {tr("The files' names"), "file"},
                                  {tr("The sheets' names"), "sheet"}});
        },
        "name-column");
    form.addChoice(
        panel, {tr("Column of values"), tip},
        [&form] {
            return columnChoices(form.preview(), columnIn(form.preview(), ColumnRole::Value),
                                 form.settings().valueColumn.empty());
        },
        "value-column");
    form.addChoice(
        panel, {tr("Column of units"), tip},
        [&form] {
            return columnChoices(form.preview(), columnIn(form.preview(), ColumnRole::Unit),
                                 form.settings().unitColumn.empty(), {{tr("None"), "none"}});
        },
        "unit-column");
    addAnswers(form, panel,
               {tr("Variables of the columns"),
                tr("For a table with a column for each time. A column without one describes the subject.")},
               {tr("Column"), tr("Variable")}, &InputPreview::variableOf, &InputSettings::variableOf);
    form.addSwitch(
        panel, {tr("Say where the header is")}, [&form] { return form.settings().headerLine.has_value(); },
        [](InputSettings& s, bool on) { s.headerLine = s.headerRows = on ? std::optional(1) : std::nullopt; });
    form.addNumber(panel, {tr("Starts on line")}, {}, 0, &InputSettings::headerLine);
    form.addNumber(panel, {tr("Rows of header")}, {}, 0, &InputSettings::headerRows);
}

} // namespace

void addTableControls(InputForm& form, SettingsPanel& panel) {
    const auto sheets = [&form] {
        Choices choices = {{tr("Several together"), "all"}};
        std::ranges::for_each(form.preview().sheets,
                              [&](const std::string& name) { choices.emplace_back(qs(name), name); });
        return choices;
    };
    const auto sheet = [&form] { return form.settings().sheet.empty() ? form.preview().sheet : form.settings().sheet; };
    // What was chosen among one sheet's columns means nothing in another.
    const auto changeSheet = [](InputSettings& s, const std::string& name) { (s = {s.paths}).sheet = name; };
    form.showIf(form.addChoice(panel, {tr("Sheet")}, sheets, sheet, changeSheet),
                [&form] { return form.preview().sheets.size() > 1; });
    addParts(form, panel);
    addSegments(form, panel);
    addGroups(form, panel);
    form.addVariables(panel, tr("Variables"), 8);
    addRatings(form, panel);
    addSubjectTable(form, panel);
    addShape(form, *panel.addFold(tr("Shape of the table")));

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
    addFilter(form, more);
    addPositions(form, more);
}

} // namespace flingbn
