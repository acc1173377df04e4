#include "core/io/atomic_file.h"

#include "core/base/error.h"
#include "core/platform/system.h"

#include <QDir>
#include <QFileInfo>
#include <QSaveFile>
#include <QTemporaryFile>

namespace flingbn {
namespace {

std::string causeAndRemedy(const QFileInfo& target, const QFileDevice& file) {
    const QFileInfo folder(target.absolutePath());
    if (target.isDir()) {
        return "it is a folder. Choose another name.";
    }
    if (!folder.isDir()) {
        return "the folder \"" + folder.filePath().toStdString() + "\" does not exist. Create it, or choose another.";
    }
    const std::string cause = file.errorString().toStdString();
    if (file.error() == QFileDevice::ResourceError || file.isOpen()) {
        return cause + ". Free some space, or choose another disk.";
    }
    if (file.error() == QFileDevice::RenameError) {
        return cause + ". Close any program that has the file open, or choose another name.";
    }
    return cause + ". Choose a place that you may write to and that has free space.";
}

} // namespace

AtomicFile::AtomicFile(const std::string& path)
    : path_(path), file_(std::make_unique<QSaveFile>(QString::fromStdString(path))) {
    // Renaming over a device such as /dev/null would replace the device.
    if (const QFileInfo target(file_->fileName()); target.exists() && !target.isFile() && !target.isDir()) {
        throw Error("Cannot write \"" + path + "\": it is not an ordinary file. Choose another name.");
    }
    if (!file_->open(QIODevice::WriteOnly | QIODevice::Unbuffered)) {
        fail();
    }
}

AtomicFile::~AtomicFile() = default;

void AtomicFile::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const qint64 written = file_->write(bytes.data(), static_cast<qint64>(bytes.size()));
        if (written <= 0) {
            fail();
        }
        bytes.remove_prefix(written);
    }
}

void AtomicFile::commit() {
    // QSaveFile syncs too, but goes on to replace the old file if that fails.
    if (!reachedDisk(file_->handle())) {
        throw Error("Cannot write \"" + path_ + "\": the disk did not take it (" +
                    std::generic_category().message(errno) + "). Any earlier file is unchanged. Choose another disk.");
    }
    if (!file_->commit()) {
        fail();
    }
}

void AtomicFile::fail() const {
    throw Error("Cannot write \"" + path_ + "\": " + causeAndRemedy(QFileInfo(file_->fileName()), *file_));
}

void writeFileAtomically(const std::string& path, std::string_view bytes) {
    AtomicFile file(path);
    file.write(bytes);
    file.commit();
}

void prepareOutputFolder(const std::string& path) {
    const QString name = QString::fromStdString(path);
    if (const QFileInfo info(name); info.exists() && !info.isDir()) {
        throw Error("Cannot write to \"" + path + "\": it is a file, not a folder. Choose another name.");
    }
    if (name.isEmpty() || !QDir().mkpath(name)) {
        throw Error("Cannot create the folder \"" + path + "\". Choose a place that you may write to.");
    }
    QTemporaryFile probe(QDir(name).absoluteFilePath("flingbn-XXXXXX"));
    if (!probe.open()) {
        throw Error("Cannot write to the folder \"" + path + "\": " + probe.errorString().toStdString() +
                    ". Choose a folder that you may write to.");
    }
}

} // namespace flingbn
