#include "ui/pages/fit/fit_page.h"

#include "core/base/text.h"
#include "core/data/variable_names.h"
#include "core/posterior/diagnostics.h"
#include "core/results/direction_words.h"
#include "core/results/engine_words.h"
#include "core/results/opinion_words.h"
#include "ui/document/document.h"
#include "ui/document/fit_runner.h"
#include "ui/document/jobs.h"
#include "ui/figures/fit_figures.h"
#include "ui/figures/groups.h"
#include "ui/pages/fit/diagnostics_view.h"
#include "ui/pages/fit/fit_settings_form.h"
#include "ui/pages/fit/quality_view.h"
#include "ui/pages/fit/trace_charts.h"
#include "ui/parts/input/pending_import.h"
#include "ui/parts/results/fit_words.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/exporting.h"
#include "ui/widgets/figure_widget.h"
#include "ui/widgets/text.h"
#include "ui/widgets/theme.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPlainTextEdit>
#include <QProgressBar>
#include <QPushButton>
#include <QStackedWidget>
#include <QTabWidget>

namespace flingbn {
namespace {

enum Tab { Traces, Agreement, Quality, Warnings };
constexpr int progressSteps = 1000;

QWidget* invitation(QPushButton* earlier) {
    auto* widget = new QWidget;
    auto* column = new QVBoxLayout(widget);
    column->addStretch(4);
    for (QLabel* label :
         {titleLabel("Ready to fit"),
          noteLabel("The recommended settings suit most data.\nPress Fit, and watch the network form here.")}) {
        label->setAlignment(Qt::AlignCenter);
        column->addWidget(label);
    }
    column->addSpacing(theme::gap);
    column->addWidget(earlier, 0, Qt::AlignHCenter);
    column->addStretch(5);
    return widget;
}

} // namespace

FitPage::FitPage(Document& document) : Page("Fit"), document_(document) {
    buildContent();
    new FitSettingsForm(document_, settings());
    buildButtons();
    followRunner();
    connect(&document_, &Document::dataChanged, this, [this] {
        const NamedFit* chosen = document_.analysis().fit(document_.analysis().currentFit);
        setInviting(chosen && chosen->dataSet != document_.analysis().currentData);
    });
    connect(&document_, &Document::currentFitChanged, this, [this] { setInviting(false); });
    connect(earlier_, &QPushButton::clicked, this, [this] { setInviting(false); });
    connect(&document_, &Document::busyChanged, this, &FitPage::refresh);
    connect(&document_, &Document::dataChanged, failure_, &Banner::clear);
    connect(&summarising_, &BackgroundWork::failed, this, [this](const QString& detail) {
        banner().showMessage(Banner::Tone::Problem, "The fit could not be summarised", detail);
    });
    connect(&banner(), &Banner::actionClicked, this, [this] {
        if (shown_ && checkingOf(*shown_) == Checking::NotAsked) {
            document_.jobs().refitWithChecks(document_.analysis().currentFit);
        } else {
            emit stepRequested(Step::Network);
        }
    });
    refresh();
}

void FitPage::buildContent() {
    failure_ = new Banner;
    progress_ = new QWidget;
    progressText_ = plainLabel();
    progressBar_ = new QProgressBar;
    progressBar_->setAccessibleName("Progress of the fit");
    progressBar_->setRange(0, progressSteps);
    progressBar_->setFixedHeight(10);
    auto* progress = new QVBoxLayout(progress_);
    progress->setContentsMargins({});
    progress->setSpacing(4);
    progress->addWidget(progressText_);
    progress->addWidget(progressBar_);

    traces_ = new TraceCharts;
    network_ = new FigureWidget("Network so far");
    auto* live = new QWidget;
    auto* row = new QHBoxLayout(live);
    row->setContentsMargins(0, theme::gap, 0, 0);
    row->addWidget(traces_, 1);
    row->addWidget(network_, 1);
    for (QWidget* half : std::initializer_list<QWidget*>{traces_, network_}) {
        half->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Expanding);
    }
    diagnostics_ = new DiagnosticsView;
    quality_ = new QualityView;
    warnings_ = new QPlainTextEdit;
    warnings_->setAccessibleName("Warnings");
    warnings_->setReadOnly(true);
    warnings_->setTextInteractionFlags(Qt::TextSelectableByMouse | Qt::TextSelectableByKeyboard);
    warnings_->setTabChangesFocus(true);
    warnings_->setFrameShape(QFrame::NoFrame);
    warnings_->document()->setDocumentMargin(12);
    tabs_ = new QTabWidget;
    tabs_->setAccessibleName("Views of the fit");
    tabs_->addTab(live, "Traces");
    tabs_->addTab(diagnostics_, "Agreement");
    tabs_->addTab(quality_, "How well it fits");
    tabs_->addTab(warnings_, "Warnings");
    views_ = new QStackedWidget;
    earlier_ = new QPushButton("Show the earlier fit");
    views_->addWidget(invitation(earlier_));
    views_->addWidget(tabs_);

