// QProcess starts a child that shares its parent's memory, and the thread sanitizer stops at that. Preloaded, this
// gives the child a copy instead.
#include <dlfcn.h>
#include <linux/sched.h>

extern "C" int clone(int (*run)(void*), void* stack, int flags, void* argument, int* parentId, void* threadStorage,
                     int* childId) {
    const auto real = reinterpret_cast<decltype(&clone)>(dlsym(RTLD_NEXT, "clone"));
    return real(run, stack, flags & ~CLONE_VM, argument, parentId, threadStorage, childId);
}
