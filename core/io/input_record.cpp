#include "core/io/input_record.h"

#include "core/base/text.h"
#include "core/io/byte_source.h"
#include "core/io/file_formats.h"
#include "core/io/own_outputs.h"

#include <QFile>
#include <algorithm>
#include <filesystem>
#include <zlib.h>

namespace flingbn {
namespace {

std::vector<std::filesystem::path> filesOfInput(const std::string& input) {
    namespace fs = std::filesystem;
    std::vector<fs::path> files;
    std::error_code failure;
    if (!fs::is_directory(nativePath(input), failure)) {
        files.push_back(nativePath(input));
        for (const char* const companion : {".eeg", ".vmrk", ".fdt"}) {
            files.insert(files.end(), isOneOf(extensionOf(input), {"vhdr", "set"}) ? 1 : 0,
                         nativePath(input).replace_extension(companion));
        }
    }
    for (fs::recursive_directory_iterator entry(nativePath(input), fs::directory_options::skip_permission_denied,
                                                failure);
         !failure && entry != fs::recursive_directory_iterator(); entry.increment(failure)) {
        std::error_code ignored;
        if (pathText(entry->path().filename()).starts_with('.') ||
            fs::exists(entry->path() / "analysis.flingbn", ignored)) {
            entry.disable_recursion_pending();
        } else if (!isOwnOutput(pathText(entry->path())) && entry->path().filename() != "summary.json") {
            files.push_back(entry->path());
        }
    }
    std::erase_if(files, [&](const fs::path& file) { return !fs::is_regular_file(file, failure); });
    std::ranges::sort(files);
    return files;
}

} // namespace

std::vector<std::string*> pathsIn(InputSettings& settings) {
    std::vector<std::string*> paths = {&settings.positions, &settings.excludeFile, &settings.leadField,
                                       &settings.sources};
    std::erase_if(paths, [&](const std::string* path) { return path->empty() || *path == "atlas"; });
    for (std::vector<std::string>* const list : {&settings.paths, &settings.joined}) {
        std::ranges::transform(*list, std::back_inserter(paths), [](std::string& path) { return &path; });
    }
    return paths;
}

std::map<std::string, std::string> checksumsOf(InputSettings settings, const Task& task) {
    std::map<std::string, std::string> sums;
    for (const std::string* const input : pathsIn(settings)) {
        uLong sum = 0;
        qint64 size = 0;
        for (const std::filesystem::path& path : filesOfInput(*input)) {
            QFile file(path);
            for (bool more = file.open(QIODevice::ReadOnly); more;) {
                task.check();
                const QByteArray block = file.read(1 << 20);
                more = !block.isEmpty();
                sum = more ? crc32_z(sum, reinterpret_cast<const Bytef*>(block.data()), block.size()) : sum;
                size += block.size();
            }
        }
        sums[*input] = QString("crc32 %1, %2 bytes").arg(sum, 8, 16, QChar('0')).arg(size).toStdString();
    }
    return sums;
}

Json checksumsToJson(const std::map<std::string, std::string>& checksums) {
    return Json::object({checksums.begin(), checksums.end()});
}

std::map<std::string, std::string> checksumsIn(const Json& record) {
    std::map<std::string, std::string> checksums;
    if (record.has("checksums")) {
        for (const std::string& path : record["checksums"].keys()) {
            checksums[path] = record["checksums"][path].asText();
        }
    }
    return checksums;
}

std::string relocated(const std::string& path, const std::string& folder) {
    namespace fs = std::filesystem;
    constexpr int mostLevelsUp = 3;
    std::error_code ignored;
    const fs::path whole = nativePath(path).lexically_normal().relative_path();
    for (auto first = whole.begin(); first != whole.end() && !first->empty(); ++first) {
        fs::path end;
        std::for_each(first, whole.end(), [&](const fs::path& part) { end /= part; });
        fs::path base = fs::weakly_canonical(fs::absolute(nativePath(folder)), ignored);
        for (int level = 0; level <= mostLevelsUp; ++level, base = base.parent_path()) {
            if (*first != ".." && *first != "." && fs::exists(base / end, ignored)) {
                return fs::equivalent(base / end, nativePath(path), ignored) ? path : pathText(base / end);
            }
        }
    }
    return path;
}

} // namespace flingbn
