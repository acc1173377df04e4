#include "ui/document/fit_runner.h"

#include "core/jobs/fitting.h"

namespace flingbn {

FitRunner::FitRunner(QObject* parent) : QObject(parent) {
    ticker_.setInterval(100);
    connect(&ticker_, &QTimer::timeout, this, &FitRunner::poll);
    connect(&work_, &BackgroundWork::failed, this, [this](const QString& message) {
        cancel();
        emit failed(message);
    });
}

FitRunner::~FitRunner() {
    if (run_) {
        run_->abandon();
    }
}

void FitRunner::plan(std::function<FitSettings(const Task&)> choose, std::function<void(const FitSettings&)> then) {
    work_.start(std::move(choose), std::move(then));
    setState(State::Running);
}

void FitRunner::start(std::shared_ptr<const CurveSet> curves, const std::shared_ptr<const Fit>& fit) {
    run_ = startRun(curves, *fit);
    const auto wait = [run = run_, curves = std::move(curves)](const Task& task) -> std::shared_ptr<const Fit> {
        try {
            return std::make_shared<const Fit>(finishRun(*run, *curves, task));
        } catch (const Cancelled&) {
            return nullptr;
        }
    };
    work_.start(wait, [this](const std::shared_ptr<const Fit>& result) {
        cancel();
        emit finished(result);
    });
    reportedChains_ = static_cast<int>(std::ranges::count_if(
        fit->chains, [&](const Chain& chain) { return std::ssize(chain.trace) == fit->settings.iterations; }));
    reportedIterations_ = fit->settings.iterations;
    sinceReport_.start();
    ticker_.start();
    emit started(*fit);
    if (state_ == State::Paused) {
        run_->pause();
    } else {
        setState(State::Running);
    }
}

void FitRunner::setPaused(bool paused) {
    if (state_ != State::Running && state_ != State::Paused) {
        return;
    }
    if (run_) {
        paused ? run_->pause() : run_->resume();
    }
    setState(paused ? State::Paused : State::Running);
}

void FitRunner::stop() {
    if (run_) {
        work_.stop();
        setState(State::Stopping);
    } else {
        cancel();
    }
}

void FitRunner::cancel() {
    work_.cancel();
    ticker_.stop();
    if (run_) {
        run_->abandon();
    }
    run_.reset();
    setState(State::Idle);
}

void FitRunner::flush() {
    std::optional<Fit> fit = run_ ? run_->snapshot() : std::nullopt;
    if (fit && !fit->chains.empty() &&
        (fit->settings.iterations > reportedIterations_ || std::ssize(fit->chains) > reportedChains_)) {
        reportedIterations_ = fit->settings.iterations;
        reportedChains_ = static_cast<int>(fit->chains.size());
        sinceReport_.start();
        fit->termination = Termination::Stopped;
        emit advanced(std::make_shared<const Fit>(std::move(*fit)));
    }
}

void FitRunner::poll() {
    const RunProgress progress = run_->poll();
    emit progressed(progress);
    // Each report makes the pages summarise again and the analysis autosave, so the first comes soon and the rest
    // seldom.
    const int wait = reportedChains_ == 0 ? 1000 : 5000;
    const bool longer = progress.iterations > reportedIterations_;
    if (progress.chainsFinished + (longer ? 1 : 0) > reportedChains_ && sinceReport_.hasExpired(wait)) {
        flush();
    }
}

void FitRunner::setState(State state) {
    if (state != state_) {
        state_ = state;
        emit stateChanged();
    }
}

} // namespace flingbn
