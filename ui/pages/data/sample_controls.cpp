#include "ui/pages/data/sample_controls.h"

#include "core/base/text.h"
#include "core/prepare/dataset.h"
#include "core/results/sample_tables.h"
#include "ui/pages/import/import_controls.h"
#include "ui/widgets/settings_panel.h"
#include "ui/widgets/text.h"

#include <QComboBox>
#include <QGridLayout>
#include <QPushButton>

namespace flingbn {
namespace {

using Pairs = std::vector<NamedValue> InputSettings::*;
using CurrentData = InputForm::Get<const DataSet*>;

/// A column that a criterion can name, and where such a criterion goes.
struct Target {
    QString text;
    std::string column;
    Pairs member = nullptr;
    std::vector<std::string> values; ///< To choose from.
    bool operator==(const Target&) const = default;
};

// Without the subjects' ids.
std::vector<OfferedAttribute> offeredTraits(const InputPreview& preview) {
    std::vector<OfferedAttribute> traits = preview.attributes;
    std::erase_if(traits, [&](const OfferedAttribute& trait) { return trait.name == preview.subject; });
    return traits;
}

std::vector<Target> targetsOf(const InputForm& form, const DataSet* data) {
    std::vector<Target> targets;
    for (const Ledger::Column& column :
         data != nullptr && data->ledger ? std::span(data->ledger->columns) : std::span<const Ledger::Column>()) {
        if (column.kind == Ledger::Kind::Measure) {
            targets.push_back({qs(ledgerColumnWords(column.name).heading), column.name, &InputSettings::required});
        }
    }
    for (const auto& [name, values] : offeredTraits(form.preview())) {
        targets.push_back({qs(name), name, &InputSettings::where, values});
    }
    for (const ColumnPreview& column : form.preview().columns) {
        if (column.role != ColumnRole::Subject && findName(namesOf(form.preview().attributes), column.name) < 0) {
            targets.push_back(
                {tr("%1, when first measured").arg(qs(column.name)), column.name, &InputSettings::whereFirst});
            targets.push_back({tr("%1, in each row").arg(qs(column.name)), column.name, &InputSettings::where});
        }
    }
    return targets;
}

std::string criterionText(const NamedValue& criterion, Pairs member) {
    return criteriaText({&criterion, 1}) + (member == &InputSettings::whereFirst ? " when first measured" : "");
}

void addCriteriaList(InputForm& form, SettingsPanel& panel) {
    static constexpr std::array members = {&InputSettings::where, &InputSettings::whereFirst, &InputSettings::required};
    const auto items = [&form] {
        std::vector<CheckList::Item> all;
        for (const Pairs member : members) {
            for (const NamedValue& criterion : form.settings().*member) {
                all.push_back({criterionText(criterion, member), true});
            }
        }
        return all;
    };
    const auto keep = [](InputSettings& s, const std::vector<std::string>& ticked) {
        for (const Pairs member : members) {
            std::erase_if(s.*member, [&](const NamedValue& own) {
                return std::ranges::count(ticked, criterionText(own, member)) == 0;
            });
        }
    };
    form.showIf(form.addList(panel, {tr("Criteria"), tr("Untick one to remove it.")}, 4, false, items, keep),
                [=] { return !items().empty(); });
}

void addCriteria(InputForm& form, SettingsPanel& panel, const CurrentData& data) {
    auto* column = new QComboBox;
    auto* sign = new QComboBox;
    auto* value = new QComboBox;
    auto* add = new QPushButton(tr("Add"));
    auto* row = new QWidget;
    auto* grid = new QGridLayout(row);
    grid->setContentsMargins({});
    grid->addWidget(sign, 0, 0);
    grid->addWidget(value, 0, 1);
    grid->addWidget(add, 0, 2);
    grid->setColumnStretch(1, 1);
    panel.addRow(tr("Keep those whose"), column);
    panel.addWidget(row);
    sign->setAccessibleName(tr("Comparison"));
    value->setAccessibleName(tr("Compared with"));
    value->setToolTip(plainToolTip(tr("A value, a range such as 40:60, or a date such as 2024-01-31.")));
    value->setEditable(true);
    value->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    for (const auto& [shown, typed] : {std::pair("=", ""), std::pair("≠", "!="), std::pair("≥", ">="),
                                       std::pair("≤", "<="), std::pair(">", ">"), std::pair("<", "<")}) {
        sign->addItem(shown, typed);
    }
    const auto targets = std::make_shared<std::vector<Target>>();
    form.follow([=, &form] {
        if (std::vector<Target> now = targetsOf(form, data()); now != *targets) {
            const QString earlier = column->currentText();
            column->clear();
            *targets = std::move(now);
            std::ranges::for_each(*targets, [=](const Target& target) { column->addItem(target.text); });
            column->setCurrentIndex(std::max(0, column->findText(earlier)));
        }
    });
    QObject::connect(column, &QComboBox::currentIndexChanged, value, [=](int index) {
        value->clear();
        if (index >= 0) {
            std::ranges::for_each((*targets)[index].values, [=](const std::string& own) { value->addItem(qs(own)); });
        }
    });
    const auto enable = [=] {
        add->setEnabled(column->currentIndex() >= 0 && !value->currentText().trimmed().isEmpty());
    };
    QObject::connect(value, &QComboBox::currentTextChanged, add, enable);
    enable();
    QObject::connect(add, &QPushButton::clicked, &form, [=, &form] {
        const Target target = targets->at(column->currentIndex());
        const NamedValue criterion{target.column,
                                   (sign->currentData().toString() + value->currentText().trimmed()).toStdString()};
        form.edit([&](InputSettings& s) {
            std::erase(s.*target.member, criterion);
            (s.*target.member).push_back(criterion);
        });
    });
    addCriteriaList(form, panel);
}

QWidget* addTexts(InputForm& form, SettingsPanel& panel, const InputForm::Label& label, const QStringList& headings,
                  const InputForm::Get<std::vector<std::string>>& names, Pairs member) {
    const auto rows = [=, &form] {
        std::vector<NamedValue> all;
        for (const std::string& name : names()) {
            const std::string* const text = valueFor(form.settings().*member, name);
            all.push_back({name, text != nullptr ? *text : ""});
        }
        return all;
    };
    return form.addPairs(panel, label, headings, rows, [member](InputSettings& s, const NamedValue& changed) {
        std::erase_if(s.*member, [&](const NamedValue& own) { return sameIgnoringCase(own.name, changed.name); });
        (s.*member).insert((s.*member).end(), changed.value.empty() ? 0 : 1, changed);
    });
}

void addValueRules(InputForm& form, SettingsPanel& panel) {
    const auto variables = [&form] { return form.tickedVariables(); };
    const auto withTraits = [&form] {
        std::vector<std::string> names = form.tickedVariables();
        std::ranges::copy(namesOf(offeredTraits(form.preview())), std::back_inserter(names));
        return names;
    };
    addTexts(form, panel, {tr("Codes for missing values"), tr("Numbers with commas between them, such as 0,999.")},
             {tr("Variable"), tr("Codes")}, withTraits, &InputSettings::missingIn);
    addTexts(form, panel,
             {tr("Plausible ranges"), tr("Such as 30:250, in the files' units. Other values are missing.")},
             {tr("Variable"), tr("Low:high")}, withTraits, &InputSettings::plausible);
    addTexts(form, panel,
             {tr("Conversions"),
              tr("A factor, and any number to add after a comma. Give the new unit under Names and units.")},
             {tr("Variable"), tr("Factor")}, variables, &InputSettings::conversions);
    addTexts(form, panel, {tr("Repeats at one visit"), tr("Mean unless you type sum, first, last, min or max.")},
             {tr("Variable"), tr("Rule")}, variables, &InputSettings::repeats);
    form.showIf(panel.parentWidget(), [&form] { return form.preview().tables && !form.preview().evenlySampled; });
}

} // namespace

void addSampleControls(InputForm& form, SettingsPanel& panel, const CurrentData& data) {
    SettingsPanel& choice = *panel.addFold(tr("Choose subjects by rules"));
    addCriteria(form, choice, data);
    form.showIf(
        form.addSwitch(choice, {tr("Only complete pairs"), tr("Keeps the people who are left under every condition.")},
                       &InputSettings::completePairs),
        [=, &form] {
            return form.settings().completePairs || (data() != nullptr && data()->ledger && data()->ledger->paired());
        });
    addFileChoice(
        form, choice, {tr("File of exclusions"), tr("A name on each line, perhaps with a comma and the reason.")},
        tr("Lists (*.csv *.tsv *.txt);;All files (*)"), [&form] { return form.settings().excludeFile; },
        [](InputSettings& s, const std::string& path) { s.excludeFile = path; });
    auto* ofRecordings = new SettingsPanel;
    choice.addWidget(ofRecordings);
    addFileChoice(
        form, *ofRecordings,
        {tr("Table of people"), tr("A file with a row for each person, such as their age and sex.")},
        tr("Tables (*.csv *.tsv *.txt *.xlsx *.xls *.ods *.sav *.dta *.rds);;All files (*)"),
        [&form] { return form.settings().joined.empty() ? "" : form.settings().joined.front(); },
        [](InputSettings& s, const std::string& path) { s.joined.assign(path.empty() ? 0 : 1, path); });
    form.showIf(ofRecordings, [&form] { return !form.preview().recordings.empty(); });

    const auto groups = [&form] {
        const auto found = std::ranges::find(form.preview().attributes, form.preview().group, &OfferedAttribute::name);
        return found == form.preview().attributes.end() ? std::vector<std::string>() : found->values;
    };
    SettingsPanel& names = *panel.addFold(tr("Name the groups"));
    addTexts(form, names, {tr("Names of the groups")}, {tr("In the files"), tr("Name")}, groups,
             &InputSettings::groupNames);
    form.showIf(names.parentWidget(), [=] { return !groups().empty(); });
    addValueRules(form, *panel.addFold(tr("Rules for each variable")));
}

} // namespace flingbn
