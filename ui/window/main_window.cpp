#include "ui/window/main_window.h"

#include "core/data/roles.h"
#include "core/jobs/load.h"
#include "core/simulation/examples.h"
#include "ui/document/document.h"
#include "ui/document/fit_runner.h"
#include "ui/document/jobs.h"
#include "ui/document/keeper.h"
#include "ui/document/preferences.h"
#include "ui/pages/start/start_page.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/progress_strip.h"
#include "ui/widgets/question.h"
#include "ui/widgets/text.h"
#include "ui/widgets/toast.h"
#include "ui/window/file_commands.h"
#include "ui/window/menus.h"
#include "ui/window/pages.h"
#include "ui/window/rail.h"

#include <QBoxLayout>
#include <QCloseEvent>
#include <QMimeData>
#include <QScreen>
#include <QStackedWidget>
#include <QUndoGroup>

namespace flingbn {
namespace {

QStringList localPaths(const QMimeData& dropped) {
    QStringList paths;
    for (const QUrl& url : dropped.urls()) {
        if (url.isLocalFile()) {
            paths.append(url.toLocalFile());
        }
    }
    return paths;
}

} // namespace

MainWindow::MainWindow()
    : document_(std::make_unique<Document>()), keeper_(std::make_unique<Keeper>(*document_)),
      files_(new FileCommands(*document_, *keeper_, this)), undoGroup_(new QUndoGroup(this)),
      pages_(new QStackedWidget) {
    setWindowIcon(QIcon(":/resources/flingbn.svg"));
    setAcceptDrops(true);
    rail_ = new Rail(*document_, buildMenus(*this));
    auto* column = new QVBoxLayout;
    column->addWidget(pages_, 1);
    column->addWidget(buildWorkStrips());
    auto* row = new QHBoxLayout;
    row->addWidget(rail_);
    row->addWidget(theme::divider(Qt::Vertical));
    row->addLayout(column, 1);
    setCentralWidget(new QWidget);
    auto* whole = new QVBoxLayout(centralWidget());
    whole->setContentsMargins({});
    whole->setSpacing(0);
    whole->addLayout(row);
    toast_ = new Toast(this);
    addPages();
    connect(rail_, &Rail::stepChosen, this, &MainWindow::showStep);
    followDocument();
    followKeeper();
    showStep(Step::Start);
    if (!restoreGeometry(preferences::windowGeometry())) {
        resize(QSize(1440, 860).boundedTo(screen()->availableSize() - QSize(0, 32)));
    }
}

// The pages refer to the document, so they go first.
MainWindow::~MainWindow() {
    disconnect(document_.get(), nullptr, nullptr, nullptr);
    delete takeCentralWidget();
}

void MainWindow::addPages() {
    auto* start = new StartPage;
    files_->followAim([start] { return start->aim(); });
    connect(start, &StartPage::filesWanted, files_, &FileCommands::chooseFiles);
    connect(start, &StartPage::folderWanted, files_, &FileCommands::chooseFolder);
    connect(start, &StartPage::analysisChosen, this, [this](const QString& path) { files_->openPaths({path}); });
    connect(start, &StartPage::exampleChosen, this, [this](Example example) {
        document_->loading().cancel();
        document_->setData(loadExample(example));
        showStep(Step::Data);
        rail_->setImportListed(false);
    });
    pages_->addWidget(start);
    for (int step = 1; step <= static_cast<int>(Step::Compare); ++step) {
        Page* made = makePage(static_cast<Step>(step), *document_);
        connect(made, &Page::stepRequested, this, &MainWindow::showStep);
        pages_->addWidget(made);
    }
}

QWidget* MainWindow::buildWorkStrips() {
    auto* strips = new QWidget;
    auto* column = new QVBoxLayout(strips);
    column->setContentsMargins({});
    for (ProgressStrip* strip : {new ProgressStrip(document_->jobs().studyWork(), ProgressStrip::Button::Stop),
                                 new ProgressStrip(keeper_->work())}) {
        strip->setContentsMargins(theme::margin, theme::gap, theme::margin, theme::gap);
        column->addWidget(strip);
    }
    auto* notice = new Banner;
    column->addWidget(notice);
    connect(keeper_.get(), &Keeper::autosaveFailed, notice, [notice](const QString& detail) {
        notice->showMessage(Banner::Tone::Warning, "Autosave is not working, so save your work yourself", detail,
                            "Dismiss");
    });
    connect(notice, &Banner::actionClicked, notice, &Banner::clear);
    return strips;
}

void MainWindow::followDocument() {
    connect(document_.get(), &Document::importRequested, this, [this] {
        rail_->setImportListed(true);
        showStep(Step::Import);
    });
    connect(document_.get(), &Document::replaced, this, [this] {
        showStep(Step::Start);
        rail_->setImportListed(false);
    });
    connect(document_.get(), &Document::busyChanged, this, [this] {
        if (document_->jobs().fitRunner().state() != FitRunner::State::Idle) {
            showStep(Step::Fit);
        }
    });
    connect(document_.get(), &Document::groupsCompared, this, [this] {
        if (step() == Step::Fit) {
            showStep(Step::Compare);
        }
    });
    connect(&document_->jobs().fitRunner(), &FitRunner::failed, this, [this] { showStep(Step::Fit); });
    connect(&document_->jobs().studyWork(), &BackgroundWork::failed, this,
            [this](const QString& detail) { showError(this, "That could not be done", detail); });
}

void MainWindow::followKeeper() {
    const auto retitle = [this] {
        const QString title = keeper_->title().replace("[*]", "[*][*]");
        setWindowTitle(title.isEmpty() ? "FLiNG-BN[*]" : title + "[*] – FLiNG-BN");
        setWindowModified(keeper_->modified());
    };
    retitle();
    connect(keeper_.get(), &Keeper::changed, this, retitle);
    connect(keeper_.get(), &Keeper::failed, this,
            [this](const QString& headline, const QString& detail) { showError(this, headline, detail); });
    connect(keeper_.get(), &Keeper::saved, this, [this] { announce("Saved " + keeper_->path()); });
    connect(keeper_.get(), &Keeper::opened, this, [this] {
        const NamedFit* chosen = document_->analysis().fit(document_->analysis().currentFit);
        showStep(!chosen ? Step::Data : chosen->unfinished() ? Step::Fit : Step::Network);
    });
}

Step MainWindow::step() const {
    return static_cast<Step>(pages_->currentIndex());
}

Page* MainWindow::page() const {
    return qobject_cast<Page*>(pages_->currentWidget());
}

void MainWindow::showStep(Step step) {
    if (const DataSet* const data = document_->currentData(); data != nullptr && isWithheld(*data->curves) &&
                                                              step > Step::Start && step < Step::Network &&
                                                              !rail_->importListed()) {
        announce("This file holds results only. The other pages need the subjects' values.");
        step = Step::Network;
    }
    if (step == Step::Import && !rail_->importListed()) {
        const DataSet* current = document_->currentData();
        current && !current->simulated ? document_->requestImport(current->input) : showStep(Step::Start);
        return;
    }
    if ((step == Step::Data || step == Step::Fit) && rail_->importListed() && !document_->currentData()) {
        announce("Press Continue first, to read the files.");
        step = Step::Import;
    }
    pages_->setCurrentIndex(static_cast<int>(step));
    rail_->setStep(step);
    undoGroup_->setActiveStack(page() ? page()->undoStack() : nullptr);
}

void MainWindow::announce(const QString& news) {
    if (!news.isEmpty()) {
        toast_->showMessage(news);
    }
}

bool MainWindow::event(QEvent* event) {
    if (event->type() == QEvent::StatusTip) {
        announce(static_cast<QStatusTipEvent*>(event)->tip());
        return true;
    }
    return QMainWindow::event(event);
}

ExportChoices MainWindow::exportChoices() const {
    return document_->view().exporting;
}

QString MainWindow::exportSubject() const {
    const Analysis& analysis = document_->analysis();
    if (const Comparison* compared = document_->currentComparison(); compared && step() == Step::Compare) {
        return qs(analysis.nameOfPair(*compared));
    }
    if (const NamedFit* named = document_->currentFit(); named && step() >= Step::Fit) {
        return qs(named->name);
    }
    return document_->currentData() ? qs(document_->currentData()->name).section('.', 0, 0) : QString();
}

QString MainWindow::exportWarning() const {
    QStringList warnings;
    for (const Banner* banner : step() >= Step::Fit && page() ? page()->findChildren<Banner*>() : QList<Banner*>()) {
        if (banner->isVisible() && banner->window() == this && banner->tone() == Banner::Tone::Warning) {
            warnings << banner->text().section('\n', 0, 0);
        }
    }
    return warnings.join(' ');
}

void MainWindow::keepExportChoices(const ExportChoices& choices) {
    View view = document_->view();
    view.exporting = choices;
    document_->setView(view);
}

void MainWindow::closeEvent(QCloseEvent* event) {
    if (mayClose_ || (!keeper_->modified() && !document_->busy())) {
        preferences::setWindowGeometry(saveGeometry());
        event->accept();
        return;
    }
    event->ignore();
    files_->afterSettling([this] {
        mayClose_ = true;
        close();
    });
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (!localPaths(*event->mimeData()).isEmpty()) {
        event->setDropAction(Qt::CopyAction);
        event->accept();
    }
}

void MainWindow::dropEvent(QDropEvent* event) {
    event->setDropAction(Qt::CopyAction);
    event->accept();
    files_->openPaths(localPaths(*event->mimeData()));
}

} // namespace flingbn
