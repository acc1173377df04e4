#include "ui/pages/import/import_page.h"

#include "core/base/text.h"
#include "core/jobs/load.h"
#include "ui/document/document.h"
#include "ui/pages/import/import_controls.h"
#include "ui/pages/import/preview_table.h"
#include "ui/pages/import/reading_choice.h"
#include "ui/parts/input/note_list.h"
#include "ui/parts/input/options_dialog.h"
#include "ui/parts/input/reading.h"
#include "ui/widgets/background_work.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/progress_strip.h"
#include "ui/widgets/settings_panel.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QAbstractTextDocumentLayout>
#include <QBoxLayout>
#include <QPushButton>

namespace flingbn {

ImportPage::ImportPage(Document& document)
    : Page(tr("Import")), document_(document), form_(new InputForm(this)), work_(new BackgroundWork(this)),
      pause_(new QTimer(this)), notes_(new NoteList(tr("Notes on reading"))),
      continue_(theme::primaryButton(tr("Continue"))), discard_(new QPushButton(tr("Keep the earlier data"))) {
    auto* content = new QWidget;
    auto* column = new QVBoxLayout(content);
    column->setContentsMargins({});
    column->addWidget(new ReadingChoice(*form_));
    column->addWidget(new PreviewTable(*form_), 1);
    column->addWidget(notes_);
    column->addWidget(new ProgressStrip(*work_));
    column->addWidget(new ProgressStrip(document.loading()));
    connect(notes_->document()->documentLayout(), &QAbstractTextDocumentLayout::documentSizeChanged, this,
            [this](QSizeF size) {
                notes_->setFixedHeight(std::min(qCeil(size.height()) + 2, 9 * fontMetrics().height()));
            });
    setContent(content);
    addImportControls(*form_, settings());
    settings().addWidget(optionsButton(*form_));
    addFooterWidget(discard_);
    addFooterWidget(continue_);

    pause_->setSingleShot(true);
    pause_->setInterval(200);
    connect(pause_, &QTimer::timeout, this, &ImportPage::startPreview);
    connect(form_, &InputForm::edited, this, &ImportPage::awaitPreview);
    connect(continue_, &QPushButton::clicked, this, &ImportPage::confirm);
    connect(&banner(), &Banner::actionClicked, this, &ImportPage::startPreview);
    connect(work_, &BackgroundWork::failed, this, &ImportPage::showProblem);
    connect(work_, &BackgroundWork::busyChanged, this, [this](bool busy) {
        // A result or a failure follows at once and replaces this, unless the user cancelled.
        if (!busy && !pause_->isActive()) {
            banner().showMessage(Banner::Tone::Note, tr("Reading was cancelled."), {}, tr("Read again"));
        }
    });
    connect(discard_, &QPushButton::clicked, this, &ImportPage::discard);
    followDocument();
    showNothing();
}

void ImportPage::followDocument() {
    connect(&document_, &Document::importRequested, this, &ImportPage::open);
    connect(&document_, &Document::replaced, this, &ImportPage::showNothing);
    connect(&document_.loading(), &BackgroundWork::failed, this, [this](const QString& message) {
        if (std::exchange(confirmed_, false)) {
            showProblem(message);
        }
    });
    connect(&document_, &Document::dataChanged, this, [this] {
        const DataSet* const data = document_.currentData();
        const bool confirmed = std::exchange(confirmed_, false);
        if (data == nullptr || data->simulated) {
            showNothing();
        } else if (document_.pendingImport()) {
            announcePending();
        } else {
            outdated_ = data->input != form_->settings();
        }
        if (confirmed && isVisible()) {
            emit stepRequested(Step::Data);
        }
    });
}

void ImportPage::showEvent(QShowEvent* event) {
    Page::showEvent(event);
    if (outdated_) {
        open(document_.currentData()->input);
    }
}

void ImportPage::showNothing() {
    pause_->stop();
    work_->cancel();
    confirmed_ = outdated_ = false;
    form_->setSettings({});
    document_.setPendingImport(std::nullopt);
    showEmpty(tr("No files chosen"), tr("Open a table or some recordings, or drop them on this window."),
              tr("Go to Start"));
}

void ImportPage::announcePending() {
    const DataSet* const data = document_.currentData();
    const bool pending = data == nullptr || data->input != form_->settings();
    document_.setPendingImport(pending ? std::optional(form_->settings()) : std::nullopt);
    discard_->setVisible(pending && data != nullptr);
}

void ImportPage::discard() {
    if (confirmed_) {
        document_.loading().cancel();
    }
    showNothing();
    outdated_ = !document_.currentData()->simulated;
    emit stepRequested(Step::Data);
}

void ImportPage::open(const InputSettings& settings) {
    outdated_ = false;
    showContent();
    setSubtitle(inputsName(settings));
    form_->setPreview({});
    form_->setSettings(settings);
    notes_->hide();
    firstPreview_ = settings == InputSettings{settings.paths};
    awaitPreview();
    startPreview();
}

void ImportPage::awaitPreview() {
    pause_->start();
    work_->cancel();
    if (std::exchange(confirmed_, false)) {
        document_.loading().cancel();
    }
    continue_->setEnabled(false);
    announcePending();
    if (!form_->complete()) {
        pause_->stop();
        banner().showMessage(Banner::Tone::Note, tr("Tick what should be read."));
    }
}

void ImportPage::startPreview() {
    pause_->stop();
    const auto read = [settings = form_->settings()](const Task& task) {
        std::pair<InputSummary, QString> outcome;
        try {
            summariseInputs(settings, Depth::Headers, outcome.first, task);
        } catch (const Error& error) {
            outcome.second = qs(error.message().plain());
        }
        return outcome;
    };
    work_->start(read, [this](const auto& outcome) { showPreview(outcome.first, outcome.second); });
    if (form_->preview().columns.empty() && form_->preview().recordings.empty()) {
        banner().showMessage(Banner::Tone::Note, tr("Reading…"));
    }
}

void ImportPage::showPreview(const InputSummary& summary, const QString& failure) {
    const SignalChoices& choices = summary.preview.choices;
    // A failure before any recording was listed, such as a backward epoch, must leave the controls to undo it with.
    if (failure.isEmpty() || summary.preview.tables || !summary.preview.recordings.empty() || choices.takesRate ||
        !choices.offered.empty()) {
        form_->setPreview(summary.preview);
    }
    const InputSettings& asked = form_->settings();
    if (std::exchange(firstPreview_, form_->preview().recordings.empty()) && isContinuous(summary.preview) &&
        !asked.epoch && !asked.segment && asked.events.empty()) {
        form_->setSettings(withUsualCutting(form_->settings(), summary.preview));
        announcePending();
        banner().showMessage(Banner::Tone::Note, tr("Reading…"));
        startPreview();
        return;
    }
    notes_->clear();
    notes_->addSection(tr("Notes"), plainTexts(summary.warnings));
    notes_->setVisible(!summary.warnings.empty());
    if (!failure.isEmpty()) {
        showProblem(failure);
        return;
    }
    if (summary.preview.poolsUnasked) {
        banner().showMessage(
            Banner::Tone::Warning, tr("Which events should be used?"),
            tr("There are several kinds, which may be unlike, such as rest and task. Tick those to use under Events."));
        return;
    }
    const std::size_t unplaced = summary.preview.unplaced.size();
    const auto chosen =
        static_cast<std::size_t>(std::ranges::count(summary.preview.variables, true, &OfferedVariable::chosen));
    const QString placed =
        unplaced == 0       ? tr("All %1 channels have a place on the scalp.").arg(chosen)
        : unplaced < chosen ? tr("No place on the scalp is known for %1.").arg(qs(listText(summary.preview.unplaced)))
        : !summary.preview.recordings.empty()
            ? tr("No channel has a known place on the scalp. Choose a file of positions under More.")
            : QString();
    const QString sample = qs(summary.curves.subjectCount() > 0 ? describeCurves(summary.curves) : summary.description);
    banner().showMessage(Banner::Tone::Good, sample, placed);
    continue_->setEnabled(true);
}

void ImportPage::showProblem(const QString& message) {
    const InputPreview& preview = form_->preview();
    const bool asks = (preview.choices.takesRate && preview.recordings.empty()) || preview.hasRepeats ||
                      !preview.readings.empty() || std::ranges::count(preview.timeOf, "", &NamedValue::value) > 0;
    banner().showMessage(asks ? Banner::Tone::Warning : Banner::Tone::Problem,
                         asks ? tr("Say how this file is to be read") : tr("These data cannot be read as they are"),
                         message, asks ? QString() : tr("Read again"));
    continue_->setEnabled(false);
}

void ImportPage::confirm() {
    confirmed_ = true;
    loadInto(document_, form_->settings());
}

} // namespace flingbn
