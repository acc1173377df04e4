#include "app/cli/terminal.h"

#include "core/platform/system.h"

#include <algorithm>
#include <chrono>
#include <iostream>
#include <memory>
#include <mutex>

namespace flingbn::cli {
namespace {

constexpr const char* wipeLine = "\r\x1b[K";

class ProgressBar {
public:
    ~ProgressBar() { std::cerr << wipeLine; }

    void draw(double fraction, const std::string& step) {
        constexpr int width = 20;
        constexpr std::size_t longestStep = 50;
        const std::scoped_lock lock(mutex_);
        const auto now = std::chrono::steady_clock::now();
        if (now - drawn_ < std::chrono::milliseconds(100)) {
            return;
        }
        drawn_ = now;
        const int percent = static_cast<int>(100 * std::clamp(fraction, 0.0, 1.0));
        const int filled = percent * width / 100;
        std::cerr << wipeLine + ("[" + std::string(filled, '#') + std::string(width - filled, ' ') + "] " +
                                 std::to_string(percent) + "% " + step.substr(0, longestStep));
    }

private:
    std::mutex mutex_;
    std::chrono::steady_clock::time_point drawn_ = std::chrono::steady_clock::now();
};

} // namespace

Task terminalTask(const std::stop_token& stop) {
    if (!errorsGoToTerminal()) {
        return {stop};
    }
    return {stop, [bar = std::make_shared<ProgressBar>()](double fraction, const std::string& step) {
                bar->draw(fraction, step);
            }};
}

void warn(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) {
        std::cerr << (errorsGoToTerminal() ? wipeLine : "") << "Warning: " << warning << '\n';
    }
}

} // namespace flingbn::cli
