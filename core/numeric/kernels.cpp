#include "core/numeric/kernels.h"

#include "core/numeric/kernel_sets.h"
#include "core/numeric/kernel_table.h"

namespace flingbn {

const Kernels& avx2Kernels();
const Kernels& avx512Kernels();

const Kernels& portableKernels() {
    static constexpr Kernels table = kernelTable("portable");
    return table;
}

std::vector<const Kernels*> usableKernels() {
    std::vector<const Kernels*> sets = {&portableKernels()};
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        sets.push_back(&avx2Kernels());
        if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
            __builtin_cpu_supports("avx512dq")) {
            sets.push_back(&avx512Kernels());
        }
    }
#endif
    return sets;
}

const Kernels& kernels() {
    static const Kernels& best = *usableKernels().back();
    return best;
}

} // namespace flingbn
