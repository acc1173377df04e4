#include "ui/document/study_runner.h"

#include "core/runs/refits.h"

#include <mutex>

namespace flingbn {

struct StudyRunner::Mailbox {
    std::mutex mutex;
    std::shared_ptr<const Study> latest;

    std::shared_ptr<const Study> exchange(std::shared_ptr<const Study> study) {
        const std::scoped_lock lock(mutex);
        return std::exchange(latest, std::move(study));
    }
};

StudyRunner::StudyRunner(QObject* parent) : QObject(parent) {
    ticker_.setInterval(2000);
    connect(&ticker_, &QTimer::timeout, this, &StudyRunner::collect);
    connect(&work_, &BackgroundWork::busyChanged, this, [this](bool busy) {
        busy ? ticker_.start() : ticker_.stop();
        collect();
    });
}

void StudyRunner::start(std::shared_ptr<const CurveSet> curves, const Study& study) {
    mailbox_ = std::make_shared<Mailbox>();
    const auto run = [mailbox = mailbox_, curves = std::move(curves), study](const Task& task) {
        const auto post = [&](const Study& grown) { mailbox->exchange(std::make_shared<const Study>(grown)); };
        post(runStudy(*curves, study, {}, task, post));
    };
    work_.start(run, [] {});
}

void StudyRunner::cancel() {
    mailbox_.reset();
    work_.cancel();
}

void StudyRunner::collect() {
    if (const std::shared_ptr<const Study> study = mailbox_ ? mailbox_->exchange(nullptr) : nullptr) {
        emit advanced(study);
    }
}

} // namespace flingbn
