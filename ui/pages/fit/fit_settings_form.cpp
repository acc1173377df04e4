#include "ui/pages/fit/fit_settings_form.h"

#include "core/base/number_text.h"
#include "core/model/fit_options.h"
#include "ui/document/document.h"
#include "ui/pages/fit/doubts_dialog.h"
#include "ui/pages/fit/knowledge_dialog.h"
#include "ui/parts/input/group_choice.h"
#include "ui/parts/results/fit_words.h"
#include "ui/widgets/settings_panel.h"
#include "ui/widgets/text.h"

#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QSpinBox>
#include <climits>
#include <cmath>

namespace flingbn {
namespace {

constexpr int fieldWidth = 116;

/// A preset leaves the user's knowledge and seed alone.
FitSettings withPreset(const FitSettings& settings, bool paper) {
    FitSettings preset = paper ? paperSettings() : FitSettings();
    preset.knowledge = settings.knowledge;
    preset.keptCurves = settings.keptCurves;
    preset.seed = settings.seed;
    return preset;
}

} // namespace

FitSettingsForm::FitSettingsForm(Document& document, SettingsPanel& panel) : QObject(&panel), document_(document) {
    panel.addHeading("Next fit");
    addGroup(panel);
    addPreset(panel);
    addKnowledge(panel);
    const std::array folds = {panel.addFold("Model"), panel.addFold("Sampling"), panel.addFold("Priors")};
    for (const FitOption& option : fitOptions()) {
        addOption(*folds[static_cast<int>(option.section)], option);
    }
    folds[0]->addWidget(tick(
        "Transform skewed variables",
        "Fits the logarithm or square root of strongly skewed, positive measurements. The fit says which.",
        [](const FitSettings& now) { return now.powers != Powers(); },
        [](FitSettings& now, int on) { now.powers = on != 0 ? std::nullopt : std::optional(Powers()); }));
}

void FitSettingsForm::addGroup(SettingsPanel& panel) {
    QLabel* source = panel.addNote({});
    follow(
        [this, source] { source->setText(document_.currentData() ? dataLabel(*document_.currentData()) : QString()); });
    addGroupChoice(panel, document_);
}

void FitSettingsForm::addPreset(SettingsPanel& panel) {
    QComboBox* box = choice(
        {"Recommended", "As in the paper"},
        [](const FitSettings& now) {
            return now == withPreset(now, false) ? 0 : now == withPreset(now, true) ? 1 : -1;
        },
        [](FitSettings& now, int index) { now = withPreset(now, index == 1); });
    box->setPlaceholderText("Custom");
    panel.addRow("Settings", box,
                 "The paper runs one chain of 5,000 iterations from the empty graph, with its own priors. The "
                 "recommended settings pool many short chains, which repeats far better.");
}

void FitSettingsForm::addKnowledge(SettingsPanel& panel) {
    auto* button = new QPushButton("Edit…");
    panel.addInlineRow("Prior knowledge", button,
                       "Edges that are forbidden or required, and the order of the variables.");
    QLabel* summary = panel.addNote({});
    follow([=, this] {
        summary->setText(knowledgeText(settings().knowledge));
        summary->setVisible(settings().knowledge != Knowledge());
    });
    connect(button, &QPushButton::clicked, this, [this, button] {
        auto* dialog = new KnowledgeDialog(settings(), document_.currentData()->curves->variables(), button->window());
        dialog->setAttribute(Qt::WA_DeleteOnClose);
        connect(dialog, &QDialog::accepted, this,
                [this, dialog] { change([dialog](FitSettings& now) { now.knowledge = dialog->knowledge(); }); });
        dialog->open();
    });
    auto* review = new QPushButton("Review…");
    panel.addInlineRow("Doubted values", review, "Shows what looks like a slip, and lets you keep it.");
    connect(review, &QPushButton::clicked, this, [this, review] {
        auto* dialog = new DoubtsDialog(document_.currentData()->curves, settings().keptCurves, review->window());
        dialog->setAttribute(Qt::WA_DeleteOnClose);
        connect(dialog, &QDialog::accepted, this,
                [this, dialog] { change([dialog](FitSettings& now) { now.keptCurves = dialog->kept(); }); });
        dialog->open();
    });
}

void FitSettingsForm::addOption(SettingsPanel& panel, const FitOption& option) {
    using enum FitOption::Kind;
    const FitOption::Access& access = option.access;
    const double factor = access.kind == Share ? 100 : 1;
    // "Automatic" stands under the least value.
    const auto least = static_cast<int>(factor * option.least) - (access.kind == WholeOrAutomatic ? 1 : 0);
    const Get get = [&access, factor, least](const FitSettings& now) {
        return static_cast<int>(std::lround(factor * access.get(now).value_or(least)));
    };
    const Set set = [&option, factor](FitSettings& now, int value) {
        option.access.set(now, value < option.least ? FitOption::Value() : value / factor);
    };
    QWidget* row = nullptr;
    if (access.kind == Switch) {
        panel.addWidget(row = tick(qs(option.label), qs(option.help), get, set));
    } else if (access.kind == Choice) {
        QStringList labels;
        std::ranges::for_each(option.choices, [&](const FitOption::Choice& one) { labels << qs(one.label); });
        row = panel.addRow(qs(option.label), choice(labels, get, set), qs(option.help));
    } else {
        row = panel.addInlineRow(
            qs(option.label),
            access.kind == Real
                ? realField(option)
                : number(least, static_cast<int>(std::min<double>(std::round(factor * option.most), INT_MAX)), get, set,
                         access.kind == WholeOrAutomatic ? "Automatic" : qs(option.leastText)),
            qs(option.help));
    }
    if (option.matters) {
        follow([this, row, &option] {
            option.access.kind == Real ? row->setVisible(option.matters(settings()))
                                       : row->setEnabled(option.matters(settings()));
        });
    }
}

QWidget* FitSettingsForm::realField(const FitOption& option) {
    auto* field = new QLineEdit;
    field->setFixedWidth(fieldWidth);
    const auto typed = [field] { return parseDecimal(field->text().trimmed().toStdString()); };
    connect(field, &QLineEdit::textEdited, this, [this, typed, &option] {
        if (const std::optional<double> value = typed(); value && *value >= option.least) {
            change([&](FitSettings& now) { option.access.set(now, value); });
        }
    });
    const auto show = [=, this, &option] {
        if (const FitOption::Value value = option.access.get(settings()); typed() != value) {
            field->setText(qs(numberText(*value)));
        }
    };
    connect(field, &QLineEdit::editingFinished, this, show);
    follow(show);
    return field;
}

QWidget* FitSettingsForm::number(int least, int most, const Get& get, const Set& set, const QString& leastText) {
    auto* box = new QSpinBox;
    box->setRange(least, most);
    box->setSpecialValueText(leastText);
    box->setFixedWidth(fieldWidth);
    follow([=, this] {
        if (const QSignalBlocker quiet(box); box->value() != get(settings())) {
            box->setValue(get(settings()));
        }
    });
    connect(box, &QSpinBox::valueChanged, this,
            [this, set](int value) { change([&](FitSettings& now) { set(now, value); }); });
    return box;
}

QComboBox* FitSettingsForm::choice(const QStringList& names, const Get& get, const Set& set) {
    auto* box = new QComboBox;
    box->addItems(names);
    follow([=, this] { box->setCurrentIndex(get(settings())); });
    connect(box, &QComboBox::activated, this,
            [this, set](int index) { change([&](FitSettings& now) { set(now, index); }); });
    return box;
}

QWidget* FitSettingsForm::tick(const QString& text, const QString& toolTip, const Get& get, const Set& set) {
    auto* box = new QCheckBox(text);
    box->setToolTip(plainToolTip(toolTip));
    follow([=, this] { box->setChecked(get(settings()) != 0); });
    connect(box, &QCheckBox::clicked, this, [this, set](bool on) { change([&](FitSettings& now) { set(now, on); }); });
    return box;
}

const FitSettings& FitSettingsForm::settings() const {
    return document_.analysis().settings;
}

void FitSettingsForm::change(const std::function<void(FitSettings&)>& edit) {
    FitSettings changed = settings();
    edit(changed);
    document_.setSettings(changed);
}

void FitSettingsForm::follow(const std::function<void()>& show) {
    show();
    connect(&document_, &Document::settingsChanged, this, show);
}

} // namespace flingbn