    auto* content = new QWidget;
    auto* column = new QVBoxLayout(content);
    column->setContentsMargins({});
    column->addWidget(failure_);
    column->addWidget(progress_);
    column->addWidget(views_, 1);
    setContent(content);
    addNotice(pendingImportBanner(document_, *this));
}

void FitPage::buildButtons() {
    FitRunner& runner = document_.jobs().fitRunner();
    more_ = new QPushButton;
    export_ = new QPushButton("Export…");
    export_->setToolTip("Export the plots in view");
    addHeaderWidget(more_);
    addHeaderWidget(export_);
    compare_ = new QPushButton("Fit and compare groups");
    fit_ = theme::primaryButton("Fit");
    pause_ = new QPushButton;
    stop_ = new QPushButton("Stop");
    stop_->setToolTip("Stop, and keep the draws so far");
    // Pause takes the place of Fit, so that a double click does no harm.
    for (QPushButton* button : {compare_, fit_, stop_, pause_}) {
        addFooterWidget(button);
    }
    connect(fit_, &QPushButton::clicked, &document_.jobs(), &Jobs::startFit);
    connect(compare_, &QPushButton::clicked, this, &FitPage::compareGroups);
    connect(pause_, &QPushButton::clicked, this,
            [&runner] { runner.setPaused(runner.state() != FitRunner::State::Paused); });
    connect(stop_, &QPushButton::clicked, &runner, &FitRunner::stop);
    connect(export_, &QPushButton::clicked, this, &FitPage::exportFigure);
    connect(more_, &QPushButton::clicked, this, [this] {
        const NamedFit& named = *document_.analysis().fit(document_.analysis().currentFit);
        document_.jobs().continueFit(named.id, named.unfinished() ? 0 : chainsPerRound);
    });
}

void FitPage::followRunner() {
    const FitRunner* runner = &document_.jobs().fitRunner();
    connect(runner, &FitRunner::started, this, [this](const Fit& fit) {
        summarising_.cancel();
        shown_.reset();
        failure_->clear();
        liveVariables_ = fit.variables;
        traces_->showFit(fit);
        network_->setFigure(nullptr);
        network_->setPlaceholder("The network will form here.");
        networkDue_.setRemainingTime(0);
        tabs_->setCurrentIndex(Traces);
        showProgress({});
    });
    connect(runner, &FitRunner::stateChanged, this, &FitPage::refresh);
    connect(runner, &FitRunner::progressed, this, &FitPage::showProgress);
    connect(runner, &FitRunner::failed, this, [this](const QString& detail) {
        failure_->showMessage(Banner::Tone::Problem, "The fit could not be run", detail);
    });
}

void FitPage::compareGroups() {
    const std::vector<std::string> groups = orderedGroups(*document_.currentData()->curves);
    if (groups.size() == 2) {
        document_.jobs().startComparison(groups[0], groups[1]);
    } else {
        emit stepRequested(Step::Compare);
    }
}

