#include "ui/pages/data/data_page.h"

#include "core/base/text.h"
#include "core/data/input_settings.h"
#include "core/data/variable_names.h"
#include "core/jobs/load.h"
#include "core/prepare/signal_faults.h"
#include "ui/pages/data/cleaning_controls.h"
#include "ui/pages/data/data_views.h"
#include "ui/pages/data/preparation_controls.h"
#include "ui/pages/data/sample_controls.h"
#include "ui/parts/input/group_choice.h"
#include "ui/parts/input/labels_dialog.h"
#include "ui/parts/input/options_dialog.h"
#include "ui/parts/input/pending_import.h"
#include "ui/parts/input/reading.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/figure_widget.h"
#include "ui/widgets/progress_strip.h"
#include "ui/widgets/settings_panel.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QUndoStack>

namespace flingbn {
namespace {

/// A change that has already been made when it is pushed.
class ChangePreparation : public QUndoCommand {
public:
    ChangePreparation(InputSettings before, InputSettings after, std::function<void(const InputSettings&)> apply)
        : QUndoCommand(QObject::tr("the change of preparation")), before_(std::move(before)), after_(std::move(after)),
          apply_(std::move(apply)) {}

    void undo() override { apply_(before_); }
    void redo() override {
        if (std::exchange(pushed_, true)) {
            apply_(after_);
        }
    }

private:
    InputSettings before_;
    InputSettings after_;
    std::function<void(const InputSettings&)> apply_;
    bool pushed_ = false;
};

} // namespace

DataPage::DataPage(Document& document)
    : ResultPage(tr("Data"), document), form_(new InputForm(this)), views_(new DataViews(*form_)),
      sourceWork_(new BackgroundWork(this)), pause_(new QTimer(this)), preparation_(new SettingsPanel),
      continue_(theme::primaryButton(tr("Continue to Fit"))) {
    auto* content = new QWidget;
    auto* column = new QVBoxLayout(content);
    column->setContentsMargins({});
    column->addWidget(views_, 1);
    column->addWidget(new ProgressStrip(document.loading()));
    setContent(content);
    addNotice(pendingImportBanner(document, *this));
    undo_ = new QUndoStack(this);
    buildSettings();
    followDocument();

    pause_->setSingleShot(true);
    pause_->setInterval(300);
    connect(pause_, &QTimer::timeout, this, [this] { loadInto(this->document(), form_->settings()); });
    connect(form_, &InputForm::edited, this, &DataPage::awaitPreparation);
    connect(&banner(), &Banner::actionClicked, this, [this] {
        const std::function<void()> action = bannerAction_; // running it may replace it
        action();
    });
    connect(sourceWork_, &BackgroundWork::failed, this, [this](const QString& message) {
        source_.reset();
        preparation_->hide();
        sourceNote_->setText(
            tr("These curves can be fitted as they are, but preparing them differently needs the original files. %1")
                .arg(message));
        sourceNote_->show();
    });
}

void DataPage::buildSettings() {
    addGroupChoice(settings(), document());
    settings().addWidget(preparation_);
    sourceNote_ = settings().addNote({});
    addPreparationControls(*form_, *preparation_, [this] {
        return document().currentData() != nullptr ? document().currentData()->curves.get() : nullptr;
    });
    addSampleControls(*form_, *preparation_, [this] { return document().currentData(); });
    addBandFits(*form_, *preparation_, document());
    auto* change = new QPushButton(tr("Change the import…"));
    preparation_->addWidget(change);
    preparation_->addWidget(optionsButton(*form_));
    auto* labels = new QPushButton(tr("Names and units…"));
    settings().addWidget(labels);
    connect(labels, &QPushButton::clicked, this,
            [this] { openLabelsDialog(this, document(), document().analysis().currentData); });
    connect(&document(), &Document::busyChanged, labels, &QWidget::setDisabled);
    addFooterWidget(continue_);
    connect(change, &QPushButton::clicked, this, [this] { document().requestImport(document().currentData()->input); });
    connect(continue_, &QPushButton::clicked, this, [this] { emit stepRequested(Step::Fit); });
}

void DataPage::followDocument() {
    connect(&document(), &Document::dataChanged, this, [this] {
        pause_->stop();
        recordChange();
        preparing_ = false;
        invalidate();
    });
    connect(&document(), &Document::settingsChanged, this, &DataPage::invalidate);
    // The same files may have been edited since they were last read.
    connect(&document(), &Document::importRequested, this, [this] {
        source_.reset();
        if (preparing_) {
            revert();
        }
    });
    connect(&document().loading(), &BackgroundWork::failed, this, &DataPage::showFailure);
    connect(&document().loading(), &BackgroundWork::busyChanged, this, [this](bool busy) {
        // New data or a failure follows at once and replaces this, unless the user cancelled.
        if (!busy && preparing_ && !pause_->isActive()) {
            bannerAction_ = [this] { revert(); };
            banner().showMessage(Banner::Tone::Note, tr("The last change has not been applied."), {},
                                 tr("Undo the change"));
        }
    });
}

bool DataPage::canExport() const {
    return document().currentData() != nullptr && views_->currentFigure() != nullptr;
}

void DataPage::exportFigure() {
    views_->currentFigure()->exportFigure();
}

void DataPage::refresh() {
    const DataSet* const data = document().currentData();
    if (data == nullptr) {
        source_.reset();
        sourceWork_->cancel();
        showEmpty(tr("No data yet"),
                  tr("Open a table or some recordings, drop them on this window, or try an example."),
                  tr("Go to Start"));
        return;
    }
    showContent();
    setSubtitle(qs(data->name) + " · " + qs(describeCurves(*data->curves)));
    readSource(*data);
    const std::string group = document().analysis().group;
    views_->setData(*data, group, document().analysis().settings);
    if (!preparing_) {
        form_->setSettings(data->input);
    }
    work().start([data = *data, group](const Task& task) { return checkCurves(*curvesOfGroup(data, group), task); },
                 [this](const std::vector<Finding>& findings) { findings_ = findings, showFindings(); });
}

// The files are read once more without preparation, for what they offer and for the curves as they were.
void DataPage::readSource(const DataSet& data) {
    if (data.simulated) {
        sourceWork_->cancel();
        source_.reset();
        views_->setBefore(nullptr);
        preparation_->hide();
        sourceNote_->setText(tr("These curves are simulated, so they need no preparation. With your own files, this is "
                                "where you filter, choose variables and adjust."));
        sourceNote_->show();
        return;
    }
    const Source wanted = {withoutPreparation(data.input), withoutPreparation(data.input) != data.input};
    if (source_ == wanted) {
        return;
    }
    if (!source_ || source_->settings.paths != data.input.paths) {
        form_->setPreview({});
        preparation_->hide();
        sourceNote_->hide();
    }
    source_ = wanted;
    views_->setBefore(nullptr);
    const auto read = [wanted, resample = data.input.resample](const Task& task) {
        InputSettings settings = wanted.settings;
        const Depth depth = wanted.withCurves ? Depth::Curves : Depth::Survey;
        InputSummary summary;
        try {
            summariseInputs(settings, depth, summary, task);
        } catch (const Error&) {
            if (!resample) {
                throw;
            }
            // Recordings at different rates, or too large at their own, can be read only when resampled.
            settings.resample = resample;
            summariseInputs(settings, depth, summary = {}, task);
        }
        return summary;
    };
    sourceWork_->start(read, [this, wanted](InputSummary summary) {
        form_->setPreview(std::move(summary.preview));
        views_->setBefore(wanted.withCurves ? std::make_shared<const CurveSet>(std::move(summary.curves)) : nullptr);
        preparation_->show();
        if (!work().busy()) {
            showFindings();
        }
    });
}

bool DataPage::showArtefact() {
    const std::vector<Artefact>& all = form_->preview().artefacts;
    const auto pending =
        std::ranges::find_if(all, [this](const Artefact& one) { return !isDealtWith(one, form_->settings()); });
    if (pending == all.end() || !source_) {
        return false;
    }
    bannerAction_ = [this, artefact = *pending] { form_->edit([&](InputSettings& s) { applyRemedy(artefact, s); }); };
    banner().showMessage(Banner::Tone::Warning, tr("The recordings need cleaning (more under Notes)"),
                         qs(withShownNames(pending->message.plain(), document().currentData()->curves->variables())),
                         remedyText(*pending));
    return true;
}

void DataPage::showFindings() {
    const std::vector<Finding>& findings = findings_;
    views_->setFindings(findings);
    if (preparing_) {
        return;
    }
    continue_->setEnabled(findings.empty() || !findings.front().blocksFit);
    if (continue_->isEnabled() && showArtefact()) {
        return;
    }
    if (findings.empty()) {
        banner().clear();
        return;
    }
    const Finding& first = findings.front();
    std::vector<std::string> others = namesOf(document().currentData()->curves->variables());
    std::erase_if(others, [&](const std::string& name) { return std::ranges::count(first.variables, name) > 0; });
    QString action;
    const bool regions = form_->settings().standardRegions || !form_->settings().regions.empty();
    if (source_ && !regions && !first.variables.empty() && others.size() > 1) {
        action = first.variables.size() == 1 ? tr("Leave it out") : tr("Leave them out");
        bannerAction_ = [this, others] { form_->edit([&](InputSettings& s) { chooseOnly(s, others); }); };
    }
    const QString headline = first.blocksFit       ? tr("These curves cannot be fitted yet")
                             : findings.size() > 1 ? tr("Before you fit (more under Notes)")
                                                   : tr("Before you fit");
    banner().showMessage(first.blocksFit ? Banner::Tone::Problem : Banner::Tone::Warning, headline,
                         qs(withShownNames(first.message.plain(), document().currentData()->curves->variables())),
                         action);
}

void DataPage::awaitPreparation() {
    preparing_ = true;
    pause_->start();
    document().loading().cancel();
    continue_->setEnabled(false);
    if (!form_->complete()) {
        pause_->stop();
        bannerAction_ = [this] { revert(); };
        banner().showMessage(Banner::Tone::Note, tr("Tick what should be used."), {}, tr("Undo the change"));
    }
}

void DataPage::showFailure(const QString& message) {
    if (preparing_) {
        bannerAction_ = [this] { revert(); };
        banner().showMessage(Banner::Tone::Problem, tr("That change cannot be applied"), message,
                             tr("Undo the change"));
    } else if (isVisible()) {
        banner().showMessage(Banner::Tone::Problem, tr("The bands cannot be fitted"), message);
    }
}

void DataPage::recordChange() {
    const InputSettings now = document().currentData() != nullptr ? document().currentData()->input : InputSettings();
    const InputSettings before = std::exchange(asked_, now);
    if (!preparing_) {
        undo_->clear();
    } else if (before != now) {
        undo_->push(new ChangePreparation(before, now, [this](const InputSettings& settings) {
            asked_ = settings;
            form_->setSettings(settings);
            awaitPreparation();
        }));
    }
}

void DataPage::revert() {
    preparing_ = false;
    pause_->stop();
    document().loading().cancel();
    invalidate();
}

} // namespace flingbn
