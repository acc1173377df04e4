#include "ui/pages/fit/fit_settings_form.h"

#include "core/base/number_text.h"
#include "core/model/hyperparameters.h"
#include "core/numeric/kernels.h"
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
    addModel(*panel.addFold("Model"));
    addSampling(*panel.addFold("Sampling"));
    addPriors(*panel.addFold("Priors"));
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

void FitSettingsForm::addModel(SettingsPanel& panel) {
    panel.addRow("Engine",
                 choice(
                     {"Chosen from the data", "Basis functions, as in the paper", "Dynamics: effects in time"},
                     [](const FitSettings& now) { return static_cast<int>(now.engine); },
                     [](FitSettings& now, int index) { now.engine = static_cast<Engine>(index); }),
                 "The paper's model links whole curves. Dynamics follows each subject in time, and finds delays and "
                 "loops. By default the one that predicts the curves better makes the network.");
    QWidget* lags = panel.addInlineRow("Lags", automatic(1, mostLags, &FitSettings::lags),
                                       "How many steps back an effect in time may reach.");
    follow([this, lags] { lags->setEnabled(engineAskedFor(settings()) != Engine::Basis); });
    panel.addInlineRow("Basis functions", automatic(1, mostBasisFunctions, &FitSettings::basisFunctions),
                       "K: how many shared shapes describe every curve. Giving a number asks for the basis engine.");
    QComboBox* rule = choice(
        {"Those clear of the noise", "Enough for 90% of the variance"},
        [](const FitSettings& now) { return static_cast<int>(now.componentRule); },
        [](FitSettings& now, int index) { now.componentRule = static_cast<ComponentRule>(index); });
    QWidget* row = panel.addRow("Automatic choice keeps", rule, "How K is chosen. The paper uses the 90% rule.");
    follow([this, row] { row->setEnabled(!settings().basisFunctions); });
    panel.addInlineRow("Splines", automatic(4, 300, &FitSettings::splines),
                       "L: cubic B-splines in each basis function. More allow finer detail.");
    panel.addWidget(tick("Mend slips",
                         "Replaces spikes and gross errors, and scales down a curve that seems to be in "
                         "other units. The fit names them.",
                         &FitSettings::screenSpikes));
    panel.addWidget(tick(
        "Transform skewed variables",
        "Fits the logarithm or square root of strongly skewed, positive measurements. The fit says which.",
        [](const FitSettings& now) { return now.powers != Powers(); },
        [](FitSettings& now, int on) { now.powers = on != 0 ? std::nullopt : std::optional(Powers()); }));
    panel.addRow(
        "Disturbances",
        choice(
            {"Chosen from the data", "Own shapes for each variable", "Independent, as in the paper"},
            [](const FitSettings& now) { return static_cast<int>(now.law); },
            [](FitSettings& now, int index) { now.law = static_cast<LawKind>(index); }),
        "How a variable varies apart from its causes. The paper's law is sharper where it holds, but on measured "
        "data it is often sure of the wrong direction.");
    panel.addInlineRow("Hidden causes", automatic(0, mostHiddenCauses, &FitSettings::hiddenCauses),
                       "Unmeasured curves that may act on every variable, such as the severity of an illness. "
                       "Automatic adds one only if it explains the data better than the links that it replaces.");
    panel.addWidget(tick("Check directions",
                         "Tests each of the basis engine's arrows against its assumptions. Without this, the network "
                         "is the paper's model's alone, and in measured data many arrows point the wrong way.",
                         &FitSettings::checkDirections));
}