bool FitPage::canExport() const {
    return !running() && !inviting_ && document_.currentFit();
}

void FitPage::exportFigure() {
    if (tabs_->currentIndex() == Agreement && diagnostics_->halves().figure()) {
        diagnostics_->halves().exportFigure();
    } else if (tabs_->currentIndex() == Quality && quality_->figure().figure()) {
        quality_->figure().exportFigure();
    } else if (canExport()) {
        openExportDialog(this, tracesFigure(*document_.currentFit()->fit), "Traces");
    }
}

void FitPage::showEvent(QShowEvent* /*event*/) {
    refresh();
}

bool FitPage::running() const {
    return document_.jobs().runningFit() != 0 || document_.jobs().fitRunner().state() != FitRunner::State::Idle;
}

const NamedFit* FitPage::fitInView() const {
    const Analysis& analysis = document_.analysis();
    return analysis.fit(running() ? document_.jobs().runningFit() : inviting_ ? 0 : analysis.currentFit);
}

void FitPage::setInviting(bool inviting) {
    inviting_ = inviting;
    refresh();
}

void FitPage::refresh() {
    if (!document_.currentData()) {
        showEmpty("No data yet", "Open a table or some recordings, or try a simulated example.", "Go to Start");
        return;
    }
    showContent();
    const NamedFit* named = fitInView();
    setSubtitle(!named ? QString() : running() ? qs(named->name) : fitDescription(document_.analysis(), *named));
    views_->setCurrentIndex(named ? 1 : 0);
    progress_->setVisible(running());
    refreshButtons();
    if (running() || !named) {
        summarising_.cancel();
        shown_.reset();
        banner().clear();
        showWarnings({});
        tabs_->setTabEnabled(Agreement, false);
        tabs_->setTabEnabled(Quality, false);
        if (!named) {
            showProgress({});
        }
    } else if (isVisible()) {
        showResult();
    }
}

void FitPage::refreshButtons() {
    const FitRunner::State state = document_.jobs().fitRunner().state();
    const NamedFit* named = fitInView();
    const bool hadFocus =
        fit_->hasFocus() || compare_->hasFocus() || more_->hasFocus() || pause_->hasFocus() || stop_->hasFocus();
    const bool switching = pause_->isHidden() == running();
    fit_->setVisible(!running());
    compare_->setVisible(!running() && document_.currentData()->curves->groups().size() > 1);
    pause_->setVisible(running());
    stop_->setVisible(running());
    pause_->setText(state == FitRunner::State::Paused ? "Resume" : "Pause");
    theme::setPrimary(pause_, state == FitRunner::State::Paused);
    more_->setVisible(named && !running());
    more_->setText(named && named->unfinished() ? "Continue" : "More chains");
    more_->setToolTip(named && named->unfinished() ? "Run the chains that are missing" : "Add 8 chains to this fit");
    export_->setVisible(canExport());
    earlier_->setVisible(inviting_ && !running());
    for (QPushButton* button : {fit_, compare_, more_}) {
        button->setEnabled(!document_.busy());
    }
    // The keyboard's place must not vanish with the button that was pressed.
    if (hadFocus && switching) {
        (running() ? pause_ : fit_)->setFocus();
    }
}

void FitPage::showProgress(const RunProgress& progress) {
    const FitRunner::State state = document_.jobs().fitRunner().state();
    const NamedFit* const named = fitInView();
    const QString text = progressText(progress, named != nullptr && !named->fit->settings.chains);
    progressText_->setText(state == FitRunner::State::Stopping ? "Stopping…"
                           : state == FitRunner::State::Paused ? "Paused: " + text
                                                               : text);
    progressBar_->setValue(static_cast<int>(progressSteps * progress.fraction));
    if (named != nullptr && progress.iterations > traces_->iterations()) {
        Fit longer{.settings = named->fit->settings};
        longer.settings.iterations = progress.iterations;
        traces_->showFit(longer);
    }
    traces_->append(progress.traces);
    // Painting takes time from the chains, and the network changes less and less as they pile up.
    if (isVisible() && !progress.network.empty() && networkDue_.hasExpired()) {
        network_->setFigure(quickNetworkFigure(liveVariables_, progress.network));
        networkDue_.setRemainingTime(std::min(1000 + 500 * progress.chainsFinished, 4000));
    }
}

