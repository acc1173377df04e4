#include "ui/widgets/background_work.h"

#include "core/base/error.h"
#include "ui/widgets/text.h"

#include <mutex>
#include <optional>
#include <thread>

namespace flingbn {

struct BackgroundWork::Job {
    std::mutex mutex;
    std::optional<std::pair<double, std::string>> progress; ///< Guarded by the mutex; empty once reported.
    Delivery delivery;                                      ///< This and the failure are read only after the join.
    std::optional<std::string> failure;
    std::jthread thread; ///< Last, so that it is joined before the rest goes.
};

BackgroundWork::BackgroundWork(QObject* parent) : QObject(parent) {
    ticker_.setInterval(100);
    connect(&ticker_, &QTimer::timeout, this, &BackgroundWork::reportProgress);
}

BackgroundWork::~BackgroundWork() {
    for (const std::unique_ptr<Job>& job : jobs_) {
        job->thread.request_stop();
    }
    jobs_.clear();
}

void BackgroundWork::launch(std::function<Delivery(const Task&)> work) {
    const bool wasBusy = busy();
    stop();
    Job* job = current_ = jobs_.emplace_back(std::make_unique<Job>()).get();
    job->thread = std::jthread([this, job, work = std::move(work)](std::stop_token token) {
        const auto note = [job](double fraction, const std::string& step) {
            const std::scoped_lock lock(job->mutex);
            job->progress.emplace(fraction, step);
        };
        try {
            job->delivery = work({std::move(token), note});
        } catch (const Cancelled&) {
            job->delivery = nullptr;
        } catch (const std::bad_alloc&) {
            job->failure = "There is not enough memory for this. Close other programs, or use less of the data.";
        } catch (const Error& error) {
            job->failure = error.message().plain();
        } catch (const std::exception& error) {
            job->failure = error.what();
        }
        QMetaObject::invokeMethod(this, [this, job] { finish(job); }, Qt::QueuedConnection);
    });
    ticker_.start();
    if (!wasBusy) {
        emit busyChanged(true);
    }
}

void BackgroundWork::stop() {
    if (current_) {
        current_->thread.request_stop();
    }
}

void BackgroundWork::cancel() {
    if (current_) {
        stop();
        current_ = nullptr;
        ticker_.stop();
        emit busyChanged(false);
    }
}

void BackgroundWork::finish(Job* job) {
    const auto place = std::ranges::find(jobs_, job, &std::unique_ptr<Job>::get);
    const std::unique_ptr<Job> ended = std::move(*place);
    jobs_.erase(place);
    ended->thread.join();
    if (job != current_) {
        return;
    }
    current_ = nullptr;
    ticker_.stop();
    emit busyChanged(false);
    if (ended->failure) {
        emit failed(qs(*ended->failure));
    } else if (ended->delivery) {
        try {
            ended->delivery();
        } catch (const Error& error) {
            emit failed(qs(error.message().plain()));
        }
    }
}

void BackgroundWork::reportProgress() {
    std::unique_lock lock(current_->mutex);
    const auto progress = std::exchange(current_->progress, std::nullopt);
    lock.unlock();
    if (progress) {
        emit progressed(progress->first, qs(progress->second));
    }
}

} // namespace flingbn
