#pragma once

#include "core/data/input_preview.h"
#include "ui/parts/input/check_list.h"

#include <QObject>
#include <functional>
#include <map>
#include <set>

namespace flingbn {

class SettingsPanel;

/// Keeps a panel of controls and one InputSettings in step. What the controls offer comes from a preview.
class InputForm : public QObject {
    Q_OBJECT
public:
    struct Label {
        QString text;
        QString tip;
    };
    /// A choice's text, and the value that stands for it.
    using Choices = std::vector<std::pair<QString, std::string>>;
    template <typename T>
    using Get = std::function<T()>;
    template <typename T>
    using Set = std::function<void(InputSettings&, const T&)>;

    using QObject::QObject;

    const InputSettings& settings() const { return settings_; }
    const InputPreview& preview() const { return preview_; }
    /// What lists call one of the preview's variables.
    std::string shownName(const std::string& variable) const;
    /// These update the controls, and do not emit edited().
    void setSettings(InputSettings settings);
    void setPreview(InputPreview preview);
    void edit(const std::function<void(InputSettings&)>& change);
    /// False while a list that needs a tick has none; the settings then still hold the last choice.
    bool complete() const { return emptied_.empty(); }

    /// Each returns the row that it added to the panel.
    QWidget* addChoice(SettingsPanel& panel, const Label& label, const Get<Choices>& choices,
                       const Get<std::string>& get, const Set<std::string>& set);
    /// A choice for the setting that has this command-line flag. The value "" leaves it to be guessed.
    QWidget* addChoice(SettingsPanel& panel, const Label& label, const Get<Choices>& choices, const std::string& flag);
    QWidget* addList(SettingsPanel& panel, const Label& label, int rows, bool needsTick,
                     const Get<std::vector<CheckList::Item>>& items, const Set<std::vector<std::string>>& set);
    QWidget* addSwitch(SettingsPanel& panel, const Label& label, const Get<bool>& get, const Set<bool>& set);
    QWidget* addSwitch(SettingsPanel& panel, const Label& label, bool InputSettings::* member) {
        const auto set = [member](InputSettings& s, bool on) { s.*member = on; };
        return addSwitch(panel, label, [this, member] { return settings_.*member; }, set);
    }
    /// Turning it on gives the setting the value `usual`.
    template <typename T>
    QWidget* addSwitch(SettingsPanel& panel, const Label& label, std::optional<T> InputSettings::* member, T usual) {
        const auto set = [=](InputSettings& s, bool on) { s.*member = on ? std::optional(usual) : std::nullopt; };
        return addSwitch(panel, label, [this, member] { return (settings_.*member).has_value(); }, set);
    }
    /// These show only while they have a value.
    QWidget* addNumber(SettingsPanel& panel, const Label& label, const QString& unit, int decimals,
                       const Get<std::optional<double>>& get, const Set<double>& set);
    template <typename T>
    QWidget* addNumber(SettingsPanel& panel, const Label& label, const QString& unit, int decimals,
                       std::optional<T> InputSettings::* member) {
        const auto set = [member](InputSettings& s, double value) { s.*member = static_cast<T>(value); };
        return addNumber(panel, label, unit, decimals, [this, member] { return settings_.*member; }, set);
    }
    QWidget* addRange(SettingsPanel& panel, const QString& name, const Get<QString>& unit,
                      std::optional<Interval> InputSettings::* member);
    /// A small table of names, each with a text to type. `set` gets the row that was changed.
    QWidget* addPairs(SettingsPanel& panel, const Label& label, const QStringList& headings,
                      const Get<std::vector<NamedValue>>& rows, const Set<NamedValue>& set);
    /// Words with semicolons between them.
    QWidget* addWords(SettingsPanel& panel, const Label& label, std::vector<std::string> InputSettings::* member);
    /// The variables or channels of the preview.
    QWidget* addVariables(SettingsPanel& panel, const QString& title, int rows);

    /// The names of those that are ticked.
    std::vector<std::string> tickedVariables() const;

    void showIf(QWidget* row, Get<bool> condition);
    /// Calls `update` whenever the controls are updated.
    void follow(std::function<void()> update) { updates_.push_back(std::move(update)); }

signals:
    void edited();

private:
    void updateControls();
    std::string remarkOn(const OfferedVariable& offered) const;

    InputSettings settings_;
    InputPreview preview_;
    std::map<std::string, std::string> shownNames_;
    std::vector<std::function<void()>> updates_;
    std::set<const CheckList*> emptied_;
    bool updating_ = false;
};

inline QString tr(const char* text) {
    return QObject::tr(text);
}

inline InputForm::Get<InputForm::Choices> fixed(InputForm::Choices choices) {
    return [choices = std::move(choices)] { return choices; };
}

} // namespace flingbn
