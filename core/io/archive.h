#pragma once

#include "core/base/task.h"

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct archive;

namespace flingbn {

/// Reads the files and links of a zip or tar archive in turn. A compressed file counts as an archive of one.
class ArchiveReader {
public:
    enum class Kind { Archive, CompressedFile };

    ArchiveReader(const std::string& path, Kind kind);

    /// Moves to the next file and gives its name in the archive.
    std::optional<std::string> next();
    /// The current file's size as the archive states it, or 0.
    long long statedSize() const { return statedSize_; }
    /// If the current file is a link, the name of its target: relative to the link if it is symbolic.
    const std::string& link() const { return link_; }
    bool linkIsSymbolic() const { return linkIsSymbolic_; }
    /// Passes the current file to `take` piece by piece.
    void stream(const std::function<void(std::string_view)>& take, const Task& task);
    std::string readAll(const Task& task);

private:
    [[noreturn]] void fail() const;

    std::unique_ptr<archive, int (*)(archive*)> archive_;
    long long statedSize_ = 0;
    std::string link_;
    bool linkIsSymbolic_ = false;
};

/// A file's contents, decompressed if it is gzipped.
std::string readPlainOrGzipped(const std::string& path, const Task& task = {});

} // namespace flingbn
