#pragma once

#include <QDateTime>
#include <QLockFile>
#include <memory>

namespace flingbn {

/// One window's autosave file. A lock marks it as in use, so a file without a live lock was left by a crash.
class RecoveryFile {
public:
    /// A new name, which has no file yet.
    RecoveryFile();
    /// The newest file that no running program holds, or null. It stays on disk until discard().
    static std::shared_ptr<RecoveryFile> findAbandoned();

    QString path() const { return stem_ + ".flingbn"; }
    QDateTime savedAt() const;
    /// What the work was called, and where it was last saved, if anywhere.
    QString title() const;
    QString origin() const;
    void describe(const QString& title, const QString& origin) const;
    void discard() const;

private:
    explicit RecoveryFile(const QString& stem);

    QString stem_;
    QLockFile lock_;
};

} // namespace flingbn
