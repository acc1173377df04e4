#include "ui/parts/input/input_form.h"

#include "core/base/text.h"
#include "core/data/electrodes.h"
#include "core/data/variable_names.h"
#include "core/io/input_fields.h"
#include "ui/parts/input/scalp_chooser.h"
#include "ui/widgets/settings_panel.h"
#include "ui/widgets/text.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QScopedValueRollback>
#include <QTableWidget>
#include <QWheelEvent>
#include <cmath>

namespace flingbn {
namespace {

// Each change reads the files again, so scrolling the panel must not turn the controls that pass under the pointer.
template <typename Control>
class Unscrollable : public Control {
public:
    Unscrollable() { this->setFocusPolicy(Qt::StrongFocus); }

protected:
    void wheelEvent(QWheelEvent* event) override { event->ignore(); }
};

/// Shows no more decimals than its value has.
class NumberBox : public Unscrollable<QDoubleSpinBox> {
public:
    NumberBox(double lowest, int decimals) {
        setDecimals(decimals);
        setRange(lowest, 1e9);
        setKeyboardTracking(false);
        setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    }

    QString textFromValue(double value) const override {
        QLocale plain = locale();
        plain.setNumberOptions(QLocale::OmitGroupSeparator);
        return plain.toString(value, 'f', QLocale::FloatingPointShortest);
    }

