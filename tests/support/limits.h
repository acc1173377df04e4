#pragma once

#include <csignal>

#if __has_include(<sys/resource.h>)
#include <sys/resource.h>
#endif

namespace flingbn::test {

/// Limits the size of the files that this process writes, until it goes. A write beyond that fails, or with
/// Fate::Killed ends the process.
class FileSizeLimit {
public:
    enum class Fate { Refused, Killed };

    FileSizeLimit(const FileSizeLimit&) = delete;
    FileSizeLimit& operator=(const FileSizeLimit&) = delete;

#if __has_include(<sys/resource.h>)
    static constexpr bool available = true;

    FileSizeLimit(long long bytes, Fate fate) {
        getrlimit(RLIMIT_FSIZE, &usual_);
        const rlimit small{static_cast<rlim_t>(bytes), usual_.rlim_max};
        std::signal(SIGXFSZ, fate == Fate::Killed ? +[](int) { std::raise(SIGKILL); } : SIG_IGN);
        setrlimit(RLIMIT_FSIZE, &small);
    }
    ~FileSizeLimit() { setrlimit(RLIMIT_FSIZE, &usual_); }

private:
    rlimit usual_{};
#else
    static constexpr bool available = false;

    FileSizeLimit(long long /*bytes*/, Fate /*fate*/) {}
#endif
};

/// The most memory that the process has held, or 0 where the system does not say.
inline double peakMegabytes() {
#ifdef __linux__
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return 1024e-6 * usage.ru_maxrss;
#else
    return 0;
#endif
}

} // namespace flingbn::test
