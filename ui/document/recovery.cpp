#include "ui/document/recovery.h"

#include <QDir>
#include <QSettings>
#include <QStandardPaths>
#include <QUuid>

namespace flingbn {
namespace {

QDir recoveryFolder() {
    QDir folder(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery");
    if (!folder.exists() && folder.mkpath(".")) {
        // Autosaves hold the subjects' data.
        QFile::setPermissions(folder.path(), QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
    }
    return folder;
}

} // namespace

RecoveryFile::RecoveryFile() : RecoveryFile(recoveryFolder().filePath(QUuid::createUuid().toString(QUuid::Id128))) {}

RecoveryFile::RecoveryFile(const QString& stem) : stem_(stem), lock_(stem + ".lock") {
    lock_.setStaleLockTime(0); // Only the death of its process makes a lock stale, not its age.
    lock_.tryLock(0);
}

std::shared_ptr<RecoveryFile> RecoveryFile::findAbandoned() {
    const QDir folder = recoveryFolder();
    for (const QFileInfo& file : folder.entryInfoList({"*.flingbn", "*.lock"}, QDir::Files, QDir::Time)) {
        std::shared_ptr<RecoveryFile> found(new RecoveryFile(folder.filePath(file.completeBaseName())));
        if (!found->lock_.isLocked()) {
            continue;
        }
        if (file.suffix() == "flingbn") {
            return found;
        }
        if (!QFile::exists(found->path())) {
            found->discard();
        }
    }
    return nullptr;
}

QDateTime RecoveryFile::savedAt() const {
    return QFileInfo(path()).lastModified();
}

QString RecoveryFile::title() const {
    return QSettings(stem_ + ".ini", QSettings::IniFormat).value("title", "An analysis").toString();
}

QString RecoveryFile::origin() const {
    return QSettings(stem_ + ".ini", QSettings::IniFormat).value("origin").toString();
}

void RecoveryFile::describe(const QString& title, const QString& origin) const {
    QSettings notes(stem_ + ".ini", QSettings::IniFormat);
    notes.setValue("title", title);
    notes.setValue("origin", origin);
}

void RecoveryFile::discard() const {
    QFile::remove(path());
    QFile::remove(stem_ + ".ini");
}

} // namespace flingbn
