#include "core/numeric/kernels.h"

#include "core/numeric/kernel_table.h"

namespace flingbn {

const Kernels& avx2Kernels();

const Kernels& portableKernels() {
    static constexpr Kernels table = kernelTable("portable");
    return table;
}

const Kernels& kernels() {
#ifdef __x86_64__
    static const Kernels& best =
        __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? avx2Kernels() : portableKernels();
    return best;
#else
    return portableKernels();
#endif
}

} // namespace flingbn
