#include "core/io/own_outputs.h"

#include "core/base/text.h"
#include "core/io/atomic_file.h"
#include "core/io/byte_source.h"
#include "core/io/file_formats.h"

#include <algorithm>

namespace flingbn {
namespace {

namespace fs = std::filesystem;

fs::path listBeside(const std::string& path) {
    return nativePath(path).parent_path() / ".flingbn-outputs";
}

std::string startOf(const fs::path& path, long long most) {
    if (std::error_code ignored; !fs::is_regular_file(path, ignored)) {
        return {};
    }
    const ByteSource source = ByteSource::ofFile(pathText(path));
    return source.read(0, std::min(most, source.size()));
}

} // namespace

bool isOwnOutput(const std::string& path) {
    const std::string_view name = fileNameOf(path);
    const std::string listed = startOf(listBeside(path), 1 << 20);
    if (std::ranges::count(words(listed, "\n"), name) > 0 || extensionOf(path) == "flingbn") {
        return true;
    }
    std::error_code ignored;
    const bool ofRun = std::ranges::count(outputNames, name) > 0;
    return (ofRun && fs::exists(nativePath(path).parent_path() / "analysis.flingbn", ignored)) ||
           (extensionOf(path) == "csv" && startOf(nativePath(path), 10).find("from,to") != std::string::npos);
}

void noteOutput(const std::string& path, const std::vector<std::string>& inputs) {
    std::error_code ignored;
    const std::string whole = pathText(fs::weakly_canonical(fs::absolute(nativePath(path)), ignored));
    const auto holds = [&](const std::string& input) {
        return whole.starts_with(pathText(fs::canonical(nativePath(input), ignored) / ""));
    };
    if (std::ranges::any_of(inputs, holds) && !isOwnOutput(path)) {
        writeFileAtomically(pathText(listBeside(path)),
                            startOf(listBeside(path), 1 << 20).append(fileNameOf(path)).append("\n"));
    }
}

} // namespace flingbn
