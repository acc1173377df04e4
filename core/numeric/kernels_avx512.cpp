// Compiled with AVX-512, under the rule that kernels_avx2.cpp states.
#include "core/numeric/kernel_table.h"

namespace flingbn {

const Kernels& avx2Kernels();

const Kernels& avx512Kernels() {
    static const Kernels table = [] {
        Kernels wide = kernelTable("AVX-512");
        // These work in four lanes anyway, and compiled here they would fuse other products and round differently.
        wide.absoluteSum = avx2Kernels().absoluteSum;
        wide.factorDense = avx2Kernels().factorDense;
        return wide;
    }();
    return table;
}

} // namespace flingbn
