#pragma once

#include "core/runs/run.h"
#include "ui/widgets/background_work.h"

#include <QElapsedTimer>

namespace flingbn {

/// Watches one Run from the window's thread, draining its progress ten times a second.
class FitRunner : public QObject {
    Q_OBJECT
public:
    enum class State { Idle, Running, Paused, Stopping };

    explicit FitRunner(QObject* parent = nullptr);
    ~FitRunner() override;

    /// Works out settings in the background, as the first stage of a run, and passes them on unless stopped.
    void plan(std::function<FitSettings(const Task&)> choose, std::function<void(const FitSettings&)> then);
    /// Runs what the fit lacks.
    void start(std::shared_ptr<const CurveSet> curves, const std::shared_ptr<const Fit>& fit);
    void setPaused(bool paused);
    /// The draws so far come with finished().
    void stop();
    /// Drops the run without a word.
    void cancel();
    /// Reports any chains that have finished since the last advanced(), without waiting for its turn.
    void flush();

    State state() const { return state_; }

signals:
    void stateChanged();
    void started(const flingbn::Fit& fit);
    void progressed(const flingbn::RunProgress& progress);
    /// The chains finished so far, marked Stopped. It comes every few seconds.
    void advanced(const std::shared_ptr<const flingbn::Fit>& fit);
    /// Null if the run was stopped before any chain began.
    void finished(const std::shared_ptr<const flingbn::Fit>& fit);
    void failed(const QString& message);

private:
    void poll();
    void setState(State state);

    std::shared_ptr<Run> run_;
    BackgroundWork work_;
    State state_ = State::Idle;
    QTimer ticker_;
    QElapsedTimer sinceReport_;
    int reportedChains_ = 0;
    int reportedIterations_ = 0;
};

} // namespace flingbn
