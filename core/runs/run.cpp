#include "core/runs/run.h"

#include "core/base/workers.h"
#include "core/runs/engine.h"
#include "core/runs/live_view.h"
#include "core/runs/stopping_rule.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <mutex>

namespace flingbn {

/// One thread prepares the curves and then works beside the others. `mutex_` guards every member declared after it.
class Run::Pool {
public:
    Pool(std::shared_ptr<const CurveSet> curves, Fit earlier, const RunOptions& options)
        : curves_(std::move(curves)), options_(options), settings_(earlier.settings), fit_(std::move(earlier)),
          rule_(settings_), view_(curves_->variableCount()), thread_([this] {
              runGuarded([this] { lead(); });
              finish();
          }) {}

    ~Pool() { abandon(); }

    void abandon() {
        abandon_.request_stop();
        stop_.request_stop();
    }

    void setPaused(bool paused) {
        const std::scoped_lock lock(mutex_);
        secondsRun_ = secondsRun();
        resumed_ = Clock::now();
        paused_ = paused;
        changed_.notify_all();
    }

    void stop() { stop_.request_stop(); }

    RunProgress poll() {
        const std::scoped_lock lock(mutex_);
        RunProgress progress{.stage = stage_,
                             .step = stage_ == RunProgress::Stage::Preparing ? step_ : "",
                             .paused = paused_ && stage_ < RunProgress::Stage::Checking,
                             .iterations = settings_.iterations,
                             .lengthened = !shorter_.chains.empty()};
        for (int number = 0; number < planned(); ++number) {
            progress.chainsPlanned += options_.part.owns(number) ? 1 : 0;
        }
        const int finished = stage_ == RunProgress::Stage::Preparing ? 0 : static_cast<int>(fit_.chains.size());
        progress.chainsFinished = std::min(finished, progress.chainsPlanned);
        const double done = finished + 1.0 * view_.runningIterations() / settings_.iterations;
        progress.fraction = std::min(1.0, done / std::max(1, progress.chainsPlanned));
        if (done - inherited_ >= 0.5) {
            progress.secondsLeft = std::max(0.0, progress.chainsPlanned - done) * secondsRun() / (done - inherited_);
        }
        view_.drainInto(progress);
        return progress;
    }

    std::optional<Fit> snapshot() const {
        const std::scoped_lock lock(mutex_);
        return prepared_ ? std::optional(shorterIsFuller() ? shorter_ : fit_) : std::nullopt;
    }

    Fit result() {
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [this] { return stage_ == RunProgress::Stage::Finished; });
        if (failure_) {
            std::rethrow_exception(failure_);
        }
        prepared_ = false;
        return std::move(fit_);
    }

private:
    using Clock = std::chrono::steady_clock;

    double secondsRun() const {
        return secondsRun_ + (paused_ ? 0 : std::chrono::duration<double>(Clock::now() - resumed_).count());
    }

    bool shorterIsFuller() const {
        return fit_.termination == Termination::Running && shorter_.chains.size() > fit_.chains.size();
    }
    bool divided() const { return options_.part.count > 1; }
    int planned() const { return divided() ? settings_.chains.value_or(settings_.maxChains) : rule_.planned(); }

    void runGuarded(const std::function<void()>& step) {
        try {
            step();
        } catch (...) {
            const std::scoped_lock lock(mutex_);
            failure_ = failure_ ? failure_ : std::current_exception();
            stop_.request_stop();
        }
    }

    void lead() {
        const auto onStep = [this](double /*fraction*/, const std::string& step) {
            const std::scoped_lock lock(mutex_);
            step_ = step;
        };
        const Task preparing{stop_.get_token(), onStep, options_.threads};
        const std::unique_ptr<const PreparedEngine> engine = prepareEngine(*curves_, settings_, preparing);
        if (fit_.chains.empty()) {
            Chain basisChain = engine->basisChain(settings_, preparing);
            lengthenTo(engine->wantsLongChains() ? longChainIterations : 0);
            const std::scoped_lock lock(mutex_);
            fit_.basisChain = std::move(basisChain);
        }
        do {
            const std::stop_callback relay(stop_.get_token(), [this] { pass_.request_stop(); });
            begin(*engine);
            runOnThreads(options_.threads, [&] { runGuarded([&] { work(*engine); }); });
        } while (rule_.wantsLonger() && !stop_.stop_requested() && lengthenTo(2LL * settings_.iterations));
        if (endSampling() && !divided()) {
            // Only this thread changes the fit from here on.
            Conclusions conclusions =
                engine->conclude(fit_, {.stop = abandon_.get_token(), .threads = options_.threads});
            const std::scoped_lock lock(mutex_);
            conclusions.moveInto(fit_);
        }
    }

    /// Sets the chains so far aside for longer ones, if the budget allows any. No worker may be running.
    bool lengthenTo(long long iterations) {
        const std::scoped_lock lock(mutex_);
        iterations = std::min<long long>(iterations, settings_.maxIterations);
        if (iterations <= settings_.iterations) {
            return false;
        }
        shorter_ = fit_;
        fit_.chains.clear();
        unfinished_.clear();
        fit_.settings.iterations = settings_.iterations = static_cast<int>(iterations);
        rule_ = StoppingRule(settings_);
        view_ = LiveView(curves_->variableCount());
        pass_ = {};
        next_ = 0;
        return true;
    }

