#include "tests/fuzz/targets.h"

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <fstream>

namespace {

const flingbn::test::FuzzTarget& target() {
    static const auto found =
        std::ranges::find(flingbn::test::fuzzTargets(), FUZZ_TARGET, &flingbn::test::FuzzTarget::name);
    return *found;
}

} // namespace

// The first argument is the corpus folder, which starts with the target's seeds.
extern "C" int LLVMFuzzerInitialize(const int* count, char*** arguments) {
    if (*count > 1 && std::filesystem::is_directory((*arguments)[1])) {
        for (std::size_t i = 0; i < target().seeds.size(); ++i) {
            std::ofstream(std::filesystem::path((*arguments)[1]) / ("seed" + std::to_string(i)), std::ios::binary)
                << target().seeds[i];
        }
    }
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    target().run({reinterpret_cast<const char*>(data), size});
    return 0;
}
