#include "core/platform/system.h"

#include <cerrno>
#include <clocale>
#include <csignal>

#ifdef _WIN32
#include <io.h>
#else
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif
#ifdef __APPLE__
#include <xlocale.h>
#endif

namespace flingbn {

bool errorsGoToTerminal() {
    return isatty(2) != 0;
}

void keepFreedMemory() {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 128 << 20);
#endif
}

#ifdef _WIN32
bool reachedDisk(int descriptor) {
    return _commit(descriptor) == 0;
}

void onHangUp(void (* /*handler*/)(int)) {}
FolderLock::FolderLock(const std::string& /*path*/) {}
FolderLock::~FolderLock() = default;
Utf8Locale::Utf8Locale() = default;
Utf8Locale::~Utf8Locale() = default;
#else
bool reachedDisk(int descriptor) {
    return fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP; // some file systems cannot sync
}

void onHangUp(void (*handler)(int)) {
    if (std::signal(SIGHUP, handler) == SIG_IGN) {
        std::signal(SIGHUP, SIG_IGN);
    }
}

FolderLock::FolderLock(const std::string& path)
    : descriptor_(open(path.c_str(), O_RDONLY | O_CLOEXEC)),
      refused_(descriptor_ >= 0 && flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {}

FolderLock::~FolderLock() {
    if (descriptor_ >= 0) {
        close(descriptor_);
    }
}

Utf8Locale::Utf8Locale() {
    static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    previous_ = uselocale(utf8);
}

Utf8Locale::~Utf8Locale() {
    uselocale(static_cast<locale_t>(previous_));
}
#endif

} // namespace flingbn