void FitSettingsForm::addSampling(SettingsPanel& panel) {
    panel.addInlineRow("Chains", automatic(1, 10000, &FitSettings::chains),
                       "Independent runs of the sampler. Automatic runs 8, and more until their average is steady.");
    QWidget* budget = panel.addInlineRow(
        "Limit on chains",
        number(1, 10000, &FitSettings::maxChains, [](FitSettings& now, int value) { now.maxChains = value; }),
        "Automatic stops at this many chains, even if their average is not yet steady.");
    follow([this, budget] { budget->setEnabled(!settings().chains); });
    panel.addInlineRow(
        "Iterations",
        number(10, 1000000, &FitSettings::iterations, [](FitSettings& now, int value) { now.iterations = value; }),
        "For each chain, warm-up included.");
    panel.addInlineRow("Lengthen up to",
                       number(
                           0, 1000000, &FitSettings::maxIterations,
                           [](FitSettings& now, int value) { now.maxIterations = value; }, "Never"),
                       "Chains that are still drifting run again at twice the length, up to so many iterations. On "
                       "uneven grids they start at 400.");
    panel.addInlineRow("Warm-up (%)",
                       number(
                           0, 90,
                           [](const FitSettings& now) { return static_cast<int>(std::lround(100 * now.warmupShare)); },
                           [](FitSettings& now, int value) { now.warmupShare = value / 100.0; }),
                       "The first iterations of each chain, which are left out of the result (burn-in).");
    panel.addInlineRow("Seed",
                       number(
                           0, std::numeric_limits<int>::max(),
                           [](const FitSettings& now) { return static_cast<int>(now.seed); },
                           [](FitSettings& now, int value) { now.seed = value; }),
                       "The same data, settings and seed give the same result.");
    panel.addWidget(tick("Search for a good start",
                         "Otherwise each chain starts from the empty graph, and is less accurate.",
                         &FitSettings::searchedStart));
}

void FitSettingsForm::addPriors(SettingsPanel& panel) {
    panel.addInlineRow("Set",
                       choice(
                           {"Unit-free", "The paper's"},
                           [](const FitSettings& now) { return static_cast<int>(now.priors.set); },
                           [](FitSettings& now, int index) { now.priors = priorsOf(static_cast<PriorSet>(index)); }),
                       "Unit-free priors give the same network in any units. Choosing a set resets the values below.");
    panel.addInlineRow("Most direct causes",
                       number(
                           1, 64, [](const FitSettings& now) { return now.priors.maxParents; },
                           [](FitSettings& now, int value) { now.priors.maxParents = value; }),
                       "The cap on each variable's number of parents.");
    panel.addInlineRow("Mixture: parts",
                       number(
                           1, maxMixtureComponents, [](const FitSettings& now) { return now.priors.mixtureComponents; },
                           [](FitSettings& now, int value) { now.priors.mixtureComponents = value; }),
                       "M: Gaussians in each disturbance's scale mixture. With 1, under either law, the disturbances "
                       "are Gaussian and their shape gives no direction.");
    for (const Hyperparameter& parameter : hyperparameters) {
        addHyperparameter(panel, parameter);
    }
}

void FitSettingsForm::addHyperparameter(SettingsPanel& panel, const Hyperparameter& parameter) {
    auto* field = new QLineEdit;
    field->setFixedWidth(fieldWidth);
    QWidget* row = panel.addInlineRow(parameter.label, field, parameter.meaning);
    const auto typed = [field] { return parseDecimal(field->text().trimmed().toStdString()); };
    connect(field, &QLineEdit::textEdited, this, [this, typed, &parameter] {
        if (const std::optional<double> value = typed(); value && *value > 0) {
            change([&](FitSettings& now) { now.priors.*parameter.member = *value; });
        }
    });
    const auto show = [=, this, &parameter] {
        if (const double value = settings().priors.*parameter.member; typed() != value) {
            field->setText(qs(numberText(value)));
        }
        row->setVisible((!parameter.onlyIn || parameter.onlyIn == settings().priors.set) &&
                        !(parameter.papersLawOnly && settings().law == LawKind::Free));
    };
    connect(field, &QLineEdit::editingFinished, this, show);
    follow(show);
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

QWidget* FitSettingsForm::automatic(int least, int most, std::optional<int> FitSettings::* member) {
    return number(
        least - 1, most, [=](const FitSettings& now) { return (now.*member).value_or(least - 1); },
        [=](FitSettings& now, int value) { now.*member = value < least ? std::nullopt : std::optional(value); },
        "Automatic");
}

QComboBox* FitSettingsForm::choice(const QStringList& names, const Get& get, const Set& set) {
    auto* box = new QComboBox;
    box->addItems(names);
    follow([=, this] { box->setCurrentIndex(get(settings())); });
    connect(box, &QComboBox::activated, this,
            [this, set](int index) { change([&](FitSettings& now) { set(now, index); }); });
    return box;
}

QWidget* FitSettingsForm::tick(const QString& text, const QString& toolTip, bool FitSettings::* member) {
    return tick(text, toolTip, member, [member](FitSettings& now, int on) { now.*member = on != 0; });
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
