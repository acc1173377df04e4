#pragma once

#include <string>

// What the C++ standard lacks, and each system does in its own way.
namespace flingbn {

/// Whether standard error goes to a terminal.
bool errorsGoToTerminal();

/// Waits until an open file is on its disk. On a failure errno has the cause.
bool reachedDisk(int descriptor);

/// Has `handler` called when the terminal closes, unless the program was started so as to outlive it.
void onHangUp(void (*handler)(int));

/// Has the allocator keep freed memory for reuse. A fit frees and takes large matrices all the time, and each one
/// that goes back to the system comes again as page faults.
void keepFreedMemory();

/// Keeps other processes from locking a folder. The system drops it when its process ends, however that happens.
/// Windows has no such lock, and never refuses one.
class FolderLock {
public:
    explicit FolderLock(const std::string& path);
    ~FolderLock();
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;

    bool refused() const { return refused_; }

private:
    int descriptor_ = -1;
    bool refused_ = false;
};

/// While it lives, the C library's character set on this thread is UTF-8. On Windows the program's manifest sees to it.
class Utf8Locale {
public:
    Utf8Locale();
    ~Utf8Locale();
    Utf8Locale(const Utf8Locale&) = delete;
    Utf8Locale& operator=(const Utf8Locale&) = delete;

private:
    void* previous_ = nullptr;
};

} // namespace flingbn
