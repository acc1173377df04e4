#include "ui/document/keeper.h"

#include "core/analysis/analysis_file.h"
#include "ui/document/document.h"
#include "ui/document/fit_runner.h"
#include "ui/document/jobs.h"
#include "ui/document/preferences.h"
#include "ui/document/recovery.h"
#include "ui/widgets/text.h"

#include <QDir>
#include <QFileInfo>

namespace flingbn {
namespace {

auto writing(const QString& path, const Analysis& analysis) {
    return [path = path.toStdString(), analysis](const Task& task) { writeAnalysis(path, analysis, task); };
}

// The command line stores paths as they were typed, usually in a folder at or above its output.
void locateInputs(Analysis& analysis, const QString& analysisPath) {
    const auto locate = [&](std::string& input) {
        QDir folder = QFileInfo(analysisPath).absoluteDir();
        for (bool more = !input.empty(); more && QDir::isRelativePath(qs(input)); more = folder.cdUp()) {
            if (folder.exists(qs(input))) {
                input = QDir::cleanPath(folder.absoluteFilePath(qs(input))).toStdString();
            }
        }
    };
    for (DataSet& data : analysis.dataSets) {
        std::ranges::for_each(data.input.paths, locate);
        locate(data.input.positions);
        locate(data.input.excludeFile);
    }
}

} // namespace

Keeper::Keeper(Document& document, QObject* parent)
    : QObject(parent), document_(document), savedRevision_(document.revision()),
      recovery_(std::make_shared<RecoveryFile>()), autosaving_(std::make_unique<BackgroundWork>()) {
    autosaveDelay_.setSingleShot(true);
    connect(&autosaveDelay_, &QTimer::timeout, this, &Keeper::autosave);
    connect(&document_, &Document::edited, this, [this](bool results) {
        if (results || !autosaveDelay_.isActive()) {
            autosaveDelay_.start(results ? 0 : 20000);
        }
        emit changed();
    });
    connect(&document_, &Document::replaced, this, [this] {
        // A save asked for the earlier analysis must neither write this one nor give it that file.
        nextSave_ = {};
        ++replacements_;
        path_.clear();
        savedRevision_ = document_.revision();
        autosaveDelay_.start(0);
        emit changed();
    });
    connect(&work_, &BackgroundWork::failed, this,
            [this](const QString& detail) { emit failed(failureHeadline_, detail); });
    const auto startNextSave = [this] {
        if (nextSave_ && !work_.busy()) {
            std::exchange(nextSave_, {})();
        }
    };
    connect(&work_, &BackgroundWork::busyChanged, this, startNextSave, Qt::QueuedConnection);
    connect(autosaving_.get(), &BackgroundWork::failed, this, &Keeper::autosaveFailed);
}

Keeper::~Keeper() {
    autosaving_.reset();
    recovery_->discard();
}

QString Keeper::title() const {
    if (!path_.isEmpty()) {
        return QFileInfo(path_).completeBaseName();
    }
    return document_.currentData() ? qs(document_.currentData()->name) : QString();
}

bool Keeper::modified() const {
    const DataSet* data = document_.currentData();
    const bool worthKeeping = !path_.isEmpty() || !document_.analysis().fits.empty() || (data && !data->simulated);
    return worthKeeping && document_.revision() != savedRevision_;
}

void Keeper::read(const QString& path, const std::function<void()>& then) {
    failureHeadline_ = "The analysis could not be opened";
    const auto load = [path = path.toStdString()](const Task& task) {
        Analysis analysis = readAnalysis(path, task);
        if (analysis.part.count > 1) {
            throw Error("\"" + path +
                        "\" is one part of a divided run. Join the parts with \"flingbn-cli merge\" first.");
        }
        locateInputs(analysis, qs(path));
        return analysis;
    };
    work_.start(load, [this, then](Analysis analysis) {
        document_.reset(std::move(analysis));
        then();
        emit changed();
        emit opened();
    });
}

void Keeper::open(const QString& path) {
    read(path, [this, path] {
        path_ = QFileInfo(path).absoluteFilePath();
        preferences::addRecentAnalysis(path_);
    });
}

void Keeper::recover(const std::shared_ptr<RecoveryFile>& file) {
    read(file->path(), [this, file] {
        // Taking the file over leaves no moment at which a second crash would lose it.
        recovery_->discard();
        recovery_ = file;
        path_ = file->origin();
        savedRevision_ = -1;
        autosavedRevision_ = document_.revision();
    });
}

void Keeper::save(const QString& path, const std::function<void()>& then) {
    // Two saves at once could finish in either order.
    if (work_.busy()) {
        nextSave_ = [=, this] { save(path, then); };
        return;
    }
    document_.jobs().fitRunner().flush();
    failureHeadline_ = "The analysis was not saved";
    work_.start(writing(path, document_.analysis()),
                [=, this, revision = document_.revision(), started = replacements_] {
                    if (started != replacements_) {
                        return;
                    }
                    path_ = QFileInfo(path).absoluteFilePath();
                    savedRevision_ = revision;
                    preferences::addRecentAnalysis(path_);
                    autosaveDelay_.start(0);
                    emit changed();
                    emit saved();
                    if (then) {
                        then();
                    }
                });
}

void Keeper::autosave() {
    if (autosaving_->busy()) {
        autosaveDelay_.start(200);
    } else if (!modified() || document_.analysis().fits.empty()) {
        recovery_->discard();
        autosavedRevision_ = 0;
    } else if (autosavedRevision_ != document_.revision()) {
        recovery_->describe(title(), path_);
        autosaving_->start(writing(recovery_->path(), document_.analysis()),
                           [this, revision = document_.revision()] { autosavedRevision_ = revision; });
    }
}

} // namespace flingbn