    void begin(const PreparedEngine& engine) {
        Fit fresh;
        engine.describe(fresh);
        const std::scoped_lock lock(mutex_);
        std::erase_if(fit_.chains, [&](const Chain& chain) { return std::ssize(chain.trace) != settings_.iterations; });
        if (fit_.chains.empty() && shorter_.chains.empty()) {
            engine.describe(fit_);
        } else if (fit_.variables != curves_->variables() || fit_.subjectCount != curves_->subjectCount() ||
                   !haveSameDimensions(fit_, fresh)) {
            throw Error("The fit cannot take more chains, because it was made from other curves or dimensions.");
        }
        fit_.variables = curves_->variables();
        fit_.timeAxis = curves_->timeAxis();
        fit_.subjectCount = curves_->subjectCount();
        fit_.termination = Termination::Running;
        Conclusions().moveInto(fit_);
        for (const Chain& chain : fit_.chains) {
            view_.addFinished(chain, settings_.warmup());
        }
        inherited_ = static_cast<int>(fit_.chains.size());
        stage_ = RunProgress::Stage::Sampling;
        prepared_ = true;
        secondsRun_ = 0;
        resumed_ = Clock::now();
        review();
    }

    /// Ends the run if the rule says so. Chains begun in case more were needed are then called off.
    void review() {
        if (divided()) {
            return;
        }
        if (const std::optional<Termination> end = rule_.review(fit_)) {
            fit_.termination = *end;
            std::erase_if(fit_.chains, [&](const Chain& chain) { return chain.number >= rule_.planned(); });
        }
        if (fit_.termination != Termination::Running || rule_.wantsLonger()) {
            pass_.request_stop();
        }
    }

    /// Waits until a chain is due, or none will be.
    std::optional<int> nextChain() {
        std::unique_lock lock(mutex_);
        const auto due = [this] {
            while (!options_.part.owns(next_) || std::ranges::binary_search(fit_.chains, next_, {}, &Chain::number)) {
                ++next_;
            }
            return !paused_ && (next_ < planned() || divided());
        };
        changed_.wait(lock, pass_.get_token(), due);
        return pass_.stop_requested() || next_ >= planned() ? std::nullopt : std::optional(next_++);
    }

    void work(const PreparedEngine& engine) {
        const Task task{pass_.get_token()};
        while (const std::optional<int> number = nextChain()) {
            const auto observe = [&](const TracePoint& point, const std::vector<Edge>& edges) {
                std::unique_lock lock(mutex_);
                changed_.wait(lock, task.stop, [this] { return !paused_; });
                view_.addIteration(*number, point, edges);
            };
            keep(engine.runChain(settings_, *number, task, observe));
        }
    }

    void keep(Chain chain) {
        const std::scoped_lock lock(mutex_);
        if (fit_.termination != Termination::Running || rule_.wantsLonger() || chain.trace.empty()) {
            return;
        }
        if (std::ssize(chain.trace) < settings_.iterations) {
            unfinished_.push_back(std::move(chain));
            return;
        }
        view_.addFinished(chain, settings_.warmup());
        fit_.chains.insert(std::ranges::lower_bound(fit_.chains, chain.number, {}, &Chain::number), std::move(chain));
        review();
        changed_.notify_all();
    }

    /// Returns whether the chains ran without a failure.
    bool endSampling() {
        const std::scoped_lock lock(mutex_);
        if (fit_.termination == Termination::Running && stop_.stop_requested()) {
            if (shorterIsFuller()) {
                fit_ = std::move(shorter_);
            } else {
                std::ranges::move(unfinished_, std::back_inserter(fit_.chains));
            }
            fit_.termination = Termination::Stopped;
            std::ranges::sort(fit_.chains, {}, &Chain::number);
        }
        stage_ = RunProgress::Stage::Checking;
        return !failure_;
    }

    void finish() {
        const std::scoped_lock lock(mutex_);
        stage_ = RunProgress::Stage::Finished;
        changed_.notify_all();
    }

    const std::shared_ptr<const CurveSet> curves_;
    const RunOptions options_;
    FitSettings settings_; ///< Only the leading thread changes it or `pass_`, under the mutex and between two passes.
    std::stop_source stop_;
    std::stop_source pass_;    ///< Ends the chains of one length.
    std::stop_source abandon_; ///< A stopped run still checks what it has, unless nobody waits for it.
    mutable std::mutex mutex_;
    std::condition_variable_any changed_;
    Fit fit_;     ///< With the finished chains only, until the end.
    Fit shorter_; ///< The drifting chains before them, which a stop falls back on.
    std::vector<Chain> unfinished_;
    StoppingRule rule_;
    LiveView view_;
    RunProgress::Stage stage_ = RunProgress::Stage::Preparing;
    std::string step_;
    bool prepared_ = false;
    bool paused_ = false;
    int next_ = 0;
    int inherited_ = 0;
    double secondsRun_ = 0;
    Clock::time_point resumed_;
    std::exception_ptr failure_;
    std::jthread thread_; ///< Last, so that it starts after the rest is made and is joined before the rest goes.
};

Run::Run(std::shared_ptr<const CurveSet> curves, const FitSettings& settings, const RunOptions& options)
    : Run(std::move(curves), Fit{.settings = settings}, options) {}

Run::Run(std::shared_ptr<const CurveSet> curves, Fit earlier, const RunOptions& options)
    : pool_(std::make_unique<Pool>(std::move(curves), std::move(earlier), options)) {}

Run::~Run() = default;

void Run::pause() {
    pool_->setPaused(true);
}

void Run::resume() {
    pool_->setPaused(false);
}

void Run::stop() {
    pool_->stop();
}

void Run::abandon() {
    pool_->abandon();
}

RunProgress Run::poll() {
    return pool_->poll();
}

std::optional<Fit> Run::snapshot() const {
    return pool_->snapshot();
}

Fit Run::result() {
    return pool_->result();
}

Fit fitCurves(const CurveSet& curves, const FitSettings& settings, const RunOptions& options) {
    const std::shared_ptr<const CurveSet> borrowed(std::shared_ptr<void>(), &curves);
    return Run(borrowed, settings, options).result();
}

} // namespace flingbn
