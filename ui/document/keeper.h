#pragma once

#include "ui/widgets/background_work.h"

namespace flingbn {

class Document;
class RecoveryFile;

/// Opens, saves and autosaves the document, all in the background. It asks the user nothing.
class Keeper : public QObject {
    Q_OBJECT
public:
    explicit Keeper(Document& document, QObject* parent = nullptr);
    /// A clean end removes the autosave.
    ~Keeper() override;

    /// Empty until the analysis has a file.
    const QString& path() const { return path_; }
    /// The file's name, or else the data's; empty if there is neither.
    QString title() const;
    /// Whether closing would lose something.
    bool modified() const;

    void open(const QString& path);
    /// Opens a crashed window's autosave as unsaved work.
    void recover(const std::shared_ptr<RecoveryFile>& file);
    /// `then` is called only if the save succeeds.
    void save(const QString& path, const std::function<void()>& then = {});
    BackgroundWork& work() { return work_; }

signals:
    /// The path, the title or modified() may have changed.
    void changed();
    void opened();
    void saved();
    void failed(const QString& headline, const QString& detail);
    void autosaveFailed(const QString& detail);

private:
    void read(const QString& path, const std::function<void()>& then);
    void autosave();

    Document& document_;
    QString path_;
    QString failureHeadline_;
    int savedRevision_;
    int autosavedRevision_ = 0;
    std::shared_ptr<RecoveryFile> recovery_;
    std::function<void()> nextSave_;
    int replacements_ = 0; ///< How often the document has become another analysis.
    QTimer autosaveDelay_;
    BackgroundWork work_;
    std::unique_ptr<BackgroundWork> autosaving_;
};

} // namespace flingbn
