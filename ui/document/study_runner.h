#pragma once

#include "core/data/curve_set.h"
#include "core/model/study.h"
#include "ui/widgets/background_work.h"

namespace flingbn {

/// Runs one study in the background and hands over its refits as they finish.
class StudyRunner : public QObject {
    Q_OBJECT
public:
    explicit StudyRunner(QObject* parent = nullptr);

    void start(std::shared_ptr<const CurveSet> curves, const Study& study);
    /// Drops the work, and any refits not yet handed over.
    void cancel();
    BackgroundWork& work() { return work_; }

signals:
    /// At most every two seconds, and at the end.
    void advanced(const std::shared_ptr<const flingbn::Study>& study);

private:
    struct Mailbox;

    void collect();

    std::shared_ptr<Mailbox> mailbox_;
    BackgroundWork work_;
    QTimer ticker_;
};

} // namespace flingbn