void FitPage::showResult() {
    const NamedFit& named = *document_.analysis().fit(document_.analysis().currentFit);
    const std::shared_ptr<const Fit> fit = named.fit;
    if (fit == shown_) {
        return;
    }
    shown_ = fit;
    traces_->showFit(*fit);
    network_->setFigure(nullptr);
    network_->setPlaceholder({});
    tabs_->setTabEnabled(Agreement, fit->hasDraws());
    tabs_->setTabEnabled(Quality, fit->hasDraws());
    quality_->showFit(fit->hasDraws() ? fit : nullptr, document_.analysis().curvesOf(named));
    diagnostics_->showDiagnostics({});
    showWarnings(plainTexts(messagesOf(fit->warnings)));
    if (!fit->hasDraws()) {
        summarising_.cancel();
        banner().showMessage(Banner::Tone::Warning, "Partial: stopped before there was a result",
                             "No chain has got past its warm-up. Press Continue to go on.");
        return;
    }
    banner().showMessage(Banner::Tone::Note, "Comparing the chains…");
    summarising_.start(
        [fit](const Task& /*task*/) {
            return std::tuple(diagnose(*fit), judgeDirections(*fit), quickNetworkFigure(*fit));
        },
        [this, fit](const std::tuple<Diagnostics, DirectionVerdict, FigurePointer>& summary) {
            const auto& [diagnostics, directions, network] = summary;
            showVerdict(*fit, diagnostics, directions);
            network_->setFigure(network);
        });
}

void FitPage::showVerdict(const Fit& fit, const Diagnostics& diagnostics, const DirectionVerdict& directions) {
    using Standing = DirectionVerdict::Standing;
    const bool partial = fit.termination == Termination::Stopped;
    const bool agree = diagnostics.verdict == Verdict::Agree;
    Banner::Tone tone = Banner::Tone::Warning;
    if (!partial && !diagnostics.drifting && directions.standing != Standing::Doubtful &&
        (agree || diagnostics.verdict == Verdict::DifferentNetworks)) {
        tone = agree && !diagnostics.poorRHat && directions.standing == Standing::Sound ? Banner::Tone::Good
                                                                                        : Banner::Tone::Note;
    }
    const QString reasons = qs(withShownNames(engineSentence(fit) + " " + directions.explanation + " " +
                                                  hiddenCausesText(summariseHidden(fit), namesOf(fit.variables)),
                                              fit.variables))
                                .trimmed();
    banner().showMessage(
        tone, (partial ? "Partial: stopped early. " : "") + qs(directions.headline + " " + diagnostics.headline),
        reasons + (reasons.isEmpty() ? "" : "\n") + qs(diagnostics.explanation) +
            (diagnostics.drifting ? " Longer chains may change the result; see Warnings." : ""),
        checkingOf(fit) != Checking::NotAsked ? "See the network" : "Fit again");
    diagnostics_->showDiagnostics(diagnostics);
    std::vector<std::string> warnings = plainTexts(messagesOf(fit.warnings));
    warnings.insert(warnings.end(), diagnostics.warnings.begin(), diagnostics.warnings.end());
    showWarnings(warnings);
}

void FitPage::showWarnings(const std::vector<std::string>& warnings) {
    QStringList paragraphs;
    for (const std::string& warning : warnings) {
        paragraphs << qs(shown_ ? withShownNames(warning, shown_->variables) : warning);
    }
    warnings_->setPlainText(paragraphs.join("\n\n"));
    tabs_->setTabText(Warnings, QString("Warnings (%1)").arg(warnings.size()));
    tabs_->setTabVisible(Warnings, !warnings.empty());
}

} // namespace flingbn