    // Setting it, even to the value that it has, would wipe out what is being typed.
    void showValue(double shown) {
        if (shown != value()) {
            setValue(shown);
        }
    }
};

std::vector<Variable> offeredVariables(const InputPreview& preview) {
    std::vector<Variable> variables(preview.variables.size());
    std::ranges::transform(preview.variables, variables.begin(),
                           [](const OfferedVariable& v) { return Variable{v.name, {}, v.position}; });
    return variables;
}

// Epochs are named by their number, and components are numbered by their size, so such marks outlive neither a new
// cutting nor other channels.
void forgetStaleMarks(const InputSettings& before, InputSettings& now) {
    if (std::tie(before.events, before.epoch, before.segment, before.sample, before.subject, before.where,
                 before.eventsFrom) !=
        std::tie(now.events, now.epoch, now.segment, now.sample, now.subject, now.where, now.eventsFrom)) {
        std::erase_if(now.excluded, [&](const std::string& name) {
            const std::vector<std::string_view> parts = words(name);
            return before.subject != now.subject ||
                   (parts.size() > 2 && isOneOf(parts[parts.size() - 2], {"epoch", "recording", "day"}));
        });
    }
    if (before.group != now.group) {
        now.groupNames.clear();
        now.completePairs = false;
    }
    if (before.time != now.time) {
        now.timeOf.clear();
    }
    if (before.group == "event" && now.group != "event") {
        now.pools.clear();
    }
    if (before.subject != now.subject) {
        now.badChannels.clear();
    }
    if (!now.removeBlinks || before.subject != now.subject) {
        now.components.clear();
        now.componentMaps.clear();
        now.removeAlso.clear();
    } else if (std::tie(before.interpolate, before.badChannels, before.where, before.positions) !=
               std::tie(now.interpolate, now.badChannels, now.where, now.positions)) {
        std::erase_if(now.components, [](const NamedValue& choice) { return choice.value != "none"; });
    }
}

} // namespace

std::string InputForm::shownName(const std::string& variable) const {
    const auto found = shownNames_.find(variable);
    return found == shownNames_.end() ? variable : found->second;
}

void InputForm::setSettings(InputSettings settings) {
    settings_ = std::move(settings);
    emptied_.clear();
    updateControls();
}

void InputForm::setPreview(InputPreview preview) {
    preview_ = std::move(preview);
    const std::vector<std::string> shown = shownNames(offeredVariables(preview_));
    shownNames_.clear();
    for (std::size_t i = 0; i < shown.size(); ++i) {
        shownNames_[preview_.variables[i].name] = shown[i];
    }
    updateControls();
}

void InputForm::edit(const std::function<void(InputSettings&)>& change) {
    if (!updating_) {
        const InputSettings before = settings_;
        change(settings_);
        forgetStaleMarks(before, settings_);
        updateControls();
        emit edited();
    }
}

void InputForm::updateControls() {
    const QScopedValueRollback guard(updating_, true);
    for (const std::function<void()>& update : updates_) {
        update();
    }
}

void InputForm::showIf(QWidget* row, Get<bool> condition) {
    follow([row, condition = std::move(condition)] { row->setVisible(condition()); });
}

QWidget* InputForm::addChoice(SettingsPanel& panel, const Label& label, const Get<Choices>& choices,
                              const Get<std::string>& get, const Set<std::string>& set) {
    auto* box = new Unscrollable<QComboBox>;
    follow([=, shown = Choices()]() mutable {
        Choices offered = choices();
        const std::string value = get();
        if (std::ranges::find(offered, value, &Choices::value_type::second) == offered.end()) {
            offered.emplace_back(qs(value), value);
        }
        if (offered != shown) {
            box->clear();
            for (const auto& [text, choice] : offered) {
                box->addItem(text, qs(choice));
            }
            shown = std::move(offered);
        }
        box->setCurrentIndex(box->findData(qs(value)));
    });
    connect(box, &QComboBox::currentIndexChanged, this,
            [=, this] { edit([&](InputSettings& s) { set(s, box->currentData().toString().toStdString()); }); });
    return panel.addRow(label.text, box, label.tip);
}

QWidget* InputForm::addChoice(SettingsPanel& panel, const Label& label, const Get<Choices>& choices,
                              const std::string& flag) {
    const InputField* const field = &*std::ranges::find(inputFields(), flag, &InputField::name);
    const auto get = [this, field] {
        const std::vector<std::string> texts = field->get(settings_);
        return texts.empty() ? std::string() : texts.front();
    };
    return addChoice(panel, label, choices, get,
                     [field](InputSettings& settings, const std::string& value) { field->set(settings, {value}); });
}

QWidget* InputForm::addList(SettingsPanel& panel, const Label& label, int rows, bool needsTick,
                            const Get<std::vector<CheckList::Item>>& items, const Set<std::vector<std::string>>& set) {
    auto* list = new CheckList(label.text, rows);
    list->setToolTip(plainToolTip(label.tip));
    follow([=, this] {
        if (!emptied_.contains(list)) {
            list->setItems(items());
        }
    });
    connect(list, &CheckList::edited, this, [=, this] {
        const std::vector<std::string> ticked = list->ticked();
        if (needsTick && ticked.empty()) {
            emptied_.insert(list);
            emit edited();
        } else {
            emptied_.erase(list);
            edit([&](InputSettings& s) { set(s, ticked); });
        }
    });
    panel.addWidget(list);
    return list;
}

QWidget* InputForm::addSwitch(SettingsPanel& panel, const Label& label, const Get<bool>& get, const Set<bool>& set) {
    auto* box = new QCheckBox(label.text);
    box->setToolTip(plainToolTip(label.tip));
    box->setAccessibleDescription(label.tip);
    follow([=] { box->setChecked(get()); });
    connect(box, &QCheckBox::toggled, this, [=, this](bool on) { edit([&](InputSettings& s) { set(s, on); }); });
    panel.addWidget(box);
    return box;
}

QWidget* InputForm::addNumber(SettingsPanel& panel, const Label& label, const QString& unit, int decimals,
                              const Get<std::optional<double>>& get, const Set<double>& set) {
    auto* box = new NumberBox(std::pow(10, -decimals), decimals);
    box->setSuffix(unit.isEmpty() ? unit : " " + unit);
    // Beside a label that takes the spare room, a box whose size is ignored would get none.
    box->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    box->setFixedWidth(116);
    QWidget* const row = panel.addInlineRow(label.text, box, label.tip);
    follow([=] {
        row->setVisible(get().has_value());
        box->showValue(get().value_or(1));
    });
    connect(box, &QDoubleSpinBox::valueChanged, this,
            [=, this](double value) { edit([&](InputSettings& s) { set(s, value); }); });
    return row;
}

QWidget* InputForm::addRange(SettingsPanel& panel, const QString& name, const Get<QString>& unit,
                             std::optional<Interval> InputSettings::* member) {
    auto* row = new QWidget;
    auto* layout = new QHBoxLayout(row);
    layout->setContentsMargins({});
    for (const auto end : {&Interval::from, &Interval::to}) {
        auto* box = new NumberBox(-1e9, 4);
        box->setAccessibleName(end == &Interval::from ? tr("%1 from").arg(name) : tr("%1 to").arg(name));
        if (end == &Interval::to) {
            layout->addWidget(plainLabel(tr("to")));
        }
        layout->addWidget(box, 1);
        follow([=, this] {
            const Interval range = (settings_.*member).value_or(Interval());
            if (const QString suffix = unit().isEmpty() ? QString() : " " + unit(); suffix != box->suffix()) {
                box->setSuffix(suffix);
            }
            box->setSingleStep(unit() == "s" ? 0.1 : 1);
            box->showValue(range.*end);
        });
        connect(box, &QDoubleSpinBox::valueChanged, this,
                [=, this](double value) { edit([&](InputSettings& s) { (*(s.*member)).*end = value; }); });
    }
    showIf(row, [=, this] { return (settings_.*member).has_value(); });
    panel.addWidget(row);
    return row;
}

QWidget* InputForm::addPairs(SettingsPanel& panel, const Label& label, const QStringList& headings,
                             const Get<std::vector<NamedValue>>& rows, const Set<NamedValue>& set) {
    constexpr int mostShown = 6;
    auto* table = new QTableWidget(0, 2);
    table->setHorizontalHeaderLabels(headings);
    table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    table->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft);
    table->horizontalHeader()->setHighlightSections(false);
    table->verticalHeader()->hide();
    table->verticalHeader()->setDefaultSectionSize(table->fontMetrics().height() + 6);
    table->setTabKeyNavigation(false);
    table->setWordWrap(false);
    table->setSelectionMode(QAbstractItemView::SingleSelection);
    table->setEditTriggers(QAbstractItemView::DoubleClicked | QAbstractItemView::EditKeyPressed |
                           QAbstractItemView::AnyKeyPressed);
    connect(table, &QTableWidget::cellClicked, table, [table](int row) { table->editItem(table->item(row, 1)); });
    follow([=] {
        const std::vector<NamedValue> all = rows();
        table->setRowCount(static_cast<int>(all.size()));
        for (int row = 0; row < table->rowCount(); ++row) {
            if (table->item(row, 0) == nullptr) {
                table->setItem(row, 0, new QTableWidgetItem);
                table->setItem(row, 1, new QTableWidgetItem);
                table->item(row, 0)->setFlags(Qt::ItemIsEnabled);
            }
            table->item(row, 0)->setText(qs(all[row].name));
            table->item(row, 0)->setToolTip(plainToolTip(qs(all[row].name)));
            table->item(row, 1)->setText(qs(all[row].value));
        }
        table->setFixedHeight(table->horizontalHeader()->sizeHint().height() + 2 * table->frameWidth() +
                              std::min(mostShown, table->rowCount()) * table->verticalHeader()->defaultSectionSize());
    });
    connect(table, &QTableWidget::itemChanged, this, [=, this](const QTableWidgetItem* item) {
        edit([&](InputSettings& s) {
            set(s, {table->item(item->row(), 0)->text().toStdString(), item->text().trimmed().toStdString()});
        });
    });
    return panel.addRow(label.text, table, label.tip);
}

