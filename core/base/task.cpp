#include "core/base/task.h"

#include "core/base/workers.h"

#include <atomic>

namespace flingbn {

void Task::forEach(int count, const std::function<void(int)>& step) const {
    std::atomic<int> next = 0;
    std::atomic<bool> failed = false;
    std::exception_ptr failure;
    runOnThreads(std::min(threads, count), [&] {
        try {
            for (int index = next++; index < count && !failed; index = next++) {
                check();
                step(index);
            }
        } catch (...) {
            if (!failed.exchange(true)) {
                failure = std::current_exception();
            }
        }
    });
    if (failure) {
        std::rethrow_exception(failure);
    }
}

Task partOf(const Task& task, double from, double to) {
    return {task.stop, [=](double share, const std::string& step) { task.report(from + share * (to - from), step); }};
}

} // namespace flingbn
