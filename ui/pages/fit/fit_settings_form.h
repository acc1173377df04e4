#pragma once

#include "core/model/fit_settings.h"

#include <QObject>
#include <functional>

class QComboBox;

namespace flingbn {

class Document;
class SettingsPanel;
struct FitOption;

/// Fills a panel with the settings of the next fit, and keeps them and the document in step.
class FitSettingsForm : public QObject {
public:
    FitSettingsForm(Document& document, SettingsPanel& panel);

private:
    using Get = std::function<int(const FitSettings&)>;
    using Set = std::function<void(FitSettings&, int)>;

    void addGroup(SettingsPanel& panel);
    void addPreset(SettingsPanel& panel);
    void addKnowledge(SettingsPanel& panel);
    void addOption(SettingsPanel& panel, const FitOption& option);

    QWidget* number(int least, int most, const Get& get, const Set& set, const QString& leastText = {});
    QWidget* realField(const FitOption& option);
    QComboBox* choice(const QStringList& names, const Get& get, const Set& set);
    QWidget* tick(const QString& text, const QString& toolTip, const Get& get, const Set& set);

    const FitSettings& settings() const;
    void change(const std::function<void(FitSettings&)>& edit);
    /// Calls `show` now, and whenever the settings change.
    void follow(const std::function<void()>& show);

    Document& document_;
};

} // namespace flingbn
