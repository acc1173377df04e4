#pragma once

#include "core/base/task.h"

#include <QObject>
#include <QTimer>
#include <functional>
#include <memory>
#include <type_traits>
#include <vector>

namespace flingbn {

/// Runs one piece of work at a time off the window's thread. Call it from the window's thread only.
///
/// Work may outlive the objects around it for a moment, so it should capture values, never `this`.
class BackgroundWork : public QObject {
    Q_OBJECT
public:
    explicit BackgroundWork(QObject* parent = nullptr);
    /// Asks any work to stop and waits for it.
    ~BackgroundWork() override;

    /// Runs `work(const Task&)` on a thread, then `done(result)`, or `done()`, on the window's. Work that was still
    /// running is cancelled first. An exception becomes failed().
    template <typename Work, typename Done>
    void start(Work work, Done done) {
        launch([work = std::move(work), done = std::move(done)](const Task& task) mutable -> Delivery {
            if constexpr (std::is_void_v<decltype(work(task))>) {
                work(task);
                return done;
            } else {
                auto result = std::make_shared<decltype(work(task))>(work(task));
                return [done, result]() mutable { done(std::move(*result)); };
            }
        });
    }

    /// Asks the work to stop and forgets it at once: its result is never delivered.
    void cancel();
    /// Asks the work to stop, but delivers its result if it returns one.
    void stop();
    bool busy() const { return current_ != nullptr; }

signals:
    /// At most ten times a second.
    void progressed(double fraction, const QString& step);
    void failed(const QString& message);
    /// Comes before the result or the failure.
    void busyChanged(bool busy);

private:
    using Delivery = std::function<void()>;
    struct Job;

    void launch(std::function<Delivery(const Task&)> work);
    void finish(Job* job);
    void reportProgress();

    std::vector<std::unique_ptr<Job>> jobs_;
    Job* current_ = nullptr;
    QTimer ticker_;
};

} // namespace flingbn
