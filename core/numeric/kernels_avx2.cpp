// Compiled with AVX2 and FMA. It must use no inline function with external linkage, the standard library's included:
// the linker could hand that copy to code that runs on any processor.
#include "core/numeric/kernel_table.h"

namespace flingbn {

const Kernels& avx2Kernels() {
    static constexpr Kernels table = kernelTable("AVX2");
    return table;
}

} // namespace flingbn