QWidget* InputForm::addWords(SettingsPanel& panel, const Label& label,
                             std::vector<std::string> InputSettings::* member) {
    auto* line = new QLineEdit;
    const auto typed = [line] {
        std::vector<std::string> all;
        for (const QString& word : line->text().split(';')) {
            all.push_back(word.trimmed().toStdString());
        }
        std::erase(all, "");
        return all;
    };
    follow([=, this] {
        if (typed() != settings_.*member) {
            QStringList shown;
            std::ranges::transform(settings_.*member, std::back_inserter(shown), qs);
            line->setText(shown.join("; "));
        }
    });
    connect(line, &QLineEdit::textEdited, this, [=, this] { edit([&](InputSettings& s) { s.*member = typed(); }); });
    return panel.addRow(label.text, line, label.tip);
}

// The preview may have been made without the marks and repairs that the settings have.
std::string InputForm::remarkOn(const OfferedVariable& offered) const {
    const std::string bad = "marked bad";
    const bool marked =
        offered.remark == bad || std::ranges::count(settings_.badChannels, offered.name, &NamedValue::value) > 0;
    const bool repaired =
        offered.position && (repairsBadChannels(settings_) || findName(settings_.interpolate, offered.name) >= 0);
    return !offered.remark.empty() && offered.remark != bad ? offered.remark : marked && !repaired ? bad : "";
}

std::vector<std::string> InputForm::tickedVariables() const {
    std::vector<std::string> names;
    for (const OfferedVariable& offered : preview_.variables) {
        if (settings_.variables.empty() ? remarkOn(offered).empty()
                                        : findName(settings_.variables, offered.name) >= 0) {
            names.push_back(offered.name);
        }
    }
    return names;
}

QWidget* InputForm::addVariables(SettingsPanel& panel, const QString& title, int rows) {
    const auto items = [this] {
        const std::vector<std::string> ticked = tickedVariables();
        std::vector<CheckList::Item> all;
        all.reserve(preview_.variables.size());
        for (const OfferedVariable& offered : preview_.variables) {
            all.push_back({offered.name, std::ranges::count(ticked, offered.name) > 0, remarkOn(offered),
                           shownName(offered.name)});
        }
        std::ranges::stable_partition(all, [](const CheckList::Item& item) { return item.remark.empty(); });
        return all;
    };
    QWidget* const list =
        addList(panel, {title, tr("Each one ticked is a node of the network.")}, rows, true, items, chooseOnly);
    auto* onScalp = new QPushButton(tr("Choose on the scalp…"));
    panel.addWidget(onScalp);
    showIf(onScalp, [this] {
        return std::ranges::any_of(preview_.variables, [](const auto& v) { return v.position.has_value(); });
    });
    connect(onScalp, &QPushButton::clicked, this, [=, this] {
        chooseOnScalp(onScalp, offeredVariables(preview_), tickedVariables(),
                      [=, this](const std::vector<std::string>& names) {
                          emptied_.erase(static_cast<CheckList*>(list));
                          edit([&](InputSettings& s) { chooseOnly(s, names); });
                      });
    });
    return list;
}

} // namespace flingbn
