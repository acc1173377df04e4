#pragma once

#include "core/data/task.h"

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct archive;

namespace flingbn {

/// Reads the regular files of a zip or tar archive in turn. A compressed file counts as an archive of one.
class ArchiveReader {
public:
    enum class Kind { Archive, CompressedFile };

    ArchiveReader(const std::string& path, Kind kind);

    /// Moves to the next file and gives its name in the archive.
    std::optional<std::string> next();
    /// The current file's size as the archive states it, or 0.
    long long statedSize() const { return statedSize_; }
    /// Passes the current file to `take` piece by piece.
    void stream(const std::function<void(std::string_view)>& take, const Task& task);
    std::string readAll(const Task& task);

private:
    [[noreturn]] void fail() const;

    std::unique_ptr<archive, int (*)(archive*)> archive_;
    long long statedSize_ = 0;
};

/// A file's contents, decompressed if it is gzipped.
std::string readPlainOrGzipped(const std::string& path, const Task& task = {});

} // namespace flingbn
